; The work on one bank: unpacking, checksums, erasing what is in the way, programming and comparing.

CRC_POLYNOMIAL  = $EDB88320

; Point at the start of the window and of the buffer.
; Out:   flash, wanted; Y = 0
; Keeps: X
rewind: lda #>WINDOW
        ldy #>buffer
; The same for the pages A and Y.
point_at:
        sta flash+1
        sty wanted+1
        ldy #0
        sty flash
        sty wanted
        rts

; Out:   flash and wanted a page further; Z set past the end of the bank
; Keeps: X, Y
next_page:
        inc wanted+1
        inc flash+1
        lda flash+1
        cmp #>WINDOW + BANK_PAGES
        rts

; Fill the buffer from the record. Stops if the file is damaged.
unpack_record:
        lda #<record_data
        sta source
        lda #>record_data
        sta source+1
        jsr rewind
        ldx record_method
        cpx #PACKED
        beq @packed
@byte:  lda #$FF
        cpx #EMPTY
        beq @store
        lda (source),y
@store: sta (wanted),y
        iny
        bne @byte
        inc source+1
        jsr next_page
        bne @byte
        beq @check              ; always
@packed:
        lda #>buffer
        jsr set_output_page
        ldx #<buffer
        jsr unpack
@check: lda #>buffer
        ldx bank
        jsr check_crc
        bne @damaged
        rts
@damaged:
        ldx #<(text_damaged - texts)
        jmp fail_in_bank

; The unpacker's input.
; Out:   A = the record's next byte
; Keeps: X, carry
get_byte:
        ldy #0
        lda (source),y
        inc source
        bne @done
        inc source+1
@done:  rts

; The unpacker's literals.
; In:    A and count_high = how many; X and literal_page = where to
; Out:   X and the page advanced; count_high = 0
copy_literals:
        sta count_low
        tay
        beq literal_byte
        inc count_high
literal_byte:
        jsr get_byte
literal_page = *+2
        sta $FF00,x
        inx
        bne :+
        jsr next_output_page
:       dec count_low
        bne literal_byte
        dec count_high
        bne literal_byte
        rts

; Fill the buffer from the selected bank.
; Keeps: X
copy_bank:
        jsr rewind
@byte:  lda (flash),y
        sta (wanted),y
        iny
        bne @byte
        jsr next_page
        bne @byte
        rts

; Out:   Z set if the selected bank is erased
; Keeps: X
is_blank:
        jsr rewind
@page:  lda #$FF
@byte:  and (flash),y
        iny
        bne @byte
        cmp #$FF
        bne @done
        jsr next_page
        bne @page
@done:  rts

; In:    X = the selected bank
; Out:   Z set if it holds what the image has for it
has_right_crc:
        lda bank_used,x
        beq is_blank
        lda #>WINDOW
        ; falls through

; In:    A = the first page of 8K, X = a bank
; Out:   Z set if their CRC-32 is the bank's
check_crc:
        sta source+1
        txa
        pha
        ldy #$FF
        .repeat 4, place
        sty crc + place
        .endrepeat
        iny
        sty source
        lda #BANK_PAGES
        sta count
@byte:  lda (source),y
        eor crc
        tax
        .repeat 3, place
        lda crc + place + 1
        eor crc_tables + $100 * place,x
        sta crc + place
        .endrepeat
        lda crc_tables + $300,x
        sta crc + 3
        iny
        bne @byte
        inc source+1
        dec count
        bne @byte
        pla
        tax
        .repeat 4, place
        lda crc + place
        eor #$FF
        cmp bank_crcs + MAX_BANKS * place,x
        bne @done
        .endrepeat
@done:  rts

; Out:   crc_tables
make_crc_tables:
        ldx #0
@entry: stx crc
        lda #0
        sta crc+1
        sta crc+2
        sta crc+3
        ldy #8
@bit:   lsr crc+3
        ror crc+2
        ror crc+1
        ror crc
        bcc @next
        .repeat 4, place
        lda crc + place
        eor #<(CRC_POLYNOMIAL >> (8 * place))
        sta crc + place
        .endrepeat
@next:  dey
        bne @bit
        .repeat 4, place
        lda crc + place
        sta crc_tables + $100 * place,x
        .endrepeat
        inx
        bne @entry
        rts

; Make the bank equal to the buffer, but for a boot trailer. Bytes that are right already are left alone.
write_bank:
        jsr erase_old_trailers
        jsr unprotect_chip
        jsr erase_obstacles
        jsr hold_back_trailer
        ; falls through

; Program each byte that is not as in the buffer.
program_bank:
        jsr rewind
@byte:  lda (wanted),y
        cmp (flash),y
        beq @next
        jsr program_byte
@next:  iny
        bne @byte
        jsr next_page
        bne @byte
        rts

; Erase each sector that has a byte which is neither right nor erased.
erase_obstacles:
        ldx socket
        lda socket_masks,x
        cmp #BANK_PAGES
        bcs erase_large_sector
        jsr rewind
@byte:  lda (flash),y
        cmp (wanted),y
        beq @next
        cmp #$FF
        beq @next
        jsr erase_sector
        ldx socket              ; on to the next sector
        lda flash+1
        ora socket_masks,x
        sta flash+1
        lda wanted+1
        ora socket_masks,x
        sta wanted+1
        ldy #$FF
@next:  iny
        bne @byte
        jsr next_page
        bne @byte
        rts

; A 29F chip's sector spans banks that have not been loaded yet, so their checksums decide, once for the sector.
erase_large_sector:
        jsr find_sector
        cmp judged_sector
        beq @done
        sta judged_sector
        jsr sector_is_spoilt
        beq @done
        jsr rewind
        jmp erase_sector
@done:  rts

; Out:   A = the first bank of the sector in use; sector_mask = its banks, less one
find_sector:
        ldx socket
        lda socket_masks,x
        .repeat 5
        lsr
        .endrepeat
        sta sector_mask
        eor #$FF
        and bank
        rts

; Out:   Z clear if a bank of the sector in use is neither erased nor right
sector_is_spoilt:
        jsr find_sector
        tax
@bank:  sta CCTL,x
        jsr is_blank
        beq @next
        jsr has_right_crc
        bne @done
@next:  inx
        cpx bank_limit
        beq @done
        txa
        and sector_mask
        bne @bank
@done:  php
        jsr reselect
        plp
        rts

; Stop at the first byte of the bank that is not as in the buffer.
compare_bank:
        jsr rewind
@byte:  lda (wanted),y
        cmp (flash),y
        bne differs
        iny
        bne @byte
        jsr next_page
        bne @byte
        rts

; In:    flash + Y = the address.  Never returns
differs:
        ldx #<(text_differs - texts)
        lda writing
        beq @fail
        ldx #<(text_not_taken - texts)
@fail:  jmp fail_at
