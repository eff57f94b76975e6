; What a machine-code game needs of BASIC: the interrupt handler, the keyboard, the beeper and a few helpers, each
; behind the address that programs call. TypeScript adds the font, and the $FF bytes that IM 2 takes for a table.
; build: zx-stand-in

        include "zx/hardware.inc"

; System variables.
HELD_KEY        equ $5C04       ; the main code of the key that is down, or NO_KEY
REPEAT_IN       equ $5C06
LAST_K          equ $5C08
REPDEL          equ $5C09
REPPER          equ $5C0A
FLAGS           equ $5C3B
BORDCR          equ $5C48
FLAGS2          equ $5C6A
FRAMES          equ $5C78
NEW_KEY_BIT     equ 5           ; in FLAGS
CAPS_LOCK_BIT   equ 3           ; in FLAGS2

; A key's number is CAPS_SHIFT, less its half-row, less eight times its bit.
CAPS_SHIFT      equ $27
SYMBOL_SHIFT    equ $18
NO_KEY          equ $FF

; Lead an address that programs call to our routine.
ENTRY   macro address,routine
        org address
        jp routine
        endm

; The $FF table sends an IM 2 interrupt to $FFFF, where games put a JR. This DI is its distance, and leads to $FFF4.
        org 0
        di
        jp needs_basic

restart defl 8
        rept 6
        ENTRY restart,needs_basic
restart defl restart+8
        endm

; A snapshot can be taken anywhere in the handler, so at each address the stack is as deep as programs expect.
        org $0038
        push af
        push hl
        ds $0048-$
        push bc
        push de
        call tick
        pop de
        pop bc
        pop hl
        pop af
        ei
        ret

        org $0066
        retn
        org $006F
        jp (hl)
        org $007C
        ret

        org $0205
main_codes:
        db "BHY65TGVNJU74RFCMKI83EDX",14,"LO92WSZ ",13,"P01QA"

; A snapshot taken during a scan starts it again, and one taken while a key is handled drops that key.
        ENTRY $028E,key_scan
        ds $02B8-$
        jp key_scan
        ENTRY $02BF,keyboard
        ds $031E-$,$C9          ; RET
        ENTRY $031E,key_test
        ENTRY $0333,key_decode
        ENTRY $03B5,beeper
        org $162C
        jp (hl)
        ENTRY $22AA,plot_address
        ENTRY $22B0,pixel_address

; Code that USR has called returns here. Its picture stays.
        org $2D2B
        jr $

; Only BASIC's calculator has code here, which no program enters directly.
        org $3300

; The first and last address of each stretch that a program may enter or read. TypeScript watches all the others.
        public provided,routines
provided:
        dw $0000,$0000, $0038,$0052, $006F,$006F, $007C,$007C, $0205,$022B, $028E,$02B8, $02BF,$02BF, $02C2,$031E
        dw $0333,$0333, $03B5,$03B5, $162C,$162C, $22AA,$22AA, $22B0,$22B0, $38FF,$3FFF
routines:

; The program wants more of BASIC than there is, or the machine was reset. Stop, with a red border.
needs_basic:
        di
        ld a,2
        out (ULA),a
        halt

; Count a frame, and handle the keyboard.
; Changes: AF, BC, DE, HL
tick:   ld hl,FRAMES
        inc (hl)
        jr nz,keyboard
        inc hl
        inc (hl)
        jr nz,keyboard
        inc hl
        inc (hl)
        ; falls through

; Put a key that is new, or due to repeat, into LAST_K.
; Changes: AF, BC, DE, HL
keyboard:
        call key_scan
        ret nz
        call key_test
        ld hl,HELD_KEY
        jr c,keyboard_down
        ld (hl),NO_KEY
        ret
keyboard_down:
        ld e,a
        cp (hl)
        ld (hl),a
        ld hl,REPEAT_IN
        ld a,(REPDEL)
        jr nz,keyboard_report
        dec (hl)
        ret nz
        ld a,(REPPER)
keyboard_report:
        ld (hl),a
        call key_decode
        ld (LAST_K),a
        ld hl,FLAGS
        set NEW_KEY_BIT,(hl)
        ret

