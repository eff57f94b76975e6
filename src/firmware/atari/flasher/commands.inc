; Talking to the chips. All routines work on the chip that use_bank chose, and leave that bank selected.

; Chip addresses $5555 and $2AAA. Chips that decode only 11 bits accept these too.
FIRST_BANK      = 2
FIRST_ADDRESS   = WINDOW + $1555
SECOND_BANK     = 1
SECOND_ADDRESS  = WINDOW + $0AAA
; While a 29F chip identifies itself, bit 0 here says that the bank's sector is protected.
SECTOR_PROTECTION = WINDOW + 2

JEDEC_IDENTIFY  = $90
JEDEC_RESET     = $F0
JEDEC_PROGRAM   = $A0
JEDEC_ERASE     = $80
JEDEC_SECTOR    = $30
SST28_RESET     = $FF
SST28_PROGRAM   = $10
SST28_ERASE     = $20
SST28_SECTOR    = $D0
BUSY_TOGGLE     = $40
PATIENCE        = 40            ; rounds of 65,536 looks: over 30 s, the longest that a 29F040 may erase

; In:    A = bank
; Out:   bank, socket, chip_base, kind; X = bank
; Keeps: Y
use_bank:
        sta bank
        ldx #0
        and #SOCKET_BANKS
        sta chip_base
        beq @first
        inx
@first: stx socket
        lda socket_kinds,x
        sta kind
        ; falls through

; Out:   X = bank
; Keeps: A, Y
reselect:
        ldx bank
        sta CCTL,x              ; only the address counts
        rts

; Send the two writes that open every JEDEC command.
; Out:   X = chip_base; another bank is selected
; Keeps: Y
unlock: ldx chip_base
        sta CCTL + FIRST_BANK,x
        lda #$AA
        sta FIRST_ADDRESS
        sta CCTL + SECOND_BANK,x
        lda #$55
        sta SECOND_ADDRESS
        rts

; In:    A = a JEDEC command
; Keeps: Y
command:
        pha
        jsr unlock
        sta CCTL + FIRST_BANK,x
        pla
        sta FIRST_ADDRESS
        jmp reselect

; Make a chip of any family read its content again. Each ignores the other's command.
; Keeps: Y
reset_chip:
        lda #JEDEC_RESET
        jsr command
        lda #SST28_RESET
        sta WINDOW
        rts

; Lift or restore a 28SF040's write protection, which listens to seven reads.
; Changes: A, X.  Keeps: Y
unprotect_chip:
        ldx #$1A
        bne protection_reads    ; always
protect_chip:
        ldx #$0A
protection_reads:
        lda kind
        cmp #SST28
        bne @done
        lda WINDOW + $1823
        lda WINDOW + $1820
        lda WINDOW + $1822
        lda WINDOW + $0418
        lda WINDOW + $041B
        lda WINDOW + $0419
        lda WINDOW + $0400,x
@done:  rts

; Erase the sector that holds an address.
; In:    flash + Y = the address
; Keeps: Y
erase_sector:
        lda kind
        cmp #SST28
        beq @sst28
        lda #JEDEC_ERASE
        jsr command
        jsr unlock
        jsr reselect
        lda #JEDEC_SECTOR
        bne last_write          ; always
@sst28: lda #SST28_ERASE
        sta WINDOW
        lda #SST28_SECTOR
        bne last_write          ; always

; Program one byte.
; In:    flash + Y = its address, wanted + Y = the value's
; Keeps: Y
program_byte:
        lda kind
        cmp #SST28
        beq @sst28
        lda #JEDEC_PROGRAM
        jsr command
        jmp @value
@sst28: lda #SST28_PROGRAM
        sta WINDOW
@value: lda (wanted),y
        ; falls through

; Make the write that sets the chip to work, and wait until it is done. Fails if that takes too long.
; In:    A = the byte, flash + Y = the address
; Keeps: Y
last_write:
        ldx flash+1             ; STA (flash),Y would read the chip in the middle of its command
        stx @store+2
        sty @store+1
@store: sta WINDOW
        stx changed
        ldx #0
        stx count
        lda #PATIENCE
        sta count+1
@poll:  lda WINDOW
        eor WINDOW
        and #BUSY_TOGGLE
        beq @done
        inx
        bne @poll
        inc count
        bne @poll
        dec count+1
        bne @poll
        jsr reset_chip
        ldx #<(text_timeout - texts)
        jmp fail_at
@done:  rts
