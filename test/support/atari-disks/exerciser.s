; A boot program that follows a script of disk calls and bad habits, checks every answer, and shows PASSED or FAILED.
; disks.ts writes the script: for each step, the number of a routine and a word for its argument.
; build: exerciser.bin origin=$3000

.include "atari/hardware.inc"
.include "atari/os.inc"

argument = $80
step    = $82
buffer  = $84
pointer = $86
call    = $88                   ; the routine that makes disk calls
salt    = $8A                   ; tells the disks of a set apart
length  = $8B                   ; of a sector; 0 = 256
vector  = $8C

FILLER  = $02                   ; jams the CPU, should a stub under it be called
HANDLERS = $A800
SCRIPT_SIZE = 256
GOOD    = 1

header: .byte 0, (script + SCRIPT_SIZE - header + 127) / 128
        .word header, init
        clc
        rts

; The routines and the ways to call, by number; disks.ts lists them in this order.
routines:
        .word pass, set_call, set_buffer, set_length, set_salt, read, read_empty, read_missing
        .word status, geometry, write, other_drive, fill, check_fill, set_portb, use_os_ram
        .word window_vbi, window_dli, await_return, await_start, serial, checksum, crash, deep_stack
        .word swap_by_return, swap_by_start, take_keyboard, pause
calls:  .word by_dskinv, by_siov, by_jump, by_table, by_halves, by_arithmetic, by_split

; The call straddles sectors 1 and 2.
        .res header + 127 - 3 - *
by_split:
        jsr fill_dcb
        jsr SIOV
        rts

init:   lda #<main
        sta DOSVEC
        lda #>main
        sta DOSVEC+1
        rts

main:   lda COLDST
        ora WARMST
        jsr expect_zero
        lda BOOTQ
        cmp #1
        jsr expect_zero
        lda #0
        sta step
@next:  ldx step
        lda script+1,x
        sta argument
        lda script+2,x
        sta argument+1
        lda script,x
        asl
        tay
        inx
        inx
        inx
        stx step
        jsr @perform
        jmp @next
@perform:
        lda routines,y
        sta pointer
        lda routines+1,y
        sta pointer+1
        lda argument
        jmp (pointer)

; Returns only if Z is set.
expect_zero:
        bne fail
        rts
fail:   ldx #failed - texts
        bne show                ; always
pass:   ldx #passed - texts
show:   jsr print
@idle:  jmp @idle

; In: X = the text's offset
print:  ldy #2
@next:  lda texts,x
        beq @done
        sec
        sbc #' '
        sta (SAVMSC),y
        inx
        iny
        bne @next
@done:  rts

texts:
passed: .byte "PASSED", 0
failed: .byte "FAILED", 0
prompt: .byte "INSERT", 0

set_call:
        asl
        tay
        lda calls,y
        sta call
        lda calls+1,y
        sta call+1
        rts

set_buffer:
        sta buffer
        lda argument+1
        sta buffer+1
        rts

set_length:
        sta length
        sta DSCTLN
        lda argument+1
        sta DSCTLN+1
        rts

set_salt:
        sta salt
        rts

set_portb:
        sta PORTB
        rts

.include "calls.inc"
.include "habits.inc"

script:
