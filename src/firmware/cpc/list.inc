; A list on the screen: a heading, a page of lines with a bar on the chosen one, a status line and the keys.

ROW_HEIGHT      equ 10
ROWS            equ 15
ROWS_BY_PICTURE equ 9
HEADING_Y       equ 2
RULE_BELOW      equ 19          ; lines from the heading's top
LIST_BELOW      equ 24
FOOTER_RULE_Y   equ 178
STATUS_Y        equ 182
KEYS_Y          equ 192
MARGIN          equ 2
STRIPES_X       equ 68

; Clear the screen, draw what never changes, and switch the colours on.
; Changes: AF, BC, DE, HL, IX
draw_frame:
        AT 0,0
        ld bc,200*256+PAPER
        call fill_lines
        call copy_letters
        call show_colors
        AT 0,HEADING_Y
        ld (heading_place),hl
        ld hl,ROWS
        ld (rows),hl
        ld a,(WINDOW+HEADER_PICTURE+2)
        cp NO_BANK
        call nz,show_picture
        ld b,RULE_BELOW
        call below_heading
        ld bc,2*256+ACCENT
        call fill_lines
        AT 0,FOOTER_RULE_Y
        ld bc,1*256+ACCENT
        jp fill_lines

; Changes: AF, BC, DE, HL, data_bank
copy_letters:
        ld a,(WINDOW+HEADER_LETTERS+2)
        ld (data_bank),a
        ld hl,(WINDOW+HEADER_LETTERS)
        ld de,letters
        ld a,(WINDOW+HEADER_LETTER_COUNT)
        ld c,a
        inc c
copy_letter:
        dec c
        ret z
        ld b,8
        call copy_far
        jr copy_letter

; Give the four pens their colours, and the border that of the paper.
; Changes: AF, BC, HL
show_colors:
        ld hl,WINDOW+HEADER_PENS+3
        ld bc,GATE_ARRAY*256+3
show_color:
        out (c),c
        ld a,(hl)
        or SET_COLOR
        out (c),a
        dec hl
        dec c
        jp p,show_color
        ld c,BORDER
        out (c),c
        out (c),a
        ret

; Out:   HL = the left edge, B lines below the heading's top.  Changes: AF, B
below_heading:
        ld hl,(heading_place)
        jp lines_down

; Draw the whole list, with the bar on the chosen line.
; In:    DE = its heading, HL = the string that names its keys
; Changes: AF, BC, DE, HL
draw_list:
        push hl
        call draw_heading
        AT 0,KEYS_Y
        ld bc,8*256+PAPER
        call fill_lines
        call poll_keys
        pop de
        AT MARGIN,KEYS_Y
        call draw_string
        ld hl,-1
        ld (page_start),hl
        jr show_chosen

; Move the bar as the actions in A say.
; Changes: AF, BC, DE, HL
move_bar:
        push af
        call flip_bar
        pop af
        call move
        ; falls through

; Show the chosen line's page if another is shown, the bar and the status.
; Changes: AF, BC, DE, HL
show_chosen:
        ld hl,(chosen)
        ld de,(rows)
        or a
show_find_row:
        ld a,l
        sbc hl,de
        jr nc,show_find_row
        ld hl,(chosen)          ; A = the row
        ld e,a
        or a
        sbc hl,de
        ld de,(page_start)
        ld (page_start),hl
        sbc hl,de
        push af
        call nz,draw_page
        ld b,LIST_BELOW
        call below_heading
        pop bc
        ld c,b
        inc c
        jr show_count_row
show_row_down:
        ld b,ROW_HEIGHT
        call lines_down
show_count_row:
        dec c
        jr nz,show_row_down
        ld (bar),hl
        call flip_bar

        call clear_status
        call shows_trainers
        jr z,draw_position
        ld de,(chosen)
        call read_line
        AT MARGIN,STATUS_Y
        call draw_need_names
        jr draw_position

; Draw a string and the position.
; In:    DE = the string
; Changes: AF, BC, DE, HL
draw_status:
        call clear_status
        AT MARGIN,STATUS_Y
        call draw_string
draw_position:
        AT SCREEN_WIDTH-MARGIN-2,STATUS_Y
        ld c,INK
        ld de,(count)
        call draw_number
        ld a,'/'
        call draw_leftwards
        ld c,ACCENT
        ld de,(chosen)
        inc de
        call draw_number
        jp poll_keys

; Changes: AF, BC, HL
clear_status:
        AT 0,STATUS_Y
        ld bc,8*256+PAPER
        jp fill_lines

; Out:   Z if the list is one of trainers, whose lines are only titles.  Changes: A
shows_trainers:
        ld a,(line_size)
        cp TITLE_LENGTH
        ret

