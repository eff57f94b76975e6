; Page 0 of a cartridge with entries: the directory's header, the menu, and the last steps of restoring a snapshot.
; Interrupts stay off and I stays 0, so that neither a vector nor a refresh cycle can page.
; build: zx-menu DANDANATOR=0
; build: zx-menu-dandanator DANDANATOR=1

        include "zx/hardware.inc"
        include "zx/layout.inc"

; All within the first 16K of RAM, which is all that some machines have.
selected        equ SCREEN_END
memory          equ SCREEN_END+1        ; this machine's RAM, in K
pen             equ SCREEN_END+2        ; the attribute to print in
held            equ SCREEN_END+3        ; the action that has been acted on
repeat_in       equ SCREEN_END+4
kempston_mask   equ SCREEN_END+5
count           equ SCREEN_END+6        ; the lines of the list that shows: entries, or one's trainers
list_rows       equ SCREEN_END+7
line_printer    equ SCREEN_END+8        ; the routines that fill a line of that list, and the row below it
foot_printer    equ SCREEN_END+10
chosen          equ SCREEN_END+12       ; the entry whose trainers show
trainers        equ SCREEN_END+13
switches        equ SCREEN_END+15       ; a bit for each
LAUNCHER        equ switches+MAX_TRAINERS/8
STACK           equ SCREEN_END+$80

    if DANDANATOR
        CONSTANT MENU_END,$3FE0 ; the Multiply takes what follows for the official menu's, so it stays erased
    else
        CONSTANT MENU_END,PAGING
    endif

; The Kartusho's gates to stubs lie from $386B up to the header.
        CONSTANT TRAINERS_CODE,$3700
        org TRAINERS_CODE
        include "zx/trainers.inc"
        CONSTANT TRAINERS_CODE_SIZE,$-TRAINERS_CODE
        if $ > $386B
        .error the trainers' code is in the way of the gates
        endif

        ds FINISH-$
        include "zx/start.inc"

; From power-on, with interrupts off.
        public power_on
power_on:
        xor a
        ld i,a
        ld r,a
        im 0
        ld (selected),a
        ld (held),a
        ld sp,STACK
    if DANDANATOR
        call set_up_cartridge
    endif
        call measure_memory
        call find_kempston
        call clear_switches
        ld a,(H_COUNT)
        dec a
        jr nz,open_menu
        call can_start          ; a single entry needs no menu, unless to say why it cannot start
        jr nc,begin

open_menu:
        call clear_switches
        ld a,(H_COUNT)
        ld (count),a
        ld hl,print_entry
        ld de,print_needs
        call open_list
        ld a,(H_COUNT)
        dec a
        jr nz,await_action
        call can_start
        jr c,refuse
await_action:
        call next_action
        cp START
        jr z,choose
        call move
        call select
        jr await_action

choose: call can_start
        jr c,refuse
        ld a,(ix+R_MEMORY)      ; unpacking a snapshot takes long enough by itself
        or a
        call z,await_release
begin:  ld l,(ix+R_TRAINERS)
        ld h,(ix+R_TRAINERS+1)
        inc h
        dec h
        jp z,start_entry
        jp open_trainers
refuse: call draw_refusal
        jr await_action

; Changes: AF, B, HL
clear_switches:
        ld hl,switches
        ld b,MAX_TRAINERS/8
        xor a
        jp fill

; Work out where an action leads. Steps wrap round at the ends of the list, and pages stop there.
; In:    A = UP, DOWN, PAGE_BACK or PAGE_ON
; Out:   A = the entry
; Changes: F, BC, HL
move:   ld b,a
        ld hl,list_rows
        ld a,(count)
        dec a
        ld c,a
        ld a,(selected)
        dec b
        dec b
        jr z,move_up
        dec b
        jr z,move_down
        djnz move_page_on
        sub (hl)
        ret nc
move_first:
        xor a
        ret
move_down:
        cp c
        jr z,move_first
        inc a
        ret
move_up:
        sub 1
        ret nc
move_last:
        ld a,c
        ret
move_page_on:
        add a,(hl)
        jr c,move_last
        cp c
        jr nc,move_last
        ret

; Move the selection to entry A.
; Changes: AF, BC, DE, HL, IX
select: ld hl,selected
        ld b,(hl)
        ld (hl),a
        call page_of
        ld c,a
        ld a,b
        call page_of
        cp c
        push af
        ld a,b
        call z,draw_row
        pop af
        call nz,draw_list
        jp draw_selection

; Out:   IX and HL = the record of entry A
; Keeps: DE.  Changes: AF, BC
record_of:
        ld c,a
        ld b,0
        ld hl,(H_TABLE)
        add hl,bc
        add hl,bc
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        push hl
        pop ix
        ret

; Out:   IX = the selected entry's record; carry if it needs more RAM than there is
; Changes: AF, BC, HL
can_start:
        ld a,(selected)
        call record_of
        ld a,(memory)
        bit NEED_128K,(ix+R_NEEDS)
        jr nz,can_start_large
        cp (ix+R_MEMORY)
        ret
can_start_large:
        cp 128
        ret

; Set `memory`, by writing two values to the top of RAM: on a 128K machine, they go to different banks.
; Changes: AF, BC, DE, HL
measure_memory:
        ld bc,MEMORY_PORT
        ld hl,TOP_BANK
        ld de,$0100             ; banks 1 and 0
        out (c),d
        ld (hl),$A5
        out (c),e
        ld (hl),$5A
        out (c),d
        ld d,(hl)
        out (c),e
        ld a,(hl)
        cp $5A
        ld a,16
        jr nz,measure_memory_done
        ld a,d
        cp $A5
        ld a,48
        jr nz,measure_memory_done
        ld a,128
measure_memory_done:
        ld (memory),a
        ret

        include "zx/input.inc"
        include "zx/draw.inc"
    if DANDANATOR
        include "zx/dandanator-setup.inc"
    endif

        if finish != FINISH || $ > MENU_END
        .error the menu does not fit between its header and the end of its page
        endif
