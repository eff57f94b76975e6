; A stand-in for BASIC that deals with E: as the real one does, and runs nothing.
; It keeps numbered lines at PROGRAM. RUN "device" loads a saved program there. Either kind of RUN shows RUNNING,
; and a line with a "!" in it is an error. After that it reads on, as INPUT would.
; A listing whose first line is 8 ends instead, and one whose first line is 9 stops at an error.
; build: basic.rom origin=$A000
.include "atari/os.inc"

PROGRAM = $2000
HEADER_SIZE = 14
CHANNEL_7 = $70
top = $80

start:  lda #<PROGRAM
        sta top
        lda #>PROGRAM
        sta top+1
        ldy #ready - texts
        jsr print
command:
        ldx #0
        stx LBUFF+4
        jsr point_at_line
        lda #$FF
        sta ICBLL
        lda #CIO_GET_RECORD
        jsr call_cio
        lda LBUFF
        cmp #'9' + 1
        bcc keep_line
        lda LBUFF+4
        cmp #'"'
        beq load
run:    ldy #running - texts
        jsr print
        ldy #ready - texts
        lda PROGRAM
        cmp #'8'
        beq say
        ldy #run_error - texts
        cmp #'9'
        bne command
say:    jsr print
        jmp command

keep_line:
        ldy #0
        ldx #0
@byte:  lda LBUFF,y
        sta (top),y
        cmp #'!'
        bne :+
        inx
:       iny
        cpy ICBLL
        bne @byte
        tya
        clc
        adc top
        sta top
        bcc :+
        inc top+1
:       txa
        beq command
        ldy #refusal - texts
        bne say                 ; always

load:   ldx #CHANNEL_7
        lda #<(LBUFF + 5)
        sta ICBAL,x
        lda #>LBUFF
        sta ICBAH,x
        lda #4
        sta ICAX1,x
        lda #CIO_OPEN
        jsr call_cio
        lda #0
        sta ICBAL,x
        sta ICBLH,x
        lda #>PROGRAM
        sta ICBAH,x
        lda #HEADER_SIZE
        sta ICBLL,x
        lda #CIO_GET_BYTES
        jsr call_cio
        lda #HEADER_SIZE
        sta ICBAL,x
        sec
        lda PROGRAM+12
        sbc PROGRAM+2
        sta ICBLL,x
        lda PROGRAM+13
        sbc PROGRAM+3
        sta ICBLH,x
        lda #CIO_GET_BYTES
        jsr call_cio
        lda #CIO_CLOSE
        jsr call_cio
        jmp run

point_at_line:
        lda #<LBUFF
        sta ICBAL
        lda #>LBUFF
        sta ICBAH
        stx ICBLH
        rts

; In: Y = the text's offset
print:  ldx #0
        sty ICBAL
        lda #>texts
        sta ICBAH
        stx ICBLH
        lda #40
        sta ICBLL
        lda #CIO_PUT_RECORD     ; falls through
call_cio:
        sta ICCOM,x
        jmp CIOV
init:   rts

        .res start + $200 - *
texts:
ready:  .byte "READY", EOL
running:
        .byte "RUNNING", EOL
run_error:
        .byte "ERROR- 130 AT LINE 9", EOL
refusal:
        .byte "10 ERROR- !", EOL

        .res start + $2000 - 6 - *
        .word start
        .byte 0, 5
        .word init
