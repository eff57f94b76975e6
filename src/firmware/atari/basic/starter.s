; Starts the computer's own BASIC with a program. BASIC has no autostart, so for a while the editor, E:, reads from
; the flash instead of the keyboard: a command, and the program that the command loads.
; build: atari-basic-jataricart origin=$2000
; build: atari-basic-thecart origin=$2000 THECART=1
.include "atari/board.inc"

; The entry's data: "B", the version, the length of the input as a word, and the input.
HEADER_LENGTH = 2
HEADER_SIZE = 4

FEEDER = $0400                  ; the cassette buffer, which BASIC leaves alone
FEEDER_LIMIT = $0480
HATABS_ENTRY_SIZE = 3
HATABS_ENTRIES = 11
HANDLER_TABLE_SIZE = 12
HANDLER_GET = 4

.define in_feeder(label) feeder_image + label - feeder

        cld
        ldx #$FF
        txs
        .repeat HEADER_LENGTH + 1
        jsr read_entry_byte
        .endrepeat
        sta in_feeder(remaining)
        jsr read_entry_byte
        sta in_feeder(remaining)+1
        lda entry_data
        sta in_feeder(source)
        lda entry_data+1
        sta in_feeder(source)+1
        lda entry_bank
        sta in_feeder(bank_low)
.ifdef THECART
        lda entry_bank+1
        sta in_feeder(bank_high)
.endif
        lda #RAMTOP_BASIC
        ldx #PORTB_BASIC
        jsr hand_over
        lda #0
        sta BOOTQ
        jsr install_feeder
        cli
        jsr init_basic
        lda CARTCS
        ldx CARTCS+1
        jmp leave_starter

init_basic:
        jmp (CARTAD)

; Give E: a copy of its handler table in which only "get a byte" is ours. CIO takes the last entry for a letter.
.proc install_feeder
        ldx #feeder_end - feeder - 1
copy:   lda feeder_image,x
        sta feeder,x
        dex
        bpl copy

        ldx #HATABS_ENTRY_SIZE * HATABS_ENTRIES
        lda #'E'
search: dex
        dex
        dex
        cmp HATABS,x
        bne search
        stx editor_entry
        lda HATABS+1,x
        sta BUFRLO
        sta editor_table_low
        lda HATABS+2,x
        sta BUFRHI
        sta editor_table_high
        ldy #HANDLER_TABLE_SIZE - 1
vector: lda (BUFRLO),y
        sta handler_table,y
        dey
        bpl vector
        lda #<(get_byte - 1)
        sta handler_table + HANDLER_GET
        lda #>(get_byte - 1)
        sta handler_table + HANDLER_GET + 1
        lda #<handler_table
        sta HATABS+1,x
        lda #>handler_table
        sta HATABS+2,x
        rts
.endproc

.include "atari/handover.inc"

feeder_image:
        .org FEEDER
feeder:
byte_given:                     ; first, so that the verifier finds it at one address on both boards
        rts

; Give the next byte of the input; with the last one, give E: its own table back.
; Out:   A = the byte, Y = 1
; Changes: X
get_byte:
        php
        sei                     ; keeps the OS's interlock from seeing the cartridge
        select_patched_bank bank_low, bank_high
source = *+1
        lda $FFFF
        cartridge_off
        inc source
        bne count
        inc source+1
        bit source+1            ; bit 6 first comes on at WINDOW_END
        bvc count
        ldy #>WINDOW
        sty source+1
        next_bank bank_low, bank_high
count:  ldx remaining
        bne :+
        dec remaining+1
:       dec remaining
        bne done
        ldx remaining+1
        bne done
        pha
editor_entry = *+1
        ldx #0
editor_table_low = *+1
        lda #0
        sta HATABS+1,x
editor_table_high = *+1
        lda #0
        sta HATABS+2,x
        pla
done:   plp
        ldy #1
        bne byte_given          ; always
remaining:
        .word 0
feeder_end:
handler_table = *
        .reloc
starter_end = *

.assert handler_table + HANDLER_TABLE_SIZE <= FEEDER_LIMIT, error, "the feeder must fit the cassette buffer"
.export STARTER: absolute, HEADER_LENGTH: absolute, HEADER_SIZE: absolute, get_byte, byte_given
