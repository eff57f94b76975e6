; Power-on and RESET, in the order of the XL OS: cartridges depend on every step.

CART_BOOTS_DISK = $01
CART_STARTS     = $04
SETTLING_PASSES = 140           ; of 1,280 cycles: a tenth of a second

power_marks:
        .byte $5C, $93, $25

; The 6502's reset. The marks in RAM tell the RESET key from power-on.
reset:  sei
        ldx #SETTLING_PASSES
@wait:  dey
        bne @wait
        dex
        bne @wait
        ldx #2
@mark:  lda PUPBT1,x
        cmp power_marks,x
        bne cold_start
        dex
        bpl @mark
        ; falls through

; WARMSV. Turns cold if the cartridge has come, gone or changed, or if COLDST says so.
warm_start:
        sei
        cld
        lda TRIG3
        cmp GINTLK
        bne cold_start
        lsr
        bcc @same
        jsr cartridge_sum
        cmp CARTCK
        bne cold_start
@same:  lda COLDST
        bne cold_start
        lda #$FF
        bne start               ; always

; COLDSV.
cold_start:
        sei
        lda #0
start:  sta WARMST
        cld
        ldx #$FF
        txs
        lda TRIG3
        lsr
        bcc @normal
        lda CART
        bne @normal
        bit CARTFG
        bpl @normal
        jmp (CARTAD)            ; a diagnostic cartridge gets the machine as it is

@normal:
        jsr clear_hardware
        jsr choose_basic
        jsr measure_ram
        lda WARMST
        beq clear_all_ram
        lda #0
        ldx #$7F - $10
@zero:  sta $10,x
        dex
        bpl @zero
        tax
@vars:  sta $0200,x
        sta $03ED - $100,x
        inx
        bne @vars
        jmp set_up

; Zeroes $0008 up to the page in TRAMSZ, the stack included. Unrolled, since every verified entry waits for it.
clear_all_ram:
        tax
.repeat 12, block
        ldy TRAMSZ
        cpy #block * 16 + 1
        bcc :++
:   .repeat 16, page
      .if block + page = 0
        sta a:WARMST,x
      .else
        sta block * $1000 + page * $100,x
      .endif
    .endrepeat
        inx
        bne :-
:
.endrepeat
        store_word DOSVEC, BLKBDV
        dec COLDST
        ; falls through

set_up: jsr set_variables
        jsr cio_init
        jsr sio_init
        jsr disk_init
        jsr interrupts_init
        cli
        lda CONSOL
        and #CONSOL_START
        eor #CONSOL_START
        sta CKEY

        lda #0                  ; from here on, TRAMSZ says whether there is a cartridge
        sta TRAMSZ
        lda RAMSIZ
        cmp #$B0
        bcs @screen
        lda CART
        bne @screen
        inc TRAMSZ
        jsr cartridge_sum
        sta CARTCK
        jsr init_cartridge

@screen:
        jsr open_editor
        lda RTCLOK+2
@show:  cmp RTCLOK+2            ; let a vertical blank bring the screen up
        beq @show

        jsr boot_cassette
        lda TRAMSZ
        beq @disk
        lda CARTFG
        and #CART_BOOTS_DISK
        beq @booted
@disk:  jsr boot_disk
@booted:
        lda #0
        sta COLDST
        lda TRAMSZ
        beq @dos
        lda CARTFG
        and #CART_STARTS
        beq @dos
        clc
        jmp (CARTCS)
@dos:   clc
        jmp (DOSVEC)

init_cartridge:
        jmp (CARTAD)

; Out:   A = the sum of $BFF0-$C0EF, by which a warm start knows its cartridge.  Changes: X
cartridge_sum:
        lda #0
        tax
        clc
@add:   adc $BFF0,x
        inx
        bne @add
        rts

; Zeroes GTIA, POKEY and ANTIC. Makes the PIA's port A an input and port B an output of $FF.
; Changes: A, X
clear_hardware:
        lda #0
        sta NMIEN
        ldx #$1F
@clear: sta HPOSP0,x
        sta AUDF1,x
        sta DMACTL,x
        dex
        bpl @clear
        ldx #$3C                ; the data register first, so that the OS ROM never blinks off
        stx PBCTL
        ldx #$FF
        stx PORTB
        ldx #$38
        stx PACTL
        stx PBCTL
        sta PORTA
        lda #$FF
        sta PORTB
        lda #$3C
        sta PACTL
        sta PBCTL
        rts

; Switches BASIC on, unless OPTION is held at a cold start or BASICF is set at a warm one.
; Changes: A
choose_basic:
        lda WARMST
        beq @cold
        lda BASICF
        beq @on
        rts
@cold:  lda CONSOL
        and #CONSOL_OPTION
        beq @done
@on:    lda #$FF - PORTB_BASIC_OFF
        sta PORTB
@done:  rts

; Out:   TRAMSZ = the first page that is not RAM, at most $C0.  Changes: A, Y, RAMLO
measure_ram:
        store_word RAMLO, $4000
        ldy #0
@probe: lda (RAMLO),y
        eor #$FF
        sta (RAMLO),y
        cmp (RAMLO),y
        bne @done
        eor #$FF
        sta (RAMLO),y
        lda RAMLO+1
        clc
        adc #$10
        sta RAMLO+1
        cmp #$C0
        bne @probe
@done:  lda RAMLO+1
        sta TRAMSZ
        rts

; Gives the OS's variables and vectors their defaults, on zeroed RAM.
; Changes: A, X, Y
set_variables:
        ldx #default_vectors_end - default_vectors - 1
@vector:
        lda default_vectors,x
        sta VDSLST,x
        dex
        bpl @vector
        ldx #default_handlers_end - default_handlers - 1
@handler:
        lda default_handlers,x
        sta HATABS,x
        dex
        bpl @handler
        ldx #2
@mark:  lda power_marks,x
        sta PUPBT1,x
        dex
        bpl @mark
        stx CH
        stx BRKKEY
        lda TRAMSZ
        sta RAMSIZ
        sta RAMTOP
        sta MEMTOP+1
        lda #>$0700
        sta MEMLO+1
        lda PORTB
        and #PORTB_BASIC_OFF
        lsr
        sta BASICF
        lda #1
        sta NGFLAG
        lda #2
        sta LMARGN
        lda #39
        sta RMARGN
        lda #CAPITALS
        sta SHFLOK
        lda #>ICSORG
        sta CHSALT
        store_word KEYDEF, key_table
        store_word BRKKY, break_key
        ldx #48                 ; keys repeat after 0.8 s, ten times a second
        ldy #6
        lda PAL
        and #$0E
        bne @rates
        inc PALNTS
        ldx #40
        dey
@rates: stx KRPDEL
        sty KEYREP
        rts

default_handlers:
        .byte 'P', <PRINTV, >PRINTV
        .byte 'C', <CASETV, >CASETV
        .byte 'E', <EDITRV, >EDITRV
        .byte 'S', <SCRENV, >SCRENV
        .byte 'K', <KEYBDV, >KEYBDV
default_handlers_end:
