; The list that an entry with trainers opens, and the making of their pokes. Page 0 has this part only if it is used.

SWITCH_COLUMN   equ TRAINER_WIDTH+2

start_text:     db "Start",0
on_text:        db ACCENT," on",0
off_text:       db "off",0
trainers_hint:  db ACCENT,"ENTER",PLAIN," choose  ",ACCENT,"O",PLAIN," back",0

; In:    HL = the entry's trainers
open_trainers:
        ld (trainers),hl
        ld a,(hl)
        inc a
        ld (count),a
        ld a,(selected)
        ld (chosen),a
        xor a
        ld (selected),a
        ld hl,print_trainer
        ld de,print_trainers_foot
        call open_list
await_trainer:
        call next_action
        ld b,a
        ld a,(selected)
        or a
        ld a,b
        jr z,on_start
        cp START
        jr z,switch_trainer
move_on:
        call move
        call select
        jr await_trainer
on_start:
        cp PAGE_BACK
        jr z,close_trainers
        cp START
        jr nz,move_on
        ld a,(chosen)
        call record_of
        jp start_entry

close_trainers:
        ld a,(chosen)
        ld (selected),a
        jp open_menu

switch_trainer:
        ld a,(selected)
        call switch_of
        xor (hl)
        ld (hl),a
        ld a,(selected)
        call draw_row
        call draw_selection
        jr await_trainer

; Out:   HL = the byte of `switches` for line A of the list, A = its bit
; Changes: F, B
switch_of:
        ld b,a
        ld hl,switches-1
        ld a,$80
switch_of_next:
        rlca
        jr nc,switch_of_same
        inc hl
switch_of_same:
        djnz switch_of_next
        ret

; Print line A of the list at DE.
; Changes: AF, BC, DE, HL
print_trainer:
        ld hl,start_text
        or a
        jp z,print
        push af
        ld hl,(trainers)
        inc hl
print_trainer_find:
        dec a
        jr z,print_trainer_name
        push af
        call skip_name
        ld a,(hl)
        inc hl
        ld bc,POKE_SIZE
print_trainer_skip:
        add hl,bc
        dec a
        jr nz,print_trainer_skip
        pop af
        jr print_trainer_find
print_trainer_name:
        call print
        ld c,SWITCH_COLUMN
        call pad
        pop af
        call switch_of
        and (hl)
        ld hl,off_text
        jp z,print
        ld hl,on_text
        jp print

; Out:   HL = just past the zero that ends the text at HL
; Changes: AF
skip_name:
        ld a,(hl)
        inc hl
        or a
        jr nz,skip_name
        ret

; Print the game's title at DE.
; Out:   HL = the hint
print_trainers_foot:
        ld a,(chosen)
        call record_of
        ld bc,R_TITLE
        add hl,bc
        call print
        ld hl,trainers_hint
        ret

; Make the pokes of the trainers that are on, and go on with `finish`. RAM is the snapshot's, so nothing is pushed.
; In:    IY = the state, which the list's address precedes; BC', DE' and HL' = `switches`, from L' up
make_pokes:
        ld l,(iy-2)
        ld h,(iy-1)
        ld a,(hl)
        ld ixl,a
        inc hl
make_pokes_name:
        ld a,(hl)
        inc hl
        or a
        jr nz,make_pokes_name
        ld a,(hl)
        ld ixh,a
        inc hl
        exx
        srl b
        rr c
        rr d
        rr e
        rr h
        rr l
        exx
        jr c,make_poke
        ld bc,POKE_SIZE
pass_poke:
        add hl,bc
        dec ixh
        jr nz,pass_poke
        jr make_pokes_next
make_poke:
        ld a,(hl)
        inc hl
        ld bc,MEMORY_PORT
        out (c),a
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ldi
        dec ixh
        jr nz,make_poke
make_pokes_next:
        dec ixl
        jr nz,make_pokes_name
        jp finish_ports
