; Finding out what each socket holds, and whether the image can go there.

; Probe and show each socket that the image reaches.
; Out:   socket_kinds, socket_banks, socket_masks
find_chips:
        lda #0
        jsr probe_socket
        lda #SOCKET_BANKS
        cmp bank_count
        bcc probe_socket
        rts

; In:    A = the socket's first bank
; Out:   the socket's kind, banks and mask; its line on the screen
probe_socket:
        jsr use_bank
        jsr show_socket
        jsr read_id
        bcs @no_id
        ldx #0
@chip:  lda chips + CHIP_MAKER,x
        beq @unknown
        cmp maker
        bne @next
        lda chips + CHIP_DEVICE,x
        cmp device
        beq @known
@next:  txa
        clc
        adc #CHIP_SIZE
        tax
        bne @chip               ; always

@known: ldy socket
        lda chips + CHIP_KIND,x
        sta socket_kinds,y
        lda chips + CHIP_BANKS,x
        sta socket_banks,y
        lda chips + CHIP_SECTOR_MASK,x
        sta socket_masks,y
        jmp show_chip

@unknown:
        jsr show_unknown_chip
        jmp @read_only
@no_id: cpx #<(text_absent - texts)
        bne @silent
        jmp print_text
@silent:
        jsr print_text
; A socket that cannot be written takes part only if the image has data for it.
@read_only:
        ldx chip_base
        jsr find_data
        bcs @done
        ldx socket
        lda #SOCKET_BANKS
        sta socket_banks,x
@done:  rts

; Ask the chip what it is. A protected chip or an EPROM goes on showing its content, and an empty socket
; shows $FF or noise. A board with one socket shows the first chip in the second's banks too.
; A 28SF040 ignores the JEDEC unlock writes and takes the same last byte, so one command serves all.
; Out:   C clear: maker, device.  C set: X = text_read_only or text_absent
read_id:
        jsr reset_chip
        ldy #0
@save:  sta CCTL
        lda WINDOW,y
        sta stored_first,y
        jsr reselect
        lda WINDOW,y
        sta stored_page,y
        iny
        bne @save
        lda #JEDEC_IDENTIFY
        jsr command
        jsr judge_id
        php
        txa
        pha
        jsr reset_chip
        pla
        tax
        plp
        rts

; In:    the chip has been told to identify itself; Y = 0
; Out:   as read_id
judge_id:
        ldx #<(text_read_only - texts)
        lda WINDOW
        sta maker
        lda WINDOW+1
        sta device
@steady:
        lda WINDOW
        cmp maker
        bne @no
        lda WINDOW+1
        cmp device
        bne @no
        iny
        bne @steady
@answers:
        lda WINDOW,y
        cmp stored_page,y
        bne @apart
        iny
        bne @answers
@no:    sec
        rts

@apart: lda socket
        beq @yes
        ldx #<(text_absent - texts)
        ldy #0
        sta CCTL
@first: lda WINDOW,y
        cmp stored_first,y
        bne @no
        iny
        bne @first
@yes:   clc
        rts

; Look for a bank with data, up to the end of the socket.
; In:    X = the first bank to look at
; Out:   C clear and X = the bank, if there is one
find_data:
        cpx bank_count
        bcs @done
        lda bank_used,x
        bne @done
        inx
        cpx #SOCKET_BANKS
        bne find_data
@done:  rts

; Out:   C clear if the bank in use is one of its own in a chip; Y = socket
; Keeps: X
is_in_chip:
        ldy socket
        lda bank
        cmp bank_limit
        bcs @done
        and #SOCKET_BANKS - 1
        cmp socket_banks,y
@done:  rts

; Stop unless each bank with data has a place in a chip.
check_room:
        ldx #0
@bank:  txa
        jsr use_bank
        lda bank_used,x
        beq @next
        jsr is_in_chip
        bcc @next
        ldx #<(text_no_room - texts)
        jsr show_bank_failure
        jmp advise_size
@next:  inx
        cpx bank_count
        bne @bank
        rts

; Before writing, stop unless each bank that cannot be written holds its part already.
check_read_only_banks:
        lda writing
        beq @done
        ldx #0
@bank:  txa
        jsr use_bank
        jsr is_in_chip
        bcs @next               ; past the chip, where the image is empty
        jsr is_writable
        beq @next
        ldx bank
        jsr has_right_crc
        beq @next
        ldx #<(text_cannot_write - texts)
        lda kind
        beq @fail
        ldx #<(text_protected - texts)
@fail:  jmp fail_in_bank
@next:  ldx bank
        inx
        cpx bank_count
        bne @bank
@done:  rts

; A programmer can protect a 29F chip sector by sector. Only that family has sectors of more than a bank.
; In:    Y = socket
; Out:   Z set if the selected bank can be written
; Changes: A, X
is_writable:
        lda kind
        beq @no
        lda socket_masks,y
        cmp #BANK_PAGES
        lda #0
        bcc @done
        lda #JEDEC_IDENTIFY
        jsr command
        lda SECTOR_PROTECTION
        pha
        jsr reset_chip
        pla
        and #1
@done:  rts
@no:    lda #1
        rts

; In:    X = text, bank.  Never returns
fail_in_bank:
        jsr show_bank_failure
        jmp halt
