; Takes the place of the three instructions with which the kernel selects an upper ROM, so that ROM 7 is the
; cartridge's AMSDOS and any other its BASIC. A GX4000 may not answer to 7, a CPR takes numbers from $80 on for banks,
; and a Dandanator cannot see the number at all.
; It lies in the free RAM after the kernel, and the OS copies it there with the rest.
; build: cpc-rom-select-plus DANDANATOR=0
; build: cpc-rom-select-dandanator DANDANATOR=1

        include "hardware.inc"

        public select_rom, ROOM

ROOM    equ 28
        org $BB00-ROOM

; In:    B = the ROM's number; interrupts off
; Changes: B
select_rom:
        push af
        ld a,b
        cp DISC_ROM
    if DANDANATOR
        ld b,c
        ld c,BASIC_SLOT
        jr nz,select_slot
        dec c                   ; AMSDOS_SLOT
select_slot:
        push iy
        ld iy,scratch
        COMMAND c
        pop iy
        ld c,b
    else
        ld a,CARTRIDGE_ROM+BASIC_BANK
        jr nz,select_number
        ld a,CARTRIDGE_ROM+AMSDOS_BANK
select_number:
        ld b,ROM_SELECT
        out (c),a
    endif
        pop af
        ret
scratch:                        ; where a Dandanator's command lands

    if $ >= $BB00
        .error the routine leaves no byte of scratch before the jump block
    endif
