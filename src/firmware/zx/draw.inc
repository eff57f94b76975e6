; Drawing the menu. A place on the screen is the address of a character cell's top line.

PLACE   macro pair,row,column
        ld pair,SCREEN+(row/8)*$800+(row mod 8)*COLUMNS+column
        endm

HEADING_ROW     equ 1
NEEDS_ROW       equ 20          ; the list ends above it
LIST_ROWS       equ 16
ROWS_UNDER_PICTURE equ 10
FOOT_ROW        equ 22
REFUSAL_COLORS  equ $56         ; bright yellow on red

; In a text: switch between the plain and the accent colours.
PLAIN           equ 1
ACCENT          equ 2

hint:           db ACCENT,"Q/A",PLAIN," move  ",ACCENT,"ENTER",PLAIN," start",0
paging_hint:    db ACCENT,"O/P",PLAIN," turn the page",0
tag:            db ACCENT,"128K",0
needs_128k:     db "Needs 128K",0
needs_both:     db "Needs 128K and a Kempston",0
needs_stick:    db "Needs a Kempston joystick",0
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

; Out:   A = the first line of the list's page that holds line A
; Changes: F
page_of:
        push bc
        ld b,a
        call rows_below
        add a,b
        ld bc,(list_rows)
        sub c
        pop bc
        ret

; Out:   A = how many rows of its page lie from line A down
; Changes: F
rows_below:
        push bc
        ld bc,(list_rows)
rows_below_next:
        sub c
        jr nc,rows_below_next
        neg
        pop bc
        ret

; Out:   DE = the start of the row for line A of the list
; Changes: AF
row_of: call rows_below
        neg
        add a,NEEDS_ROW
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

; Draw a list of `count` lines afresh.
; In:    HL = what prints a line's text at DE; DE = what prints the row below the list there, and gives the hint
; Changes: AF, BC, DE, HL, IX
open_list:
        ld (line_printer),hl
        ld (foot_printer),de
        call draw_frame
        call draw_list
        jp draw_selection

; Draw all that stays: the heading, with the stripes or the owner's picture, and the rules.
; Out:   list_rows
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

        ld hl,(H_PICTURE)
        ld a,h
        or a
        jr z,draw_plain_head
        ld de,SCREEN
        ld bc,PICTURE_ROWS*8*COLUMNS
        ldir
        ld de,ATTRIBUTES
        ld bc,PICTURE_ROWS*COLUMNS
        ldir
        ld a,PLAIN
        call take_pen
        PLACE de,PICTURE_ROWS,1
        ld hl,H_HEADING
        call print
        PLACE hl,9,0
        inc h
        inc h
        ld a,ROWS_UNDER_PICTURE
        jr draw_rules

draw_plain_head:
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
        ld a,LIST_ROWS
draw_rules:
        ld (list_rows),a
        call draw_rule
        PLACE hl,21,0
        call draw_rule
        ld a,(list_rows)
        ld hl,count
        cp (hl)
        ret nc
        PLACE de,23,1
        ld hl,paging_hint
        jp print

; Draw a line across the top of the row at HL.
; Changes: AF, B, L
draw_rule:
        ld a,$FF
        ld b,COLUMNS
        jp fill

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
        call page_of
draw_list_row:
        push af
        call draw_row
        pop af
        ld b,a
        call rows_below
        dec a
        ret z
        ld a,b
        inc a
        jr draw_list_row

; Draw line A, unselected; a blank one past the last.
; Changes: AF, BC, DE, HL, IX
draw_row:
        ld b,a
        call row_of
        ld a,PLAIN
        call take_pen
        ld a," "
        call print_char
        ld a,(count)
        dec a
        cp b
        ld a,b
        ld hl,(line_printer)
        call nc,call_hl
        ld c,0
        jp pad
call_hl:
        jp (hl)

; Print the title of entry A at DE, and its mark if it needs 128K.
print_entry:
        call record_of
        ld bc,R_TITLE
        add hl,bc
        call print
        bit NEED_128K,(ix+R_NEEDS)
        ret z
        ld c,TITLE_WIDTH-TAG_WIDTH+2
        call pad
        ld hl,tag
        jp print

; Print what the selected entry needs at DE.
; Out:   HL = the hint
print_needs:
        ld a,(selected)
        call record_of
        ld a,(ix+R_NEEDS)
        ld hl,needs_128k
        and 0+(1 shl NEED_128K)+(1 shl NEED_KEMPSTON)
        jr z,print_needs_done
        jp p,print_needs_text
        ld hl,needs_both
        rra
        jr c,print_needs_text
        ld hl,needs_stick
print_needs_text:
        call print
print_needs_done:
        ld hl,hint
        ret

; Mark the selected line, and draw what is said of it, the hint and the position.
; Changes: AF, BC, DE, HL, IX
draw_selection:
        ld a,(selected)
        call row_of
        call attribute_of
        ld a,(H_SELECTED)
        ld b,COLUMNS
        call fill
        ld a,ACCENT
        call take_pen
        PLACE de,NEEDS_ROW,1
        ld hl,(foot_printer)
        call call_hl
        ld c,0
        call pad
        PLACE de,FOOT_ROW,1
        call print
        ld c,COLUMNS-1
        call pad
        dec e
        ld a,(count)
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
        bit NEED_128K,(ix+R_NEEDS)
        jp z,print
        ld hl,needs_128
        jp print
