; Floating point: to and from text and integers.
; A number is a sign and a power of 100 (excess 64) in one byte, then ten BCD digits with the point after the second.
; Unless it says otherwise, a routine works on FR0, sets the carry for an error, and changes all registers and FR1.

NUMBER_SIZE   = 6
UNITS         = $40             ; the exponent of 1 to 99
DIGITS        = 10
SEEN_DIGIT    = FCHRFL
SEEN_POINT    = DIGRT           ; $FF after the point
POINT_INDEX   = DIGRT           ; when writing: how many of the ten digits come before the point
LAST_INDEX    = FCHRFL

; Reads the number at (INBUFF),CIX and moves CIX past it.
        entry AFP
        jsr SKPBLK
        jsr ZFR0
        sta EEXP                ; the power of ten by which the digits, as an integer, are to be multiplied
        sta SEEN_DIGIT
        sta SEEN_POINT
        jsr read_sign
        sta NSIGN
@next:  jsr TSTNUM
        bcc @digit
        cmp #<('.' - '0')
        bne @end
        bit SEEN_POINT
        bmi @end
        dec SEEN_POINT
        bmi @step               ; always
@digit: ldx #1
        stx SEEN_DIGIT
        ldy FR0+1
        cpy #$10
        bcs @dropped
        jsr append_digit
        dec EEXP
@dropped:
        bit SEEN_POINT
        bmi @step
        inc EEXP
@step:  inc CIX
        bne @next
@end:   ldx SEEN_DIGIT
        beq @error
        cmp #'E' - '0'
        bne @scale
        jsr read_exponent
        bvs @error
@scale: lda EEXP
        eor #$80
        lsr                     ; half of it, in excess 64; an odd power leaves one more digit to shift in
        pha
        bcc @even
        lda #0
        jsr append_digit
@even:  pla
        clc
        adc #4
        ldx FR0
        beq @finish
        pha
        txa
        jsr prepend_byte
        pla
        clc
        adc #1
@finish:
        ldx #0
        stx FRE
        jmp set_exponent
@error: sec
        rts

; Out:   A = $80 for a minus, else 0; CIX past the sign, if any
read_sign:
        ldy CIX
        lda (INBUFF),y
        ldx #$80
        cmp #'-'
        beq @skip
        ldx #0
        cmp #'+'
        bne @done
@skip:  inc CIX
@done:  txa
        rts

; Adds the one or two digits after an E to EEXP. An E with no digits is not part of the number.
; Out:   V set if the sum is out of range
read_exponent:
        lda CIX
        sta FRX
        inc CIX
        jsr read_sign
        sta ESIGN
        jsr TSTNUM
        bcc @first
        lda FRX
        sta CIX
        clv
        rts
@first: sta FRX
        inc CIX
        jsr TSTNUM
        bcs @signed
        inc CIX
        ldx #10
@tens:  adc FRX
        dex
        bne @tens
        sta FRX
@signed:
        lda EEXP
        bit ESIGN
        bmi @minus
        clc
        adc FRX
        sta EEXP
        rts
@minus: sec
        sbc FRX
        sta EEXP
        rts

; Writes FR0 to LBUFF, points INBUFF at it, and sets bit 7 of the last character.  Keeps: FR0
        entry FASC
        jsr INTLBF
        ldy #0
        lda FR0+1
        beq @zero
        bit FR0
        bpl @measure
        lda #'-'
        jsr write_character
@measure:
        ldx #DIGITS
@last:  dex
        jsr digit_at
        beq @last
        stx LAST_INDEX
        ldx #0
        jsr digit_at
        bne @form
        inx                     ; X = the first digit that is not 0
@form:  lda FR0
        asl
        sec
        sbc #2 * (UNITS - 1)
        sta POINT_INDEX
        bne @sized
        tax                     ; from 0.01 to 0.99
        jsr write_digit
        lda #0
@sized: cmp #DIGITS + 1
        bcs @scientific
        jsr write_digits
        jmp @mark
@zero:  jsr write_digit
@mark:  lda LBUFF-1,y
        ora #$80
        sta LBUFF-1,y
        rts
@scientific:
        inx
        stx POINT_INDEX
        dex
        sbc POINT_INDEX         ; the power of ten
        pha
        jsr write_digits
        lda #'E'
        jsr write_character
        pla
        ldx #'+'
        cmp #$80
        bcc @power
        ldx #'-'
        eor #$FF
        adc #0
@power: pha
        txa
        jsr write_character
        pla
        ldx #$FF
        sec
@tens:  inx
        sbc #10
        bcs @tens
        adc #10
        pha
        txa
        jsr write_digit
        pla
        jsr write_digit
        jmp @mark

; Writes the digits from X on, to the last that is not 0 but at least to the point.
write_digits:
        cpx POINT_INDEX
        bcc @digit
        lda LAST_INDEX
        stx FRX
        cmp FRX
        bcc @done
        cpx POINT_INDEX
        bne @digit
        lda #'.'
        jsr write_character
@digit: jsr digit_at
        jsr write_digit
        inx
        bne write_digits        ; always
@done:  rts

write_digit:
        ora #'0'
write_character:
        sta LBUFF,y
        iny
        rts

; Turns the unsigned word in FR0 into a number.
        entry IFP
        copy_word ZTEMP4, FR0
        jsr ZFR0
        ldy #16
        sed
@bit:   asl ZTEMP4
        rol ZTEMP4+1
        ldx #3
@double:
        lda FR0,x
        adc FR0,x
        sta FR0,x
        dex
        bne @double
        dey
        bne @bit
        lda #UNITS + 2
        jmp positive_exponent

; Rounds FR0 to an unsigned word in FR0.
        entry FPI
        ldx #0
        stx ZTEMP4
        stx ZTEMP4+1
        lda FR0
        cmp #UNITS + 3
        bcs @done
        sbc #UNITS - 2          ; the carry is clear: this gives the bytes before the point
        bcc @store
        asl
        sta POINT_INDEX
@digit: jsr digit_at
        cpx POINT_INDEX
        beq @round
        jsr times_ten_plus
        bcs @done
        inx
        bne @digit              ; always
@round: cmp #5
        lda #0
        jsr add_to_word
        bcs @done
@store: copy_word FR0, ZTEMP4
        clc
@done:  rts

; ZTEMP4 = 10 * ZTEMP4 + A.  Out: carry set if that is too much.  Keeps: X
times_ten_plus:
        sta ZTEMP3
        lda #0
        sta ZTEMP3+1
        ldy #10
        clc
@add:   lda ZTEMP3
        adc ZTEMP4
        sta ZTEMP3
        lda ZTEMP3+1
        adc ZTEMP4+1
        sta ZTEMP3+1
        bcs @done
        dey
        bne @add
        sta ZTEMP4+1
        lda ZTEMP3
        sta ZTEMP4
@done:  rts

; Adds A and the carry to ZTEMP4.
add_to_word:
        adc ZTEMP4
        sta ZTEMP4
        lda ZTEMP4+1
        adc #0
        sta ZTEMP4+1
        rts
