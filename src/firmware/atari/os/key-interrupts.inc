; What interrupts do for the keyboard.

KEY_HELP      = $11
KEY_CONTROL_1 = $9F
BOUNCE_FRAMES = 3

; VKEYBD. Entered with A pushed.
key_pressed:
        lda KBCODE
        cmp CH1
        bne @new
        lda KEYDEL              ; the same key again so soon is a bounce
        bne @done
        lda KBCODE
@new:   cmp #KEY_CONTROL_1
        bne @key
        lda SSFLAG
        eor #$FF
        sta SSFLAG
        jmp @taken
@key:   sta CH1
        and #$3F
        cmp #KEY_HELP
        bne @store
        lda CH1
        sta HELPFG
        bne @taken              ; always
@store: lda CH1
        sta CH
@taken: lda #BOUNCE_FRAMES
        sta KEYDEL
        lda #0
        sta ATRACT
@done:  lda KRPDEL
        sta SRTIMR
        pla
        rti

; BRKKY. Entered with A pushed.
break_key:
        lda #0
        sta BRKKEY
        sta SSFLAG
        sta CRSINH
        sta ATRACT
        pla
        rti

; The vertical blank's share: repeats a held key, and times the bounce of a released one.  Changes: A
repeat_key:
        lda SKSTAT
        and #SKSTAT_KEY
        beq @held
        lda #0
        sta SRTIMR
        lda KEYDEL
        beq @done
        dec KEYDEL
@done:  rts
@held:  lda SRTIMR
        beq @done
        dec SRTIMR
        bne @done
        lda KEYREP
        sta SRTIMR
        lda KBCODE
        cmp #KEY_CONTROL_1
        beq @done
        cmp #KEY_HELP
        beq @done
        sta CH
        rts
