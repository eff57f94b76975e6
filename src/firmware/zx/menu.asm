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
LAUNCHER        equ SCREEN_END+8
STACK           equ SCREEN_END+$80

    if DANDANATOR
        CONSTANT MENU_END,$3FE0 ; the Multiply takes what follows for the official menu's, so it stays erased
    else
        CONSTANT MENU_END,PAGING
    endif

        org HEADER
        ds FINISH-HEADER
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
        ld a,(H_COUNT)
        dec a
        jr nz,open_menu
        call can_start          ; a single entry needs no menu, unless to say why it cannot start
        jp nc,start_entry

open_menu:
        call find_kempston
        call draw_frame
        call draw_list
        call draw_selection
        ld a,(H_COUNT)
        dec a
        jr z,refuse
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
        jp start_entry
refuse: call draw_refusal
        jr await_action

; Work out where an action leads. Steps wrap round at the ends of the list, and pages stop there.
; In:    A = UP, DOWN, PAGE_BACK or PAGE_ON
; Out:   A = the entry
; Changes: F, BC
move:   ld b,a
        ld a,(H_COUNT)
        dec a
        ld c,a
        ld a,(selected)
        dec b
        dec b
        jr z,move_up
        dec b
        jr z,move_down
        djnz move_page_on
        sub LIST_ROWS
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
        add a,LIST_ROWS
        jr c,move_last
        cp c
        jr nc,move_last
        ret

; Move the selection to entry A.
; Changes: AF, BC, DE, HL, IX
select: ld hl,selected
        ld b,(hl)
        ld (hl),a
        xor b
        and -LIST_ROWS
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
        cp (ix+R_MEMORY)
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
