; An I/O module for xBIOS that takes the place of the one with its own serial code, and calls the stub instead.
; A program under xBIOS may use all of the OS's memory, so whatever the stub and the server change is put back.
; The builder points each instruction with a name at one of xBIOS's variables, or makes it load a constant.
; xBIOS moves itself by reading its code as instructions, so there is no data here.
; build: atari-xbios origin=$2000
.include "atari/hardware.inc"
.include "atari/os.inc"

SAVED = 13                      ; bytes in each of three stretches
ZERO_PAGE = NOCKSM + 1 - SAVED
PAGE_2 = ERRFLG + 1 - SAVED

; They go to what is left of the old module, for the stack may have no room. The builder adds that address to these.
.macro to_scratch instruction, stretch
.ident(.sprintf("scratch_%s_%d", .string(instruction), stretch)) = *+1
        instruction a:stretch * SAVED,x
.export .ident(.sprintf("scratch_%s_%d", .string(instruction), stretch))
.endmacro

; In:    X = the command; the sector and the buffer are in xBIOS's variables
; Out:   carry set after an error; IRQs allowed
        sei
        txa
        tay
        ldx #SAVED - 1
save:   lda ZERO_PAGE,x
        to_scratch sta, 0
        lda PAGE_2,x
        to_scratch sta, 1
        lda DDEVIC,x
        to_scratch sta, 2
        dex
        bpl save
        lda CRITIC
        pha
        sty DCOMND
        lda #1
        sta DUNIT
.macro fill_in name, field
name:   lda $FFFF
        sta field
.export name
.endmacro
        fill_in device, DDEVIC
        fill_in buffer_low, DBUFLO
        fill_in buffer_high, DBUFHI
        fill_in length, DBYTLO  ; 0 = 256; the server reads only this byte
        fill_in sector_low, DAUX1
        fill_in sector_high, DAUX2
call:   jsr SIOV
        pla
        sta CRITIC
        ldx #SAVED - 1
restore:
        to_scratch lda, 0
        sta ZERO_PAGE,x
        to_scratch lda, 1
        sta PAGE_2,x
        to_scratch lda, 2
        sta DDEVIC,x
        dex
        bpl restore
        fill_in interrupts, IRQEN
        cpy #$80
        cli
        rts

start = $2000
.export start: absolute, call
.assert * - start <= $70, error, "xBIOS stores into the old module's code from here on"
