; build: atari-os config=os.cfg
;
; A small operating system for the Atari XL/XE: what programs expect of the real one, at its published addresses.
; It has no cassette, printer, self test or parallel bus. rom.ts adds the fonts.

.include "atari/hardware.inc"
.include "atari/os.inc"

.export CRITIC, GINTLK, SYSVBV, DCSORG, ICSORG, EDITRV, DISKIV
.export jump_table_end, default_vectors, default_vectors_end, nothing_to_start

; Entry points that rom.ts cannot find in a table
.export entry_return := return, entry_closed_channel := closed_channel, entry_break_key := break_key

; What I/O answers in Y
SUCCESS         = $01
BREAK_PRESSED   = $80
ALREADY_OPEN    = $81
NO_SUCH_DEVICE  = $82
WRITE_ONLY      = $83
BAD_COMMAND     = $84
NOT_OPEN        = $85
BAD_CHANNEL     = $86
READ_ONLY       = $87
END_OF_FILE     = $88
TRUNCATED       = $89
TIMEOUT         = $8A
REFUSED         = $8B
OFF_SCREEN      = $8D
BAD_CHECKSUM    = $8F
DEVICE_ERROR    = $90
BAD_MODE        = $91
NOT_IMPLEMENTED = $92
NO_MEMORY       = $93

; Fills up to a fixed address.
.macro at address
        .res address - *, $02
.endmacro

.macro store_word place, value
        lda #<(value)
        sta place
        lda #>(value)
        sta place+1
.endmacro

.macro copy_word place, source
        lda source
        sta place
        lda source+1
        sta place+1
.endmacro

.macro handler open, close, get, put, status, special
        .word open-1, close-1, get-1, put-1, status-1, special-1
        jmp return
        .byte 0
.endmacro

.segment "VECTORS"
.org EDITRV
        handler editor_open, succeed, editor_get, editor_put, succeed, return
        handler screen_open, succeed, screen_get, screen_put, succeed, screen_special
        handler succeed, succeed, keyboard_get, return, succeed, return
        handler absent, succeed, return, absent, absent, return         ; P:
        handler absent, succeed, absent, absent, succeed, return        ; C:

        at DISKIV
        jmp disk_init
        jmp disk_call           ; DSKINV
        jmp cio                 ; CIOV
        jmp sio                 ; SIOV
        jmp set_vbi_word        ; SETVBV
        jmp vertical_blank      ; SYSVBV
        jmp leave_vbi           ; XITVBV
        jmp sio_init            ; SIOINV
        jmp enable_sending      ; SENDEV
        jmp interrupts_init     ; INTINV
        jmp cio_init            ; CIOINV
        jmp say_nothing_started ; BLKBDV
        jmp warm_start          ; WARMSV
        jmp cold_start          ; COLDSV
        jmp absent              ; RBLOKV
        jmp absent              ; CSOPIV
        jmp say_nothing_started ; PUPDIV
        jmp say_nothing_started ; SLFTSV
        jmp add_handler         ; PHENTV
        jmp cannot_link         ; PHUNLV
        jmp cannot_link         ; PHINIV
jump_table_end:

        at KNOWN_RTS
return: rts
.reloc

.segment "CODE"
succeed:
        ldy #SUCCESS
        rts

absent: ldy #TIMEOUT
        rts

cannot_link:
        sec
        rts

.include "cio.inc"
.include "sio.inc"
.include "screen.inc"
.include "draw.inc"

.segment "EDITOR"
.include "editor.inc"

.segment "EDITOR_ROWS"
.include "editor-rows.inc"

.segment "KEYBOARD"
.include "keyboard.inc"

; Interrupts come first, as in the XL: programs that run the OS from RAM keep that part, and store data over the rest.
.segment "INTERRUPTS"
.include "interrupts.inc"
.include "key-interrupts.inc"

.segment "START"
.include "start.inc"

.segment "BOOT"
.include "boot.inc"

.include "inner-entries.inc"

.segment "MATH"
.include "math-entries.inc"
.org AFP
.include "math-text.inc"
.include "math-arithmetic.inc"
.include "math-functions.inc"
.reloc

.segment "END"
        .byte 2                 ; programs tell an XL/XE by this revision number
        .word 0
        .word nmi, reset, irq
