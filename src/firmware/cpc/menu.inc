; The menu: a heading, a page of titles with a bar on the chosen one, and a footer with the position.

ROWS            equ 14
ROW_HEIGHT      equ 11
HEADING_Y       equ 2
RULE_Y          equ 21
LIST_Y          equ 30
FOOTER_RULE_Y   equ 187
FOOTER_Y        equ 192
MARGIN          equ 2

queue           equ $8000       ; on a page boundary
queue_in        equ queue+16
queue_out       equ queue+17
held            equ queue+18    ; the actions whose keys were down at the last poll
repeat_timer    equ queue+19
stretch         equ queue+20    ; 2 for text of double height
machine_blocks  equ queue+21    ; 4 or 8
chosen          equ queue+22    ; word: an entry, from 0
page_start      equ queue+24    ; word: the entry in the top row
bar             equ queue+26    ; word: the place of the chosen row
line            equ queue+28    ; a copy of one line of the directory
MENU_STACK      equ LOADER

menu:   ld hl,0
        ld (queue_in),hl        ; and queue_out
        ld (chosen),hl
        dec hl
        ld (page_start),hl      ; no page is shown yet
        ld (held),hl            ; what is held from power-on is no push
        call measure_ram
        ld hl,(WINDOW+HEADER_COUNT)
        dec hl
        ld a,h
        or l
        push af
        call z,start_chosen     ; a single entry needs no menu, unless to say that it cannot start
        call draw_frame
        call show_chosen
        call show_colors
        pop af
        jr z,menu_declined

menu_loop:
        call next_actions
        bit START,a
        jr nz,menu_start
        push af
        call flip_bar
        pop af
        call move
        call show_chosen
        jr menu_loop
menu_start:
        call start_chosen
menu_declined:
        ld de,declined_text
        ld bc,DECLINED_LENGTH*256+INK
        call draw_footer
        jr menu_loop

hint_text:      db "FIRE or RETURN to start"
HINT_LENGTH     equ $-hint_text
declined_text:  db "Sorry, that one needs 128K"
DECLINED_LENGTH equ $-declined_text
large_text:     db "128K"

; Find whether block 4 is RAM of its own.
; Changes: AF, BC, HL
measure_ram:
        ld hl,SCREEN
        ld (hl),8
        ld bc,GATE_ARRAY*256+RAM_CONFIG+4
        out (c),c
        ld (hl),4
        ld c,RAM_CONFIG
        out (c),c
        ld a,(hl)
        ld (machine_blocks),a
        ret

; Start the chosen entry. Returns only if the machine has too little RAM.
start_chosen:
        ld de,(chosen)
        call read_line
        ld hl,line+LINE_BLOCKS
        ld a,(machine_blocks)
        cp (hl)
        ret c
        ld a,(line+LINE_RECORD+2)
        ld (data_bank),a
        ld a,(hl)
        ld hl,(line+LINE_RECORD)
        jp restore

; Copy an entry's line from the directory to `line`.
; In:    DE = the entry
; Changes: AF, BC, DE, HL, data_bank
read_line:
        ld hl,(WINDOW+HEADER_LINES)
        res 7,h
        res 6,h
        xor a
        ld b,LINE_SIZE
read_line_multiply:
        add hl,de
        adc a,0
        djnz read_line_multiply
        ld c,h                  ; AHL counts from the start of the first line's bank
        sla c
        rla
        sla c
        rla
        ld c,a
        ld a,(WINDOW+HEADER_LINES+2)
        add a,c
        ld (data_bank),a
        set 7,h
        set 6,h
        ld de,line
        ld b,LINE_SIZE
read_line_byte:
        call read_far
        ld (de),a
        inc de
        djnz read_line_byte
        ret

; Change `chosen`: up and down go round the ends, left and right go a page and stop at them.
; In:    A = the actions
; Changes: AF, BC, DE, HL
move:   ld hl,(chosen)
        ld bc,(WINDOW+HEADER_COUNT)
        bit UP,a
        jr nz,move_up
        bit DOWN,a
        jr nz,move_down
        bit LEFT,a
        jr nz,move_left
        ld de,ROWS
        call add_below_count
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
        ld de,-ROWS
        jr move_or_first
