; The part of the drive that stays in RAM, as small as it can be: it shows the server, and copies for it.
;
; The program may keep its screen and its interrupt handlers under the window, and NMIs cannot be held off. So the
; cartridge is on only below the screen, for a few scan lines at a time, and never when the vertical blank is near.

BELOW_SCREEN = 226 / 2
.ifdef THECART
NEAR_BLANK = 238 / 2            ; its server has more to do between two copies
.else
NEAR_BLANK = 240 / 2
.endif
IN_BLANK = 250 / 2
SHIFT_CONTROL = $C0

; Stand in for DSKINV and SIOV. The server tells them apart by the carry that is pushed.
; In:    the device control block
; Out:   Y = DSTATS = the status, N from it, carry set
stub:
stub_dskinv:
        sec
        .byte $24               ; BIT, to skip the CLC
stub_siov:
        clc
        php
        sei                     ; keeps the OS's interlock from seeing the cartridge
        jsr show_server
        to_stub
server_page = *+2
        jsr server - drive      ; the starter adds the drive's place in the window
        cartridge_off
        plp
        sec
        ldy DSTATS
stub_return:
        rts

; The server does not know its own address, so it calls its subroutine through here.
call_fetch:
fetch_page = *+2
        jmp fetch - drive

; Copy bytes from the cartridge to memory, which may lie under the window; with `access` at TO_RAM, the other way.
; In:    source, destination, Y = the count less one, X and bank_high = the bank
; Out:   the server is showing
; Changes: A, X, Y
copy:
.ifdef THECART
        stx BOARD_BANK_LOW
        lda bank_high
        sta BOARD_BANK_HIGH
        ldx access
        stx BOARD_CONFIG
@byte:  inx                     ; only the low bit counts, so the cartridge is on for the load if `access` is even,
        stx BOARD_ENABLE
        lda (source),y
        inx                     ; and else for the store
        stx BOARD_ENABLE
        sta (destination),y
        dey
        bpl @byte
        iny
        sty BOARD_ENABLE
        sty BOARD_CONFIG        ; falls through
.else
@byte:  sta CCTL,x
        lda (source),y
        cartridge_off
        sta (destination),y
        dey
        bpl @byte               ; falls through
.endif

; Wait for a safe scan line, then switch the server's bank on.
; Keeps: X.  Changes: A, Y
show_server:
        lda VCOUNT
        beq show_now
first_safe_line = *+1
        cmp #BELOW_SCREEN
        bcc show_server
        sbc #NEAR_BLANK
        cmp #IN_BLANK - NEAR_BLANK
        bcc show_server
show_now:
        select_patched_bank server_bank_low, server_bank_high
        rts
stub_code_end:

disk_in_drive:
        .byte 0
swap_key:
        .byte 0
.ifdef THECART
ram_pages:                      ; the high byte of the number of places in the cartridge's RAM; 0 for none
        .byte 0
generation:                     ; in the high four bits: how often the first disk has been formatted and brought back
        .byte 0
node_copy:
        .res NODE_SIZE
.endif
single_stub_end:

; Only for a set of disks: hangs on VKEYBD and notes a swap key, since KBCODE keeps only the last key.
key_hook:
        lda KBCODE
        cmp #SHIFT_CONTROL
        bcc pass_key
        sta swap_key
        to_stub
pass_key:
        jmp $FFFF
next_key_handler = *-2
stub_end:

.export stub, stub_dskinv, stub_siov, stub_return, stub_code_end, single_stub_end, stub_end, key_hook
.export first_safe_line, IN_BLANK: absolute
