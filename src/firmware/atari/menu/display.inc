; The display list and its colours. The screen is a stack of bands; an interrupt at the end of each sets up the next.
; packers/atari/menu-look.ts fills in the font, the fixed lines, the bands' colours and the choices of a cart.

COLUMNS = 40
ROWS = 14
FONT_SIZE = $400
.export COLUMNS: absolute, ROWS: absolute, font, heading, help, band_papers, band_inks, selected_paper, selected_ink
.export choices, choices_end, rows, top_paper, first_list, first_interrupt, list_rows, below_list

; Our own signs take the screen codes of the OS's graphics characters.
offset .set $40
        field GLYPH_POINTER, 1
        field GLYPH_STAR, 1
        field GLYPH_ELLIPSIS, 1
        field GLYPH_TRACK, 1
        field GLYPH_THUMB, 1
        field GLYPH_TAB_LEFT, 1
        field GLYPH_TAB_RIGHT, 1
        field GLYPH_MORE_LEFT, 1
        field GLYPH_MORE_RIGHT, 1
        field GLYPH_LENS, 1
        field GLYPH_CURSOR, 1
        field GLYPH_UP_DOWN, 1
        field GLYPH_LEFT_RIGHT, 1
        field GLYPH_RETURN, 1
FIRST_SPARE_GLYPH = offset
FIRST_SMALL_LETTER_GLYPH = $60

offset .set 0
        field BAND_HEADING, 4           ; above the letters, their top halves, their bottom halves, below them
        field BAND_STRIPES, 3
        field BAND_TABS, 1
        field BAND_ABOVE_LIST, 1
        field BAND_ROWS, ROWS
        field BAND_BELOW_LIST, 1
        field BAND_RULE, 1
        field BAND_STATUS, 1
        field BAND_HELP, 1
        field BAND_COUNT, 0

; Display list instructions
BLANK_1 = $00
BLANK_2 = $10
BLANK_3 = $20
BLANK_4 = $30
BLANK_8 = $70
TEXT = $02
PIXELS = $0F
FROM = $40
NEXT_BAND = $80
JUMP = $01
JUMP_AND_WAIT = $41
DMA_NORMAL = $22

.segment "SCREEN"
small_font: .res FONT_SIZE
top_font: .res FONT_SIZE        ; the upper half of each glyph, at twice the height
bottom_font: .res FONT_SIZE
list_lines: .res ROWS * COLUMNS
status_line: .res COLUMNS
tab_line: .res COLUMNS
tab_edge: .res COLUMNS          ; a line of pixels above and below the tabs, which gives the open one a margin

.bss
os_interrupt: .res 2
os_display_list: .res 2

.segment "MENU"

prepare_display:
        copy_word VDSLST, os_interrupt
        ldx #0
@copy:  .repeat >FONT_SIZE, page
        lda font + page * $100,x
        sta small_font + page * $100,x
        .endrepeat
        inx
        bne @copy
        jsr after_font
        set_word target, small_font
        ldy #0
@byte:  lda (target),y
        jsr stretch_row
        iny
        bne @byte
        inc target+1
        lda target+1
        cmp #>top_font
        bne @byte
        rts

; Put a row of a glyph twice into the font for its half.
; In:    A = the row, (target),y = its place in small_font
; Keeps: Y
stretch_row:
        pha
        tya
        and #4                  ; rows 4-7 go one font further
        .assert >FONT_SIZE = 4, error
        clc
        adc target+1
        adc #>FONT_SIZE
        sta @upper+2
        sta @lower+2
        tya
        and #3
        asl
        sta saved_x
        tya
        and #$F8
        ora saved_x
        tax
        pla
@upper: sta $FF00,x
@lower: sta $FF01,x
        rts

open_display:
        copy_word SDLSTL, os_display_list
        copy_word first_interrupt, VDSLST
        copy_word first_list, SDLSTL
        lda top_paper
        sta COLOR4
        lda #DMA_NORMAL
        sta SDMCTL
        lda #NMI_VBI | NMI_DLI
        sta NMIEN
        rts

close_display:
        lda #NMI_VBI
        sta NMIEN
        lda #0
        sta SDMCTL
        sta DMACTL
        sta COLOR4
        sta COLBK
        copy_word os_interrupt, VDSLST
        copy_word os_display_list, SDLSTL
        rts

; The display list interrupt. On a line of text there is time for little more than this before WSYNC.
next_band:
        sta saved_a
        stx saved_x
        sty saved_y
        ldx band
        ldy band_fonts,x
        lda band_papers,x
        sta WSYNC
        sty CHBASE              ; first, while the old line is still ending
        sta COLBK
        sta COLPF2
        lda band_inks,x
        sta COLPF1
        inc band
        ldy saved_y
        ldx saved_x
        lda saved_a
        rti

display_list:
        .byte BLANK_8, BLANK_4 | NEXT_BAND
        .byte BLANK_4 | NEXT_BAND
        .byte TEXT | FROM | NEXT_BAND, <heading, >heading
        .byte TEXT | FROM | NEXT_BAND, <heading, >heading
        .byte BLANK_4 | NEXT_BAND
        .res 3, BLANK_2 | NEXT_BAND
        .byte BLANK_2
list_tabs:
        .byte PIXELS | FROM, <tab_edge, >tab_edge
        .byte TEXT | FROM, <tab_line, >tab_line
        .byte PIXELS
        .byte BLANK_2 | NEXT_BAND
        .byte BLANK_3 | NEXT_BAND
        .byte BLANK_1, TEXT | FROM, <list_lines, >list_lines, BLANK_1 | NEXT_BAND
list_rows:                      ; from the second on
        .repeat ROWS - 1
        .byte BLANK_1, TEXT, BLANK_1 | NEXT_BAND
        .endrepeat
below_list:
        .byte BLANK_2 | NEXT_BAND
        .byte BLANK_2 | NEXT_BAND
        .byte BLANK_2, TEXT | FROM, <status_line, >status_line, BLANK_2 | NEXT_BAND
        .byte BLANK_2, TEXT | FROM
last_line:
        .word help
        .byte JUMP_AND_WAIT
first_list:
        .word display_list
        .assert (display_list ^ *) & $FC00 = 0, lderror, "a display list cannot cross a 1K boundary"

band_fonts:
        .byte >top_font, >top_font, >bottom_font
        .repeat BAND_COUNT - 3
        .byte >small_font
        .endrepeat

; What differs with the parts that a cart uses.
choices:
rows:   .byte ROWS
top_paper: .res 1               ; above the first band
first_interrupt: .word next_band
        hook after_font, add_letters
        hook after_title, tag_needs     ; In: line, number = the column after the title, row_needs.  Keeps: number
        hook after_selection, tell_needs
        hook before_start, check_memory ; In: carry clear.  Out: carry set to decline
choices_end:

; The glyphs that nothing uses hold the fixed lines and the colours.
font:   .res FIRST_SPARE_GLYPH * 8
heading: .res COLUMNS
help:   .res COLUMNS
band_papers: .res BAND_COUNT
band_inks: .res BAND_COUNT
selected_paper: .res 1
selected_ink: .res 1
        .res FIRST_SMALL_LETTER_GLYPH * 8 - (* - font)
        .res FONT_SIZE - FIRST_SMALL_LETTER_GLYPH * 8
