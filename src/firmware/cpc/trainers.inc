; An entry's trainers: the list in which they are switched, and their pokes.

trainer_keys:
        db IN_ACCENT,ARROW_UP,ARROW_DOWN,IN_INK," move ",IN_ACCENT,ARROW_LEFT,IN_INK," back "
        db IN_ACCENT,"FIRE/RETURN",IN_INK," on/off/go",0
on_text:        db IN_INK," ON",0
off_text:       db IN_ACCENT,"off",0

; Show "Start" and the trainers of the entry in `line`, all off. Does not return.
offer_trainers:
        ld de,(chosen)
        ld (entry),de
        call read_line
        ld hl,(line+LINE_TRAINERS)
        ld (list_lines),hl
        ld a,(line+LINE_TRAINERS+2)
        ld (list_lines+2),a
        ld hl,(line+LINE_TRAINER_COUNT)
        ld h,0
        inc hl
        ld (count),hl
        ld a,TITLE_LENGTH
        ld (line_size),a
        ld l,h
        ld (chosen),hl
        ld (switches),hl
        ld (switches+2),hl
        ld de,line
        ld hl,trainer_keys
        call draw_list
trainers_loop:
        call next_actions
        bit LEFT,a
        jr nz,trainers_back
        bit START,a
        jr nz,trainers_fire
        call move_bar
        jr trainers_loop
trainers_back:
        call leave_trainers
        jp menu_list

trainers_fire:
        ld de,(chosen)
        ld a,e
        or a
        jr z,trainers_start
        call find_switch
        xor (hl)
        ld (hl),a
        ld hl,(bar)
        call draw_row
        call flip_bar
        jr trainers_loop

trainers_start:
        ld de,(count)           ; the pokes follow the last line
        call find_line
        ld (poke_list),hl
        ld a,(data_bank)
        ld (poke_list+2),a
        call leave_trainers
        call judge_chosen
        jp start_entry

; Changes: A, HL
leave_trainers:
        ld hl,(entry)
        ld (chosen),hl
        jp list_entries

; In:    A = a trainer, from 1
; Out:   HL = the byte of its switch, A = its bit.  Changes: B, flags
find_switch:
        ld b,a
        ld hl,switches-1
        ld a,$80
find_next_switch:
        rlca
        jr nc,find_same_byte
        inc hl
find_same_byte:
        djnz find_next_switch
        ret

; Say whether the trainer in `line` is on.
; In:    HL = the place
; Changes: AF, BC, DE, HL
draw_switch:
        ld a,(line_number)
        or a
        ret z
        inc hl
        inc hl
        ex de,hl
        call find_switch
        and (hl)
        ex de,hl
        ld de,on_text
        jp nz,draw_string
        ld de,off_text
        jp draw_string

; Make the pokes of the trainers that are on, in RAM that has been restored.
; Keeps: HL, data_bank.  Changes: AF, BC, DE
apply_trainers:
        push hl
        ld a,(data_bank)
        push af
        ld hl,(poke_list)
        ld a,(poke_list+2)
        ld (data_bank),a
        ld b,GATE_ARRAY
next_trainer:
        push hl
        ld hl,switches+3
        srl (hl)
        rept 3
        dec hl
        rr (hl)
        endm
        pop hl
        rl c                    ; bit 0 is this trainer's switch
next_poke:
        call read_far           ; a RAM configuration, or the end of a trainer or of all
        cp END_OF_TRAINERS
        jr c,next_trainer
        jr z,trainers_applied
        out (c),a
        call read_far
        ld e,a
        call read_far
        ld d,a
        call read_far
        bit 0,c
        jr z,next_poke
        ld (de),a
        jr next_poke
trainers_applied:
        ld c,RAM_CONFIG
        out (c),c
        pop af
        ld (data_bank),a
        pop hl
        ret
