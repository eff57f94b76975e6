; Floating point: the four operations. Like Atari's, they cut results short and do not round.

SMALLEST_EXPONENT = $0F         ; 1E-98
LARGEST_EXPONENT  = $70

; Clear FR0, the number at X in page zero, or Y bytes there.  Out: A = 0
        entry ZFR0
        ldx #FR0
        entry ZF1
        ldy #NUMBER_SIZE
        entry ZXLY
        lda #0
@clear: sta 0,x
        inx
        dey
        bne @clear
        rts

        entry INTLBF
        store_word INBUFF, LBUFF
        rts

; FR0 - FR1
        entry FSUB
        lda FR1
        eor #$80
        sta FR1
        ; falls through

; FR0 + FR1
        entry FADD
        jsr split_exponents
        sec
        sbc FRX
        bcs @align
        jsr swap_numbers        ; the larger exponent goes to FR0
        bcc FADD                ; always
@align: cmp #NUMBER_SIZE - 1
        bcs @done
        eor #$FF
        adc #NUMBER_SIZE
        tay                     ; the last byte of FR1 that still counts
        ldx #NUMBER_SIZE - 1
        sed
        bit NSIGN
        bmi @subtract
        clc
@add:   jsr aligned_byte
        adc FR0,x
        sta FR0,x
        dex
        bne @add
        bcc @done
        lda #1
        jsr prepend_byte
        inc FR0
@done:  jmp NORM
@subtract:
        sec
@take:  jsr aligned_byte
        sta FRX
        lda FR0,x
        sbc FRX
        sta FR0,x
        dex
        bne @take
        bcs @done
        ldx #NUMBER_SIZE - 1    ; FR1 was the larger after all
        sec
@negate:
        lda #0
        sbc FR0,x
        sta FR0,x
        dex
        bne @negate
        lda FR1
        sta FR0
        jmp NORM

; Out:   A = byte Y of FR1's digits, or 0 beyond them; Y counted down.  Keeps: carry
aligned_byte:
        tya
        beq @done
        lda FR1,y
        dey
@done:  rts

; FR0 * FR1, a digit of FR0 at a time, the last first.
        entry FMUL
        jsr split_exponents
        clc
        adc FRX
        sec
        sbc #UNITS - 1
        bcs @begin
        jmp zero_result
@begin: ldy #DIGITS
        jsr start_long_operation
@digit: lda FR2+5
        and #$0F
        beq @shift
        tay
@times: ldx #NUMBER_SIZE - 1
        clc
@add:   lda FR0,x
        adc FR1,x
        sta FR0,x
        dex
        bpl @add
        dey
        bne @times
@shift: jsr drop_digits
        dec FRX
        bne @digit
        lda EEXP
        jmp set_exponent

; FR0 / FR1, by repeated subtraction. The remainder is in FR2, the quotient in FR0 and the byte after it.
        entry FDIV
        sec
        lda FR1+1
        beq @error
        jsr split_exponents
        clc
        adc #UNITS
        sec
        sbc FRX
        bcs @begin
        jmp zero_result
@begin: ldy #DIGITS + 1
        jsr start_long_operation
@try:   ldx #NUMBER_SIZE - 1
        sec
@take:  lda FR2,x
        sbc FR1,x
        sta FR2,x
        dex
        bpl @take
        bcc @restore
        lda FRE
        adc #0
        sta FRE
        jmp @try
@restore:
        ldx #NUMBER_SIZE - 1
@give:  lda FR2,x
        adc FR1,x
        sta FR2,x
        dex
        bpl @give
        dec FRX
        beq @done
        ldy #4
@shift: asl FRE
        ldx #FR0
        jsr rotate_left
        clc
        ldx #FR2
        jsr rotate_left
        dey
        bne @shift
        beq @try                ; always
@done:  lda EEXP
        jmp set_exponent
@error: rts

