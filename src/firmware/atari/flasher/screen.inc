; What the user sees. Everything goes through CIO, so it works with any OS.

MARGIN          = 2
TITLE_ROW       = 1
CHIP_ROW        = 5
MAP_ROW         = 9
MAP_COLUMN      = 4
MAP_WIDTH       = 32
STATUS_ROW      = 15
STATUS_ROWS     = 2             ; of the messages that another can follow
STATUS_WIDTH    = 30
INVERSE         = $80
MARK_WAITING    = '.'
MARK_EQUAL      = '='
MARK_WRITTEN    = ' ' | INVERSE

; Reopen the screen below the cartridge's window, and show the heading.
; Changes: A, X, Y
open_screen:
        lda #>WINDOW
        cmp RAMTOP
        bcs @low
        sta RAMTOP
@low:   ldx #0
        lda #CIO_CLOSE
        sta ICCOM
        jsr CIOV
        ldx #0
        lda #CIO_OPEN
        sta ICCOM
        lda #<editor
        sta ICBAL
        lda #>editor
        sta ICBAH
        lda #12                 ; read and write
        sta ICAX1
        stx ICAX2
        jsr CIOV
        lda #MARGIN
        sta LMARGN
        sta CRSINH
        lda #0
        sta CRITIC
        jsr wait_frame          ; only an ordinary vertical blank shows the new screen
        jsr wait_frame
        lda #TITLE_ROW
        jsr go_to_row
        ldx #<(text_heading - texts)
        jsr print_text
        lda #<title
        ldy #>title
        jmp print_string

editor: .byte "E:", EOL

; Keeps: X, Y
wait_frame:
        lda RTCLOK+2
@wait:  cmp RTCLOK+2
        beq @wait
        rts

; Start the line of the socket in use.
show_socket:
        lda socket
        clc
        adc #CHIP_ROW
        jsr go_to_row
        ldx #<(text_chip - texts)
        jsr print_text
        lda socket
        clc
        adc #'1'
        jsr print_character
        lda #':'
        jsr print_character
        lda #' '
        jmp print_character

; In:    X = the chip's offset in `chips`
show_chip:
        txa
        clc
        adc #<(chips + CHIP_NAME)
        ldy #>chips
        jmp print_string

; In:    maker, device
show_unknown_chip:
        ldx #<(text_unknown - texts)
        jsr print_text
        lda maker
        jsr print_hex
        lda device
        jmp print_hex

; Show a mark for each bank.
draw_map:
        lda #0
        sta bank
@bank:  lda #MARK_WAITING
        jsr mark_bank
        inc bank
        lda bank
        cmp bank_count
        bne @bank
        lda #0
        jsr use_bank
        ldx #<(text_writing - texts)
        lda writing
        bne @say
        ldx #<(text_comparing - texts)
@say:
        jmp show_status

; In:    A = mark, bank
mark_bank:
        pha
        lda bank
        .repeat 5
        lsr
        .endrepeat
        clc
        adc #MAP_ROW
        sta ROWCRS
        lda bank
        and #MAP_WIDTH - 1
        adc #MAP_COLUMN
        sta COLCRS
        pla
        jmp print_character

; Show "Bank 12 of 128".
show_progress:
        lda #MAP_ROW - 1
        jsr go_to_row
        ldx #<(text_bank - texts)
        jsr print_text
        ldx banks_done
        inx
        txa
        jsr print_decimal
        ldx #<(text_of - texts)
        jsr print_text
        lda bank_count
        jmp print_decimal

; Replace the message at the foot of the screen.
; In:    X = text
show_status:
        txa
        pha
        ldx #STATUS_ROW + STATUS_ROWS - 1
@row:   txa                     ; with spaces: deleting a line makes the 800's OS write past RAMTOP, into the chip
        jsr go_to_row
        ldy #STATUS_WIDTH
@space: lda #' '
        jsr print_character
        dey
        bne @space
        dex
        cpx #STATUS_ROW
        bcs @row
        lda #STATUS_ROW
        jsr go_to_row
        pla
        tax
        jmp print_text

