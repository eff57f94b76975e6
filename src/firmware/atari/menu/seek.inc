; From a position in the list to its record.

.segment "MENU"

; Show the selected entry's record.
seek_position:
        copy_word position, wanted
        ; falls through

; Show a match's record. It walks from the last one sought, which is nearly always close by.
; In:    wanted = a position below `matches`
; Out:   source = the record; seek_cell and slot say which entry it is
seek:   ldy #0
@back:  compare_words wanted, before
        bcs @on
        lda seek_cell
        bne @step
        dec seek_cell+1
@step:  dec seek_cell
        lda (seek_cell),y
        jsr count_bits
        eor #$FF
        sec
        adc before
        sta before
        bcs @back
        dec before+1
        bcc @back               ; always
@on:    lda (seek_cell),y
        jsr count_bits
        clc
        adc before
        tax
        lda before+1
        adc #0
        cmp wanted+1            ; is `wanted` below the first match after this byte?
        bne @compared
        cpx wanted
        beq @pass
@compared:
        bcs @found
@pass:  stx before
        sta before+1
        increment_word seek_cell
        jmp @on
@found: lda wanted
        sbc before              ; the carry is set
        tax
        lda (seek_cell),y
        dey
@slot:  iny
        lsr
        bcc @slot
        dex
        bpl @slot
        sty slot
        ldx #seek_cell
        jsr open_cell
        ldx slot
        jmp skip_records