move_down:
        ld de,1
move_or_first:
        call add_below_count
        jr c,move_done
        ld hl,0
move_done:
        ld (chosen),hl
        ret

; Add DE to HL.
; Out:   carry if the sum is below BC.  Changes: A
add_below_count:
        add hl,de
        ld a,l
        sub c
        ld a,h
        sbc a,b
        ret

; Show the chosen entry's page if another is shown, the bar and the footer.
; Changes: AF, BC, DE, HL
show_chosen:
        ld hl,(chosen)
        ld de,-ROWS
show_find_row:
        ld a,l
        add hl,de
        jr c,show_find_row
        ld hl,(chosen)          ; A = the row
        ld e,a
        ld d,0
        sbc hl,de
        ld de,(page_start)
        ld (page_start),hl
        sbc hl,de
        push af
        call nz,draw_page
        pop af

        AT 0,LIST_Y
        ld c,a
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
        ld de,hint_text
        ld bc,HINT_LENGTH*256+ACCENT
        ; falls through

; Draw a text and the position.
; In:    DE = the text, B = its length, C = the pen's pixels
; Changes: AF, BC, DE, HL
draw_footer:
        push bc
        AT 0,FOOTER_Y
        ld bc,8*256+PAPER
        call fill_lines
        pop bc
        AT MARGIN,FOOTER_Y
        call draw_text
        AT SCREEN_WIDTH-MARGIN-2,FOOTER_Y
        ld c,INK
        ld de,(WINDOW+HEADER_COUNT)
        call draw_number
        ld a,'/'
        call draw_leftwards
        ld de,(chosen)
        inc de
        call draw_number
        jp poll_keys

; Put the bar on its row, or take it off.
; Changes: AF, BC, HL
flip_bar:
        ld hl,(bar)
        ld b,ROW_HEIGHT
        call flip_lines
        jp poll_keys

; Draw the titles from page_start on.
; Changes: AF, BC, DE, HL
draw_page:
        AT 0,LIST_Y
        ld de,(page_start)
        ld b,ROWS
draw_page_row:
        push bc
        push de
        push hl
        ld bc,ROW_HEIGHT*256+PAPER
        call fill_lines
        ex (sp),hl
        ld bc,(WINDOW+HEADER_COUNT)
        ld a,e
        sub c
        ld a,d
        sbc a,b
        call c,draw_title
        call poll_keys
        pop hl
        pop de
        pop bc
        inc de
        djnz draw_page_row
        ret

; Draw an entry's title, and a tag if it needs 128K.
; In:    DE = the entry, HL = the place of its row
; Changes: AF, BC, DE, HL
draw_title:
        push hl
        call read_line
        pop hl
        ld b,2
        call lines_down
        inc hl
        inc hl
        ld de,line
        ld bc,TITLE_LENGTH*256+INK
        call draw_text
        ld a,(line+LINE_BLOCKS)
        cp 8
        ret nz
        ld de,4
        add hl,de
        ld de,large_text
        ld bc,4*256+ACCENT
        jp draw_text

; Clear the screen, and draw the heading and the rules.
; Changes: AF, BC, DE, HL
draw_frame:
        AT 0,0
        ld bc,200*256+PAPER
        call fill_lines
        ld a,2
        ld (stretch),a
        AT MARGIN,HEADING_Y
        ld de,WINDOW+HEADER_TITLE
        ld bc,TITLE_LENGTH*256+ACCENT
        call draw_text
        ld a,1
        ld (stretch),a
        AT 0,RULE_Y
        ld bc,3*256+ACCENT
        call fill_lines
        call line_down
        ld bc,1*256+INK
        call fill_lines
        AT 0,FOOTER_RULE_Y
        ld bc,1*256+ACCENT
        jp fill_lines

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