; Name the size of a board of `period` banks.
show_size:
        ldx #<(text_build_with - texts)
        jsr print_text
        ldx #<(text_128k - texts)
        lda period
        cmp #32
        bcc @say
        ldx #<(text_256k - texts)
        cmp #64
        bcc @say
        ldx #<(text_512k - texts)
@say:   jmp print_text

; In:    X = text, bank
show_bank_failure:
        jsr show_status
        ldx #<(text_in_bank - texts)
        jsr print_text
        lda bank
        jmp print_decimal

; In:    X = text, bank, flash = the address
show_failure:
        jsr show_bank_failure
        ldx #<(text_at - texts)
        jsr print_text
        lda flash+1
        jsr print_hex
        lda flash
        ; falls through

; In:    A = a byte
print_hex:
        pha
        .repeat 4
        lsr
        .endrepeat
        jsr @digit
        pla
        and #$0F
@digit: tax
        lda digits,x
        jmp print_character

digits: .byte "0123456789ABCDEF"

; In:    A = a number
print_decimal:
        ldx #$FF
        sec
@tens:  inx
        sbc #10
        bcs @tens
        adc #10 + '0'
        pha
        txa
        beq @units
        jsr print_decimal
@units: pla
        jmp print_character

; In:    A = row
; Keeps: X, Y
go_to_row:
        sta ROWCRS
        lda #MARGIN
        sta COLCRS
        rts

; In:    X = text
print_text:
        lda texts,x
        ldy texts+1,x
        ; falls through

; In:    A, Y = the low and high address of a string that ends with 0
print_string:
        sta source
        sty source+1
        ldy #0
@next:  lda (source),y
        beq @done
        jsr print_character
        iny
        bne @next
@done:  rts

; In:    A = ATASCII
; Keeps: X, Y
print_character:
        sta character
        txa
        pha
        tya
        pha
        ldx #0
        stx ICBLH
        lda #1
        sta ICBLL
        lda #<character
        sta ICBAL
        lda #>character
        sta ICBAH
        lda #CIO_PUT_BYTES
        sta ICCOM
        jsr CIOV
        pla
        tay
        pla
        tax
        rts

character: .byte 0

; A text is named by the place of its address in `texts`. A "|" in it ends a line.
.macro text name, string
name:   .addr .ident(.concat(.string(name), "_string"))
        .pushseg
        .rodata
.ident(.concat(.string(name), "_string")):
        .repeat .strlen(string), at
          .if .strat(string, at) = '|'
        .byte EOL
          .else
        .byte .strat(string, at)
          .endif
        .endrepeat
        .byte 0
        .popseg
.endmacro

texts:
        text text_heading,      "cartbuild flasher||"
        text text_chip,         "Chip "
        text text_unknown,      "unknown, id $"
        text text_read_only,    "protected, EPROM or empty"
        text text_absent,       "none"
        text text_insert,       "Insert the cartridge."
        text text_ask,          "START   erase and write|OPTION  only compare"
        text text_checking,     "Checking the chips..."
        text text_writing,      "Writing. Leave the power on."
        text text_comparing,    "Comparing."
        text text_rechecking,   "Checking every bank again..."
        text text_bank,         "Bank "
        text text_of,           " of "
        text text_written,      "Finished. Switch off and on again|to start the cartridge."
        text text_matches,      "Finished. The cartridge matches."
        text text_no_room,      "FAILED: the image does not fit the|chips. Nothing was changed."
        text text_cannot_write, "FAILED: a chip cannot be written and|differs. Nothing was changed."
        text text_protected,    "FAILED: a protected sector differs.|Nothing was changed."
        text text_repeats,      "FAILED: the board's banks repeat.|It starts as it did before."
        text text_build_with,   "|Build with size: "
        text text_128k,         "128K"
        text text_256k,         "256K"
        text text_512k,         "512K"
        text text_changed,      "FAILED: a bank is no longer right."
        text text_damaged,      "FAILED: this file is damaged."
        text text_incomplete,   "FAILED: this file is incomplete."
        text text_timeout,      "FAILED: the chip stays busy."
        text text_not_taken,    "FAILED: the chip did not take a byte."
        text text_differs,      "The cartridge differs."
        text text_in_bank,      "|See bank "
        text text_at,           ", address $"
