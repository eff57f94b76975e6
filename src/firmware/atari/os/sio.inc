; The serial bus and the disk calls. Transfers are polled, with IRQs masked.

DISK_DEVICE   = $31
DISK_FORMAT   = $21
DISK_PUT      = $50
DISK_READ     = $52
DISK_STATUS   = $53
DISK_WRITE    = $57
RECEIVES      = $40             ; in DSTATS
SENDS         = $80
COMMAND_ON    = $34             ; for PBCTL
COMMAND_OFF   = $3C
BAUD_19200    = 40
ATTEMPTS      = 2
SHORT_WAIT    = 8               ; in units of 2,800 cycles
LONG_WAIT     = 255

; SIOINV.  Changes: A
sio_init:
        lda #COMMAND_OFF
        sta PACTL
        sta PBCTL
        lda #3
        sta SOUNDR
        sta SSKCTL
        sta SKCTL
        rts

; DISKIV.  Changes: A
disk_init:
        lda #160
        sta DSKTIM
        store_word DSCTLN, 128
        rts

; DSKINV. Completes the control block from its unit, command, buffer and sector, and calls SIOV.
disk_call:
        lda #DISK_DEVICE
        sta DDEVIC
        copy_word DBYTLO, DSCTLN
        ldx #7
        ldy #RECEIVES
        lda DCOMND
        cmp #DISK_PUT
        beq @write
        cmp #DISK_WRITE
        bne @format
@write: ldy #SENDS
@format:
        cmp #DISK_FORMAT
        bne @status
        ldx DSKTIM
@status:
        cmp #DISK_STATUS
        bne @call
        store_word DBUFLO, DVSTAT
        store_word DBYTLO, 4
@call:  stx DTIMLO
        sty DSTATS
        jmp SIOV

; SIOV. Carries out the command in the device control block.
; Out:   Y, DSTATS and STATUS = the status, N set for an error; CRITIC and the I flag clear
sio:    lda #1
        sta CRITIC
        sei
        lda #ATTEMPTS
        sta DRETRY
@try:   jsr exchange
        cpy #SUCCESS
        beq @done
        dec DRETRY
        bne @try
@done:  lda POKMSK
        and #<~(IRQ_SEND_DONE | IRQ_SEND_READY | IRQ_RECEIVED)
        sta POKMSK
        sta IRQEN
        lda #0
        sta AUDC1
        sta AUDC2
        sta AUDC3
        sta AUDC4
        sta CRITIC
        cli
        sty STATUS
        sty DSTATS
        cpy #0
        rts

; This and the routines below give the status in Y, with N set for an error, and change all registers.
exchange:
        clc
        lda DDEVIC
        adc DUNIT
        sta CDEVIC
        dec CDEVIC
        lda DCOMND
        sta CCOMND
        copy_word CAUX1, DAUX1
        store_word BUFRLO, CDEVIC
        store_word BFENLO, CAUX2+1
        lda #COMMAND_ON
        sta PBCTL
        jsr send_frame
        bmi @done
        bit DSTATS
        bpl @outcome
        jsr point_at_data
        jsr send_frame
        bmi @done
@outcome:
        ldy #LONG_WAIT
        jsr receive_byte
        bmi @done
        sta ERRFLG
        bit DSTATS
        bvc @judge
        jsr point_at_data       ; the data comes even after an error
        jsr receive_frame
        bmi @done
@judge: ldy #SUCCESS
        lda ERRFLG
        cmp #'C'
        beq @done
        ldy #DEVICE_ERROR
@done:  rts

point_at_data:
        clc
        lda DBUFLO
        sta BUFRLO
        adc DBYTLO
        sta BFENLO
        lda DBUFHI
        sta BUFRHI
        adc DBYTHI
        sta BFENHI
        rts

; Sends the buffer and its checksum, and waits for the acknowledgement.
send_frame:
        lda #$20
        jsr set_serial_mode
@byte:  ldy #0
        lda (BUFRLO),y
        jsr send_byte
        jsr sum_and_advance
        bne @byte
        lda CHKSUM
        jsr send_byte
        lda #IRQ_SEND_DONE
        jsr watch_irq
@drain: bit IRQST
        bne @drain
        lda #$10
        jsr set_serial_mode
        lda #IRQ_RECEIVED
        jsr watch_irq
        lda #COMMAND_OFF
        sta PBCTL
        ldy #SHORT_WAIT
        jsr receive_byte
        bmi @done
        cmp #'A'
        beq @done
        ldy #REFUSED
@done:  rts

receive_frame:
        ldy #LONG_WAIT
        jsr receive_byte
        bmi @done
        ldy #0
        sta (BUFRLO),y
        jsr sum_and_advance
        bne receive_frame
        ldy #LONG_WAIT
        jsr receive_byte
        bmi @done
        cmp CHKSUM
        beq @done
        ldy #BAD_CHECKSUM
@done:  rts

; In:    Y = how long to wait.  Out: A = the byte
receive_byte:
        lda #IRQ_RECEIVED
        ldx #0
@poll:  bit IRQST
        beq @ready
        dex
        bne @poll
        dey
        bne @poll
        ldy #TIMEOUT
        rts
@ready: jsr watch_irq
        lda SERIN
        ldy #SUCCESS
        rts

; In:    A = the byte.  Keeps: A
send_byte:
        tay
        lda #IRQ_SEND_READY
        jsr watch_irq
        sty SEROUT
@wait:  bit IRQST
        bne @wait
        tya
        rts

; Clears the serial interrupts and enables one of them, so that it shows in IRQST.
; In:    A = its bit.  Keeps: A, Y
watch_irq:
        tax
        lda POKMSK
        and #IRQ_KEY | IRQ_BREAK
        sta IRQEN
        stx TEMP
        ora TEMP
        sta IRQEN
        txa
        rts

; In:    A = the byte just moved.  Out: Z set at the end of the buffer
sum_and_advance:
        clc
        adc CHKSUM
        adc #0
        sta CHKSUM
        inc BUFRLO
        bne @compare
        inc BUFRHI
@compare:
        lda BUFRLO
        cmp BFENLO
        bne @done
        lda BUFRHI
        cmp BFENHI
@done:  rts

; SENDEV.  Changes: A
enable_sending:
        lda POKMSK
        ora #IRQ_SEND_READY
        sta POKMSK
        sta IRQEN
        lda #$20
        ; falls through

; Clocks the serial port from channels 3 and 4, and starts a checksum.
; In:    A = $20 to send, $10 to receive.  Changes: A
set_serial_mode:
        ora #3
        sta SSKCTL
        sta SKCTL
        sta SKRES
        lda #$28
        sta AUDCTL
        lda #BAUD_19200
        sta AUDF3
        lda #0
        sta AUDF4
        sta CHKSUM
        rts
