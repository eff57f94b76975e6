; Addresses inside the XL OS that Atari never published, but that so many programs call that they have to work.
; Replacement OSes lack them, so no firmware of ours may use one.

.macro inner_entry name, address, routine
        at address
        .export .ident(.concat("entry_inner_", .string(name))) := *
        jmp routine
.endmacro

.segment "RESTARTS"
.org $C290
        inner_entry warm_start, $C290, warm_start
        inner_entry reset, $C2AA, reset
        inner_entry cold_start, $C2C8, cold_start
.reloc

.segment "HANDLERS"
.org $EF90
        inner_entry open_masked_mode, $EF90, screen_open_mode
        inner_entry open_editor, $EF94, editor_open
        inner_entry open_mode, $EF9C, screen_open_mode
        inner_entry editor_get, $F24A, editor_get
        inner_entry print, $F2B0, editor_put
        inner_entry next_key, $F2F8, next_key
        inner_entry editor_key, $F2FD, keyboard_get
        inner_entry key, $F302, keyboard_get

; K: get, for a key that is pressed from now on.
next_key:
        lda #NO_KEY
        sta CH
        jmp keyboard_get
.reloc
