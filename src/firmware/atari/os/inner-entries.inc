; Addresses inside the XL OS that Atari never published, but that so many programs call that they have to work.
; Each does what the routine at that address of revision 2 does. Replacement OSes lack them, so no firmware of ours may
; use one.

CLICK_EDGES = 64
BELL_CLICKS = 33

.macro inner name, address
        at address
        .export .ident(.concat("entry_inner_", .string(name))) := *
.endmacro

.macro inner_jump name, address, routine
        inner name, address
        jmp routine
.endmacro

.segment "RESTARTS"
.org $C290
        inner_jump warm_start, $C290, warm_start
        inner_jump reset, $C2AA, reset
        inner_jump cold_start, $C2C8, cold_start
.reloc

.segment "NO_INTERRUPT"
.org $C42C
        inner no_interrupt, $C42C       ; the handler of a device that was never made
        clc
        rts
.reloc

.segment "PRINT_LINE"
.org $C642
        inner_jump print_line, $C642, print_line
.reloc

.segment "HANDLERS"
.org $EF8E
        inner open_screen, $EF8E
        lda ICAX2Z
        inner_jump open_masked_mode, $EF90, screen_open_mode

        inner open_editor, $EF94        ; forgets the flags that only S: knows
        lda #$0F
        and ICAX1Z
        jmp open_editor_with

        inner open_mode, $EF9C          ; the mode is in A, and even mode 0 follows the flags in ICAX1Z
        cmp #MODES
        bcs @bad
        jmp open_any_mode
@bad:   ldy #BAD_MODE
        rts

open_editor_with:
        sta ICAX1Z
        jmp editor_open

        inner_jump screen_get, $F180, screen_get

        inner read_point, $F18F         ; in the font's order, and without moving the cursor
        jsr read_pixel
        ldx DMASK
        bpl @pixel
        lda (ADRESS),y
@pixel: cmp #0
        rts

        inner_jump screen_put, $F1A4, screen_put

        inner plot_line_start, $F1CA
        jsr remember_cursor
        jmp plot_character

        inner plot, $F1D8               ; ATACHR at the cursor, which stays where it is
plot_character:
        lda ATACHR
        jmp plot

        inner plot_code, $F1E9          ; the same for A, in the font's order
        jsr code_group
        eor to_atascii,x
        jmp plot

        inner_jump editor_get, $F24A, editor_get
        inner_jump print, $F2B0, editor_put

        inner next_key, $F2F8           ; K: get, for a key that is pressed from now on
        lda #NO_KEY
        sta CH
        inner_jump editor_key, $F2FD, keyboard_get
        inner_jump key, $F302, keyboard_get

        inner_jump cursor_up, $F3E6, cursor_up
        inner_jump cursor_down, $F3F3, cursor_down
        inner_jump cursor_left, $F400, cursor_left
        inner_jump cursor_right, $F411, cursor_right

        inner clear, $F420              ; from SAVMSC up to RAMTOP, whatever the mode
        lda SAVMSC+1
        sta ADRESS+1
        ldy SAVMSC
        lda #0
        sta ADRESS
@byte:  sta (ADRESS),y
        iny
        bne @byte
        inc ADRESS+1
        ldx ADRESS+1
        cpx RAMTOP
        bcc @byte
        jmp home

        inner_jump home, $F440, home

        inner bell, $F556
        ldy #BELL_CLICKS
@click: jsr click
        dey
        bne @click
        rts

        inner find_point, $F5AC         ; ADRESS and OLDADR = the cursor's byte, DMASK and SHFAMT = its bits, Y = 0
        jsr locate
        copy_word OLDADR, ADRESS
        lda DMASK
@shift: dec SHFAMT
        bmi @mask
        asl
        bne @shift              ; always
@mask:  sta DMASK
        sta SHFAMT
        rts

        inner click, $F983              ; keeps A and Y
click:  pha
        ldx #2 * (CLICK_EDGES - 1)
@edge:  stx CONSOL
        lda VCOUNT
@wait:  cmp VCOUNT
        beq @wait
        dex
        dex
        bpl @edge
        pla
        rts

        inner_jump screen_special, $F9AF, screen_special

        inner draw, $F9C2               ; a line from OLDROW and OLDCOL to the cursor
        lda ROWCRS
        inner draw_to_row, $F9C4        ; the same, to the row in A
        sta ROWCRS
        lda #DRAW_LINE
        sta ICCOMZ
        jmp screen_special
.reloc
