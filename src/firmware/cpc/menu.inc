; The menu: it shows the entries as a list, and starts the chosen one.

queue           equ $8000       ; on a page boundary
queue_in        equ queue+16
queue_out       equ queue+17
held            equ queue+18    ; the actions whose keys were down at the last poll
repeat_timer    equ queue+19
stretch         equ queue+20    ; 2 for text of double height
machine_blocks  equ queue+21    ; 4 or 8
heading_place   equ queue+22    ; word: below the picture, if there is one
rows            equ queue+24    ; word: how many fit under the heading
list_lines      equ queue+26    ; far pointer to the lines of the list that is shown
line_size       equ queue+29
count           equ queue+30    ; word: of its lines
chosen          equ queue+32    ; word: a line, from 0
page_start      equ queue+34    ; word: the line in the top row
bar             equ queue+36    ; word: the place of the chosen row
line_number     equ queue+38    ; word: which one `line` is
entry           equ queue+40    ; word: whose trainers are shown
line            equ queue+42    ; a copy of one line
letters         equ $8100       ; the glyphs of the cart's accented letters
MENU_STACK      equ LOADER
INTERRUPT       equ $0038

menu:   ld hl,0
        ld (queue_in),hl        ; and queue_out
        ld (chosen),hl
        dec hl
        ld (held),hl            ; what is held from power-on is no push
        ld hl,$C9FB             ; EI and RET
        ld (INTERRUPT),hl
        call measure_ram
        call list_entries
        ld hl,(count)
        dec hl
        ld a,h
        or l
        jr nz,menu_frame
        ; A single entry needs no menu, unless to offer its trainers or to say that it cannot start.
        call judge_chosen
        jp z,start_entry
        push af
        call draw_frame
        call draw_entries
        pop af
        jr menu_judged

menu_frame:
        call draw_frame
menu_list:
        call draw_entries
menu_loop:
        call next_actions
        bit START,a
        jr nz,menu_start
        call move_bar
        jr menu_loop
menu_start:
        call judge_chosen
        jp z,start_entry
menu_judged:
        jp nc,offer_trainers
        ld de,declined_text
        call draw_status
        jr menu_loop

entry_keys:
        db IN_ACCENT,ARROW_UP,ARROW_DOWN,IN_INK," move  ",IN_ACCENT,ARROW_LEFT,ARROW_RIGHT,IN_INK," page    "
        db IN_ACCENT,"FIRE/RETURN",IN_INK," starts",0
declined_text:
        db IN_INK,"Sorry, that one needs 128K",0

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

; Make the entries the list.
; Changes: A, HL
list_entries:
        ld hl,(WINDOW+HEADER_LINES)
        ld (list_lines),hl
        ld a,(WINDOW+HEADER_LINES+2)
        ld (list_lines+2),a
        ld hl,(WINDOW+HEADER_COUNT)
        ld (count),hl
        ld a,LINE_SIZE
        ld (line_size),a
        ret

; Changes: AF, BC, DE, HL
draw_entries:
        ld de,WINDOW+HEADER_TITLE
        ld hl,entry_keys
        jp draw_list

; Read the chosen entry's line.
; Out:   carry if the machine has too little RAM for it; Z if it has enough, and the entry has no trainers
; Changes: A, BC, DE, HL
judge_chosen:
        ld de,(chosen)
        call read_line
        ld hl,line+LINE_BLOCKS
        ld a,(machine_blocks)
        cp (hl)
        ret c
        ld a,(line+LINE_TRAINER_COUNT)
        or a
        ret

; Start the entry in `line`. Does not return.
start_entry:
        di
        ld a,(line+LINE_RECORD+2)
        ld (data_bank),a
        ld a,(line+LINE_BLOCKS)
        ld hl,(line+LINE_RECORD)
        jp restore

; A need is its byte and its bit in LINE_NEEDS, a sign for its row, and its name.
NEED macro number,sign,words
        db number/8,1 << (number mod 8),sign,0,words,0
        endm

needs_table:
        NEED NEEDS_128K,"128K"," 128K"
        NEED NEEDS_KEYBOARD,KEYBOARD," keyboard"
        NEED NEEDS_PLUS,"+"," Plus"
        NEED NEEDS_CLASSIC,"C"," classic"
        db $FF
needs_text:
        db IN_INK,"Needs",IN_ACCENT,0

; Draw the needs of the entry in `line`: their names, or from draw_need_signs on their signs.
; In:    HL = the place
; Changes: AF, BC, DE, HL
draw_need_names:
        ld de,(line+LINE_NEEDS)
        ld a,d
        or e
        ret z
        ld de,needs_text
        call draw_string
        ld b,1
        jr draw_needs
draw_need_signs:
        ld bc,ACCENT
draw_needs:
        ld de,needs_table
draw_need:
        ld a,(de)
        inc de
        or a
        ret m
        ld a,(line+LINE_NEEDS)
        jr z,test_need
        ld a,(line+LINE_NEEDS+1)
test_need:
        ex de,hl
        and (hl)
        inc hl
        ex de,hl
        push af
        bit 0,b
        call nz,skip_string
        pop af
        push af
        call z,skip_string
        pop af
        call nz,draw_string
        bit 0,b
        call z,skip_string
        jr draw_need
