; Opening the screen in graphics modes 0-15, with the memory layout of the XL OS.

SPLIT_SCREEN  = $10             ; in ICAX1
KEEP_CONTENTS = $20
MODES         = 16
TEXT_ROWS     = 24
WINDOW_ROWS   = 4
TEXT_COLUMNS  = 40
LIST_BLANK_8  = $70
LIST_LOAD     = $40
LIST_END      = $41
LIST_TEXT     = $02
OPEN_FLAGS    = HOLD1           ; while a screen is being opened
ROWS_LEFT     = COUNTR

; By graphics mode
antic_modes:    .byte  2,  6,  7,  8,  9, 10, 11, 13,  15,  15,  15,  15,  4,  5,  12,  14
row_sizes:      .byte 40, 20, 20, 10, 10, 20, 20, 40,  40,  40,  40,  40, 40, 40,  20,  40
full_rows:      .byte 24, 24, 12, 24, 48, 48, 96, 96, 192, 192, 192, 192, 24, 12, 192, 192
split_rows:     .byte  0, 20, 10, 20, 40, 40, 80, 80, 160,   0,   0,   0, 20, 10, 160, 160 ; 0: cannot be split
pixel_shifts:   .byte  0,  0,  0,  2,  3,  2,  3,  2,   3,   1,   1,   1,  0,  0,   3,   2 ; log2 of pixels a byte
gtia_modes:     .byte  0,  0,  0,  0,  0,  0,  0,  0,   0, $40, $80, $C0,  0,  0,   0,   0

; How far below RAMTOP the screen starts
.define SCREEN_DEPTHS 960, 640, 400, 400, 640, 1120, 2080, 4000, 7856, 7856, 7856, 7856, 1120, 640, 4000, 7856
depths_low:     .lobytes SCREEN_DEPTHS
depths_high:    .hibytes SCREEN_DEPTHS
LARGE_SCREEN  = >4000           ; from here on, the display list ends with the page below the screen
HUGE_SCREEN   = >7856           ; crosses a 4K boundary

default_colours:
        .byte $28, $CA, $94, $46, $00

; S: open.
; In:    ICAX2Z = the mode, ICAX1Z = SPLIT_SCREEN and KEEP_CONTENTS.  Out: Y = the status
screen_open:
        lda ICAX2Z
screen_open_mode:               ; with the mode in A
        and #$0F
        beq editor_open
open_any_mode:
        ldy ICAX1Z
        jsr open_mode
        lda MEMTOP
        cmp APPMHI
        lda MEMTOP+1
        sbc APPMHI+1
        bcs opened
        jsr editor_open
        ldy #NO_MEMORY
        rts

; E: open.
editor_open:
        lda #0
        tay
        jsr open_mode
opened: jsr clear_if_wanted
        lda SDMCTL
        ora #$22
        sta SDMCTL
        jsr show_cursor
        ldy #SUCCESS
        rts

; Sets the variables and makes the display list, with the display off.
; In:    A = the mode, Y = the flags.  Changes: all
open_mode:
        sta DINDEX
        sty OPEN_FLAGS
        lda SDMCTL
        and #$DC
        sta SDMCTL
        jsr reset_display
        ldx DINDEX
        lda GPRIOR
        and #$3F
        ora gtia_modes,x
        sta GPRIOR
        cmp #$C0
        bcc @place
        lda #6                  ; the sixteen hues need some luminance
        sta COLOR4
@place: sec
        lda #0
        sbc depths_low,x
        sta SAVMSC
        lda RAMTOP
        sbc depths_high,x
        sta SAVMSC+1
        lda #<-(WINDOW_ROWS * TEXT_COLUMNS)
        sta TXTMSC
        ldy RAMTOP
        dey
        sty TXTMSC+1

        ldy #TEXT_ROWS
        lda OPEN_FLAGS
        and #SPLIT_SCREEN
        beq @full
        lda split_rows,x
        beq @full
        ldy #WINDOW_ROWS
        bne @rows               ; always
@full:  lda full_rows,x
@rows:  sta ROWS_LEFT
        sty BOTSCR
        jsr place_list
        ; falls through

; In:    X = the mode, ROWS_LEFT, SDLSTL.  Changes: A, Y
write_list:
        copy_word ADRESS, SAVMSC
        copy_word SAVADR, SDLSTL
        ldy #0
        lda #LIST_BLANK_8
        jsr emit
        jsr emit
        jsr emit
