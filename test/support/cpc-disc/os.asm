; A stand-in for the 6128's OS, for discs. It has the places that a cartridge patches where the real one has them.
; build: os.bin

KERNEL          equ $B900
KERNEL_SOURCE   equ $03A6
IN_RAM          equ KERNEL-KERNEL_SOURCE
EDIT            equ $BD5E
PARAMETERS      equ $A890       ; of drive A

        org 0
        ld bc,$7F89
        out (c),c
        jp cold_start
        ds $38-$
        ei
        ret

; Sets up the firmware's RAM. A program may call it again.
        ds $44-$
set_up: ld hl,0
        ld d,h
        ld e,l
        ld bc,$40
        ldir
        ld hl,KERNEL_SOURCE
        ld de,KERNEL
        ds $57-$
        ld bc,$01E4
        ldir
        ld hl,$FE18             ; JR to itself: nobody types
        ld (EDIT),hl
        ld hl,PARAMETERS
        ld ($BE42),hl
        ld a,2
        ld (PARAMETERS+20),a
        ret

        ds KERNEL_SOURCE-$
; $B900: run the command at HL.
        di
        ld a,7
        call select_a+IN_RAM
        call $C100
        di
        ld c,0
        call select_c+IN_RAM
        ei
        ret nc
        jp (hl)
enter_basic:
        ld bc,$7F85
        out (c),c
        xor a
        call select_again+IN_RAM
        ei
        jp $C058

        ds $480-$
select_a:                       ; $B9DA
        ld b,$DF
        out (c),a
        ret
        ds $4B1-$
select_again:                   ; $BA0B
        ld b,$DF
        out (c),a
        ret
        ds $535-$
select_c:                       ; $BA8F
        ld b,$DF
        out (c),c
        ret

        ds $591-$
cold_start:
        di
        ld bc,$F782
        out (c),c
        ds $5A6-$
        ld b,$F5
        include "../cpc-set-crtc.inc"
        ld sp,$C000
        im 1
        call set_up
        jp enter_basic+IN_RAM

crtc:   db $3F,$28,$2E,$8E,$26,0,$19,$1E,0,7,0,0,$30,0
