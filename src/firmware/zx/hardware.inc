; The Spectrum and its cartridges, as far as our code needs them.

        include "zx/dandanator.inc"

; A snapshot's data end here in each page, on either cartridge.
PAGING          equ $3FFC       ; Kartusho: an access here shifts in 0; +1 shifts in 1; +2 and +3 do the same and lock
PAGE_BITS       equ 5

SCREEN          equ $4000
ATTRIBUTES      equ $5800
SCREEN_END      equ $5B00
COLUMNS         equ 32
TOP_BANK        equ $C000

ULA             equ $FE         ; out: border and speaker; in: the half-rows whose address line is low
KEMPSTON        equ $1F
MEMORY_PORT     equ $7FFD
PLUS3_PORT      equ $1FFD       ; a 128 or +2 takes it for MEMORY_PORT, so write this one first
ROM_48_BASIC    equ $10         ; in MEMORY_PORT. A +2A or +3 also needs bit 2 of its own port
AY_SELECT       equ $FFFD
AY_DATA         equ $BFFD

; The address line of each half-row of the keyboard, named by its outer and inner key.
ROW_CAPS_V      equ $FE
ROW_A_G         equ $FD
ROW_Q_T         equ $FB
ROW_1_5         equ $F7
ROW_0_6         equ $EF
ROW_P_Y         equ $DF
ROW_ENTER_H     equ $BF
ROW_SPACE_B     equ $7F
