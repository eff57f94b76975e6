; What an entry needs: shown after its title and below the list. One that needs more RAM than there is, is declined once.

MEMORY_NEEDS = $0F              ; the bits of 128K, 320K, 576K and 1088K
ATARI_NEEDS = $7F
BANK_WINDOW = $4000
BANKS = 64                      ; of the largest computer

.export needs_start

.zeropage
is_declined: .res 1
needs_left: .res 1

.segment "LOWBSS"
names:  .res COLUMNS            ; the needs in words, each with a space before it
names_length: .res 1
notice: .res COLUMNS
bank_bytes: .res BANKS          ; what the test for RAM has to put back

.segment "NEEDS"
needs_start:

; Put the needs at the right of the row, if the title leaves room.
tag_needs:
        jsr spell_needs
        beq @done
        lda #TITLE_COLUMN + TITLE_WIDTH
        sec
        sbc names_length
        cmp number
        bcc @done
        ldy #TITLE_COLUMN + TITLE_WIDTH
@copy:  dey
        lda names-1,x
        sta (line),y
        dex
        bne @copy
@done:  rts

; Say what the selected entry needs, in the place of the help line.
tell_needs:
        lda #0
        sta is_declined
        jsr spell_needs
        bne @tell
        set_word last_line, help
        rts
@tell:  ldx #needs_text - texts
        jsr begin_notice
        jsr append_names
        jmp show_notice

; Out:   carry set if the entry is declined
check_memory:
        lda is_declined
        bne @start
        lda chosen+RECORD_NEEDS
        and #MEMORY_NEEDS
        beq @start
        sta row_needs
        jsr count_banks
        ldx #0
        lda row_needs
@size:  inx
        lsr
        bcc @size
        tya
        cmp banks_needed-1,x
        bcc @decline
@start: clc
        rts
@decline:
        inc is_declined
        jsr spell_needs
        ldx #needs_text - texts
        jsr begin_notice
        jsr append_names
        ldx #lacking_text - texts
        jsr append_text
        ldx #COLUMNS - 1
@status:
        lda notice,x
        sta status_line,x
        dex
        bpl @status
        ldx #again_text - texts
        jsr begin_notice
        jsr show_notice
        sec
        rts

; Count the banks of extra RAM, and leave them as they were. Where two values of PORTB give one bank, only one keeps its mark.
; Out:   Y
count_banks:
        lda PORTB
        pha
        lda BANK_WINDOW
        pha
        ldx #BANKS - 1
@save:  jsr select_ram
        lda BANK_WINDOW
        sta bank_bytes,x
        dex
        bpl @save
        ldx #BANKS - 1
@mark:  jsr select_ram
        stx BANK_WINDOW
        dex
        bpl @mark
        stx PORTB               ; $FF: the ordinary RAM, whose mark is no bank's number
        stx BANK_WINDOW
        ldy #0
        ldx #BANKS - 1
@count: jsr select_ram
        cpx BANK_WINDOW
        bne @other
        iny
@other: dex
        bpl @count
        ldx #BANKS - 1
@restore:
        jsr select_ram
        lda bank_bytes,x
        sta BANK_WINDOW
        dex
        bpl @restore
        stx PORTB
        pla
        sta BANK_WINDOW
        pla
        sta PORTB
        rts

; Show a bank, by bits 1-3 and 5-7 of PORTB.
; In:    X = its number
; Keeps: X, Y
select_ram:
        txa
        and #%111000
        sta number
        txa
        clc
        adc number              ; moves the upper three bits up, so that bit 4 of PORTB stays clear
        sec
        rol                     ; the OS stays on
        sta PORTB
        rts

; In:    row_needs
; Out:   names; X and names_length = their length, with Z set for none
spell_needs:
        ldx #0
        ldy #0
        lda row_needs
        and #ATARI_NEEDS
        beq @end
        sta needs_left
@letter:
        lda needs_left
        lsr                     ; the carry says whether this name is wanted
        lda need_names,y
        bmi @next
        bcc @passed
        sta names,x
        inx
@passed:
        iny
        bne @letter             ; always
@next:  iny
        lsr needs_left
        bne @letter
@end:   stx names_length
        txa
        rts

; In:    X = the offset of a text
; Out:   Y = the column after it
begin_notice:
        lda #0
        ldy #COLUMNS
@clear: sta notice-1,y
        dey
        bne @clear
        ldy #TITLE_COLUMN
        ; falls through

; In:    X = the offset of a text, Y = a column of the notice
; Out:   Y = the column after it
append_text:
        lda texts,x
        bmi @done
        sta notice,y
        inx
        iny
        bne append_text         ; always
@done:  rts

append_names:
        ldx #0
@copy:  lda names,x
        sta notice,y
        iny
        inx
        cpx names_length
        bne @copy
        rts

show_notice:
        set_word last_line, notice
        rts

banks_needed: .byte 4, 16, 32, 64

.macro ended_text text
        screen_text text
        .byte $FF
.endmacro

texts:
needs_text: ended_text "Needs"
lacking_text: ended_text ", more than this Atari has"
again_text: ended_text "Press again to start it all the same"

; In the order of their bits.
need_names:
        ended_text " 128K"
        ended_text " 320K"
        ended_text " 576K"
        ended_text " 1088K"
        ended_text " BASIC"
        ended_text " PAL"
        ended_text " NTSC"
