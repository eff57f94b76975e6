; Starts an executable: puts a loader where the entry's header says, hands the machine over, and lets the loader run.
; build: atari-xex-jataricart origin=$2000
; build: atari-xex-thecart origin=$2000 THECART=1
.include "atari/board.inc"
.include "atari/xex/format.inc"

; The OS's serial pointers are free, and unlike $80-$FF they need not be left clear.
from = BUFRLO
to = BFENLO

        cld
        ldx #0
read_header:
        jsr read_entry_byte
        sta header,x
        inx
        cpx #HEADER_SIZE
        bne read_header
        jsr aim_loaders
        ldx #$FF
        txs
        lda header+HEADER_RAMTOP
        ldx #PORTB_PLAIN
        bit header+HEADER_FLAGS
        bvc :+
        ldx #PORTB_BASIC
:       jsr hand_over
        ldx #1
vectors:
        lda header+HEADER_MEMLO,x
        sta MEMLO,x
        lda header+HEADER_RUNAD,x
        sta RUNAD,x
        dex
        bpl vectors
        ldx header+HEADER_STACK
        txs
        lda #>(COLDSV - 1)      ; a program that ends with RTS has no DOS to go back to
        pha
        lda #<(COLDSV - 1)
        pha
        lda #0                  ; the screen stays dark until the program first runs: ANTIC must not read the window
        sta DMACTL
        jsr place_loader
        lda header+HEADER_LOADER
        ldx header+HEADER_LOADER+1
        jmp leave_starter

        .include "atari/handover.inc"

.scope full
SMALL = 0
        .include "atari/xex/loader.inc"
.endscope

.scope small
SMALL = 1
        .include "atari/xex/loader.inc"
.endscope

; Point both loaders at the first record, and the full one at its buffer.
; In:    entry_data, entry_bank
; Changes: A, X
.proc aim_loaders
        ldx #1
buffer: lda header+HEADER_BUFFER,x
        sta full::buffer_read,x
        sta full::literal_read,x
        sta full::buffer_write,x
        dex
        bpl buffer
        lda entry_data
        sta small::source
        and #BUFFER_SIZE
        sta full::source
        lda entry_data
        ora #BUFFER_SIZE
        sta full::position
        lda entry_data+1
        sta small::source+1
        sta full::source+1
        lda entry_bank
        sta small::bank_low
        sta full::bank_low
.ifdef THECART
        lda entry_bank+1
        sta small::bank_high
        sta full::bank_high
.endif
        rts
.endproc

; Copy the chosen loader's code to its place, which is clear, and relocate every operand that points into it.
; Changes: A, X, Y, from, to
.proc place_loader
        ldx #0
        bit header+HEADER_FLAGS
        bpl :+
        ldx #2
:       sec
        lda starts,x
        sta from
        lda header+HEADER_LOADER
        sta to
        sbc from
        sta shift_low
        lda starts+1,x
        sta from+1
        lda header+HEADER_LOADER+1
        sta to+1
        sbc from+1
        sta shift_high

instruction:
        ldy #0
        lda (from),y
        jsr operand_size
        tya
        pha
        cpy #2
        bne copy
        lda (from),y
        and #$F8                ; the buffer's address is final already, and may lie just above the starter
        .assert starter_limit = STARTER + $800, error
        cmp #>STARTER
        bne copy
        dey
        clc
        lda (from),y
shift_low = *+1
        adc #0
        sta (from),y
        iny
        lda (from),y
shift_high = *+1
        adc #0
        sta (from),y
copy:   lda (from),y
        sta (to),y
        dey
        bpl copy
        pla
        tay
advance:
        inc from
        bne :+
        inc from+1
:       inc to
        bne :+
        inc to+1
:       dey
        bpl advance
        lda from
        cmp ends,x
        lda from+1
        sbc ends+1,x
        bcc instruction
        rts

starts: .word full::start, small::start
ends:   .word full::code_end, small::code_end
.endproc

; In:    A = a documented opcode, Y = 0
; Out:   Y = the length of its operand
; Keeps: X.  Changes: A
.proc operand_size
        cmp #$20                ; JSR
        beq two
        cmp #$60                ; RTS
        beq none
        and #$1F
        cmp #$19                ; absolute,Y
        beq two
        and #$0D
        cmp #$08                ; implied or accumulator
        beq none
        cmp #$0C                ; the other absolute modes
        bcc one
two:    iny
one:    iny
none:   rts
.endproc

header = *
starter_end = header + HEADER_SIZE

shared LOADER_SIZE, full::end - full::start
shared SMALL_LOADER_SIZE, small::end - small::start
shared STARTER_ADDRESS, STARTER
shared STARTER_LIMIT, .loword(starter_limit)