; Put the bar on its row, or take it off.
; Changes: AF, BC, HL
flip_bar:
        ld hl,(bar)
        ld b,ROW_HEIGHT
        call flip_lines
        jp poll_keys

; Change `chosen`: up and down go round the ends, left and right go a page and stop at them.
; In:    A = the actions
; Changes: AF, BC, DE, HL
move:   ld hl,(chosen)
        ld bc,(count)
        ld de,(rows)
        bit UP,a
        jr nz,move_up
        bit DOWN,a
        jr nz,move_down
        bit LEFT,a
        jr nz,move_left
        add hl,de
        call is_below_count
        jr c,move_done
move_to_last:
        ld h,b
        ld l,c
move_up:
        dec hl
        bit 7,h
        jr nz,move_to_last
        jr move_done
move_left:
        or a
        sbc hl,de
        jr move_or_first
move_down:
        inc hl
move_or_first:
        call is_below_count
        jr c,move_done
        ld hl,0
move_done:
        ld (chosen),hl
        ret

; Out:   carry if HL is below BC.  Changes: A
is_below_count:
        ld a,l
        sub c
        ld a,h
        sbc a,b
        ret

; Draw the lines from page_start on.
; Changes: AF, BC, DE, HL
draw_page:
        ld b,LIST_BELOW
        call below_heading
        ld de,(page_start)
        ld a,(rows)
        ld b,a
draw_page_row:
        push bc
        push de
        call draw_row
        pop de
        pop bc
        inc de
        djnz draw_page_row
        ret

; Clear a row, and draw its line if there is one.
; In:    DE = the line, HL = the place of its row
; Out:   HL = the place of the next row.  Changes: AF, BC, DE
draw_row:
        push hl
        ld bc,ROW_HEIGHT*256+PAPER
        call fill_lines
        ex (sp),hl
        ex de,hl
        ld bc,(count)
        call is_below_count
        ex de,hl
        call c,draw_line
        pop hl
        jp poll_keys

; A title, and the signs of an entry's needs or the switch of a trainer.
; In:    DE = the line, HL = the place of its row
; Changes: AF, BC, DE, HL
draw_line:
        push hl
        call read_line
        pop hl
        call line_down
        inc hl
        inc hl
        ld de,line
        ld bc,TITLE_LENGTH*256+INK
        call draw_text
        inc hl
        inc hl
        call shows_trainers
        jp z,draw_switch
        jp draw_need_signs

; In two colours, and with three stripes at the right.
; In:    DE = the text
; Changes: AF, BC, DE, HL
draw_heading:
        ld hl,(heading_place)
        push hl
        ld bc,16*256+PAPER
        call fill_lines
        pop hl
        inc hl
        inc hl
        ld a,2
        ld (stretch),a
        ld bc,TITLE_LENGTH*256+INK
        call draw_text
        call poll_keys
        ld b,8
        call below_heading
        ld c,8
recolor_line:
        push hl
        ld b,STRIPES_X
recolor_byte:
        ld a,(hl)               ; exchanging its halves turns ink into accent
        rrca
        rrca
        rrca
        rrca
        ld (hl),a
        inc hl
        djnz recolor_byte
        pop hl
        call line_down
        dec c
        jr nz,recolor_line
        ld hl,(heading_place)
        ld de,STRIPES_X
        add hl,de
        ld de,stripes
        call draw_string
        ld a,1
        ld (stretch),a
        ret

stripes:
        db IN_INK,RISING,FALLING,IN_BLEND,RISING,FALLING,IN_ACCENT,RISING,FALLING,0

; Copy a line of the list to `line`.
; In:    DE = its number
; Changes: AF, BC, DE, HL, data_bank
read_line:
        ld (line_number),de
        call find_line
        ld de,line
        ld a,(line_size)
        ld b,a
        ; falls through

; Copy B bytes from HL and data_bank to DE, and advance all three. A Dandanator would take the pushes of an interrupt
; just after a command for more commands.
; Changes: AF, B
copy_far:
        di
        call read_far
        ei
        ld (de),a
        inc de
        djnz copy_far
        ret

; In:    DE = the number of a line of the list
; Out:   HL and data_bank = where it is.  Changes: AF, BC
find_line:
        ld hl,(list_lines)
        res 7,h
        res 6,h
        ld a,(line_size)
        ld b,a
        xor a
find_multiply:
        add hl,de
        adc a,0
        djnz find_multiply
        ld c,h                  ; AHL counts from the start of the first line's bank
        sla c
        rla
        sla c
        rla
        ld c,a
        ld a,(list_lines+2)
        add a,c
        ld (data_bank),a
        set 7,h
        set 6,h
        ret
