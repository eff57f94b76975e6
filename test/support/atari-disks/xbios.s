; A boot program with a stand-in for xBIOS 4 behind it: the signature, the variables and an I/O module with serial code
; of its own, where the real one has them. It writes a sector and reads two, with the OS's memory in use and its ROM off.
; build: xbios.bin origin=$0780
.include "atari/hardware.inc"
.include "atari/os.inc"

RESULTS = $0600                 ; the first byte of each sector read, and then what is left of three markers
BUFFER = $4080
MARKER = 99

header: .byte 0, 9
        .word header, KNOWN_RTS
        sei
        lda #0
        sta NMIEN
        lda #$FE
        sta PORTB
        lda #MARKER
        sta BUFRLO
        sta CDEVIC
        sta DAUX1
        sta BUFFER
        ldx #'P'
        lda #21
        jsr call
        lda #20
        jsr read
        sta RESULTS
        lda #21
        jsr read
        sta RESULTS+1
        lda BUFRLO
        sta RESULTS+2
        lda CDEVIC
        sta RESULTS+3
        lda DAUX1
        sta RESULTS+4
stay:   jmp stay

read:   ldx #'R'
        jsr call
        bcs stay
        lda BUFFER
        rts
call:   sta xDAUX1
        jmp (xIOV)

        .res header + $80 - *
xbios:  .byte "xB", $43
        jmp call
        .res xbios + $2CF - *

module: stx xDCMD
        sei
        lda #$34
        sta PBCTL
        lda #>xDEVICE
        ldy #<xDEVICE
        jsr send_frame
        lda #$3C
        sta PBCTL
        jsr receive
        lda xDCMD
        cmp #'R'
        beq @read
        lda xBUFFERH
        ldy xBUFSIZE
        jsr send_frame
        jsr receive
        jmp @last
@read:  jsr receive
        ldy xBUFSIZE
@byte:  jsr receive
        sta BUFFER & $FF00,y
        iny
        bne @byte
@last:  jsr receive
        lda #0
        sta IRQEN
        clc
        rts

; In: A = a page, Y = where in it the frame starts; it ends with the page
send_frame:
        sta @load+2
        lda #0
        sta sum
@load:  lda $FF00,y
        sta SEROUT
        clc
        adc sum
        adc #0
        sta sum
        iny
        bne @load
        sta SEROUT
        rts

receive:
        lda #0
        sta IRQEN
        lda #$20
        sta IRQEN
@wait:  bit IRQST
        bne @wait
        lda SERIN
        rts
sum:    .byte 0

        .res xbios + $3EE - *
xIOV:   .word module
xBUFFERH:
        .byte >BUFFER
xBUFSIZE:
        .byte <BUFFER
        .res xbios + $3FC - *
xDEVICE:
        .byte $31
xDCMD:  .byte 0
xDAUX1: .word 0