@load:  lda antic_modes,x
        jsr emit_with_address
@next:  dec ROWS_LEFT
        beq @window
        lda row_sizes,x
        jsr advance_address
        lda ADRESS+1            ; ANTIC cannot count across a 4K boundary
        and #$0F
        ora ADRESS
        beq @load
        lda antic_modes,x
        jsr emit
        bne @next               ; always
@window:
        lda BOTSCR
        cmp #WINDOW_ROWS
        bne @end
        copy_word ADRESS, TXTMSC
        lda #LIST_TEXT
        jsr emit_with_address
        lda #LIST_TEXT
        jsr emit
        jsr emit
        jsr emit
@end:   copy_word ADRESS, SDLSTL
        lda #LIST_END
emit_with_address:
        ora #LIST_LOAD
        jsr emit
        lda ADRESS
        jsr emit
        lda ADRESS+1
emit:   sta (SAVADR),y
        iny
        rts

; Puts the display list below the screen, and MEMTOP below that.
; In:    X = the mode, ROWS_LEFT, BOTSCR.  Keeps: X
place_list:
        lda #8                  ; three blank instructions, an address, and the jump
        ldy BOTSCR
        cpy #WINDOW_ROWS
        bne @rows
        lda #8 + WINDOW_ROWS + 2
@rows:  ldy depths_high,x
        cpy #HUGE_SCREEN
        bcc @sum
        adc #2 - 1              ; a second address; the carry is set
@sum:   adc ROWS_LEFT
        sta MLTTMP
        lda SAVMSC
        cpy #LARGE_SCREEN
        bcc @below
        lda #0
@below: sec
        sbc MLTTMP
        sta SDLSTL
        lda SAVMSC+1
        sbc #0
        sta SDLSTH
        lda SDLSTL
        sbc #1
        sta MEMTOP
        lda SDLSTH
        sbc #0
        sta MEMTOP+1
        rts

; What every open puts back: colours, font, tabs, the cursor and the keyboard's interrupts.  Changes: A, X
reset_display:
        ldx #4
@colour:
        lda default_colours,x
        sta COLOR0,x
        dex
        bpl @colour
        lda #$01                ; a tab stop in every eighth column
        ldx #14
@tab:   sta TABMAP,x
        dex
        bpl @tab
        lda #>DCSORG
        sta CHBAS
        lda #2
        sta CHACT
        lda #NMI_VBI
        sta NMIEN
        lda POKMSK
        ora #IRQ_KEY | IRQ_BREAK
        sta POKMSK
        sta IRQEN
        lda #0
        sta CRSINH
        sta SWPFLG
        sta TINDEX
        sta ESCFLG
        sta BUFCNT
        rts

; Clears the text window, and the screen unless KEEP_CONTENTS says otherwise.  Changes: all
clear_if_wanted:
        lda BOTSCR
        cmp #WINDOW_ROWS
        bne @screen
        jsr enter_window
        jsr clear_screen
        jsr show_cursor
        jsr leave_window
@screen:
        lda OPEN_FLAGS
        and #KEEP_CONTENTS
        bne home
        ; falls through

; Changes: all
clear_screen:
        copy_word ADRESS, SAVMSC
        jsr screen_rows
        sta ROWS_LEFT
        ldx DINDEX
@row:   ldy row_sizes,x
        lda #0
@byte:  dey
        sta (ADRESS),y
        bne @byte
        lda row_sizes,x
        jsr advance_address
        dec ROWS_LEFT
        bne @row
        ; falls through

; Puts the cursor at the top left, and makes each row a logical line of its own.  Changes: A, X
home:   lda #$FF
        sta LOGMAP
        sta LOGMAP+1
        sta LOGMAP+2
        lda #0
        sta ROWCRS
        sta BUFSTR
        ; falls through

; Changes: A, X
to_left_edge:
        lda #0
        sta COLCRS+1
        ldx DINDEX
        bne @set
        lda LMARGN
@set:   sta COLCRS
        rts

; Out:   A = the rows of the screen or text window in use.  Changes: X
screen_rows:
        ldx DINDEX
        lda full_rows,x
        bit SWPFLG
        bpl @done
        lda BOTSCR
@done:  rts

; Adds A to ADRESS.  Keeps: X, Y
advance_address:
        clc
        adc ADRESS
        sta ADRESS
        bcc @done
        inc ADRESS+1
@done:  rts
