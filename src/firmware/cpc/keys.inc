; Keys and joystick. Drawing a page takes longer than a tap, so it polls as it goes, and pushes wait in a queue.

; Bits of a set of actions
UP              equ 0
DOWN            equ 1
LEFT            equ 2
RIGHT           equ 3
START           equ 4

QUEUE_SIZE      equ 16
REPEAT_DELAY    equ 25          ; frames
REPEAT_PERIOD   equ 4

; Row, keys in it, action
key_table:
        db 9,$01,1 << UP, 0,$01,1 << UP                 ; joystick, cursor key
        db 9,$02,1 << DOWN, 0,$04,1 << DOWN
        db 9,$04,1 << LEFT, 1,$01,1 << LEFT
        db 9,$08,1 << RIGHT, 0,$02,1 << RIGHT
        db 9,$30,1 << START, 2,$04,1 << START           ; either fire button, Return
        db 0,$40,1 << START, 5,$80,1 << START           ; Enter, Space
KEY_COUNT equ ($-key_table)/3

; Wait for the next push, or for a held direction to repeat.
; Out:   A = the actions
; Changes: BC, DE, HL, flags
next_actions:
        ld hl,queue_out
        ld a,(queue_in)
        cp (hl)
        jr nz,take_actions
        call wait_frame
        call poll_keys
        ld a,(held)
        and (1 << START)-1
        jr z,next_actions
        ld hl,repeat_timer
        dec (hl)
        jr nz,next_actions
        ld (hl),REPEAT_PERIOD
        ret
take_actions:
        call queue_step
        ld a,(hl)
        ret

; Wait for the start of the next frame sync.
; Changes: AF, B
wait_frame:
        ld b,PPI_B
wait_sync_end:
        in a,(c)
        rra
        jr c,wait_sync_end
wait_sync:
        in a,(c)
        rra
        jr nc,wait_sync
        ret

; Queue whatever has been pushed since the last call.
; Keeps: BC, DE, HL.  Changes: AF
poll_keys:
        push bc
        push de
        push hl
        call scan_keys
        ld hl,held
        ld a,(hl)
        ld (hl),e
        cpl
        and e
        jr z,poll_done
        ld e,a
        ld hl,queue_in
        call queue_step
        ld (hl),e
        ld a,REPEAT_DELAY
        ld (repeat_timer),a
poll_done:
        pop hl
        pop de
        pop bc
        ret

; Move one end of the queue on.
; In:    HL = queue_in or queue_out
; Out:   HL = the place it now stands for.  Changes: AF
queue_step:
        inc (hl)
        ld a,(hl)
        and QUEUE_SIZE-1
        ld l,a
        ld h,high queue
        ret

; Out:   E = the actions whose keys are down
; Changes: AF, BC, D, HL
scan_keys:
        ld d,PSG_KEYBOARD
        call select_psg
        ld bc,PPI_CONTROL*256+PPI_A_IN
        out (c),c
        ld hl,key_table
        ld de,KEY_COUNT*256
scan_key:
        ld a,(hl)
        or PSG_READ
        ld b,PPI_C
        out (c),a
        ld b,PPI_A
        in a,(c)
        cpl
        inc hl
        and (hl)
        inc hl
        jr z,scan_next
        ld a,(hl)
        or e
        ld e,a
scan_next:
        inc hl
        dec d
        jr nz,scan_key
        ld b,PPI_C
        out (c),d               ; the PSG lets go of port A before the PPI drives it again
        ld bc,PPI_CONTROL*256+PPI_A_OUT
        out (c),c
        ret
