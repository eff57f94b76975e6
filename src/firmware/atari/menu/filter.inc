; Which entries the list shows: those of the tab whose titles contain the search.
; A bitmap has one byte for each group. A scan goes through it between key presses and clears the bits that do not
; match; so what it has not reached is a list of candidates, and one more letter only has to test what is left.

MAX_QUERY = 20
FOLD_CASE = $3F                 ; in screen codes, a small letter is its capital plus $40

.bss
query:  .res MAX_QUERY
letter_bytes: .res MAX_QUERY    ; for each of its characters, where a record's letters have that one
letter_bits: .res MAX_QUERY

.segment "FOLDS"
folds:  .res $80                ; by screen code: what finds that character

.segment "LOWBSS"
bitmap: .res MAX_ENTRIES / GROUP_SIZE + 1

.segment "MENU"

prepare_search:
        ldx #$7F
@code:  txa
        and #FOLD_CASE
        sta folds,x
        dex
        bpl @code
        rts

; Show a tab's record.
; In:    A = its number
; Out:   source
open_tab:
        pha
        ldx #HEADER_NAMES
        jsr open_table
        pla
        tax
        inx                     ; the heading comes first
        ; falls through

; In:    source = a record, X = how many to pass
; Out:   source; X = 0
skip_records:
        dex
        bmi @done
        jsr next_record
        jmp skip_records
@done:  inx
        rts

; Keeps: X
next_record:
        ldy #RECORD_LENGTH
        lda (source),y
        jmp advance

; List the entries of `tab`.
select_tab:
        lda tab
        jsr open_tab
        ldy #TAB_MASK
        lda (source),y
        sta tab_mask
        ldy #TAB_VALUE
        lda (source),y
        sta tab_value
        jsr draw_tabs
        ; falls through

; Make every entry a candidate, and start a scan.
reset_filter:
        .assert GROUP_SIZE = 8, error
        lda header+HEADER_ENTRIES+1
        sta target+1
        lda header+HEADER_ENTRIES
        ldx #3
@groups:
        lsr target+1
        ror
        dex
        bne @groups
        tax                     ; whole groups: target+1 pages and X more
        set_word end_cell, bitmap
        lda #$FF
        ldy #0
@fill:  cpx #0
        bne @byte
        dec target+1
        bmi @rest
@byte:  sta (end_cell),y
        increment_word end_cell
        dex
        jmp @fill
@rest:  lda header+HEADER_ENTRIES
        and #GROUP_SIZE - 1
        tax
        lda bits,x
        sec
        sbc #1
        sta (end_cell),y
        ; falls through

; Start a scan of the present candidates.
narrow_filter:
        lda #0
        sta matches
        sta matches+1
        sta before
        sta before+1
        sta position
        sta position+1
        set_word scan_cell, bitmap
        set_word seek_cell, bitmap
        lda #$FF
        sta is_scanning
        sta drawn_page+1
        lda #0
        sta scroll_timer
        sta scroll_due
        jmp draw_status

bits:   .byte 1, 2, 4, 8, 16, 32, 64, 128

; Add a character to the search, and start a scan.
; In:    A = its screen code, X = query_length
extend_query:
        sta query,x
        inc query_length
.ifdef THECART
        and #7
        tay
        lda bits,y
        sta letter_bits,x
        lda query,x
        lsr
        lsr
        lsr
        clc
        adc #RECORD_LETTERS
        sta letter_bytes,x
.endif
        jmp narrow_filter

finish_scan:
        lda is_scanning
        beq @done
        jsr scan_group
        jmp finish_scan
@done:  rts

; Test the candidates of the next group, and count those that match.
scan_group:
        lda tab_mask
        ora query_length
        beq @count
        ldy #0
        lda (scan_cell),y
        beq @counted
        sta untested
        ldx #scan_cell
        jsr open_cell
        lda #1
        sta slot_bit
@record:
        lsr untested
        bcc @next
        jsr test_record
        bcs @tested
        ldy #0
        lda (scan_cell),y
        eor slot_bit
        sta (scan_cell),y
@tested:
        lda untested
        beq @count
@next:  asl slot_bit            ; clears the carry
        ldy #RECORD_LENGTH
        lda (source),y
        adc source
        sta source
        bcc @record
        inc source+1
        bcs @record             ; always
@count: ldy #0
        lda (scan_cell),y
        jsr count_bits
        clc
        adc matches
        sta matches
        bcc @counted
        inc matches+1
@counted:
        compare_words scan_cell, end_cell
        bcc @more
        inc is_scanning
@more:  increment_word scan_cell
        rts

; Show the group of a byte of the bitmap.
; In:    X = the page zero address of a pointer to the byte
; Out:   source = its first record
open_cell:
        lda 0,x
        sec
        sbc #<bitmap
        tay
        lda 1,x
        sbc #>bitmap
        tax
        tya
        jmp open_group

; Out:   A = how many bits were set in it
; Changes: X
count_bits:
        ldx #GROUP_SIZE
        cmp #$FF
        beq @done
        ldx #0
@shift: lsr
        bcc @clear
        inx
        bcs @shift              ; always
@clear: bne @shift
@done:  txa
        rts

; In:    source = a record
; Out:   carry set if it belongs in the list
test_record:
        ldy #RECORD_TAG
        lda (source),y
        and tab_mask
        cmp tab_value
        bne @no
        ldx query_length
        beq @done               ; the carry is set
.ifdef THECART
        ; Most titles lack one of the letters, and that is far quicker to see.
@letter:
        ldy letter_bytes-1,x
        lda (source),y
        and letter_bits-1,x
        beq @no
        dex
        bne @letter
        lda #1
        cmp query_length
        beq @done
.endif
        ldy #RECORD_LENGTH
        lda (source),y
        sec
        sbc query_length
        bcc @done
        tay
        iny
@find:  dey                     ; from the last place where the search could begin
        cpy #RECORD_TITLE
        bcc @done
        lda (source),y
        tax
        lda folds,x
        cmp query
        bne @find
        sty match_start
        ldx #0
@rest:  inx
        cpx query_length
        bcs @done
        iny
        lda (source),y
        .assert <folds = 0, lderror
        sta @fold+1
@fold:  lda folds
        cmp query,x
        beq @rest
        ldy match_start
        bne @find               ; always
@no:    clc
@done:  rts
