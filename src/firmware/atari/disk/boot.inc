; The OS's disk boot, done over again, since the OS has no published way into its own.
; It runs at the top of the stack page, where no boot sectors load, and leaves the variables as the OS does.

boot_image:
        .org BOOT_START
; In:    I set, the stub in BOOT_BUFFER, the device control block one short of sector 1, DBSECT, RAMLO, DOSINI
boot:
stub_size = *+1
        ldy #0
place_stub:
        lda BOOT_BUFFER - 1,y
stub_place = *+1
        sta $FFFF,y
        dey
        bne place_stub
        cli
next_sector:
        inc DAUX1
        bne :+
        inc DAUX2
:       jsr $FFFF
boot_call = *-2
        bmi boot_failed
        ldy #BLOCK_SIZE - 1
:       lda BOOT_BUFFER,y
        sta (RAMLO),y
        dey
        bpl :-
        lda RAMLO
        eor #BLOCK_SIZE         ; adds 128, with a carry where the top bit goes off
        sta RAMLO
        bmi :+
        inc RAMLO+1
:       dec DBSECT
        bne next_sector
boot_entry_low = *+1
        lda #0
        sta RAMLO
boot_entry_high = *+1
        lda #0
        sta RAMLO+1
        ldx #<(boot_tail - 1)   ; the program may have the stack up to here
        txs
boot_tail:
        jsr call_loaded
        bcs boot_failed
        jsr call_init
        inc BOOTQ
        lda #0
        sta COLDST
last_vector = *+1
        jmp (DOSVEC)
boot_failed:
        jmp COLDSV
call_loaded:
        jmp (RAMLO)
call_init:
        jmp (DOSINI)
boot_end:
        .reloc

.assert boot_end = $0200, error, "BOOT_START must put the boot code at the very top of the stack"
