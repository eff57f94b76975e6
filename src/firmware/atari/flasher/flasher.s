; Programs a J(atari)Cart or MaxFlash from the Atari. The image is larger than RAM, so it streams through whatever
; loads this executable: `begin` is its first INIT, `take_bank` the INIT after each bank's record, `finish` its RUN.
; build: atari-flasher origin=$3000
.include "atari/hardware.inc"
.include "atari/os.inc"
.include "layout.inc"

.export origin, begin, take_bank, finish

; A loader that finds no RUN address, as in a file that was cut short, starts here.
origin: jmp finish

; Find the chips, ask what to do, and make sure that the image can go in. Bank 0 is not touched yet.
; Returns to the loader only if all is well.
begin:  jsr open_screen
        jsr take_over
        jsr make_crc_tables
        lda bank_count
        sta bank_limit
        jsr await_cartridge
        jsr find_chips
        jsr check_room
        jsr ask
        jsr check_read_only_banks
        jsr check_repeats
        jsr draw_map
        jmp hand_back

; Bring one bank of the cartridge to what the record says, or only compare it.
; In:    record_bank, record_method, record_data
take_bank:
        jsr take_over
        lda record_bank
        jsr use_bank
        jsr show_progress
        jsr is_in_chip
        bcs @equal              ; the image is empty there, or repeats
        lda record_method
        bne @has_data
        jsr is_blank
        beq @equal
@has_data:
        jsr unpack_record
        lda writing
        beq @compare
        lda kind
        beq @compare
        jsr write_bank
@compare:
        jsr compare_bank
        lda #MARK_WRITTEN
        ldx changed
        bne @mark
@equal: lda #MARK_EQUAL
@mark:  jsr mark_bank
        inc banks_done
        jmp hand_back

; Check all again, write the boot trailers, which lets the cartridge start again, and say so. Never returns.
finish: jsr take_over
        ldx #<(text_incomplete - texts)
        lda banks_done
        cmp bank_count
        bne stop
        ldx #<(text_matches - texts)
        lda writing
        beq stop
        jsr check_all_banks
        jsr write_trailers
        ldx #<(text_written - texts)
        ; falls through

; End with a message. Never returns: the loader would only bring more banks.
; In:    X = text
stop:   jsr show_status
halt:   jsr hand_back
@idle:  jmp @idle

; End with a message and the place that it is about. Never returns.
; In:    X = text, bank, flash + Y = the address
fail_at:
        sty flash
        jsr show_failure
        jmp halt

; Hold off the OS's cartridge interlock, and start with nothing changed.
; Changes: A
take_over:
        cld
        lda #1
        sta CRITIC
        lda #0
        sta changed
        sta ATRACT
        rts

; Leave the cartridge write-protected and off, and the OS content with that, as the loader needs it.
; Changes: A, X
hand_back:
        jsr protect_chip
        sta CCTL + $10          ; off for MaxFlash 128K
        sta CCTL + $80          ; off for the others
        sta WSYNC               ; TRIG3 settles slowly
        sta WSYNC
        lda TRIG3
        sta GINTLK
        lda #0
        sta CRITIC
        rts

; Wait until there is a cartridge. One whose boot code is broken has to go into a running computer.
; Changes: A, X, Y
await_cartridge:
        jsr is_inserted
        bne @done
        ldx #<(text_insert - texts)
        jsr show_status
@look:  ldy #SETTLE_FRAMES
@stays: jsr wait_frame
        jsr is_inserted
        beq @look
        dey
        bne @stays
@done:  rts

; Out:   Z clear if a cartridge answers
; Keeps: X, Y
is_inserted:
        sta CCTL
        sta WSYNC
        sta WSYNC
        lda TRIG3
        rts

; Wait for START or OPTION.
; Out:   writing
; Changes: A, X, Y
ask:    lda CONSOL              ; OPTION may still be down from booting without BASIC
        and #CONSOL_OPTION
        beq ask
        ldx #<(text_ask - texts)
        jsr show_status
@wait:  lda CONSOL
        eor #$FF
        and #CONSOL_START | CONSOL_OPTION
        beq @wait
        cmp #CONSOL_START
        bne @done
        inc writing
@done:  ldx #<(text_checking - texts)
        jmp show_status

.include "probe.inc"
.include "repeats.inc"
.include "bank.inc"
.include "trailers.inc"
.include "commands.inc"
.include "screen.inc"
.include "atari/unzx0.inc"

; State. It is here and not in page zero, which belongs to the loader between our calls.
writing:        .byte 0         ; 0 = only compare
banks_done:     .byte 0
bank_limit:     .byte 0         ; bank_count, or fewer where both the board and the image repeat
period:         .byte 0         ; a number of banks after which the board may repeat
fallback_bank:  .byte 0
bank:           .byte 0
socket:         .byte 0
chip_base:      .byte 0         ; the socket's first bank
kind:           .byte READ_ONLY
changed:        .byte 0         ; this bank was erased or programmed
judged_sector:  .byte $FF       ; the first bank of the large sector that was last looked at
socket_kinds:   .byte READ_ONLY, READ_ONLY
socket_banks:   .byte 0, 0      ; how many of its banks take part
socket_masks:   .byte 0, 0      ; pages in a sector, less one
trailers_erased: .byte 0
trailer_held:   .byte 0, 0      ; for bank 0 and the last bank
trailers:       .res 2 * TRAILER_SIZE
        unpack_variables

.rodata
.assert * <= job, error, "the code runs into the job"
