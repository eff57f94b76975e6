; A program that does nothing but obey SELECT. docs/atari-cart.md shows the part from `init` on.
; build: rescue-jataricart.bin origin=$BF00
; build: rescue-thecart.bin origin=$BF00 THECART=1
.include "atari/hardware.inc"
.include "atari/os.inc"

start:  jmp start

init:   lda CONSOL
        and #$02                ; SELECT
        bne @stay
        ldx #rescue_end - rescue - 1
@copy:  lda rescue,x            ; the cartridge cannot switch itself off from ROM
        sta $0600,x
        dex
        bpl @copy
        jmp $0600
@stay:  rts

rescue: sei
        lda #0
.ifdef THECART
        sta $D5A6               ; mode "off"; do not lock
.else
        sta $D580
.endif
        jmp COLDSV
rescue_end:

        .res $FA - (* - start), $FF
        .word start
        .byte 0, $04
        .word init
