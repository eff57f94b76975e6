; Unpacks ZX0 (see formats/zx0.ts). It uses no zero page, so it patches its own operands and must run from RAM.
; The includer reads the stream, with two routines:
;   get_byte        gives the next byte in A, and keeps X and the carry
;   copy_literals   copies A and count_high bytes to the output, and leaves count_high = 0. It stores through an
;                   operand whose high byte is named literal_page, and calls next_output_page when X wraps
;
; Every block takes an even number of bits and the first an odd one, so only the bit that says whether a number
; goes on can ever find the bit buffer empty.

; Set the page at which output starts; the low byte of the address stays in X throughout.
; In:    A = the page
; Keeps: A, X, Y
set_output_page:
        sta literal_page
        sta match_page
        rts

; Unpack one stream.
; In:    X and set_output_page = where to
; Out:   X and the page advanced
; Changes: A, Y
unpack:
        lda #$80                ; empty: only the marker bit is left
        sta bit_buffer
        lda #$FF                ; the offset starts as 1, and is kept negated
        sta offset_low
        sta offset_high
literal_block:
        jsr read_number
        jsr copy_literals
        asl bit_buffer
        bcs new_offset
        jsr read_number         ; falls through

; A and count_high = the length
copy_match:
        tay
        lda match_page
        clc
offset_high = *+1
        adc #0
        sta source_page
        tya
        bne match_byte
match_pages:
        dec count_high
offset_low = *+1
source_page = *+2
match_byte:
        lda $FFFF,x
match_page = *+2
        sta $FF00,x
        inx
        beq match_wraps
match_next:
        dey
        bne match_byte
        lda count_high
        bne match_pages
        asl bit_buffer
        bcc literal_block       ; else falls through

new_offset:
        lda #<~1                ; these bits come inverted, so the result is too
        jsr number_flag
        ldy #0
        sty count_high
        adc #0                  ; the carry is set, so this completes a negation
        beq unpack_done         ; 256, the end mark
        sec
        ror a
        sta offset_high
        jsr get_byte
        ror a                   ; the carry is now the length's first bit
        sta offset_low
        lda #1
        bcs :+
        jsr number_digit
:       adc #0                  ; the carry is set, and the length is one more than the number
        bcc copy_match
        inc count_high
        bcs copy_match          ; always

match_wraps:
        jsr next_output_page
        jmp match_next

; Read a gamma number.
; In:    count_high = 0, as every copy leaves it
; Out:   A and count_high = the number; carry set
; Keeps: X.  Changes: Y
read_number:
        lda #1
number_flag:
        asl bit_buffer
        bne :+
        pha
        jsr get_byte
        rol a                   ; the marker bit goes back in at the bottom
        sta bit_buffer
        pla
:       bcs unpack_done
number_digit:
        asl bit_buffer
        rol a
        rol count_high
        bcc number_flag         ; always

next_output_page:
        inc literal_page
        inc match_page
        inc source_page
unpack_done:
        rts

; The includer places these where it likes.
.macro unpack_variables
bit_buffer:
        .byte 0
count_low:
        .byte 0
count_high:
        .byte 0
.endmacro
