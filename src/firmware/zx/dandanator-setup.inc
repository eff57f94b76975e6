; What page 0 of a Dandanator tells the controller at each start.

SHOW_AND_RESET  equ 1           ; what a button can do
RESET_ONLY      equ 3
MENU_SLOT       equ 1
SETTING_PAUSES  equ 32          ; over 5 ms, in which the controller stores a changed setting

; Undo what an earlier image, its writer or an MLD program may have left: both buttons, the computer's reset and the
; next power-on lead to this page.
; Changes: AF, BC, DE, HL
set_up_cartridge:
        PAUSE                   ; whoever jumped here may just have sent a command
        ld c,SET_LOCK
        ld de,UNLOCK*256+UNLOCK
        call send_confirmed
        ld a,RESET_HERE
        NUMBER COMMAND_AT
        ld c,RIGHT_BUTTON
        ld de,MENU_SLOT*256+SHOW_AND_RESET
        call send_confirmed
        ld c,LEFT_BUTTON
        ld de,MENU_SLOT*256+RESET_ONLY
        call send_confirmed
        ld c,SET_START
        ld de,MENU_SLOT*256
        call send_confirmed
        ld c,SETTING_PAUSES
set_up_wait:
        PAUSE
        dec c
        jr nz,set_up_wait
        ret

; In:    C = a command, D and E = its parameters
; Changes: F, BC, D, HL
send_confirmed:
        call send_command
        ld (CONFIRM_AT),a
        PAUSE
        ret

; The same, without the confirming write.
send_command:
        COMMAND
        ret