; Out:   E = the number of the key that is down, D = that of a shift held with it; NO_KEY for none.
;        Zero flag clear if more keys are down than that.
; Changes: AF, BC, HL
key_scan:
        ld de,NO_KEY*$101
        ld bc,ROW_CAPS_V*$100+CAPS_SHIFT
key_scan_row:
        ld a,b
        in a,(ULA)
        cpl
        and $1F
        ld h,a
        ld l,c
        jr z,key_scan_next_row
key_scan_bit:
        srl h
        jr nc,key_scan_next_bit
        inc d
        ret nz                  ; a third key
        ld d,e
        ld e,l
key_scan_next_bit:
        ld a,l
        sub 8
        ld l,a
        jr nc,key_scan_bit
key_scan_next_row:
        dec c
        rlc b
        jr c,key_scan_row
        ld a,d                  ; of two keys, D is the one found first
        cp NO_KEY
        ret z
        cp CAPS_SHIFT
        ret z
        cp SYMBOL_SHIFT
        ret z
        ld d,e
        ld e,a
        ld a,SYMBOL_SHIFT
        cp d
        ret

; In:    D and E from key_scan
; Out:   carry, and A = the key's main code, unless it is none or a shift alone; B = the shift; D = 0
; Changes: F, HL
key_test:
        ld b,d
        ld d,0
        ld a,e
        cp SYMBOL_SHIFT
        jr nz,key_test_range
        ld a,b
        cp NO_KEY
        ret z
key_test_range:
        ld a,e
        cp CAPS_SHIFT
        ret nc
        ld hl,main_codes
        add hl,de
        ld a,(hl)
        scf
        ret

; In:    E = a main code, B = the shift
; Out:   A = the character, as BASIC gives it in the middle of a line
; Changes: F, DE, HL
key_decode:
        ld a,e
        cp "0"
        ret c
        ld d,0
        ld a,b
        ld hl,symbols-"0"
        cp SYMBOL_SHIFT
        jr z,key_decode_table
        ld hl,editing_codes-"0"
        cp CAPS_SHIFT
        ld a,e
        jr nz,key_decode_plain
        cp "A"
        ret nc
key_decode_table:
        add hl,de
        ld a,(hl)
        ret
key_decode_plain:
        ld hl,FLAGS2
        bit CAPS_LOCK_BIT,(hl)
        ret nz
        or "a"-"A"              ; digits have this bit already
        ret

; For 0 to 9 with CAPS SHIFT.
editing_codes:
        db 12,7,6,4,5,8,10,11,9,15
; For 0 to Z with SYMBOL SHIFT. Codes from 128 up are keywords.
symbols:
        db "_!@#$%&'()"
        ds "A"-"9"-1
        db 226,"*?",205,200,204,203,"^",172,"-+=.,;",34,199,"<",195,">",197,"/",201,96,198,":"

; Sound a note.
; In:    DE = the waves, less one; HL = the pitch: half a wave lasts 4 * HL + 118 T-states
; Out:   interrupts on
; Changes: AF, BC, DE, HL
beeper: di
        rept 3
        srl h
        rr l
        endm
        inc hl
        inc de
beeper_wave:
        ld a,$18                ; speaker on
        call beeper_half
        ld a,$08
        call beeper_half
        dec de
        ld a,d
        or e
        jr nz,beeper_wave
        ei
        ret
beeper_half:
        ld b,a
        ld a,(BORDCR)
        rrca
        rrca
        rrca
        and 7
        or b
        out (ULA),a
        ld b,h
        ld c,l
beeper_wait:                    ; 32 T-states a round
        dec bc
        ld a,b
        or c
        nop
        nop
        jp nz,beeper_wait
        ret

; In:    C = x, B = y as PLOT counts it, upwards
; Out:   as pixel_address
plot_address:
        ld a,175
        sub b
        ; falls through

; In:    C = x, A = y from the top
; Out:   HL = the pixel's byte, A = its place there from the left, B = y from the top
; Changes: F
pixel_address:
        ld b,a
        and $C0                 ; the third
        rrca
        rrca
        rrca
        ld h,a
        ld a,b
        and 7                   ; the line in its row
        or h
        or high SCREEN
        ld h,a
        ld a,b
        and $38                 ; the row in its third
        add a,a
        add a,a
        ld l,a
        ld a,c
        and $F8
        rrca
        rrca
        rrca
        or l
        ld l,a
        ld a,c
        and 7
        ret
