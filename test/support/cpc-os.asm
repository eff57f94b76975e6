; A stand-in for the CPC's firmware. It starts as the real ones do, and has an interrupt handler and one routine,
; both of which page the lower ROM in.
; build: cpc-os.bin

PRINT           equ $BB5A
ticks           equ $B800
printed         equ $B801       ; the last character

        org 0
        ld bc,$7F89
        out (c),c
        jp start_6128

        ds $38-$
interrupt:
        push af
        push hl
        ld hl,tick
        call $B900
        pop hl
        pop af
        ei
        ret
low_end:

; Copied to $B900. Calls HL with the lower ROM on; BC' holds the gate array's port and RMR.
kernel: exx
        ld a,c
        and $FB
        out (c),a
        exx
        call $B900+jump-kernel
        exx
        out (c),c
        exx
        ret
jump:   jp (hl)
kernel_end:

; Copied to PRINT.
print:  di
        ld e,a
        ld hl,store
        call $B900
        ei
        ret
print_end:

tick:   ld hl,ticks
        inc (hl)
        ret
store:  ld a,e
        ld (printed),a
        ret

crtc:   db $3F,$28,$2E,$8E,$26,0,$19,$1E,0,7,0,0,$30,0

        ds $580-$               ; where the 464 starts; it slides on
        ds $591-$
start_6128:
        include "cpc-set-crtc.inc"
        ld bc,$F782
        out (c),c
        ld sp,$C000

COPY macro from,to,length
        ld hl,from
        ld de,to
        ld bc,length
        ldir
        endm

        COPY 0,0,low_end
        COPY kernel,$B900,kernel_end-kernel
        COPY print,PRINT,print_end-print
        ld bc,$7F81
        out (c),c
        exx
        im 1
        ei
        jp $C006
