; Gives a running program the next block of its tape, from a Dandanator's flash. The program owns all the RAM, so this
; code lies at the start of every page of levels, and goes on at the same address when the page changes.
; build: zx-level-server

        include "zx/hardware.inc"
        include "zx/levels.inc"

        public next_slot,basic_slot,tables

ZX0_SOURCE macro
        bit 6,h                 ; on from $4000
        call nz,turn_page
        endm
ZX0_LIMITED equ 1

        org 0
        dw tables

; In:    the first page of levels shows; the registers as the bridge got them
serve:  ld a,ixh                ; a block that would cover our stack sends that to the screen's last pixels
        cp high ATTRIBUTES
        jr c,serve_on_stack
        ld hl,-1
        add hl,sp
        ld b,ixh
        ld c,ixl
        or a
        sbc hl,bc
        jr c,serve_on_stack
        ld bc,SERVER_STACK-1
        sbc hl,bc
        jr c,serve_on_screen
        sbc hl,de
        jr nc,serve_on_stack
serve_on_screen:
        ld hl,0
        add hl,sp
        ld sp,ATTRIBUTES
        jr serve_request
serve_on_stack:
        ld hl,0
        add hl,sp
serve_request:
        push hl
        push iy
        ex af,af'
        ld c,a
        ex af,af'
        call take_position
        call find_block
        push af
        call keep_position
        pop af
        sbc a,a
        cpl
        ld c,a
        push bc
        ex af,af'
        rl b                    ; bit 0: it loads
        cp (iy+B_FLAG)
        jr nz,serve_done
        rr b
        jr nc,serve_without
        ld a,ixh
        cp high SCREEN
        jr nc,serve_load
serve_without:                  ; it only verifies, or loads into ROM to pass over a block
        add ix,de
        ld de,0
        jr serve_done

serve_load:
        push ix                 ; stop at the top of RAM: a write to ROM would be a command
        pop hl
        add hl,de
        jr nc,serve_limit
        ex de,hl
        or a
        sbc hl,de
        ex de,hl
serve_limit:
        ld l,(iy+B_ADDRESS)
        ld h,(iy+B_ADDRESS+1)
        push hl
        ld h,(iy+B_PAGE)
        inc h
        ld l,MODE_OPEN
        call show_slot
        pop hl
        call invert_de
        push de
        pop iy
        push ix
        pop de
        call zx0_unpack
        push de
        pop ix
        push iy
        pop de
        call invert_de

serve_done:
        ld a,ROW_SPACE_B        ; BASIC takes a SPACE that is still down for BREAK
        in a,(ULA)
        rra
        jr nc,serve_done
        pop bc
        pop iy
        pop hl
        ld sp,hl
        ld hl,SERVED
        push hl
basic_slot equ $+2
        ld hl,MODE_LOCKED
        ; falls through

; Show a page, and return on it.
; In:    H = its slot, L = the mode
; Changes: AF, B
show_slot:
        ld a,QUICK_CHANGE
        NUMBER COMMAND_AT
        ld a,h
        NUMBER COMMAND_AT+1
        ld a,l
        NUMBER COMMAND_AT+2
        RETURN_ON_NEW_PAGE

; Out:   HL = the first byte of data in the next page, which shows
; Changes: AF
turn_page:
        push bc
next_slot equ $+2
        ld hl,MODE_OPEN
        call show_slot
        ld hl,tables
        pop bc
        ret

; Changes: A
invert_de:
        ld a,d
        cpl
        ld d,a
        ld a,e
        cpl
        ld e,a
        ret

; Take the tape's position out of RAM, and leave the zeros that were there.
; Out:   A = the position, or 0 if none is found
; Keeps: C, DE, IX
take_position:
        ld iy,tables+T_PLACES
        ld b,PLACES
take_position_try:
        call take_place
        jr z,take_position_next
        ld a,(hl)
        inc hl
        xor (hl)
        dec hl
        cp POSITION_CHECK
        jr nz,take_position_next
        ld a,(tables+T_BLOCKS)
        dec a
        cp (hl)
        jr c,take_position_next
        ld a,(hl)
        ld (hl),0
        inc hl
        ld (hl),0
        ret
take_position_next:
        djnz take_position_try
        xor a
        ret

; Put the position after a block into the first place that holds zeros, and that the request leaves alone.
; In:    L = the block; IX and DE = the request
; Keeps: DE, IX, IY
keep_position:
        call next_number
        ld c,l
        push iy
        ld iy,tables+T_PLACES
        ld b,PLACES
keep_position_try:
        call take_place
        jr z,keep_position_next
        ld a,(hl)
        inc hl
        or (hl)
        jr nz,keep_position_next
        push hl
        ld a,l
        sub ixl
        ld l,a
        ld a,h
        sbc a,ixh
        ld h,a
        scf
        sbc hl,de
        pop hl
        jr c,keep_position_next
        ld a,c
        xor POSITION_CHECK
        ld (hl),a
        dec hl
        ld (hl),c
        ld b,1
keep_position_next:
        djnz keep_position_try
        pop iy
        ret

; Out:   HL = the word at IY, and Z if that is no place; IY = the next word
take_place:
        ld l,(iy+0)
        ld h,(iy+1)
        inc iy
        inc iy
        ld a,h
        or a
        ret

; Wind on, and round from the end to the start, to the first block that is just what the program asks for. Failing
; that, to the first with its flag; failing that, stay.
; In:    A = the position, C = the flag, DE = the length
; Out:   IY = the block's row, L = its number; carry if it is just right
; Keeps: DE, IX
find_block:
        ld iy,tables+T_ROWS
        ld l,0
        ld b,a
        or a
        jr z,find_block_from
find_block_wind:
        call next_block
        djnz find_block_wind
find_block_from:
        ld a,(tables+T_BLOCKS)
        ld h,a
        ld b,a
find_block_exact:
        ld a,(iy+B_FLAG)
        cp c
        jr nz,find_block_other
        ld a,(iy+B_LENGTH)
        cp e
        jr nz,find_block_other
        ld a,(iy+B_LENGTH+1)
        cp d
        scf
        ret z
find_block_other:
        call next_block
        djnz find_block_exact
        ld b,h
find_block_flag:
        ld a,(iy+B_FLAG)
        cp c
        ret z
        call next_block
        djnz find_block_flag
        or a
        ret

; In:    IY = a row, L = its number
; Out:   the next, or the first after the last
; Changes: AF
next_block:
        push de
        ld de,B_SIZE
        add iy,de
        pop de
        call next_number
        ret nz
        ld iy,tables+T_ROWS
        ret

; Out:   L = the next block's number; Z if that is the first again
next_number:
        inc l
        ld a,(tables+T_BLOCKS)
        cp l
        ret nz
        ld l,0
        ret

; The unpacker comes here with a run that is longer than what the program still wants.
; In:    BC = its length, IY = by how much, less one
zx0_last_literals:
        call shorten_run
        ret z
zx0_last_literal:
        ZX0_SOURCE
        ldi
        jp pe,zx0_last_literal
        ret
zx0_last_match:
        call shorten_run
        ret z
        push ix
        pop hl
        add hl,de
        ldir
        ret

; Out:   BC = what is still wanted, and Z if that is nothing; IY says that no more is
shorten_run:
        ld a,c
        scf
        sbc a,iyl
        ld c,a
        ld a,b
        sbc a,iyh
        ld b,a
        ld iy,$FFFF
        or c
        ret

        include "z80/zx0.inc"

; On the other pages, data start here.
tables:

        if serve != SERVE
        .error SERVE is wrong
        endif
