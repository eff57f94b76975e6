; The last instructions before a snapshot's first. Each record has a copy, which runs where it lies; the builder fills
; in the operands at the public labels. By now there is no RAM to spare, so registers are popped from the record.
; build: cpc-ending-plus DANDANATOR=0
; build: cpc-ending-dandanator DANDANATOR=1

        include "hardware.inc"

        public ram_config, registers, refresh, stack, FETCHES

; In:    HL, DE, BC = ready to copy the snapshot's bytes over the loader
        org 0
        ldir
ram_config equ $+1
        ld bc,GATE_ARRAY*256
        out (c),c

    if DANDANATOR
        public rmr, upper_rom, scratch, own_slot, place_zone_0, move, moved, zone_1, place_zone_1, leave
        public repair, repair_at, exit
rmr equ $+1
        ld c,0                  ; zones ignore the gate array and the ROM latch, so these can come early
        out (c),c
upper_rom equ $+1
        ld bc,ROM_SELECT*256
        out (c),c

        ; The commands come after the RAM configuration, so that they land in the byte that is repaired below.
scratch equ $+2
        ld iy,0
own_slot equ $+1
        ld b,0
        COMMAND b
place_zone_0 equ $+1
        ld a,0
        COMMAND a
move equ $+1
        jp 0                    ; to the next instruction in zone 0, which frees zone 1
moved:
zone_1 equ $+1
        ld c,0
        COMMAND c
place_zone_1 equ $+1
        ld a,0
        COMMAND a
leave equ $+1
        ld a,0                  ; takes effect at the next $C9 that is fetched
        COMMAND a
repair equ $+1
        ld hl,0
repair_at equ $+1
        ld (0),hl
    else
        public tail_source, tail_target, rmr, exit, tail, upper_rom, final_bc, interrupts, resume, TAIL_SIZE
tail_source equ $+1
        ld hl,0
tail_target equ $+1
        ld de,0
        ld bc,TAIL_SIZE
        ldir
    endif

registers equ $+1
        ld sp,0
        pop af
        pop bc
        pop de
        pop hl
        ex af,af'
        exx
        pop ix
        pop iy
        pop bc
        pop de
        pop hl
    if !DANDANATOR
rmr equ $+1
        ld bc,GATE_ARRAY*256
    endif
refresh equ $+1
        ld a,0
        ld r,a
        pop af
stack equ $+1
        ld sp,0

    if DANDANATOR
exit:   ds 3                    ; EI or DI and RET, or a jump to a landing
FETCHES equ 4                   ; from LD R,A on, with the RET
    else
exit equ $+1
        jp 0

; Runs from RAM, since it takes the cartridge away. The gate array comes first: that uncovers a tail in the window.
tail:   out (c),c
upper_rom equ $+1
        ld bc,ROM_SELECT*256
        out (c),c
final_bc equ $+1
        ld bc,0
interrupts:
        di
resume equ $+1
        jp 0
TAIL_SIZE equ $-tail
FETCHES equ 11                  ; from LD R,A on
    endif
