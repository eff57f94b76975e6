; Drawing: the list, the tabs and the status line.

TITLE_COLUMN = 2
        constant TITLE_WIDTH, 35
STAR_COLUMN = 38
SCROLL_BAR_COLUMN = 39
QUERY_COLUMN = 2
COUNTER_END = 39
MAX_TABS_SHOWN = 12
INVERSE = $80
SCROLL_PAUSE = 45               ; frames at each end of a long title
SCROLL_PERIOD = 7
TAB_EDGE_LEFT = %00000011
TAB_EDGE_RIGHT = %10000000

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
        lda #ROWS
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
        cmp #ROWS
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
        jsr draw_scroll_bar
        jmp draw_status
@empty: ldx #NOTHING_FOUND_LENGTH
@text:  lda nothing_found-1,x
        sta list_lines + (ROWS / 2 - 1) * COLUMNS + (COLUMNS - NOTHING_FOUND_LENGTH) / 2 - 1,x
        dex
        bne @text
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

; The thumb's row is position * ROWS / matches. A list of one page has no bar, nor has one that is still growing.
draw_scroll_bar:
        lda #0
        sta row
        sta number
        sta number+1
        ldy #ROWS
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
        lda #ROWS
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
        cmp #ROWS
        bne @rows
        rts

; The search on the left, "position/matches" on the right.
draw_status:
        lda #GLYPH_LENS
        sta status_line
        ldx #0
@query: lda #0
        ldy query_length
        bne @typed
        cpx #INVITATION_LENGTH
        bcs @put
        lda invitation,x
        bcc @put                ; always
@typed: cpx query_length
        bcc @letter
        bne @put
        lda #GLYPH_CURSOR
        bne @put                ; always
@letter:
        lda query,x
@put:   sta status_line+QUERY_COLUMN,x
        inx
        cpx #MAX_QUERY + 1
        bne @query
        lda #COUNTER_END
        sta row                 ; the counter is written from the right, with `row` as its column
        lda #GLYPH_ELLIPSIS
        ldx is_scanning
        beq @total
        jsr put_left
        jmp @position
@total: copy_word matches, number
        jsr put_number
@position:
        lda #'/' - ' '
        jsr put_left
        copy_word position, number
        lda matches
        ora matches+1
        ora is_scanning
        beq @write
        increment_word number
@write: jsr put_number
@pad:   lda #0
        jsr put_left
        cpx #QUERY_COLUMN + MAX_QUERY + 2
        bcs @pad
        rts

invitation: screen_text "Type to search"
INVITATION_LENGTH = * - invitation

; Write `number` in decimal, leftwards.
put_number:
        lda #10
        jsr divide_by_byte
        txa
        ora #'0' - ' '
        jsr put_left
        lda number
        ora number+1
        bne put_number
        rts

; In:    A = a screen code
; Out:   X = its column
put_left:
        ldx row
        sta status_line,x
        dec row
        rts

; In:    number, A = a divisor below 128
; Out:   number = the quotient, X = the remainder
divide_by_byte:
        sta divisor
        lda #0
        ldx #16
@bit:   asl number
        rol number+1
        rol
        cmp divisor
        bcc @next
        sbc divisor
        inc number
@next:  dex
        bne @bit
        tax
        rts

; Draw as many tabs as fit, from `first_tab`, which moves just far enough for the open one to show.
draw_tabs:
        lda tab
        cmp first_tab
        bcc @from
        sbc #MAX_TABS_SHOWN
        bcc @try
        cmp first_tab
        bcc @try
@from:  sta first_tab
@try:   lda #0
        ldx #2 * COLUMNS - 1
@clear: sta tab_line,x          ; and tab_edge
        dex
        bpl @clear
        lda first_tab
        sta number
        beq @open
        ldx #GLYPH_MORE_LEFT
        stx tab_line
@open:  jsr open_tab
        inx
@tab:   txa
        ldy #RECORD_LENGTH
        clc
        adc (source),y
        cmp #COLUMNS + TAB_TEXT - 2
        bcs @full
        jsr draw_tab
        jsr next_record
        inc number
        lda number
        cmp header+HEADER_TABS
        bcc @tab
        rts
@full:  lda #GLYPH_MORE_RIGHT
        sta tab_line+COLUMNS-1
        lda tab
        cmp number
        bcc @done
        inc first_tab
        bne @try                ; always
@done:  rts

; In:    source = the tab's record, number = its number, X = its column
; Out:   X = the column after it
draw_tab:
        ldy #RECORD_LENGTH
        lda (source),y
        sta number+1
        lda number
        cmp tab
        beq @open
        ldy #TAB_TEXT
@plain: inx
        lda (source),y
        sta tab_line,x
        iny
        cpy number+1
        bcc @plain
        inx
        inx
        rts
@open:  lda #GLYPH_TAB_LEFT
        sta tab_line,x
        lda #TAB_EDGE_LEFT
        sta tab_edge,x
        ldy #TAB_TEXT
@inverse:
        inx
        lda (source),y
        ora #INVERSE
        sta tab_line,x
        lda #$FF
        sta tab_edge,x
        iny
        cpy number+1
        bcc @inverse
        inx
        lda #GLYPH_TAB_RIGHT
        sta tab_line,x
        lda #TAB_EDGE_RIGHT
        sta tab_edge,x
        inx
        rts
