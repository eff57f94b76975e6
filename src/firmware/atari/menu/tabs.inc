; Drawing: the tabs.

MAX_TABS_SHOWN = 12
INVERSE = $80
TAB_EDGE_LEFT = %00000011
TAB_EDGE_RIGHT = %10000000

.segment "MENU"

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
