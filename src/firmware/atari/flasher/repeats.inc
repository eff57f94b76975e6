; Finding a board that wires fewer bank bits than its chip has, such as the 256K J(atari)Cart with a 512K chip.
; Its banks repeat, so a write to bank 32 would land in bank 0.

FEWEST_BANKS    = 16            ; the smallest board
FIRST_SAFE_BANK = 8             ; past bank 0's sector on every chip

; Before writing, stop if the board's banks repeat and the image's do not. If both do, only the first copy is written.
; Out:   bank_limit
check_repeats:
        lda writing
        beq @done
        lda socket_kinds
        beq @done
        lda #FEWEST_BANKS
@try:   sta period
        cmp bank_count
        bcs @done
        cmp socket_banks
        bcs @done
        jsr looks_repeated
        bne @larger
        jsr write_shows_twice
        beq @repeats
@larger:
        lda period
        asl
        bne @try                ; always
@repeats:
        jsr image_repeats
        bne @refuse
        lda period
        sta bank_limit
@done:  rts
@refuse:
        ldx #<(text_repeats - texts)
        jsr show_status
        jmp advise_period

; End with the size that the first socket holds, as far as reading alone can tell. Never returns.
advise_size:
        sta CCTL
        jsr is_blank
        php
        lda #FEWEST_BANKS
        plp
        bne @try
        lda socket_banks        ; an erased chip looks repeated on any board
@try:   sta period
        cmp socket_banks
        bcs advise_period
        jsr looks_repeated
        beq advise_period
        lda period
        asl
        bne @try                ; always

; In:    period.  Never returns
advise_period:
        jsr show_size
        jmp halt

; Out:   Z set if each of the first `period` banks starts with the same page as the bank that much further on
looks_repeated:
        ldx period
@bank:  dex
        stx other_bank
        sta CCTL,x
        ldy #0
@save:  lda WINDOW,y
        sta stored_page,y
        iny
        bne @save
        txa
        ora period
        tax
        sta CCTL,x
@byte:  lda WINDOW,y
        cmp stored_page,y
        bne @done
        iny
        bne @byte
        ldx other_bank
        bne @bank
@done:  rts

; Change a byte, and look for the change `period` banks further on. Where sectors are small enough to be held in
; RAM, the bank is put back as it was.
; Out:   Z set if the change shows there
write_shows_twice:
        jsr choose_test_bank
        bne @done
        jsr copy_bank
        jsr unprotect_chip
        jsr change_byte
        lda bank
        ora period
        tax
        lda (flash),y
        sta CCTL,x
        eor (flash),y
        pha
        jsr reselect
        lda socket_masks
        cmp #BANK_PAGES
        bcs @protect
        jsr erase_obstacles
        jsr program_bank
@protect:
        jsr protect_chip
        pla
@done:  rts

; Choose a bank that can be written, an erased one if possible. The last is spared, since a board may start in it.
; Out:   Z set and the bank in use, if there is one
choose_test_bank:
        lda #0
        sta fallback_bank
        ldx period
        dex
@bank:  dex
        txa
        jsr use_bank
        ldy socket
        jsr is_writable
        bne @next
        jsr is_blank
        beq @done
        lda fallback_bank
        bne @next
        lda bank
        sta fallback_bank
@next:  ldx bank
        cpx #FIRST_SAFE_BANK
        bne @bank
        lda fallback_bank
        beq @none
        jsr use_bank
        lda #0
@done:  rts
@none:  lda #1
        rts

; Clear a byte of the bank's first page, or erase its sector if all of them are 0 already. Fails if nothing changes.
; In:    the buffer holds the bank
; Out:   flash + Y = the byte
change_byte:
        jsr rewind
@find:  lda (wanted),y
        bne @clear
        iny
        bne @find
        jsr erase_sector
        jmp @check
@clear: pha
        lda #0
        sta (wanted),y
        jsr program_byte
        pla
        sta (wanted),y
@check: lda (wanted),y
        cmp (flash),y
        bne @done
        jmp differs
@done:  rts

; Out:   Z set if each of the image's banks has the checksum of the one `period` banks before it
image_repeats:
        ldx period
        ldy #0
@bank:
        .repeat 4, place
        lda bank_crcs + MAX_BANKS * place,x
        cmp bank_crcs + MAX_BANKS * place,y
        bne @done
        .endrepeat
        iny
        inx
        cpx bank_count
        bne @bank
@done:  rts
