; Boots a DOS 2 disk as game loaders do: loads and runs the executable whose chain of sectors starts at 4.
; build: loader.bin origin=$0700
.include "atari/os.inc"

BUFFER = $0880
LINK = BUFFER + 125
address = $43
last = $45

header: .byte 0, 3
        .word header, init
        clc
        rts

init:   lda #<load
        sta DOSVEC
        lda #>load
        sta DOSVEC+1
done:   rts

load:   lda #0
        sta LINK
        sta LINK+2
        lda #4
        sta LINK+1
segment:
        lda #<done
        sta INITAD
        lda #>done
        sta INITAD+1
marker: jsr get
        sta address
        jsr get
        sta address+1
        and address
        cmp #$FF
        beq marker
        jsr get
        sta last
        jsr get
        sta last+1
store:  jsr get
        ldy #0
        sta (address),y
        lda address
        cmp last
        lda address+1
        sbc last+1
        inc address
        bne :+
        inc address+1
:       bcc store
        jsr call_init
        jmp segment
call_init:
        jmp (INITAD)

; Out: A = the file's next byte. At the end of the file it runs the program instead.
get:    ldx position
        cpx LINK+2
        bcc have
        lda LINK+1
        sta DAUX1
        lda LINK
        and #3
        sta DAUX2
        ora DAUX1
        bne read
        jmp (RUNAD)
read:   lda #<BUFFER
        sta DBUFLO
        lda #>BUFFER
        sta DBUFHI
        lda #'R'
        sta DCOMND
        jsr DSKINV
        ldx #0
have:   lda BUFFER,x
        inx
        stx position
        rts
position:
        .byte 0
