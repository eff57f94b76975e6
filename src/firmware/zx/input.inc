; Keys and joysticks. They are polled, because page 0 keeps $0038 free for a gate and so has no interrupt handler.

NOTHING         equ 0
START           equ 1
UP              equ 2
DOWN            equ 3
PAGE_BACK       equ 4
PAGE_ON         equ 5

POLL_DELAY      equ 620         ; loops of 26 T-states: with the scan, about 200 polls a second
REPEAT_AFTER    equ 110         ; polls
REPEAT_EVERY    equ 14
RELEASE_WAIT    equ 50

; Half-row, bits, action, and action with CAPS SHIFT. The first whose bits are all down counts.
; The cursor keys are 5 to 8, with or without CAPS SHIFT, and the Sinclair joysticks are 1 to 5 and 6 to 0. Where
; they clash, an unshifted 5 or 8 is the joystick's, and 6 or 7 is the cursor's. That takes left and right from the
; second joystick, so it turns pages by its diagonals.
keys:   db ROW_ENTER_H,1,START,START
        db ROW_SPACE_B,1,START,START
        db ROW_0_6,1,START,START                ; 0
        db ROW_1_5,16,START,PAGE_BACK           ; 5
        db ROW_Q_T,1,UP,UP
        db ROW_A_G,1,DOWN,DOWN
        db ROW_0_6,4+8,PAGE_ON,PAGE_ON          ; 8 and 7: down and right
        db ROW_0_6,2+16,PAGE_BACK,PAGE_BACK     ; 9 and 6: up and left
        db ROW_0_6,16,DOWN,DOWN                 ; 6
        db ROW_0_6,8,UP,UP                      ; 7
        db ROW_0_6,4,DOWN,PAGE_ON               ; 8
        db ROW_0_6,2,UP,UP                      ; 9
        db ROW_1_5,8,UP,UP                      ; 4
        db ROW_1_5,4,DOWN,DOWN                  ; 3
        db ROW_1_5,1,PAGE_BACK,PAGE_BACK        ; 1
        db ROW_1_5,2,PAGE_ON,PAGE_ON            ; 2
        db ROW_P_Y,2,PAGE_BACK,PAGE_BACK        ; O
        db ROW_P_Y,1,PAGE_ON,PAGE_ON            ; P
KEY_COUNT equ ($-keys)/4

; For bits 4 to 0 of the Kempston port.
stick_actions:
        db START,UP,DOWN,PAGE_BACK,PAGE_ON

; Find out whether there is a Kempston interface. Without one the port floats, and gives $FF during each line's
; border: right and left at once.
; Changes: AF, B
find_kempston:
        ld b,0
find_kempston_next:
        in a,(KEMPSTON)
        cpl
        and 3
        jr z,find_kempston_done
        djnz find_kempston_next
        ld a,$1F
find_kempston_done:
        ld (kempston_mask),a
        ret

; Wait for the next poll, and scan.
; Out:   A = the action that is held
; Changes: F, BC, HL
poll:   ld bc,POLL_DELAY
poll_wait:
        dec bc
        ld a,b
        or c
        jr nz,poll_wait
        ld hl,keys
        ld b,KEY_COUNT
poll_key:
        ld a,(hl)
        inc hl
        in a,(ULA)
        and (hl)
        inc hl
        jr z,poll_found
        inc hl
        inc hl
        djnz poll_key

        in a,(KEMPSTON)
        ld hl,kempston_mask
        and (hl)
        ret z
        ld hl,stick_actions-1
        rept 3
        add a,a
        endm
poll_switch:
        inc hl
        add a,a
        jr nc,poll_switch
        ld a,(hl)
        ret
poll_found:
        ld a,ROW_CAPS_V
        in a,(ULA)
        rra
        ld a,(hl)
        ret c
        inc hl
        ld a,(hl)
        ret

; Wait for a new action, or for a held one to repeat. Two polls must agree, since contacts bounce.
; Out:   A = the action
; Changes: F, BC, D, HL
next_action:
        call poll
next_action_settle:
        ld d,a
        call poll
        cp d
        jr nz,next_action_settle
        ld hl,held
        or a
        jr z,next_action_released
        cp (hl)
        jr z,next_action_held
        ld a,(hl)
        cp PAGE_BACK            ; letting go of CAPS SHIFT before 5 must not start anything
        ld a,d
        jr nc,next_action_settle
        ld (hl),a
        ld hl,repeat_in
        ld (hl),REPEAT_AFTER
        ret
next_action_released:
        ld (hl),a
        jr next_action_settle
next_action_held:
        cp START                ; it would go on through a list of trainers
        jr z,next_action_settle
        ld hl,repeat_in
        dec (hl)
        jr nz,next_action_settle
        ld (hl),REPEAT_EVERY
        ret

; Give the player a moment to let go, so that the program does not take the key for its own.
; Changes: AF, BC, D, HL
await_release:
        ld d,RELEASE_WAIT
await_release_next:
        call poll
        or a
        ret z
        dec d
        jr nz,await_release_next
        ret
