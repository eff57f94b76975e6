; The CPC's ports, as values for B in OUT (C),r, and the Dandanator's commands.

GATE_ARRAY      equ $7F
CRTC_SELECT     equ $BC
CRTC_WRITE      equ $BD
ROM_SELECT      equ $DF
PPI_A           equ $F4         ; the PSG's data
PPI_B           equ $F5         ; bit 0 is the frame sync
PPI_C           equ $F6         ; the PSG's function, and the keyboard row
PPI_CONTROL     equ $F7

; Bytes for the gate array
BORDER          equ 16
SET_COLOR       equ $40
BLACK           equ 20
RMR             equ $80         ; plus the screen mode and these:
LOWER_OFF       equ $04
UPPER_OFF       equ $08
RAM_CONFIG      equ $C0         ; plus 4 to 7: that block at $4000

CARTRIDGE_ROM   equ $80         ; plus a bank, for ROM_SELECT
DISC_ROM        equ 7
BASIC_BANK      equ 1           ; of a CPR
AMSDOS_BANK     equ 3

PPI_A_OUT       equ $82
PPI_A_IN        equ $92
PSG_READ        equ $40
PSG_WRITE       equ $80
PSG_SELECT      equ $C0
PSG_MIXER       equ 7
PSG_KEYBOARD    equ 14

WINDOW          equ $C000       ; the one place where both cartridges can show any bank
BANK_SIZE       equ $4000

; A Dandanator command is the byte that this instruction writes after two more $FD prefixes. It also lands at (IY).
; B sets zone 0, C sets zone 1, and A the mapping or the settings.
COMMAND macro register
        db $FD,$FD
        ld (iy+0),register
        endm

ZONE_OFF        equ $20
MAP_ZONE_1_HIGH equ $8A         ; zone 0 stays on at 0; zone 1 moves to $C000, and is off until it gets a slot
FOLLOW_SLOT     equ 31          ; FollowRomEn takes the OS from here
SETTINGS        equ $04+8*(FOLLOW_SLOT-28)      ; and the serial line idle, the flash protected
BASIC_SLOT      equ FOLLOW_SLOT-1
AMSDOS_SLOT     equ BASIC_SLOT-1
MAP_AS_FIRMWARE equ $88         ; zone 0 at 0 and zone 1 at $C000, both on
MAP_BOTH_HIGH   equ $8C         ; zone 0 at $8000 instead
