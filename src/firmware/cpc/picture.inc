; The owner's picture at the head of the menu. It has a mode and colours of its own: an interrupt sets them in the
; frame sync, and another gives the text its own back in the blank lines below the picture.

UNPACKED        equ $1000
BLANK_LINES     equ 6
; The third interrupt of a frame comes at line 34. The wait counts steps of four microseconds, sixteen to a line.
SPLIT_INTERRUPT equ 2
SPLIT_WAIT      equ (PICTURE_HEIGHT+1-34)*16

; Draw it, move the list down, and start the interrupts.
; In:    A = its bank
; Changes: AF, AF', BC, DE, HL, IX, data_bank
show_picture:
        ld (data_bank),a
        ld hl,split_image
        ld de,SPLIT
        ld bc,SPLIT_SIZE
        ldir
        ld hl,WINDOW+HEADER_PENS+1
        ld de,text_look+1
        ld c,3
        ldir
        ld hl,(WINDOW+HEADER_PICTURE)
        ld de,picture_look
        ld b,PICTURE_STREAM
        call copy_far
        di
        ld de,UNPACKED
        call unpack_far

        ld hl,picture_look+15
        ld bc,GATE_ARRAY*256+15
picture_pen:
        out (c),c
        ld a,(hl)
        or SET_COLOR
        out (c),a
        dec hl
        dec c
        jr nz,picture_pen
        ld a,$C3                ; JP
        ld (INTERRUPT),a
        ld hl,SPLIT
        ld (INTERRUPT+1),hl
        ei

        ld de,UNPACKED
        AT 0,0
        ld b,PICTURE_HEIGHT
picture_line:
        push bc
        push hl
        ex de,hl
        ld bc,SCREEN_WIDTH
        ldir
        ex de,hl
        pop hl
        pop bc
        call line_down
        djnz picture_line
        ld b,BLANK_LINES
        call lines_down
        ld (heading_place),hl
        ld hl,ROWS_BY_PICTURE
        ld (rows),hl
        ret

; The interrupt handler. It is copied to RAM, since any bank may be in the window.
SPLIT           equ $0100
split_image:
        push af
        push bc
        push hl
        ld hl,interrupts_seen
        inc (hl)
        ld b,PPI_B
        in a,(c)
        rra
        jr nc,split_in_frame
        ld (hl),0
        ld hl,picture_look
        jr split_set
split_in_frame:
        ld a,(hl)
        cp SPLIT_INTERRUPT
        jr nz,split_done
        rept 2
        ld b,SPLIT_WAIT/2
        djnz $
        endm
        ld hl,text_look
split_set:
        ld bc,GATE_ARRAY*256+1
        ld a,(hl)
        or RMR+LOWER_OFF
        out (c),a
split_pen:
        inc hl
        out (c),c
        ld a,(hl)
        or SET_COLOR
        out (c),a
        inc c
        bit 2,c
        jr z,split_pen
split_done:
        pop hl
        pop bc
        pop af
        ei
        ret
; Each look is a mode, and the colours from pen 1 on.
text_look       equ SPLIT+$-split_image
        db 1
SPLIT_SIZE      equ $-split_image
interrupts_seen equ text_look+4
picture_look    equ text_look+5
