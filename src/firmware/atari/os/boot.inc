; Booting from cassette and disk, and what happens when there is nothing to boot.

BOOTED_DISK     = $01
BOOTED_CASSETTE = $02
BOOT_BUFFER     = CASBUF + 3
BOOT_HEADER     = 6             ; flags, sector count, load address, init address

; With START held, a real machine beeps and waits for a key. After that, this one finds no tape.
; Changes: all
boot_cassette:
        lda WARMST
        bne @warm
        lda CKEY
        beq @done
        jmp keyboard_get
@warm:  lda BOOTQ
        and #BOOTED_CASSETTE
        beq @done
        jmp (CASINI)
@done:  rts

; Boots drive 1 if it answers. A warm start only initialises what was booted before.
; Changes: all
boot_disk:
        lda WARMST
        beq @cold
        lda BOOTQ
        and #BOOTED_DISK
        bne init_dos
@done:  rts
@cold:  lda #1
        sta DUNIT
        lda #DISK_STATUS
        sta DCOMND
        jsr DSKINV
        bmi @done
@try:   jsr load_boot_sectors
        bmi @error
        clc
        lda BOOTAD
        adc #BOOT_HEADER
        sta RAMLO
        lda BOOTAD+1
        adc #0
        sta RAMLO+1
        jsr continue_boot
        bcs @error
        jsr init_dos
        inc BOOTQ
        rts
@error: ldx #<boot_error
        ldy #>boot_error
        jsr print_line
        jmp @try

continue_boot:
        jmp (RAMLO)

init_dos:
        jmp (DOSINI)

; Out:   N set if a sector could not be read.  Changes: all
load_boot_sectors:
        store_word DAUX1, 1
        store_word DBUFLO, BOOT_BUFFER
        lda #DISK_READ
        sta DCOMND
        jsr DSKINV
        bmi @done
        ldx #3
@header:
        lda BOOT_BUFFER,x
        sta DFLAGS,x
        dex
        bpl @header
        copy_word RAMLO, BOOTAD
        copy_word DOSINI, BOOT_BUFFER+4
@sector:
        ldy #$7F
@copy:  lda BOOT_BUFFER,y
        sta (RAMLO),y
        dey
        bpl @copy
        lda RAMLO
        eor #$80
        sta RAMLO
        bmi @moved
        inc RAMLO+1
@moved: dec DBSECT
        beq @done
        inc DAUX1
        bne @read
        inc DAUX2
@read:  jsr DSKINV
        bpl @sector
@done:  rts

; Opens E: on channel 0.  Changes: all
open_editor:
        ldx #0
        lda #CIO_OPEN
        sta ICCOM
        store_word ICBAL, editor_name
        lda #MAY_READ | MAY_WRITE
        sta ICAX1
        jmp CIOV

; In:    X, Y = low and high address of a text that ends in EOL.  Changes: all
print_line:
        stx ICBAL
        sty ICBAH
        ldx #0
        lda #CIO_PUT_RECORD
        sta ICCOM
        sta ICBLH               ; any length will do that reaches the EOL
        jmp CIOV

; Where a real machine shows its self test.
say_nothing_started:
        ldx #<no_program
        ldy #>no_program
        jsr print_line
nothing_to_start:
        jmp nothing_to_start

editor_name:
        .byte "E:", EOL
boot_error:
        .byte "BOOT ERROR", EOL
no_program:
        .byte "Nothing to start", EOL
