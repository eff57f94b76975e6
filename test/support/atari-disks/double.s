; Boots a double-density disk: loads the exerciser from the first halves of sectors 4 to 19.
; build: double.bin origin=$0800
.include "atari/os.inc"

EXERCISER = $3000
LAST_SECTOR = 19

header: .byte 0, 3
        .word header, init
        lda #0
        sta DSCTLN
        sta DBUFLO
        lda #1
        sta DSCTLN+1
        lda #>EXERCISER
        sta DBUFHI
next:   inc DAUX1               ; the OS has left it at the last boot sector
        jsr DSKINV
        bmi fail
        lda DBUFLO
        eor #$80
        sta DBUFLO
        bmi :+
        inc DBUFHI
:       lda DAUX1
        cmp #LAST_SECTOR
        bne next
        clc
        rts
fail:   sec
        rts

init:   jmp (EXERCISER + 4)
