; Gets The!Cart's RAM ready for written sectors. It is full of junk at power-on, but keeps what an earlier start wrote,
; and a cartridge with `ram: true` may have used it since. So all of the table is checked, and cleared if anything is off.

.proc set_up_ram
pointer = BUFRLO
bound = BFENLO                  ; a word: the next place in a list must be below this
next = BUFRFL                   ; a word
difference = XMTDON
GENERATION = $10
header_node = WINDOW + HEADER_NODE * NODE_SIZE
spare_byte = header_node + NODE_SIZE
FEWEST_BANKS = 16
MOST_BANKS = 64

        lda #0
        sta BOARD_BANK_HIGH
        sta BOARD_BANK_LOW
        lda #TO_RAM
        sta BOARD_CONFIG
        cmp BOARD_CONFIG
        bne done
        ldx spare_byte
        inc spare_byte
        cpx spare_byte
        beq done
        jsr measure
        sta in_stub(ram_pages)
        lda header+HEADER_STATUS
        and #<~STATUS_PROTECTED
        sta header+HEADER_STATUS
        jsr check_table
        bcc done
        jsr clear_table
done:   lda #FROM_FLASH
        sta BOARD_CONFIG
        rts

; Bank numbers wrap at the RAM's size. The byte that is tried may belong to a sector, and is put back.
; Out:   A = the high byte of the number of places; bank 0 shows
measure:
        lda #FEWEST_BANKS
@try:   ldy #0
        ldx spare_byte
        sta BOARD_BANK_LOW
        inc spare_byte
        sty BOARD_BANK_LOW
        cpx spare_byte
        php
        sta BOARD_BANK_LOW
        dec spare_byte
        sty BOARD_BANK_LOW
        plp
        bne @found
        asl a
        cmp #MOST_BANKS
        bne @try
@found: lsr a                   ; 64 places to a bank
        lsr a
        rts

; Out:   carry set if it is damaged
check_table:
        ldx #NODE_SIZE - 1
@sign:  lda header_node,x
        cmp empty_header,x
        bne damaged
        dex
        cpx #NODE_KEY
        bcs @sign
        lda header_node+NODE_NEXT+1
        beq damaged
        lda in_stub(ram_pages)
        cmp header_node+NODE_NEXT+1
        bcc damaged
        ldx #LISTS - 1
@list:  jsr check_list
        bcs @done
        dex
        bpl @list
@done:  rts
damaged:
        sec
        rts

; In:    X = its number.  Out: carry set if it is damaged.  Keeps: X
check_list:
        lda #0
        sta BOARD_BANK_LOW
        sta next+1
        stx next
        lda header_node+NODE_NEXT
        sta bound
        lda header_node+NODE_NEXT+1
        sta bound+1
        jsr show_node
@link:  ldy #NODE_NEXT
        lda (pointer),y
        sta next
        iny
        lda (pointer),y
        sta next+1
        bne @node
        lda next
        cmp #1                  ; 0 ends the list; no other place below FIRST_PLACE can be in it
        rts
@node:  lda next
        cmp bound
        sta bound
        lda next+1
        tay
        sbc bound+1
        sty bound+1
        bcs damaged
        jsr show_node
        ldy #NODE_KEY
        txa
        eor (pointer),y
        and #LISTS - 1
        bne damaged
        tay
        lda #CHECK_SEED
@check: add_to_check (pointer), y
        iny
        cpy #NODE_CHECK
        bcc @check
        cmp (pointer),y
        bne damaged
        jsr note_format
        bcc @link
        rts

; A first disk that was formatted could not boot. So the entry starts with a new generation of keys, and with that as it
; is in the flash.
; In:    pointer = a node.  Out: carry set if there is no generation left.  Keeps: X
note_format:
        ldy #NODE_KEY
        lda (pointer),y
        iny
        ora (pointer),y
        bne @other
        iny
        lda (pointer),y
        eor header+HEADER_OWNER
        sta difference
@byte:  lda (pointer),y
        eor header+HEADER_OWNER - (NODE_CHECK - OWNER_SIZE),y
        cmp difference
        bne @other
        iny
        cpy #NODE_CHECK
        bne @byte
        and #GENERATION - 1     ; the disk's index
        bne @other
        lda difference
        cmp in_stub(generation)
        bcc @other
        adc #GENERATION - 1     ; carry is set
        sta in_stub(generation)
        rts
@other: clc
        rts

; In:    next = a place.  Out: pointer = its node, in the bank that now shows.  Keeps: X
show_node:
        lda next
        sta pointer
        lda next+1
        .repeat 3
        asl pointer
        rol a
        .endrepeat
        pha
        and #>(WINDOW_END - WINDOW - 1)
        ora #>WINDOW
        sta pointer+1
        pla
        .repeat 5
        lsr a
        .endrepeat
        sta BOARD_BANK_LOW
        rts

clear_table:
        lda #0
        sta in_stub(generation)
        sta BOARD_BANK_LOW
        tax
@heads: .repeat ::LISTS * ::NODE_SIZE / 256, page
        sta WINDOW + page * 256,x
        .endrepeat
        inx
        bne @heads
@header:
        lda empty_header,x
        sta header_node,x
        inx
        cpx #NODE_SIZE
        bne @header
        rts

empty_header:
        .word FIRST_PLACE
        .byte "disks", 1
.assert FIRST_PLACE = 256, error, "the high byte tells a sector's node from a head"
.endproc
