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

; In:    X = the command; the sector and the buffer are in xBIOS's variables
; Out:   carry set after an error; IRQs allowed
        sei
        txa
        tay
        ldx #SAVED - 1
save:   lda ZERO_PAGE,x
        pha
        lda PAGE_2,x
        pha
        lda DDEVIC,x
        pha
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
        ldx #<-SAVED
restore:
        pla
        sta DDEVIC + SAVED - $100,x
        pla
        sta PAGE_2 + SAVED - $100,x
        pla
        sta <(ZERO_PAGE + SAVED),x
        inx
        bne restore
        fill_in interrupts, IRQEN
        cpy #$80
        cli
        rts

start = $2000
.export start: absolute, call
