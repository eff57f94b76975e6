; Talking to the ZX Dandanator Mini. Its controller counts the writes below $4000: a number is so many writes in a row,
; 256 for zero, and a silence ends it. These timings suit every version of its firmware, also from contended RAM.
; The controller sees neither address nor data. They are chosen for ZEsarUX, which looks at nothing else.

CONFIRM_AT      equ 0
COMMAND_AT      equ 1           ; a command's two parameters go to the next two addresses

; Commands 1 to 32 show a page. The cartridge's authors call page n "slot n+1".
OWN_ROM_SLOT    equ 33
RESET_HERE      equ 39
QUICK_CHANGE    equ 40          ; slot, and one of the three modes
SET_START       equ 41
LEFT_BUTTON     equ 42
RIGHT_BUTTON    equ 43
SET_LOCK        equ 46

MODE_OPEN       equ 0
MODE_LOCKED     equ 4
MODE_DISABLED   equ 8
UNLOCK          equ 16

; Over 582 T-states from the last write: enough to end a number, and for any command but SET_START to be carried out.
; Changes: B
PAUSE   macro
        ld b,45
        djnz $
        endm

; Send the number in A, and pause.
; Changes: B
NUMBER  macro address
        local pulse
        ld b,a
pulse:  ld (address),a
        nop                     ; writes must be at least 28 T-states apart
        djnz pulse
        PAUSE
        endm

; Send a command with two parameters, all but the confirming write. That must follow within 1,200 T-states.
; In:    C = the command, D and E = its parameters
; Changes: F, BC, D, HL
COMMAND macro
        local next_number,pulse
        ld hl,COMMAND_AT
next_number:
        ld b,c
pulse:  ld (hl),c
        nop
        nop
        nop
        djnz pulse
        PAUSE
        ld c,d
        ld d,e
        inc l
        bit 2,l
        jr z,next_number
        endm
