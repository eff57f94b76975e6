; Accented letters, in the places of the font that the cart has no other use for.

        constant MAX_LETTERS, 23
offset .set 0
        field LETTER_CODE, 1            ; 0 ends the table
        field LETTER_PLAIN, 1           ; what finds it in a search
        field LETTER_GLYPH, 8
        field LETTER_SIZE, 0

.export letters_start, letters

.segment "LETTERS"
letters_start:

add_letters:
        ldx #0
@letter:
        ldy letters+LETTER_CODE,x
        beq @done
        lda letters+LETTER_PLAIN,x
        sta folds,y
        .assert <small_font = 0 && >small_font & 7 = 0, lderror
        lda #>small_font >> 3
        sta target+1
        tya
        .repeat 3
        asl
        rol target+1
        .endrepeat
        sta target
        ldy #0
@row:   lda letters+LETTER_GLYPH,x
        sta (target),y
        inx
        iny
        cpy #LETTER_SIZE - LETTER_GLYPH
        bne @row
        .repeat LETTER_GLYPH
        inx
        .endrepeat
        bne @letter             ; always
@done:  rts

letters: .res MAX_LETTERS * LETTER_SIZE + 1
