; The six bytes at the end of a bank that make the OS start a cartridge. A board starts in its first or its last bank.
; While their trailers are missing, a half-written cartridge does not start, and the flasher can be loaded again.

TRAILER_OFFSET  = <CARTCS
PRESENT_OFFSET  = <CART

; Before anything else is changed, erase each trailer whose code is about to change. The last bank's leads on into
; bank 0, so it goes first, and also goes for bank 0's sake.
; Keeps: the bank in use, and the buffer
erase_old_trailers:
        lda trailers_erased
        bne @done
        inc trailers_erased
        lda bank
        pha
        lda #0
        jsr will_change
        php
        bne @last
        jsr get_last_bank
        jsr will_change
        beq @first
@last:  jsr get_last_bank
        jsr erase_trailer
@first: plp
        beq @back
        lda #0
        jsr erase_trailer
@back:  lda #0
        sta changed
        pla
        jmp use_bank
@done:  rts

; Out:   A = the last bank that is written
get_last_bank:
        ldx bank_limit
        dex
        txa
        rts

; In:    A = a bank
; Out:   Z clear if it is wrong, or will be erased with its sector
will_change:
        jsr use_bank
        jsr has_right_crc
        bne @done
        jmp sector_is_spoilt
@done:  rts

; Erase the sector with a bank's trailer, if that would start the cartridge. Programming could not undo its zero.
; In:    A = the bank
erase_trailer:
        jsr use_bank
        jsr is_in_chip
        bcs @done
        jsr is_writable
        bne @done
        lda CART
        bne @done
        jsr unprotect_chip
        jsr point_at_trailer
        jsr erase_sector
        lda CART
        bne @protect
        ldy #PRESENT_OFFSET
        jmp differs
@protect:
        jmp protect_chip
@done:  rts

; Out:   C clear and X = 0 for bank 0, or 1 for the last bank; C set for any other
find_trailer:
        ldx #0
        ldy bank
        beq @found
        inx
        iny
        cpy bank_limit
        beq @found
        sec
        rts
@found: clc
        rts

; Out:   the trailer is in `trailers`, and the buffer has what the flash has in its place
hold_back_trailer:
        jsr find_trailer
        bcs @done
        inc trailer_held,x
        jsr point_at_trailer
@byte:  lda (wanted),y
        sta trailers,x
        lda (flash),y
        sta (wanted),y
        inx
        iny
        bne @byte
@done:  rts

; In:    X = 0 for bank 0, 1 for the last bank
; Out:   flash + Y and wanted + Y = the trailer; X = its place in `trailers`
point_at_trailer:
        lda #>CARTCS
        ldy #>buffer + BANK_PAGES - 1
        jsr point_at
        ldy #TRAILER_OFFSET
        txa
        beq @done
        ldx #TRAILER_SIZE
@done:  rts

; Put a trailer that was held back into the buffer.
; In:    X = 0 for bank 0, 1 for the last bank
; Out:   flash and wanted at the trailer's page
restore_trailer:
        jsr point_at_trailer
@copy:  lda trailers,x
        sta (wanted),y
        inx
        iny
        bne @copy
        rts

; Stop unless every bank is still right, but for the trailers that are held back: a later write may have reached it.
check_all_banks:
        ldx #<(text_rechecking - texts)
        jsr show_status
        lda #0
@bank:  jsr use_bank
        jsr is_in_chip
        bcs @next
        jsr find_trailer
        bcs @whole
        lda trailer_held,x
        beq @whole
        jsr copy_bank
        jsr restore_trailer
        lda #>buffer
        ldx bank
        jsr check_crc
        jmp @judge
@whole: ldx bank
        jsr has_right_crc
@judge: beq @next
        ldx #<(text_changed - texts)
        jmp fail_in_bank
@next:  ldx bank
        inx
        txa
        cmp bank_limit
        bne @bank
        rts

; Program and verify the trailers that were held back.
write_trailers:
        jsr get_last_bank
        ldx #1
        jsr write_trailer
        lda #0
        tax
        ; falls through

; In:    A = bank, X = 0 for bank 0, 1 for the last bank
write_trailer:
        ldy trailer_held,x
        beq @done
        pha
        jsr restore_trailer
        pla
        jsr use_bank
        jsr unprotect_chip
        ldy #TRAILER_OFFSET
@byte:  cpy #PRESENT_OFFSET
        beq @next
        jsr settle_byte
@next:  iny
        bne @byte
        ldy #PRESENT_OFFSET     ; the very last: it tells the OS that there is a cartridge
        jsr settle_byte
        jmp protect_chip
@done:  rts

; Program a byte unless it is right, and verify it.
; In:    flash + Y, wanted + Y
; Keeps: Y
settle_byte:
        lda (wanted),y
        cmp (flash),y
        beq @done
        jsr program_byte
        lda (wanted),y
        cmp (flash),y
        beq @done
        jmp differs
@done:  rts
