; The ZX0 (version 2) unpacker. It changes none of its own code, so it can run from ROM.
;
; Before including this file, define the macro ZX0_SOURCE. It runs before each byte is read from (HL), and moves HL
; on to the next bank when this one is used up. It may change AF, and must keep BC, DE, IX and AF'.
;
; With ZX0_LIMITED defined, IY counts the bytes up from $FFFF less the most that are wanted. A run that would
; take it past $FFFF goes to zx0_last_literals or zx0_last_match instead, which the including file provides.

; A holds the unread bits, then a 1 that marks their end. A number is a leading 1 that is not stored, then each
; further digit after a 0, and last a 1. Bits therefore come in pairs: one that says whether the number ends, and then
; a digit or the kind of the next block. Only the first of a pair can find A empty.

; Carry = whether the number ends here.
ZX0_ENDS macro
        add a,a
        call z,zx0_refill
        endm

; Unpack one stream. Matches are read back from the output, which must therefore not lie under a ROM.
; In:    HL = the stream, DE = where to put it
; Out:   HL and DE just past both
; Keeps: IY, BC', DE', HL'.  Changes: AF, AF', BC, IX, and four bytes of stack besides those of ZX0_SOURCE
zx0_unpack:
        ld ix,-1                ; the offset last used, negated
        ld bc,0
        ld a,$80
zx0_literals:
        inc c
        ZX0_ENDS
        call nc,zx0_digits
    if defined ZX0_LIMITED
        add iy,bc
        jp c,zx0_last_literals
    endif
        ex af,af'
zx0_literal:
        ZX0_SOURCE
        ldi
        jp pe,zx0_literal
        ex af,af'
        add a,a
        jr c,zx0_new_offset
        inc c
        ZX0_ENDS
        call nc,zx0_digits
zx0_match:
    if defined ZX0_LIMITED
        add iy,bc
        jp c,zx0_last_match
    endif
        push hl
        push ix
        pop hl
        add hl,de
        ldir
        pop hl
        add a,a
        jr nc,zx0_literals
zx0_new_offset:
        ld b,$FF                ; this number's digits are stored inverted, so its complement builds up in B
        or a
zx0_offset_digit:
        rl b
        ZX0_ENDS
        jr c,zx0_offset_low
        add a,a
        jp zx0_offset_digit
zx0_offset_low:
        inc b
        ret z                   ; 256 ends the stream
        ex af,af'
        ZX0_SOURCE
        ex af,af'               ; the carry is still set
        ld c,(hl)
        inc hl
        rr b
        rr c                    ; the low bit belongs to the length, and says whether that ends at once
        ld ixh,b
        ld ixl,c
        ld bc,1
        call nc,zx0_digits
        inc bc
        jp zx0_match

; Read the digits of a number that has some.
; In:    BC = 1
; Out:   BC = the number
zx0_digits:
        add a,a
        rl c
        rl b
        ZX0_ENDS
        jp nc,zx0_digits
        ret

; Fetch eight more bits.
; Out:   carry = the first, A = the rest
zx0_refill:
        ZX0_SOURCE
        ld a,(hl)
        inc hl
        scf
        rla
        ret
