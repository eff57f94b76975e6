; Drawing: the list.

TITLE_COLUMN = 2
        constant TITLE_WIDTH, 35
STAR_COLUMN = 38
SCROLL_BAR_COLUMN = 39
SCROLL_PAUSE = 45               ; frames at each end of a long title
SCROLL_PERIOD = 7

.macro screen_text text
        .repeat .strlen(text), index
        .if .strat(text, index) < '`'
        .byte .strat(text, index) - ' '
        .else
        .byte .strat(text, index)
        .endif
        .endrepeat
.endmacro

.segment "MENU"

; Bring the screen up to date with `position`.
draw_selection:
        lda #0
        sta scroll_timer
        sta scroll_due
        ldx selected_row
        lda band_papers+BAND_ABOVE_LIST
        sta band_papers+BAND_ROWS,x
        lda band_inks+BAND_ABOVE_LIST
        sta band_inks+BAND_ROWS,x
        copy_word position, number
        lda rows
        jsr divide_by_byte
        lda selected_row
        sta row
        stx selected_row
        lda number
        cmp drawn_page
        bne @page
        lda number+1
        cmp drawn_page+1
        bne @page
        jsr draw_row            ; the one that was selected
        jmp @selected
@page:  copy_word number, drawn_page
        lda #0
        sta row
@rows:  jsr draw_row
        inc row
        lda row
        cmp rows
        bne @rows
@selected:
        lda matches
        ora matches+1
        beq @empty
        ldx selected_row
        lda selected_paper
        sta band_papers+BAND_ROWS,x
        lda selected_ink
        sta band_inks+BAND_ROWS,x
        lda #0
        ldx #SCROLL_PAUSE
        jsr draw_selected_row
        jmp @around
@empty: sta row_needs
        ldx #NOTHING_FOUND_LENGTH
@text:  lda nothing_found-1,x
        sta list_lines + (ROWS / 2 - 2) * COLUMNS + (COLUMNS - NOTHING_FOUND_LENGTH) / 2 - 1,x
        dex
        bne @text
@around:
        jsr after_selection
        jsr draw_scroll_bar
        jmp draw_status

nothing_found: screen_text "Nothing found"
NOTHING_FOUND_LENGTH = * - nothing_found

; Move a long title on by one character; after its end it starts again.
scroll_title:
        lda #0
        sta scroll_due
        ldx #SCROLL_PAUSE
        bit scroll
        bmi draw_selected_row
        lda scroll
        clc
        adc #1
        ldx #SCROLL_PERIOD
        ; falls through

; In:    A = how far the title is scrolled, X = frames until it moves on, if it has more to show
draw_selected_row:
        sta scroll
        txa
        pha
        lda selected_row
        sta row
        lda scroll
        jsr draw_scrolled_row
        lda #GLYPH_POINTER
        ldy #0
        sta (line),y
        pla
        bcs @wait
        ldx scroll
        beq @done
        sec
        ror scroll              ; bit 7: the end is showing
        lda #SCROLL_PAUSE
@wait:  sta scroll_timer
@done:  rts

; Draw `row` of the page, all but the scroll bar.
draw_row:
        lda #0
        ; falls through

; In:    A = characters of the title to leave out
; Out:   line; carry set if the title goes on
draw_scrolled_row:
        pha
        jsr find_row
        pla
        ldy #0
        bcs @blank
        clc
        adc #RECORD_TITLE - TITLE_COLUMN
        tax
        tya
        sta (line),y
        lda (source),y          ; RECORD_LENGTH
        stx table_offset
        sec
        sbc table_offset
        sta number              ; the column just past the title
        ldy #RECORD_NEEDS       ; all that an Atari can need is in the low byte
        lda (source),y
        sta row_needs
        ldy #RECORD_TAG
        lda (source),y
        .assert TAG_FAVORITE = $80, error
        asl
        lda #0
        bcc @star
        lda #GLYPH_STAR
@star:  ldy #STAR_COLUMN
        sta (line),y
        txa
        jsr advance             ; now a column indexes both the line and the title
        ldy #TITLE_COLUMN + TITLE_WIDTH - 1
@character:
        lda #0
        cpy number
        bcs @put
        lda (source),y
@put:   sta (line),y
        dey
        cpy #TITLE_COLUMN
        bcs @character
        jsr after_title
        lda number
        cmp #TITLE_COLUMN + TITLE_WIDTH + 1
        bcc @done
        lda #GLYPH_ELLIPSIS
        ldy #TITLE_COLUMN + TITLE_WIDTH
        sta (line),y
        rts
@blank: lda #0
@clear: sta (line),y
        iny
        cpy #SCROLL_BAR_COLUMN
        bne @clear
        clc
@done:  lda #0
        ldy #TITLE_COLUMN + TITLE_WIDTH
        sta (line),y
        rts

; Out:   line = the screen memory of `row`; carry set if the list ends before it, else source = its record
find_row:
        jsr find_line
        lda row
        sec
        sbc selected_row
        ldx #0
        bcs @add
        dex
@add:   clc
        adc position
        sta wanted
        txa
        adc position+1
        sta wanted+1
        compare_words wanted, matches
        bcs @done
        jsr seek
        clc
@done:  rts

; Out:   line = the screen memory of `row`
find_line:
        .assert COLUMNS = 5 * 8 && <list_lines = 0, lderror
        lda #>list_lines >> 3
        sta line+1
        lda row
        asl
        asl
        adc row
        ldx #3
@double:
        asl
        rol line+1
        dex
        bne @double
        sta line
        lda line+1
        ora #>list_lines & 7
        sta line+1
        rts

; The thumb's row is position * rows / matches. A list of one page has no bar, nor has one that is still growing.
draw_scroll_bar:
        lda #0
        sta row
        sta number
        sta number+1
        ldy rows
@times: lda number              ; add position, and count how often the sum passes `matches`
        clc
        adc position
        sta number
        lda number+1
        adc position+1
        sta number+1
        compare_words number, matches
        bcc @kept
        sta number+1
        lda number
        sbc matches
        sta number
        inc row
@kept:  dey
        bne @times
        lda row
        sta number
        sty row
@rows:  jsr find_line
        lda is_scanning
        bne @none
        lda rows
        cmp matches
        lda #0
        sbc matches+1
        bcc @bar
@none:  lda #0
        beq @put                ; always
@bar:   lda #GLYPH_TRACK
        ldx row
        cpx number
        bne @put
        lda #GLYPH_THUMB
@put:   ldy #SCROLL_BAR_COLUMN
        sta (line),y
        inc row
        lda row
        cmp rows
        bne @rows
        rts
