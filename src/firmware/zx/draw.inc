; Drawing the menu. A place on the screen is the address of a character cell's top line.

PLACE   macro pair,row,column
        ld pair,SCREEN+(row/8)*$800+(row mod 8)*COLUMNS+column
        endm

HEADING_ROW     equ 1
LIST_ROW        equ 4
LIST_ROWS       equ 16
FOOT_ROW        equ 22
REFUSAL_COLORS  equ $56         ; bright yellow on red

; In a text: switch between the plain and the accent colours.
PLAIN           equ 1
ACCENT          equ 2

hint:           db ACCENT,"Q/A",PLAIN," move  ",ACCENT,"ENTER",PLAIN," start",0
paging_hint:    db ACCENT,"O/P",PLAIN," turn the page",0
tag:            db ACCENT,"128K",0
needs_48:       db "Needs a 48K Spectrum ",0
needs_128:      db "Needs a 128K Spectrum",0

; Out:   HL = the attribute of the place DE
; Changes: AF
attribute_of:
        ld a,d
        rrca
        rrca
        rrca
        and 3
        or high ATTRIBUTES
        ld h,a
        ld l,e
        ret

; Out:   DE = the start of the list's row for entry A
; Changes: AF
row_of: and LIST_ROWS-1
        add a,LIST_ROW
        ld d,a
        rrca
        rrca
        rrca
        and $E0
        ld e,a
        ld a,d
        and $18
        or high SCREEN
        ld d,a
        ret

; Out:   HL = the glyph of character A
; Changes: F, BC
glyph_of:
        ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        add hl,hl
        ld bc,(H_FONT)
        add hl,bc
        ret

; Print character A at DE, in `pen`.
; Out:   DE = the next place
; Keeps: BC, HL.  Changes: AF
print_char:
        push hl
        push bc
        call glyph_of
        ld c,d
        rept 8
        ld a,(hl)
        ld (de),a
        inc hl
        inc d
        endm
        ld d,c
        call attribute_of
        ld a,(pen)
        ld (hl),a
        inc e
        pop bc
        pop hl
        ret

; Print the text at HL, which a zero ends, at DE.
; Out:   DE = the next place
; Keeps: BC.  Changes: AF, HL
print:  ld a,(hl)
        inc hl
        cp " "
        jr c,print_control
        call print_char
        jr print
print_control:
        or a
        ret z
        call take_pen
        jr print

; In:    A = PLAIN or ACCENT
; Changes: AF
take_pen:
        cp PLAIN
        ld a,(H_PLAIN)
        jr z,take_colors
        ld a,(H_ACCENT)
take_colors:
        ld (pen),a
        ret

; Print spaces from DE up to column C.
; Keeps: BC, HL.  Changes: AF, DE
pad:    ld a,e
        and COLUMNS-1
        cp c
        ret z
        ld a," "
        call print_char
        jr pad

; Print the number A so that it ends at DE.
; Out:   DE = the place before it
; Keeps: HL.  Changes: AF, B
print_number:
        ld b,-1
print_number_divide:
        inc b
        sub 10
        jr nc,print_number_divide
        add a,"0"+10
        call print_leftwards
        ld a,b
        or a
        jr nz,print_number
        ret

; As print_char, but gives the place before.
print_leftwards:
        call print_char
        dec e
        dec e
        ret

; Set B bytes from HL to A, within a row.
; Changes: F, B, L
fill:   ld (hl),a
        inc l
        djnz fill
        ret

; Draw all that stays: the heading, the stripes and the rules.
; Changes: AF, BC, DE, HL
draw_frame:
        ld a,(H_BACKGROUND)
        out (ULA),a
        ld hl,SCREEN
        ld de,SCREEN+1
        ld bc,ATTRIBUTES-SCREEN
        ld (hl),l
        ldir
        ld a,(H_ACCENT)
        ld (hl),a
        ld bc,SCREEN_END-ATTRIBUTES-1
        ldir

        ld hl,ATTRIBUTES+HEADING_ROW*COLUMNS
        ld a,(H_PLAIN)
        ld b,COLUMNS
        call fill
        PLACE de,HEADING_ROW,1
        ld hl,H_HEADING
