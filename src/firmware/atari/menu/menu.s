; The boot code and the menu, for The!Cart and for J(atari)Cart and MaxFlash.
; The binary has three parts, which packers/atari/firmware.ts puts in their places:
;   boot      in bank 0 at BOOT_START: the rescue key, then the resident part that reads the directory and starts entries
;   trailer   at the end of every bank that can be showing at power-on or RESET
;   menu      anywhere; it is copied to RAM as starter 0, and left out where there is only one entry
; The menu ends with three parts that few carts use: needs, letters and picture. It is cut off after the last in use.
; build: atari-menu-thecart config=menu.cfg THECART=1
; build: atari-menu-jataricart config=menu.cfg

.include "atari/board.inc"
.include "directory.inc"

.ifdef THECART
BOOT_START = $BD00              ; the official menu leaves $B468-$BFDF free, so the two can share bank 0
TRAILER_START = $BFC0
BOARD_MODE = $D5A6
BOARD_EEPROM = $D5A8
BOARD_LOCK = $D5AF
.else
BOOT_START = WINDOW
TRAILER_START = $BFF4
.endif
.export BOOT_START, TRAILER_START, STARTER

.macro copy_word from, to
        lda from
        sta to
        lda from+1
        sta to+1
.endmacro

.macro set_word to, value
        lda #<(value)
        sta to
        lda #>(value)
        sta to+1
.endmacro

.macro increment_word word
        inc word
        bne :+
        inc word+1
:
.endmacro

; A routine that does nothing, until the packer makes its first byte a JMP.
.macro hook name, routine
        .export name
name:   rts
        .word routine
.endmacro

; Sets the carry if `left` >= `right`.
.macro compare_words left, right
        lda left
        cmp right
        lda left+1
        sbc right+1
.endmacro

.include "boot.inc"
.include "resident.inc"
.include "variables.inc"
.include "main.inc"
.include "input.inc"
.include "filter.inc"
.include "seek.inc"
.include "display.inc"
.include "list.inc"
.include "status.inc"
.include "tabs.inc"
.ifdef THECART
.include "eeprom.inc"
.endif
.include "needs.inc"
.include "letters.inc"
.include "picture.inc"
