; Drawing: the status line.

QUERY_COLUMN = 2
COUNTER_END = 39

.segment "MENU"

; The search on the left, "position/matches" on the right.
draw_status:
        lda #GLYPH_LENS
        sta status_line
        ldx #0
@query: lda #0
        ldy query_length
        bne @typed
        cpx #INVITATION_LENGTH
        bcs @put
        lda invitation,x
        bcc @put                ; always
@typed: cpx query_length
        bcc @letter
        bne @put
        lda #GLYPH_CURSOR
        bne @put                ; always
@letter:
        lda query,x
@put:   sta status_line+QUERY_COLUMN,x
        inx
        cpx #MAX_QUERY + 1
        bne @query
        lda #COUNTER_END
        sta row                 ; the counter is written from the right, with `row` as its column
        lda #GLYPH_ELLIPSIS
        ldx is_scanning
        beq @total
        jsr put_left
        jmp @position
@total: copy_word matches, number
        jsr put_number
@position:
        lda #'/' - ' '
        jsr put_left
        copy_word position, number
        lda matches
        ora matches+1
        ora is_scanning
        beq @write
        increment_word number
@write: jsr put_number
@pad:   lda #0
        jsr put_left
        cpx #QUERY_COLUMN + MAX_QUERY + 2
        bcs @pad
        rts

invitation: screen_text "Type to search"
INVITATION_LENGTH = * - invitation

; Write `number` in decimal, leftwards.
put_number:
        lda #10
        jsr divide_by_byte
        txa
        ora #'0' - ' '
        jsr put_left
        lda number
        ora number+1
        bne put_number
        rts

; In:    A = a screen code
; Out:   X = its column
put_left:
        ldx row
        sta status_line,x
        dec row
        rts

; In:    number, A = a divisor below 128
; Out:   number = the quotient, X = the remainder
divide_by_byte:
        sta divisor
        lda #0
        ldx #16
@bit:   asl number
        rol number+1
        rol
        cmp divisor
        bcc @next
        sbc divisor
        inc number
@next:  dex
        bne @bit
        tax
        rts
