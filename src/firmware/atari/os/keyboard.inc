; The K: handler.

NO_KEY        = $FF
CAPITALS      = $40             ; in SHFLOK; as the SHIFT bit of a key code

; Codes in the key table that are not characters
NIL           = $80
INV           = $81             ; inverse video on or off
LOW           = $82             ; CAPS alone, with SHIFT and with CONTROL
UPP           = $83
CTL           = $84
EOF           = $85

; Out:   Y = SUCCESS, or BREAK_PRESSED once for each press, with N set.  Keeps: A, X
check_break:
        ldy BRKKEY
        beq @pressed
        ldy #SUCCESS
        rts
@pressed:
        ldy #BREAK_PRESSED
        sty BRKKEY
        rts

; K: get. Waits for a key that gives a character.
; Out:   A and ATACHR = the character, Y = the status.  Changes: X
keyboard_get:
        lda ICAX1Z              ; a channel in "forced read" mode presses RETURN by itself
        lsr
        lda #EOL
        bcs @give
@wait:  jsr check_break
        bmi @done
        ldy CH
        cpy #NO_KEY
        beq @wait
        ldx #NO_KEY
        stx CH
        sty HOLDCH
        cpy #$C0                ; SHIFT and CONTROL together give nothing
        bcs @wait
        lda (KEYDEF),y
        cmp #'a'
        bcc @look
        cmp #'z' + 1
        bcs @look
        tya
        ora SHFLOK
        tay
        lda (KEYDEF),y
@look:  cmp #EOF
        beq @end
        bcs @character
        cmp #NIL
        bcc @character
        jsr shift_keyboard
        jmp keyboard_get
@character:
        jsr find_control
        bcs @give
        eor INVFLG
@give:  ldy #SUCCESS
@done:  sta ATACHR
        rts
@end:   lda #EOL
        ldy #END_OF_FILE
        rts

; In:    A = NIL, INV, LOW, UPP or CTL.  Changes: A, X
shift_keyboard:
        cmp #INV
        bcc @done
        bne @lock
        lda INVFLG
        eor #$80
        sta INVFLG
@done:  rts
@lock:  tax
        lda @locks - LOW,x
        ora SHFLOK              ; CAPS alone goes back and forth
        bne @set
        inx
@set:   lda @locks - LOW,x
        sta SHFLOK
        rts
@locks: .byte 0, CAPITALS, $80

; By key code: plain, with SHIFT, with CONTROL. It lies where the XL has it, for programs that ignore KEYDEF.
.segment "KEYS"
key_table:
        .byte "lj;", NIL, NIL, "k+*o", NIL, "pu", EOL, "i-="
        .byte "v", NIL, "c", NIL, NIL, "bxz4", NIL, "36", $1B, "521"
        .byte ", .n", NIL, "m/", INV, "r", NIL, "ey", $7F, "twq"
        .byte "9", NIL, "07", $7E, "8<>fhd", NIL, LOW, "gsa"

        .byte "LJ:", NIL, NIL, "K", $5C, "^O", NIL, "PU", EOL, "I_|"
        .byte "V", NIL, "C", NIL, NIL, "BXZ$", NIL, "#&", $1B, "%", $22, "!"
        .byte "[ ]N", NIL, "M?", INV, "R", NIL, "EY", $9F, "TWQ"
        .byte "(", NIL, ")'", $9C, "@", $7D, $9D, "FHD", NIL, UPP, "GSA"

        .byte $0C, $0A, $7B, NIL, NIL, $0B, $1E, $1F, $0F, NIL, $10, $15, EOL, $09, $1C, $1D
        .byte $16, NIL, $03, NIL, NIL, $02, $18, $1A, NIL, NIL, EOF, NIL, $1B, NIL, $FD, NIL
        .byte $00, " ", $60, $0E, NIL, $0D, NIL, INV, $12, NIL, $05, $19, $9E, $14, $17, $11
        .byte NIL, NIL, NIL, NIL, $FE, NIL, $7D, $FF, $06, $08, $04, NIL, CTL, $07, $13, $01
