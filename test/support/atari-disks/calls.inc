; The ways in which programs reach the OS, and the requests that they make.

by_dskinv:
        jsr DSKINV
        rts

by_siov:
        jsr fill_dcb
        jsr SIOV
        rts

by_jump:
        jsr fill_dcb
        jmp SIOV

by_table:
        jsr fill_dcb
        jmp (@entry)
        .res (* - header) & 1   ; JMP () cannot fetch across a page
@entry: .word SIOV

by_halves:
        jsr fill_dcb
        lda #>(SIOV - 1)
        pha
        lda #<(SIOV - 1)
        pha
        rts

; The address appears nowhere on the disk.
by_arithmetic:
        jsr fill_dcb
        lda #<SIOV ^ $FF
        eor #$FF
        sta vector
        lda #>SIOV ^ $FF
        eor #$FF
        sta vector+1
        jmp (vector)

; What DSKINV would do. The exerciser gives every request its length in DSCTLN.
fill_dcb:
        lda #$31
        sta DDEVIC
        lda #7
        sta DTIMLO
        lda DSCTLN
        sta DBYTLO
        lda DSCTLN+1
        sta DBYTHI
        lda #$40
        ldx DCOMND
        cpx #'W'
        bne @direction
        asl
@direction:
        sta DSTATS
        cpx #'S'
        bne @done
        lda #<DVSTAT
        sta DBUFLO
        lda #>DVSTAT
        sta DBUFHI
        lda #4
        sta DBYTLO
        lda #0
        sta DBYTHI
@done:  rts

; In:  A = the command, argument = the sector; at `request_from`, X = the drive
; Out: Y = the status, which the N flag and DSTATS must repeat
request:
        ldx #1
request_from:
        stx DUNIT
        sta DCOMND
        lda buffer
        sta DBUFLO
        lda buffer+1
        sta DBUFHI
        lda argument
        sta DAUX1
        lda argument+1
        sta DAUX2
        jsr @call
        php
        cpy DSTATS
        jsr expect_zero
        pla
        eor DSTATS
        and #$80
        jmp expect_zero
@call:  jmp (call)

request_good:
        jsr request
        cpy #GOOD
        jmp expect_zero

; Byte i of sector n is i + low(n) + 16 * high(n) + salt.
read:   lda #'R'
        jsr request_good
        lda argument+1
        asl
        asl
        asl
        asl
        clc
        adc argument
        clc
        adc salt
        tax
        ldy #0
@byte:  txa
        cmp (buffer),y
        jsr expect_zero
        inx
        iny
        cpy length
        bne @byte
        rts

read_empty:
        lda #'R'
        jsr request_good
        ldy #0
@byte:  lda (buffer),y
        jsr expect_zero
        iny
        cpy length
        bne @byte
        rts

read_missing:
        lda #'R'
        jsr request
        cpy #$8B
        jmp expect_zero

; In: argument = the flags expected of a write-protected disk
status: lda #'S'
        jsr request_good
        lda DVSTAT
        ora #$08
        cmp argument
        jmp expect_zero

; In: argument = the sectors per track expected. The length must be set to 12.
geometry:
        lda #'N'
        jsr request_good
        ldy #3
        lda (buffer),y
        cmp argument
        jmp expect_zero

; Must work unless the drive says that the disk is protected.
write:  lda #'S'
        jsr request_good
        lda #'W'
        jsr request
        lda DVSTAT
        and #$08
        beq @taken
        cpy #$90
        jmp expect_zero
@taken: cpy #GOOD
        jmp expect_zero

other_drive:
        lda #'R'
        ldx #2
        jsr request_from
        cpy #$8A
        jmp expect_zero
