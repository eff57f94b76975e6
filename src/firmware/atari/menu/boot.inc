; What runs from bank 0 itself.

.import __RESIDENT_LOAD__, __RESIDENT_RUN__, __RESIDENT_SIZE__
.export BOOT_SIZE

CART_HAS_START = $04
EXPERT_MENU = WINDOW

.segment "BOOT"

; The OS calls this before it opens the screen or boots a disk. SELECT comes first, and needs no other bank:
; it is the only way to reflash a cartridge whose menu is broken.
init:   lda CONSOL
        pha
        ldx #0
@copy:  lda __RESIDENT_LOAD__,x
        sta __RESIDENT_RUN__,x
        lda __RESIDENT_LOAD__+$100,x
        sta __RESIDENT_RUN__+$100,x
        .assert __RESIDENT_SIZE__ <= $200, lderror
        inx
        bne @copy
        pla
        and #CONSOL_SELECT
        bne @stay
        jmp rescue
@stay:
.ifdef THECART
        lda CONSOL
        and #CONSOL_OPTION
        bne @done
        lda header+HEADER_EXPERT_BANKS
        beq @done
        jmp EXPERT_MENU
.endif
@done:  rts

BOOT_SIZE = * - BOOT_START

.segment "TRAILER"
.org TRAILER_START

; Selects bank 0, whichever bank this copy of the trailer lies in.
wake:
.ifdef THECART
; The bank number takes two writes, and between them some other bank shows. So this part runs from RAM.
WAKE_COPY = $0100
        ldx #@end - @code - 1
@copy:  lda @code,x
        sta WAKE_COPY,x
        dex
        bpl @copy
        jmp WAKE_COPY
@code:  lda #0
        sta BOARD_BANK_LOW
        sta BOARD_BANK_HIGH
        jmp init
@end:
        constant TRAILER_CODE_SIZE, * - TRAILER_START
        .res CARTCS - *, $FF
.else
        sta CCTL
        jmp init
.endif
        .assert * = CARTCS, error
        .word start
        .byte 0, CART_HAS_START
        .word wake
.reloc
