; The steps that every starter takes: read the entry's data, make the machine look freshly booted with no cartridge,
; and vanish. Include this among the code, and define starter_end after the starter's last byte.
.include "atari/board.inc"

RAMTOP_PLAIN = $C0
RAMTOP_BASIC = $A0
PORTB_PLAIN = $FF
PORTB_BASIC = $FF - PORTB_BASIC_OFF

NO_BREAK = $FF
LEAST_RAM = $4000               ; that of a 600XL
RAM_STEP = $1000

CLEAR_FROM = $0400
CLEAR_STEP = 4                  ; pages cleared in one pass
; Whole passes, so leave_starter clears from STARTER up to here: nothing that stays may lie in between.
starter_limit = (starter_end + CLEAR_STEP * $100 - 1) & ($10000 - CLEAR_STEP * $100)

; Read the next byte of the entry's data. Only before hand_over.
; In:    entry_data, entry_bank
; Out:   A = the byte; entry_data and entry_bank advanced
; Keeps: X.  Changes: Y
.proc read_entry_byte
        select_bank entry_bank
        ldy #0
        lda (entry_data),y
        inc entry_data
        bne done
        inc entry_data+1
        bit entry_data+1        ; bit 6 first comes on at WINDOW_END
        bvc done
        ldy #>WINDOW
        sty entry_data+1
        next_bank entry_bank, entry_bank+1
done:   rts
.endproc

; Switch the cartridge off, clear $80-$FF and all RAM from $0400 but the starter's, open a new E: screen, and set
; the OS's variables as a booted disk would. The screen shows at the first vertical blank with I clear.
; In:    A = RAMTOP_PLAIN or RAMTOP_BASIC (or a lower RAMTOP; less RAM lowers it too),
;        X = PORTB_PLAIN or PORTB_BASIC
; Out:   I set
; Changes: A, X, Y, entry_data, entry_bank
.proc hand_over
        sei
        cld
        sta RAMTOP
        stx final_portb
        cartridge_off
        lda #PORTB_PLAIN        ; BASIC would cover the RAM that is to be cleared
        sta PORTB
        settle_trig3
        lda TRIG3
        sta GINTLK
        jsr limit_ramtop
        jsr clear_ram
        jsr clear_players_and_sound
final_portb = *+1
        lda #0
        sta PORTB
        and #PORTB_BASIC_OFF
        lsr a
        sta BASICF
        lda #NO_BREAK           ; BREAK may have been pressed in the menu
        sta BRKKEY
        cli
        jsr reopen_editor
        sei
        ldx #settings_end - settings - 3
next:   lda settings,x
        sta store+1
        lda settings+1,x
        sta store+2
        lda settings+2,x
store:  sta $FFFF
        dex
        dex
        dex
        bpl next
        rts

.macro setting address, value
        .word address
        .byte value
.endmacro
settings:
        setting COLDST, 0
        setting WARMST, 0
        setting BOOTQ, 1
        setting DOSINI, <KNOWN_RTS
        setting DOSINI+1, >KNOWN_RTS
        setting DOSVEC, <COLDSV
        setting DOSVEC+1, >COLDSV
        setting CRITIC, 0
        setting ATRACT, 0
        setting CH, $FF
        setting DDEVIC, $31     ; D1:
        setting DUNIT, 1
        setting STATUS, 1
        setting SSKCTL, $13     ; POKEY as disk I/O leaves it
        setting SKCTL, $13
        setting AUDCTL, $28
settings_end:
.endproc

; Lower RAMTOP to where the RAM ends, and set RAMSIZ.
; Changes: A, X, Y, entry_data
.proc limit_ramtop
        ldy #0
        sty entry_data
        ldx #>LEAST_RAM
probe:  stx entry_data+1
        lda (entry_data),y
        eor #$FF
        sta (entry_data),y
        cmp (entry_data),y
        bne found
        txa
        adc #>RAM_STEP - 1      ; the carry is set
        tax
        cpx RAMTOP
        bcc probe
found:  stx RAMTOP
        stx RAMSIZ
        rts
.endproc

; Changes: A, X, Y
.proc clear_ram
        ldy #>CLEAR_FROM
pass:   cpy #>STARTER
        bne :+
        ldy #>starter_limit
:       .repeat ::CLEAR_STEP, page
        sty stores + 3 * page + 2
        iny
        .endrepeat
        lda #0
        tax
stores: .repeat ::CLEAR_STEP
        sta $FF00,x
        .endrepeat
        inx
        bne stores
        cpy #>WINDOW_END
        bne pass
zero_page:
        sta $80,x
        sta $0100,x             ; the half of the stack that is not in use
        inx
        bpl zero_page
        rts
.endproc

; Changes: A, X
.proc clear_players_and_sound
        lda #0
        sta GPRIOR
        ldx #HITCLR - HPOSP0
gtia:   sta HPOSP0,x
        dex
        bpl gtia
        ldx #AUDC4 - AUDF1
pokey:  sta AUDF1,x
        dex
        bpl pokey
        ldx #PCOLR3 - PCOLR0
colors: sta PCOLR0,x
        dex
        bpl colors
        rts
.endproc

; Put the screen below RAMTOP, with the default colours and font.
; Changes: A, X, Y
.proc reopen_editor
        lda #CIO_CLOSE
        jsr command
        lda #<name
        sta ICBAL
        lda #>name
        sta ICBAH
        lda #$0C                ; read and write
        sta ICAX1
        lda #0
        sta ICAX2
        lda #CIO_OPEN           ; falls through
command:
        sta ICCOM
        ldx #0
        jmp CIOV
name:   .byte "E:", EOL
.endproc

; Clear the starter's own RAM and jump away. The last steps run from 16 bytes pushed on the stack.
; In:    A = low and X = high byte of where to go
; Out:   there, the stack and the I flag as they were at the jump to this routine
; Changes: A, X, Y, BUFRLO, BUFRHI
.proc leave_starter
        sta destination
        stx destination+1
        tsx
        stx stack
        ldy #wipe_end - wipe - 1
push:   lda wipe,y
        pha
        dey
        bpl push
        tsx
        inx
        stx enter+1
        lda #>STARTER
        sta BUFRHI
        ldx #>(starter_limit - STARTER)
        lda #0
        sta BUFRLO
        tay
enter:  jmp $0100

wipe:   sta (BUFRLO),y
        iny
        bne wipe
        inc BUFRHI
        dex
        bne wipe
stack = *+1
        ldx #0
        txs
destination = *+1
        jmp $FFFF
wipe_end:
.endproc
