; The head of a menu with a picture: four colours in each line, of which three change from line to line. Below it
; stands the heading, at the size of the list, and the list is shorter.

        constant PICTURE_WIDTH, 160
        constant PICTURE_HEIGHT, 60
        constant PICTURE_ROWS, 10
FOUR_COLOURS = $0E
        constant BAND_PICTURE_HEADING, BAND_TABS - 1

.export picture_start, picture_list, paint_picture, picture

.segment "PICTURE"
picture_start:

; The first display list interrupt. It follows the beam down the whole picture.
paint_picture:
        sta saved_a
        stx saved_x
        sty saved_y
        sta WSYNC               ; two blank lines follow this one
        sta WSYNC
        ldx #0
@line:  lda first_inks,x
        ldy second_inks,x
        sta WSYNC
        sta COLPF0
        sty COLPF1
        lda third_inks,x
        sta COLPF2
        inx
        cpx #PICTURE_HEIGHT
        bne @line
        lda #BAND_PICTURE_HEADING
        sta band
        set_word VDSLST, next_band
        ldy saved_y
        ldx saved_x
        lda saved_a
        rti

picture_list:
        .byte BLANK_8 | NEXT_BAND, BLANK_2
        .byte FOUR_COLOURS | FROM, <pixels, >pixels
        .res PICTURE_HEIGHT - 1, FOUR_COLOURS
        .byte BLANK_2 | NEXT_BAND
        .byte BLANK_1, TEXT | FROM, <heading, >heading, BLANK_1 | NEXT_BAND
        .byte JUMP, <list_tabs, >list_tabs
        .assert (picture_list ^ *) & $FC00 = 0, lderror, "a display list cannot cross a 1K boundary"

; docs/formats/atari-directory.md describes these, since `extract` reads them.
picture:
        .res 1                  ; the ground, which top_paper holds too
first_inks: .res PICTURE_HEIGHT
second_inks: .res PICTURE_HEIGHT
third_inks: .res PICTURE_HEIGHT
pixels: .res PICTURE_HEIGHT * PICTURE_WIDTH / 4
        .assert (pixels ^ (* - 1)) & $F000 = 0, lderror, "ANTIC cannot read across a 4K boundary"
