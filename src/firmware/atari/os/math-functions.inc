; Floating point: polynomials, moves, powers and logarithms.
; The coefficients interpolate their function at Chebyshev nodes, and stand with the highest power first.

TERMS_LEFT    = ESIGN
WHOLE_PART    = ZTEMP1          ; the power of ten that is split off
VARIANT       = ZTEMP1 + 1      ; bit 7: the argument of EXP10 is negative; LOG is to be natural

; 10 to the power of x, for x from -0.5 to 0.5
power_terms:
        .byte $3E, $11, $83, $82, $75, $33
        .byte $3E, $51, $67, $07, $37, $99
        .byte $3F, $01, $95, $91, $25, $50
        .byte $3F, $06, $80, $55, $71, $74
        .byte $3F, $20, $69, $96, $42, $46
        .byte $3F, $53, $93, $85, $93, $94
        .byte $40, $01, $17, $12, $55, $13
        .byte $40, $02, $03, $46, $78, $50
        .byte $40, $02, $65, $09, $49, $06
        .byte $40, $02, $30, $25, $85, $09
        .byte $40, $01, $00, $00, $00, $00
POWER_TERMS = (* - power_terms) / NUMBER_SIZE

; Evaluates a polynomial at FR0.
; In:    X, Y = low and high address of its coefficients; A = their number
        entry PLYEVL
        stx FPTR2
        sty FPTR2+1
        sta TERMS_LEFT
        with FST0R, PLYARG
        ldx FPTR2
        ldy FPTR2+1
        jsr FLD0R
        clc
@term:  dec TERMS_LEFT
        beq @done
        with FLD1R, PLYARG
        jsr FMUL
        bcs @done
        lda FPTR2
        adc #NUMBER_SIZE
        sta FPTR2
        bcc @add
        inc FPTR2+1
@add:   ldx FPTR2
        ldy FPTR2+1
        jsr FLD1R
        jsr FADD
        bcc @term
@done:  rts

; Loads and stores, at the address in X and Y or in FLPTR.  Keep: X, carry
.macro mover by_registers, by_pointer, load, store
        entry by_registers
        stx FLPTR
        sty FLPTR+1
        entry by_pointer
        ldy #NUMBER_SIZE - 1
:       load
        store
        dey
        bpl :-
        rts
.endmacro
        mover FLD0R, FLD0P, {lda (FLPTR),y}, {sta FR0,y}
        mover FLD1R, FLD1P, {lda (FLPTR),y}, {sta FR1,y}
        mover FST0R, FST0P, {lda FR0,y}, {sta (FLPTR),y}

; Copies FR0 to FR1.
        entry FMOVE
        ldx #NUMBER_SIZE - 1
@move:  lda FR0,x
        sta FR1,x
        dex
        bpl @move
moved:  rts

        entry EXP
        with FLD1R, log_of_e
        jsr FMUL
        bcs moved
        ; falls through

        entry EXP10
        lda FR0
        sta VARIANT
        and #$7F
        sta FR0
        with FST0R, FPSCR
        jsr FPI
        bcs @far
        lda FR0+1
        bne @far
        lda FR0
        cmp #99
        bcs @far
        sta WHOLE_PART
        jsr IFP
        jsr FMOVE
        with FLD0R, FPSCR
        jsr FSUB
        lda #POWER_TERMS
        with PLYEVL, power_terms
        lsr WHOLE_PART
        with FLD1R, one
        bcc @scale
        lda #$10
        sta FR1+1
@scale: clc
        lda WHOLE_PART
        adc #UNITS
        sta FR1
        jsr FMUL
        bcs @far
        bit VARIANT
        bpl @done
        jsr FMOVE
        with FLD0R, one
        jmp FDIV
@far:   sec
        bit VARIANT
        bpl @done
        jmp zero_result
@done:  rts

log_of_e:
        .byte $3F, $43, $42, $94, $48, $19
