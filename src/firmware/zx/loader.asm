; Unpacks a snapshot. It runs in the first bytes of the screen, since paging would replace it in ROM, and every
; Spectrum has that RAM whatever is paged in.
; build: zx-loader DANDANATOR=0
; build: zx-loader-dandanator DANDANATOR=1

        include "zx/hardware.inc"
        include "zx/layout.inc"

STACK_SIZE      equ 14+2*DANDANATOR

ZX0_SOURCE macro
        ld a,l
        cp low PAGING
        call z,turn_page
        endm

        org SCREEN

; Copy the rest of the hole over the loader, and go back to page 0.
; In:    HL, DE and BC ready for the copy; A = 0; IY = the state
tail:   ldir
    if DANDANATOR
        inc a
        ld (COMMAND_AT),a
        PAUSE
    else
        ld hl,PAGING
        rept PAGE_BITS
        ld (hl),a
        endm
    endif
        jp FINISH

        if $ != SCREEN+TAIL_SIZE
        .error TAIL_SIZE is wrong
        endif

; Unpack all RAM but the hole. The data are the hole's bytes after the tail, then a stream for each bank that only a
; 128K machine has, then one for the 48K from the hole's end up.
; In:    A = the data's page, HL = their address, C = the K of RAM, IY = the state
load:   ld sp,SCREEN+HOLE_SIZE
        push hl
        push af
        call select_page
        ld de,HOLE_SIZE-TAIL_SIZE
        add hl,de
        bit 7,c
        jr z,load_main
        ld a,1
load_bank:
        ld bc,MEMORY_PORT
        out (c),a
        push af
        ld de,TOP_BANK
        call zx0_unpack
        pop af
next_bank:
        inc a
        cp 2
        jr z,next_bank
        cp 5
        jr z,next_bank
        and 7
        jr nz,load_bank
        ld bc,MEMORY_PORT
        out (c),a
load_main:
        ld de,SCREEN+HOLE_SIZE
        call zx0_unpack
        pop af
        call select_page
        pop hl
        ld de,SCREEN+TAIL_SIZE
        ld bc,HOLE_SIZE-TAIL_SIZE
        jr tail

; Go on at the start of the next page, if HL has reached the paging addresses.
; In:    L = their low byte
; Keeps: BC, DE.  Changes: AF, HL
turn_page:
        ld a,h
        sub high PAGING
        ret nz
        ld h,a
        ld l,a
current_page equ $+1
        ld a,0
        inc a
        ; falls through

; Show a page, unlocked.
; In:    A = the page
; Out:   A = 0
; Keeps: BC, DE, HL.  Changes: F
select_page:
        ld (current_page),a
    if DANDANATOR
        inc a
        push bc
        NUMBER COMMAND_AT
        pop bc
        xor a
        ret
    else
        add a,a
        inc a                   ; a 1 after the page's bits marks their end
        add a,a
        add a,a
shift_bit:
        add a,a
        ret z
        jr c,shift_one
        ld (PAGING),a
        jr shift_bit
shift_one:
        ld (PAGING+1),a
        jr shift_bit
    endif

        public zx0_unpack
        include "z80/zx0.inc"

        if $+STACK_SIZE > SCREEN+HOLE_SIZE
        .error the loader and its stack outgrow the hole
        endif
