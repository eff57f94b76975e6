; The program of a self-checking cartridge. It ends every 4K page, so it starts whichever bank shows.
; From RAM, it follows a script: touch $D5xx, then compare the number of each page that shows with the script's.
; A wrong page jams the CPU, as it would crash a game.
; build: checker.bin origin=$BE00

.include "atari/hardware.inc"
.include "atari/os.inc"

COPY = $2000                    ; of $B000-$BFFF
MOVED = $B000 - COPY
PAGE_NUMBER = $FF0              ; within each page
SCRIPT = COPY + $FF2            ; its address in the copy
STEP_SIZE = 11                  ; action, address, value, four page numbers
READ = 1
WRITE = 2
END = 3
IS_RAM = $FF                    ; high bytes of page numbers
ANYTHING = $FE

from = $80
to = $82
step = $84

start:  sei
        lda #$FF
        sta PORTB               ; no BASIC under the cartridge
        lda #$B0
        sta from+1
        lda #>COPY
        sta to+1
        ldy #0
        sty from
        sty to
@copy:  lda (from),y
        sta (to),y
        iny
        bne @copy
        inc to+1
        inc from+1
        bit from+1
        bvc @copy
        jmp check - MOVED

check:  lda SCRIPT
        sta step
        lda SCRIPT+1
        sta step+1
        lda #<PAGE_NUMBER
        sta from
@step:  ldy #1
        lda (step),y
        sta @read+1 - MOVED
        sta @write+1 - MOVED
        dey
        lda (step),y
        beq @look
        cmp #WRITE
        beq @value
        bcs passed
@read:  lda CCTL
        bcc @look               ; always
@value: ldy #2
        lda (step),y
@write: sta CCTL
@look:  lda #$80 + >PAGE_NUMBER
        sta from+1
        ldy #3
@window:
        jsr check_window - MOVED
        lda from+1
        clc
        adc #$10
        sta from+1
        cpy #STEP_SIZE
        bne @window
        tya
        clc
        adc step
        sta step
        bcc @step
        inc step+1
        bne @step               ; always

passed: lda #<(display - MOVED)
        sta DLISTL
        lda #>(display - MOVED)
        sta DLISTH
        lda #$22
        sta DMACTL
        lda #$E0
        sta CHBASE
        lda #$CA
        sta COLPF0
@stay:  jmp @stay - MOVED

; In:    from = a window's page number, (step),y = what it should be
; Out:   Y two further
check_window:
        lda (step),y
        sta to
        iny
        lda (step),y
        iny
        ldx #0
        cmp #ANYTHING
        beq @done
        bcs @ram
        inc from
        cmp (from,x)
        bne @wrong
        dec from
        lda to
        cmp (from,x)
        beq @done
@wrong: .byte $02
@ram:   lda (from,x)
        eor #$FF
        sta (from,x)
        cmp (from,x)
        bne @wrong
@done:  rts

display:
        .res 12, $70
        .byte $47, <(text - MOVED), >(text - MOVED)
        .byte $41, <(display - MOVED), >(display - MOVED)

; The test support writes the cartridge's name over the spaces.
        .res $1DC - (* - start), 0
text:   .res 20, 0
        .res 4, 0               ; the page's number and the script's address
init:   rts
        .res 5, $FF
        .word start
        .byte 0, 4
        .word init