draw_heading:
        ld a,(hl)
        inc hl
        or a
        jr z,draw_stripes
        call print_tall
        jr draw_heading

draw_stripes:
        PLACE de,0,27
        call draw_stripe_row
        PLACE de,1,26
        call draw_stripe_row
        PLACE de,2,25
        call draw_stripe_row

        PLACE hl,3,0
        call draw_rule
        PLACE hl,21,0
        call draw_rule
        ld a,(H_COUNT)
        cp LIST_ROWS+1
        ret c
        PLACE de,23,1
        ld hl,paging_hint
        jp print

; Draw a line across the top of the row at HL.
; Changes: AF, B, L
draw_rule:
        ld a,$FF
        ld b,COLUMNS
        jr fill

; Print character A twice as tall, at DE and the place below it.
; Out:   DE = the next place
; Keeps: HL.  Changes: AF, BC
print_tall:
        push hl
        push de
        call glyph_of
        call print_tall_half
        ld a,e
        add a,COLUMNS
        ld e,a
        call print_tall_half
        pop de
        pop hl
        inc e
        ret
print_tall_half:
        ld c,d
        ld b,4
print_tall_line:
        ld a,(hl)
        inc hl
        ld (de),a
        inc d
        ld (de),a
        inc d
        djnz print_tall_line
        ld d,c
        ret

; Draw five cells from DE, each split by a diagonal between two of the stripes' colours.
; Changes: AF, BC, DE, HL
draw_stripe_row:
        push de
        ex de,hl
        ld c,l
        xor a
draw_stripe_line:
        scf
        rla
        push af
        ld l,c
        ld b,H_HEADING-H_STRIPES
        call fill
        inc h
        pop af
        cp $FF
        jr nz,draw_stripe_line
        pop de
        call attribute_of
        ex de,hl
        ld hl,H_STRIPES
        ld bc,H_HEADING-H_STRIPES
        ldir
        ret

; Draw the page of the list that holds the selected entry.
; Changes: AF, BC, DE, HL, IX
draw_list:
        ld a,(selected)
        and -LIST_ROWS
draw_list_row:
        push af
        call draw_row
        pop af
        inc a
        ld b,a
        and LIST_ROWS-1
        ld a,b
        jr nz,draw_list_row
        ret

; Draw the row of entry A, unselected; a blank one past the last entry.
; Changes: AF, BC, DE, HL, IX
draw_row:
        ld b,a
        call row_of
        ld a,PLAIN
        call take_pen
        ld a," "
        call print_char
        ld a,(H_COUNT)
        dec a
        cp b
        jr c,draw_row_end
        ld a,b
        call record_of
        ld bc,R_TITLE
        add hl,bc
        call print
        bit 7,(ix+R_MEMORY)
        jr z,draw_row_end
        ld c,TITLE_WIDTH-TAG_WIDTH+2
        call pad
        ld hl,tag
        call print
draw_row_end:
        ld c,0
        jp pad

; Mark the selected entry, and draw the hint and the position.
; Changes: AF, BC, DE, HL
draw_selection:
        ld a,(selected)
        call row_of
        call attribute_of
        ld a,(H_SELECTED)
        ld b,COLUMNS
        call fill
        PLACE de,FOOT_ROW,1
        ld hl,hint
        call print
        ld c,COLUMNS-1
        call pad
        dec e
        ld a,(H_COUNT)
        call print_number
        ld a,"/"
        call print_leftwards
        ld a,ACCENT
        call take_pen
        ld a,(selected)
        inc a
        jp print_number

; Say, in place of the hint, that this machine has too little RAM.
; In:    IX = the record
; Changes: AF, DE, HL
draw_refusal:
        ld a,REFUSAL_COLORS
        call take_colors
        PLACE de,FOOT_ROW,1
        ld hl,needs_48
        bit 7,(ix+R_MEMORY)
        jp z,print
        ld hl,needs_128
        jp print