one:
        .byte $40, $01, $00, $00, $00, $00
        .byte $40, $10, $00, $00, $00, $00
        .byte $41, $01, $00, $00, $00, $00
.assert >one = >(* - 1), error, "LOG10 indexes these three by the low byte"

; log10((1 + z) / (1 - z)) / z, in z squared, for z up to 0.52
log_terms:
        .byte $3F, $15, $33, $39, $30, $46
        .byte $3E, $25, $41, $58, $13, $21
        .byte $3F, $08, $09, $45, $27, $50
        .byte $3F, $07, $70, $41, $80, $80
        .byte $3F, $09, $66, $48, $77, $74
        .byte $3F, $12, $40, $79, $26, $92
        .byte $3F, $17, $37, $17, $85, $72
        .byte $3F, $28, $95, $29, $65, $45
        .byte $3F, $86, $85, $88, $96, $38
LOG_TERMS = (* - log_terms) / NUMBER_SIZE

; (FR0 - c) / (FR0 + c).  In: X, Y = low and high address of c
        entry XFORM
        stx FPTR2
        sty FPTR2+1
        with FST0R, PLYARG
        jsr @load
        jsr FADD
        with FST0R, FPSCR
        with FLD0R, PLYARG
        jsr @load
        jsr FSUB
        with FLD1R, FPSCR
        jmp FDIV
@load:  ldx FPTR2
        ldy FPTR2+1
        jmp FLD1R

        entry LOG
        lda #$80
        bne logarithm           ; always

; The digits are compared with the nearest of 1, 10 and 100, so powers of ten come out exact.
        entry LOG10
        lda #0
logarithm:
        sta VARIANT
        sec
        lda FR0
        bmi @done
        beq @done
        asl
        sta WHOLE_PART          ; in excess 128
        lda #UNITS
        sta FR0
        ldx #<one
        lda FR0+1
        cmp #$31
        bcc @ten
        ldx #<(one + 2 * NUMBER_SIZE)
        inc WHOLE_PART
        bcs @near               ; always
@done:  rts
@ten:   cmp #$03
        bcc @ratio
        ldx #<(one + NUMBER_SIZE)
@near:  inc WHOLE_PART
@ratio: ldy #>one
        jsr XFORM
        with FST0R, FPSCR
        jsr FMOVE
        jsr FMUL
        lda #LOG_TERMS
        with PLYEVL, log_terms
        with FLD1R, FPSCR
        jsr FMUL
        jsr FMOVE
        lda WHOLE_PART
        eor #$80
        bpl @whole
        eor #$FF
        tax
        inx
        txa
@whole: sta FR0
        lda #0
        sta FR0+1
        jsr IFP
        lda WHOLE_PART
        bmi @sum
        lda FR0
        ora #$80
        sta FR0
@sum:   jsr FADD
        bit VARIANT
        bpl @done
        with FLD1R, log_of_e
        jmp FDIV

; Constants that BASIC takes from here
        at FHALF
        .byte $3F, $50, $00, $00, $00, $00

; atan(x) / x, in x squared, for x up to 1. BASIC also uses the last one by itself, as "nearly 1".
        at ATCOEF
        .byte $3E, $14, $36, $26, $30, $49
        .byte $BE, $88, $82, $48, $53, $12
        .byte $3F, $02, $57, $47, $94, $42
        .byte $BF, $04, $83, $05, $15, $29
        .byte $3F, $06, $98, $53, $22, $17
        .byte $BF, $08, $91, $13, $26, $26
        .byte $3F, $11, $08, $27, $70, $42
        .byte $BF, $14, $28, $31, $58, $99
        .byte $3F, $19, $99, $98, $83, $32
        .byte $BF, $33, $33, $33, $31, $08
        .byte $3F, $99, $99, $99, $99, $99

        at PIOV4
        .byte $3F, $78, $53, $98, $16, $34
