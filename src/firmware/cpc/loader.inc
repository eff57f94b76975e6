; The part that runs from RAM, because showing another bank takes the launcher out of the window.

home_bank:      db 0            ; the launcher's
data_bank:      db 0            ; with HL, a far pointer
scratch:        db 0            ; where a Dandanator's commands land
poke_list:      ds 3            ; far pointer to the trainers' pokes, or 0
switches:       ds MOST_TRAINERS/8

ZX0_SOURCE macro
        bit 7,h                 ; past the window, HL wraps to 0
        call z,next_bank
        endm

; Unpack a stream.
; In:    HL and data_bank = the stream, DE = where to put it
; Changes: AF, AF', BC, DE, HL, IX, data_bank
unpack_far:
        call show_data
        call zx0_unpack
        jr show_home

; Read a byte of any bank.
; In:    HL and data_bank = where
; Out:   A = the byte; HL and data_bank advanced
; Keeps: BC, DE
read_far:
        call show_data
        ZX0_SOURCE
        ld a,(hl)
        inc hl
        ; falls through

; Bring the launcher back.
; Keeps: everything
show_home:
        push af
        ld a,(home_bank)
        call show_bank
        pop af
        ret

; Go on to the start of the next bank.
; Out:   HL = WINDOW.  Changes: AF
next_bank:
        ld hl,data_bank
        inc (hl)
        ld hl,WINDOW
        ; falls through

; Show data_bank, or from show_bank on, bank A.
; Changes: AF
show_data:
        ld a,(data_bank)
show_bank:
        push bc
        SHOW_BANK
        pop bc
        ret

        include "z80/zx0.inc"

; The rest, up to $C000, is the stack while RAM is restored.
LOADER_STACK_SIZE equ 18
    if $+LOADER_STACK_SIZE > WINDOW
        .error the loader leaves no room for its stack
    endif