; Moves CIX past spaces.
        entry SKPBLK
        ldy CIX
        lda #' '
@skip:  cmp (INBUFF),y
        bne @done
        iny
        bne @skip
@done:  sty CIX
        rts

; Out:   A = the character at (INBUFF),CIX less '0'; carry set if it is no digit.  Keeps: X
        entry TSTNUM
        ldy CIX
        lda (INBUFF),y
        sec
        sbc #'0'
        cmp #10
        rts

; In:    X = 0 to 9.  Out: A = that digit of FR0, Z from it.  Keeps: X, Y
digit_at:
        stx FRX
        txa
        lsr
        tax
        lda FR0+1,x
        bcs @low
        lsr
        lsr
        lsr
        lsr
@low:   ldx FRX
        and #$0F
        rts

; Shifts the digit in A into FR0 from the right; the exponent's byte takes what comes out.
append_digit:
        asl
        asl
        asl
        asl
        ldy #4
@bit:   asl
        ldx #FR0
        jsr rotate_left
        dey
        bne @bit
        rts

; Shifts FR0's digits right by a byte, and puts A in front.
prepend_byte:
        ldx #NUMBER_SIZE - 2
@move:  ldy FR0,x
        sty FR0+1,x
        dex
        bne @move
        sta FR0+1
        rts

; Shifts leading zeros out of FR0.
        entry NORM
        lda #0
        sta FRE
        lda FR0
        and #$80
        sta NSIGN
        eor FR0
        ; falls through

; In:    A = the exponent, NSIGN = the sign, FR0's digits with two more in FRE.  Out: FR0, normalised
set_exponent:
        cld
        tay
@check: cpy #SMALLEST_EXPONENT
        bcc zero_result
        lda FR0+1
        bne @range
        tax
@move:  ora FR0+2,x
        pha
        lda FR0+2,x
        sta FR0+1,x
        pla
        inx
        cpx #NUMBER_SIZE - 1
        bne @move
        ldx #0
        stx FRE
        dey
        tax
        bne @check
        beq zero_result         ; all the digits are 0
@range: cpy #LARGEST_EXPONENT + 1
        tya
        ora NSIGN
        sta FR0
        rts

zero_result:
        clc
        jmp ZFR0

positive_exponent:
        sta FR0
        jmp NORM

; Out:   A and FRX = the exponents of FR0 and FR1; NSIGN = $80 if their signs differ
split_exponents:
        lda FR0
        eor FR1
        and #$80
        sta NSIGN
        lda FR1
        and #$7F
        sta FRX
        lda FR0
        and #$7F
        rts

; Keeps: carry
swap_numbers:
        ldx #NUMBER_SIZE - 1
@swap:  lda FR0,x
        ldy FR1,x
        sta FR1,x
        sty FR0,x
        dex
        bpl @swap
        rts

; Moves FR0's digits to FR2, clears FR0 and the exponents' bytes, and sets decimal mode.
; In:    A = the result's exponent, for EEXP; Y = the number of steps, for FRX
start_long_operation:
        sta EEXP
        sty FRX
        ldx #NUMBER_SIZE - 1
        ldy #0
@move:  lda FR0,x
        sta FR2,x
        sty FR0,x
        dex
        bpl @move
        sty FRE
        sty FR1
        sty FR2
        sed
        rts

; Shifts the product in FR0 and FRE, and the multiplier in FR2, right by a digit.
drop_digits:
        ldy #4
@bit:   lsr FR0
.repeat NUMBER_SIZE, byte
        ror FR0+1+byte
.endrepeat
.repeat NUMBER_SIZE - 1, byte
        ror FR2+1+byte
.endrepeat
        dey
        bne @bit
        rts

; Rotates the carry into the six bytes at X in page zero.  Keeps: A, X, Y
rotate_left:
.repeat NUMBER_SIZE, byte
        rol NUMBER_SIZE-1-byte,x
.endrepeat
        rts
