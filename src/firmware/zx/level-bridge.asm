; Takes the place of the tape loader in a multi-load's own copy of BASIC. It unlocks the Dandanator, and hands the
; request to the server in the pages of levels.
; build: zx-level-bridge

        include "zx/dandanator.inc"
        include "zx/levels.inc"

        public basic_slot,levels_slot

        org BRIDGE

        jr bridge

; In:    C = 0 if it loaded
served: PAUSE                   ; before the program can write to ROM again
        ld h,c
        ld a,c
        cp 1
        ret

; In:    as for BASIC's loader here: A' = the flag, carry' = load and do not verify, IX = where to, DE = how many bytes
; Out:   carry if they loaded; IX and DE moved on by what was read
; Keeps: IY, BC', DE', HL'
bridge: di
        PAUSE                   ; the program may just have written to ROM
; Locked, ZEsarUX misses a command's number, and repeats the last one. These three writes make that an unlocking
; QUICK_CHANGE to this very page. The locked cartridge takes them for no command.
basic_slot equ $+1
        ld a,0
        ld (COMMAND_AT+1),a
        xor a
        ld (COMMAND_AT+2),a
        ld (CONFIRM_AT),a
        PAUSE

        push de
        ld c,SET_LOCK
        ld de,UNLOCK*256+UNLOCK
        call send_command
        ld (CONFIRM_AT),a
        PAUSE
        ld c,QUICK_CHANGE
levels_slot equ $+2
        ld de,MODE_OPEN
        call send_command
        pop de
        ld hl,SERVE
        push hl
        RETURN_ON_NEW_PAGE

send_command:
        COMMAND
        ret

        if served != SERVED || $ > BRIDGE+BRIDGE_ROOM
        .error the bridge outgrows the loader that it replaces
        endif
