; The ZX0 (version 2) unpacker. It changes none of its own code, so it can run from ROM.
;
; Before including this file, define the macro ZX0_SOURCE. It runs before each byte is read from (HL), and moves HL
; on to the next bank when this one is used up. It may change AF, and must keep BC, DE, IX and AF'.

; Carry = the next bit of the stream. A holds the unread bits, then a 1 that marks their end.
ZX0_BIT macro
        add a,a
        call z,zx0_refill
        endm

; Unpack one stream. Matches are read back from the output, which must therefore not lie under a ROM.
; In:    HL = the stream, DE = where to put it
; Out:   HL and DE just past both
; Keeps: IY, BC', DE', HL'.  Changes: AF, AF', BC, IX, and four bytes of stack besides those of ZX0_SOURCE
zx0_unpack:
        ld ix,-1                ; the offset last used, negated
        ld a,$80
zx0_literals:
        call zx0_number
        ex af,af'
zx0_literal:
        ZX0_SOURCE
        ldi
        jp pe,zx0_literal
        ex af,af'
        ZX0_BIT
        jr c,zx0_new_offset
        call zx0_number
zx0_match:
        push hl
        push ix
        pop hl
        add hl,de
        ldir
        pop hl
        ZX0_BIT
        jr nc,zx0_literals
zx0_new_offset:
        ld bc,$FFFE             ; this number's digits are stored inverted, so this gives its complement
        call zx0_digits
        inc c
        ret z                   ; 256 ends the stream
        ld b,c
        ex af,af'
        ZX0_SOURCE
        ex af,af'
        ld c,(hl)
        inc hl
        scf
        rr b
        rr c                    ; the low bit belongs to the length, and says whether it has digits
        push bc
        pop ix
        ld bc,1
        call nc,zx0_digit
        inc bc
        jp zx0_match

; Read a number: after its leading 1, each digit follows a 0 bit, and a 1 bit ends it.
; Out:   BC = the number
zx0_number:
        ld bc,1
zx0_digits:
        ZX0_BIT
        ret c
zx0_digit:
        ZX0_BIT
        rl c
        rl b
        jp zx0_digits

; Fetch eight more bits.
; Out:   carry = the first, A = the rest
zx0_refill:
        ZX0_SOURCE
        ld a,(hl)
        inc hl
        scf
        rla
        ret
