; Bank switching on the board that the code is built for: The!Cart with THECART=1, else J(atari)Cart and MaxFlash.
; Switching the cartridge on or off changes TRIG3, so it needs I or CRITIC set until GINTLK is right again.
.ifndef BOARD_INC
BOARD_INC = 1

.include "atari/hardware.inc"
.include "atari/os.inc"

WINDOW = $A000
WINDOW_END = $C000

; What the menu gives a starter, which it has copied to STARTER.
STARTER = $2000
entry_data = $80                ; the address of the entry's data in the window
entry_bank = $82                ; and its bank

.ifdef THECART
BOARD_BANK_LOW = $D5A0
BOARD_BANK_HIGH = $D5A1
BOARD_ENABLE = $D5A2
.else
BOARD_OFF_128K = $D510          ; only the 128K MaxFlash goes off here; on the others it is bank 16
BOARD_OFF = $D580
.endif

; Show the bank whose number is the word at `bank` (J(atari)Cart reads only the low byte).
; Keeps: A, X, carry.  Changes: Y
.macro select_bank bank
.ifdef THECART
        ldy bank
        sty BOARD_BANK_LOW
        ldy bank+1
        sty BOARD_BANK_HIGH
        ldy #1                  ; the old logic does not switch on at a bank write
        sty BOARD_ENABLE
.else
        ldy bank
        sta CCTL,y              ; only the address counts, so A may hold anything
.endif
.endmacro

; The same for code in RAM, smaller: the bank number lives in operands, which get the names `low` and `high`.
; J(atari)Cart has no `high`.
; Keeps: A, X, carry.  Changes: Y
.macro select_patched_bank low, high
.ifdef THECART
low = *+1
        ldy #0
        sty BOARD_BANK_LOW
high = *+1
        ldy #0
        sty BOARD_BANK_HIGH
        ldy #1
        sty BOARD_ENABLE
.else
low = *+1
        sta CCTL
.endif
.endmacro

; Add one to a bank number.
; Keeps: A, X, Y, carry
.macro next_bank low, high
        .local same_high
        inc low
.ifdef THECART
        bne same_high
        inc high
same_high:
.endif
.endmacro

; Uncover the RAM at WINDOW.
; Keeps: A, X, carry.  Changes: Y
.macro cartridge_off
.ifdef THECART
        ldy #0
        sty BOARD_ENABLE
.else
        sta BOARD_OFF_128K
        sta BOARD_OFF
.endif
.endmacro

; TRIG3 can be slow to follow the cartridge; two scan lines are enough.
; Keeps: everything
.macro settle_trig3
        sta WSYNC
        sta WSYNC
.endmacro

.endif
