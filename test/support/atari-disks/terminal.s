; A boot program that carries out a list of disk requests, and keeps what came of each. terminal.ts writes the list:
; for each row the command, the first sector, how many sectors, and a salt. Byte i of sector n is written as
; i + low(n) + high(n) + salt. The buffer lies across a page, under the cartridge's window.
; For each row it keeps the last status, the number of good sectors, and the salt of what was read: BLANK for zeros,
; MIXED if the sectors differ in it or are in no such pattern. A row ends at its first error.
; build: terminal.bin origin=$3000
.include "atari/hardware.inc"
.include "atari/os.inc"

BUFFER = $A0F0
RESULTS = $0600
FINISHED = $06FF
BLANK = $FE
MIXED = $FF
ROW_SIZE = 6
row = $80
left = $81                      ; a word
first_byte = $83
length = $85

header: .byte 0, 3
        .word header, KNOWN_RTS
        lda #0
        sta row
        lda DVSTAT
        sta FINISHED-1
        and #$20
        beq :+
        lda #0
        sta DSCTLN
        inc DSCTLN+1
:       lda DSCTLN
        sta length
next_row:
        ldx row
        lda script,x
        bne :+
        dec FINISHED
stay:   jmp stay
:       sta DCOMND
        lda script+1,x
        sta DAUX1
        lda script+2,x
        sta DAUX2
        lda script+3,x
        sta left
        lda script+4,x
        sta left+1
next_sector:
        ldx row
        lda #<BUFFER
        sta DBUFLO
        lda #>BUFFER
        sta DBUFHI
        clc
        lda DAUX1
        adc DAUX2
        sta first_byte
        clc
        adc script+5,x
        ldy #0
:       sta BUFFER,y
        clc
        adc #1
        iny
        bne :-
        jsr DSKINV
        ldx row
        tya
        sta RESULTS,x
        bmi row_done
        jsr find_salt
        ldy RESULTS+1,x
        bne compare
        ldy RESULTS+2,x
        beq keep
compare:
        cmp RESULTS+3,x
        beq keep
        lda #MIXED
keep:   sta RESULTS+3,x
        inc RESULTS+1,x
        bne :+
        inc RESULTS+2,x
:       inc DAUX1
        bne :+
        inc DAUX2
:       lda left
        bne :+
        dec left+1
:       dec left
        lda left
        ora left+1
        bne next_sector
row_done:
        txa
        clc
        adc #ROW_SIZE
        sta row
        jmp next_row

; Out: A.  Keeps: X
find_salt:
        ldy #0
        tya
:       ora BUFFER,y
        iny
        cpy length
        bne :-
        tay
        bne :+
        lda #BLANK
        rts
:       ldy #0
        lda BUFFER
:       cmp BUFFER,y
        bne mixed
        adc #0                  ; carry is set
        iny
        cpy length
        bne :-
        sec
        lda BUFFER
        sbc first_byte
        rts
mixed:  lda #MIXED
        rts

script:
