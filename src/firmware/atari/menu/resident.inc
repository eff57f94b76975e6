; Finds things in the flash and starts entries. It runs from RAM, because a bank switch would replace it in ROM.

.zeropage
source: .res 2                  ; an address in the window
bank:   .res 2                  ; the bank that shows there
target: .res 2
table_offset: .res 2
        .assert source = entry_data && bank = entry_bank, lderror

.segment "LOWBSS"
chosen: .res RECORD_TITLE       ; the record of the entry to start

.segment "RESIDENT"

header: .res HEADER_SIZE

; The OS jumps here when its cold start is over.
start:  ldx #0
        stx SDMCTL
        inx
        stx COLDST              ; so that RESET starts afresh
        ldx header+HEADER_ENTRIES
        dex
        txa
        ora header+HEADER_ENTRIES+1
        beq @single
        lda #0
        jsr load_starter
        jmp STARTER
@single:
        tax
        jsr open_group
        jsr choose
        ; falls through

; Start the chosen entry. Does not return.
; In:    SDMCTL = 0, no display list interrupts
launch: ldx #$FF
        txs
        lda chosen+RECORD_FLAGS
        and #FLAG_STARTER
        beq launch_cartridge
        jsr load_starter
        copy_word chosen+RECORD_ADDRESS, entry_data
        lda chosen+RECORD_BANK
        sta entry_bank
.ifdef THECART
        lda chosen+RECORD_BANK+1
        sta entry_bank+1
.endif
        jmp STARTER

; The cartridge gets a cold start of its own, which clears the RAM and sizes it afresh.
launch_cartridge:
        jsr silence
.ifdef THECART
        ldx #0
@set:   lda chosen+RECORD_BANK,x        ; in this order each enable follows its bank, which suits both logics
        sta BOARD_BANK_LOW,x
        inx
        cpx #RECORD_EXTRA_WRITE - RECORD_BANK
        bne @set
        ldx chosen+RECORD_EXTRA_WRITE
        cpx #NO_EXTRA_WRITE
        beq @lock
        lda #0
        sta CCTL,x
@lock:  lda chosen+RECORD_OPEN
        bne cold_start
        sta BOARD_LOCK
.else
        select_bank chosen+RECORD_BANK
.endif
        jmp cold_start

; Switch the cartridge off, unlocked so that the flasher can reach it, and let the OS boot a disk.
rescue: jsr silence
        cartridge_off
.ifdef THECART
        sty BOARD_MODE
.endif
        ; falls through

cold_start:
        settle_trig3
        lda TRIG3
        sta GINTLK
        jmp COLDSV

; Stop all interrupts, and the display.
; Changes: A
silence:
        sei
        lda #0
        sta NMIEN
        sta DMACTL
        rts

; Take a record as the one to start. SHIFT leaves The!Cart's registers open.
; In:    source = the record
; Changes: A, Y
choose: ldy #RECORD_TITLE - 1
@copy:  lda (source),y
        sta chosen,y
        dey
        bpl @copy
.ifdef THECART
        lda SKSTAT
        and #SKSTAT_SHIFT
        bne @done
        sty chosen+RECORD_OPEN
.endif
@done:  rts

; Copy a starter to STARTER, in whole pages.
; In:    A = its number
; Changes: A, X, Y, source, bank, target
load_starter:
        .assert STARTER_ROW_SIZE = 6, error
        asl
        sta table_offset
        asl
        adc table_offset
        pha
        ldx #HEADER_STARTERS
        jsr open_table
        pla
        jsr advance
        ldy #STARTER_LENGTH + 1
        lda (source),y
        tax
        jsr follow
        set_word target, STARTER
        ldy #0
@copy:  lda (source),y
        sta (target),y
        iny
        bne @copy
        inc source+1
        inc target+1
        dex
        bpl @copy
        rts

; Show a group of records.
; In:    A, X = its number, low and high
; Out:   source = its first record
; Changes: A, X, Y
open_group:
        .assert POINTER_SIZE = 4, error
        stx table_offset+1
        asl
        rol table_offset+1
        asl
        rol table_offset+1
        pha
        ldx #HEADER_INDEX
        jsr open_table
        pla
        jsr advance
        lda source+1
        clc
        adc table_offset+1
        sta source+1
        ; falls through

; Show what a pointer in the flash points at.
; In:    source = the pointer
; Out:   source, bank
; Keeps: X
follow: ldy #POINTER_SIZE - 1
@push:  lda (source),y
        pha
        dey
        bpl @push
@pull:  iny
        pla
        sta source,y
        cpy #POINTER_SIZE - 1
        bne @pull
        beq show_bank           ; always

; Show what a pointer in the header points at.
; In:    X = the pointer's offset
; Out:   source, bank
; Changes: A, X, Y
open_table:
        ldy #0
@copy:  lda header,x
        sta source,y
        inx
        iny
        cpy #POINTER_SIZE
        bne @copy
show_bank:
        select_bank bank
        rts

; Add A to source.
; Keeps: X, Y
advance:
        clc
        adc source
        sta source
        bcc @done
        inc source+1
@done:  rts
