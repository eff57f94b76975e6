; Drawing in mode 1. A place is a screen address: x counts bytes of four pixels.

SCREEN          equ $4000
SCREEN_WIDTH    equ 80

; Four pixels of one pen. Exclusive-or with ACCENT turns PAPER into ACCENT and INK into pen 3, which makes the bar.
PAPER           equ $00
INK             equ $F0
ACCENT          equ $0F
BLEND           equ $A5         ; the two by turns

; In a string, which ends with 0, these choose the pen.
IN_INK          equ 1
IN_ACCENT       equ 2
IN_BLEND        equ 3

; The glyphs of signs.ts
RISING          equ 128
FALLING         equ 129
ARROW_UP        equ 130
ARROW_DOWN      equ 131
ARROW_LEFT      equ 132
ARROW_RIGHT     equ 133
KEYBOARD        equ 134

; Load HL with the place at x, y.
AT macro x,y
        ld hl,SCREEN+(y mod 8)*$800+(y/8)*SCREEN_WIDTH+x
        endm

; Move down one line of pixels.
; In:    HL = a place
; Changes: AF
line_down:
        ld a,h
        add a,8
        ld h,a
        ret p
        ld a,l                  ; past the last line of a character row
        add a,SCREEN_WIDTH
        ld l,a
        ld a,h
        adc a,high -BANK_SIZE
        ld h,a
        ret

; Move down B lines.
; Changes: AF, B, HL
lines_down:
        call line_down
        djnz lines_down
        ret

; Fill whole lines.
; In:    HL = a place at the left edge, B = how many, C = the pixels
; Out:   HL = the line below.  Changes: AF, B
fill_lines:
        push hl
        ld a,SCREEN_WIDTH/2
fill_pair:
        ld (hl),c
        inc l
        ld (hl),c
        inc hl
        dec a
        jr nz,fill_pair
        pop hl
        call line_down
        djnz fill_lines
        ret

; Put the bar on whole lines, or take it off.
; In:    HL = a place at the left edge, B = how many
; Changes: AF, BC, HL
flip_lines:
        push hl
        ld c,SCREEN_WIDTH
flip_byte:
        ld a,(hl)
        xor ACCENT
        ld (hl),a
        inc hl
        dec c
        jr nz,flip_byte
        pop hl
        call line_down
        djnz flip_lines
        ret

; Draw text.
; In:    DE = the text, B = its length, HL = the place, C = the pen's pixels
; Out:   DE and HL just past it.  Changes: AF, B
draw_text:
        ld a,(de)
        inc de
        call draw_character
        inc hl
        inc hl
        djnz draw_text
        ret

; Draw a string.
; In:    DE = the string, HL = the place, C = the pen's pixels until it chooses a pen
; Out:   DE and HL just past it.  Changes: AF, C
draw_string:
        ld a,(de)
        inc de
        cp IN_BLEND+1
        jr c,string_control
        call draw_character
        inc hl
        inc hl
        jr draw_string
string_control:
        dec a
        ret m
        ld c,INK
        jr z,draw_string
        ld c,ACCENT
        dec a
        jr z,draw_string
        ld c,BLEND
        jr draw_string

; Move DE past a string.
; Changes: AF
skip_string:
        ld a,(de)
        inc de
        or a
        jr nz,skip_string
        ret

; Draw one character on clear paper, each of its lines `stretch` times.
; In:    A = the character, HL = the place, at an even x; C = the pen's pixels
; Keeps: BC, DE, HL.  Changes: AF
draw_character:
        sub ' '
        ret z
        push bc
        push de
        push hl
        ex de,hl
        ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        add hl,hl
        cp FIRST_LETTER-' '
        ld a,c
        ld bc,font
        jr c,draw_glyph
        ld bc,letters-8*(FIRST_LETTER-' ')
draw_glyph:
        add hl,bc
        ex de,hl
        ld c,a
        ld b,8
draw_glyph_row:
        push bc
        ld a,(stretch)
draw_glyph_line:
        push af
        ld a,(de)               ; pixels take a bit from each half of the byte, so each nibble is doubled
        and $F0
        call draw_nibble
        inc l
        ld a,(de)
        and $0F
        call draw_nibble
        dec l
        call line_down
        pop af
        dec a
        jr nz,draw_glyph_line
        inc de
        pop bc
        djnz draw_glyph_row
        pop hl
        pop de
        pop bc
        ret

; In:    A = four pixels in either half, HL = the place, C = the pen's pixels
; Changes: AF, B
draw_nibble:
        ld b,a
        rrca
        rrca
        rrca
        rrca
        or b
        and c
        ld (hl),a
        ret

; Draw a number from right to left.
; In:    DE = the number, HL = the place of its last digit, C = the pen's pixels
; Out:   HL = the place before its first digit.  Changes: AF, B, DE
draw_number:
        xor a
        ld b,16
divide_by_ten:
        sla e
        rl d
        rla
        cp 10
        jr c,divide_next
        sub 10
        inc e
divide_next:
        djnz divide_by_ten
        add a,'0'
        call draw_leftwards
        ld a,d
        or e
        jr nz,draw_number
        ret

; As draw_character, and move HL one character to the left.
draw_leftwards:
        call draw_character
        dec hl
        dec hl
        ret
