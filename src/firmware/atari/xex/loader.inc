; The part that stays in RAM while an executable loads. It is included twice: in full, and with SMALL = 1 without
; the unpacker and the buffer, for files that leave little room.
;
; It uses no zero page and calls no OS routine, since an INIT may have switched the OS off. It runs with I set and
; the program's own flags on the stack, and the cartridge is off whenever the program runs.
; The starter relocates it by walking its instructions, so it holds no data before code_end and takes no address apart.

BLANK_VCOUNT = 124              ; the vertical blank's NMI comes on line 248

start:
resume: cld
        php
        sei
        lda timing
        lsr a
        lsr a                   ; only TIMING_HOLD sets the carry, and it leaves 0
        bcc next_record
        sta NMIEN
next_record:
        jsr get_byte
        lsr a
        bcs segment
        tax
        jsr get_byte
        sta timing
        settle_trig3
program_turn:
        plp
        lda PORTB
        lsr a
        bcc :+                  ; with the OS off, only the program knows whether an IRQ is safe
        cli
:       dex
        bpl call
        jsr next_blank
        jmp resume

call:   sec
        bne run
        jsr init
        php
        ldx #RECORD_WAIT / 2
        beq program_turn        ; always

.if SMALL
init:   jmp (INITAD)
run:    jmp (RUNAD)
.else
init:   ldx #$10                ; X and Y as DOS leaves them
        ldy #1
        jmp (INITAD)
run:    ldx #$20
        ldy #3
        jmp (RUNAD)
.endif

.if SMALL
segment:
        jsr get_byte
        tax
        jsr get_byte
        sta page
        jsr get_byte
        sta count_low
        jsr get_byte
        sta count_high
        lda count_low
        beq copy
        inc count_high
copy:   jsr get_byte
page = *+2
        sta $FF00,x
        inx
        bne :+
        inc page
:       dec count_low
        bne copy
        dec count_high
        bne copy
        beq next_record         ; always
.else
segment:
        lsr a                   ; the carry says packed, and lasts until the address has been read
        jsr get_byte
        tax
        jsr get_byte
        jsr set_output_page
        bcc plain
        jsr unpack
        jmp next_record
plain:  jsr get_byte
        pha
        jsr get_byte
        sta count_high
        pla
        jsr copy_literals
        jmp next_record

        .include "atari/unzx0.inc"
.endif

; Wait until a vertical blank's handler has just returned. Then no NMI comes, and ANTIC reads nothing, until line 8.
; Keeps: X, Y.  Changes: A
next_blank:
        lda VCOUNT
        cmp #BLANK_VCOUNT
        bcs next_blank          ; else falls through
; The same, but any moment of the blank will do.
any_blank:
        lda #0
:       sta last_vcount
        lda VCOUNT
        cmp #BLANK_VCOUNT + 1
        bcs in_blank
last_vcount = *+1
        cmp #0
        bcs :-                  ; else a long handler has run on into the next frame
in_blank:
        rts

.if SMALL
; Read the next stored byte, mapping the cartridge just for that.
; Out:   A = the byte
; Keeps: X.  Changes: Y
get_byte:
timing = *+1
        lda #TIMING_FREE
        beq :+
        jsr any_blank
:       select_patched_bank bank_low, bank_high
source = *+1
        lda $FFFF
        cartridge_off
        inc source
        bne done
.else
; Copy stored bytes as they are. Most of a load is spent here, so it reads the buffer itself.
; In:    A and count_high = how many; X and set_output_page = where to; get_byte has been called
; Out:   X and the page advanced; count_high = 0
; Changes: A, Y
copy_literals:
        ldy position
        dey
        sta count_low
        cmp #0
        bne literal_byte
literal_pages:
        dec count_high
literal_byte:
        iny
        bmi literal_refill
literal_read = *+1
literal_ready:
        lda $FFFF,y
literal_page = *+2
        sta $FF00,x
        inx
        beq literal_wraps
literal_next:
        dec count_low
        bne literal_byte
        lda count_high
        bne literal_pages
        iny
        sty position
        rts

literal_refill:
        jsr fill_buffer
        ldy #0
        beq literal_ready       ; always

literal_wraps:
        jsr next_output_page
        jmp literal_next

; Read the next stored byte.
; Out:   A = the byte
; Keeps: X, carry.  Changes: Y
get_byte:
position = *+1
        ldy #BUFFER_SIZE        ; with bit 7, the buffer is used up, and the rest is where to go on in the next
        bmi refill
buffer_read = *+1
        lda $FFFF,y
        inc position
        rts

refill: php
        tya
        and #BUFFER_SIZE - 1
        sta position
        jsr fill_buffer
        plp
        jmp get_byte

; Copy the next block of the flash. Blocks are aligned, so none crosses a bank.
; Keeps: X.  Changes: A, Y
fill_buffer:
timing = *+1
        lda #TIMING_FREE
        beq map
        jsr next_blank
        bit timing
        bpl map
        lda #0                  ; a long handler leaves too little of the blank before the first DLI
        sta NMIEN
map:    select_patched_bank bank_low, bank_high
        ldy #BUFFER_SIZE - 1
source = *+1
:       lda $FFFF,y
buffer_write = *+1
        sta $FFFF,y
        dey
        bpl :-
        cartridge_off
        lda timing
        bpl :+
        sta NMIEN
:       lda source
        eor #BUFFER_SIZE
        sta source
.ifdef THECART
        bne done
.else
        beq :+
        lda source+1
        eor #>(WINDOW + TRAILER_BLOCK)
        ora bank_low
        bne done
        sta source              ; bank 0 ends with the boot trailer, so the data goes on in bank 1
:
.endif
.endif
        inc source+1
        bit source+1            ; bit 6 first comes on at WINDOW_END
        bvc done
        ldy #>WINDOW
        sty source+1
        next_bank bank_low, bank_high
done:   rts
code_end:

.if SMALL
count_low = *
count_high = *+1
end = *+2
.else
        unpack_variables
end = *
.endif
