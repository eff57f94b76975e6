; build: os-tour.rom origin=$A000
;
; A cartridge that uses most of the OS: it draws, asks for a number, prints its logarithm, and looks for a disk.

.include "atari/os.inc"

FASC    = $D8E6
AFP     = $D800
LOG10   = $DED1
DRAW    = $11
SCREEN  = $60                   ; IOCB 6

.macro cio channel, command, buffer, length
        ldx #channel
        lda #command
        sta ICCOM,x
        lda #<(buffer)
        sta ICBAL,x
        lda #>(buffer)
        sta ICBAH,x
        lda #length
        sta ICBLL,x
        jsr CIOV
.endmacro

start:  lda #$1C                ; read and write, with a text window
        sta ICAX1+SCREEN
        lda #7
        sta ICAX2+SCREEN
        cio SCREEN, CIO_OPEN, device, 0
        cio SCREEN, CIO_PUT_BYTES, colour, 1
        lda #79
        sta ROWCRS
        lda #159
        sta COLCRS
        cio SCREEN, DRAW, 0, 0

        cio 0, CIO_PUT_BYTES, prompt, colour - prompt
        cio 0, CIO_GET_RECORD, LBUFF, 40
        lda #<LBUFF
        sta INBUFF
        lda #>LBUFF
        sta INBUFF+1
        jsr AFP
        jsr LOG10
        jsr FASC
        cio 0, CIO_PUT_RECORD, LBUFF, 6

        lda #'S'
        sta DCOMND
        jsr DSKINV
wait:   jmp wait
init:   rts

device: .byte "S:", EOL
prompt: .byte "Number? "
colour: .byte 2

        .res CARTCS - $A000 - (* - start), $FF
        .word start
        .byte 0, $05
        .word init
