; The last choice, kept in The!Cart's EEPROM: the entry's number, and the start of its CRC.
; What an erased or absent EEPROM reads, or one from another image, names no entry; then the menu opens on the first.

CHOICE_ADDRESS = $00            ; the official menu keeps $F0-$FF
EEPROM_WRITE = $02
EEPROM_READ = $03
EEPROM_ALLOW_WRITE = $06
SPI_CLOCK = $01
SPI_DESELECT = $02
SPI_DATA = $80

.segment "MENU"

; In:    the list is complete and unfiltered
; Out:   position
recall_choice:
        lda #EEPROM_READ
        jsr open_choice
        jsr exchange
        sta wanted
        jsr exchange
        sta wanted+1
        compare_words wanted, matches
        bcs end_command
        jsr seek
        ldy #RECORD_CRC
@check: jsr exchange
        cmp (source),y
        bne end_command
        iny
        cpy #RECORD_CRC + 2
        bne @check
        copy_word wanted, position
        jmp end_command

; The chip finishes the write by itself.
; In:    chosen, seek_cell and slot = the entry
remember_choice:
        lda #EEPROM_ALLOW_WRITE
        jsr begin_command
        jsr end_command
        lda #EEPROM_WRITE
        jsr open_choice
        lda seek_cell
        sec
        sbc #<bitmap
        tay
        lda seek_cell+1
        sbc #>bitmap
        sta number+1
        tya
        ldx #3
@times8:
        asl
        rol number+1
        dex
        bne @times8
        ora slot
        jsr exchange
        lda number+1
        jsr exchange
        lda chosen+RECORD_CRC
        jsr exchange
        lda chosen+RECORD_CRC+1
        jsr exchange
        ; falls through

end_command:
        lda #0
        sta BOARD_EEPROM
        lda #SPI_DESELECT
        sta BOARD_EEPROM
        rts

; In:    A = the command to read or to write
open_choice:
        jsr begin_command
        lda #CHOICE_ADDRESS
        jmp exchange

; In:    A = the command
begin_command:
        ldx #SPI_DESELECT
        stx BOARD_EEPROM
        ldx #0
        stx BOARD_EEPROM
        ; falls through

; Send a byte and receive one, top bit first.
; In:    A
; Out:   A
; Keeps: Y
exchange:
        sta shifter
        ldx #8
@bit:   lda shifter
        and #SPI_DATA
        sta BOARD_EEPROM
        ora #SPI_CLOCK
        sta BOARD_EEPROM
        lda BOARD_EEPROM
        asl
        rol shifter
        dex
        bne @bit
        lda shifter
        rts
