; The editor's rows: wrapping, scrolling, and logical lines, which are up to three rows long.
; LOGMAP has a bit for each row, set where a logical line starts.

LINE_ROWS     = 3
TARGET_ROW    = HOLD3

; In:    A = a number.  Out: A and Y = its bit and byte in a map, the highest bit first.  Keeps: X
map_bit:
        pha
        and #7
        tay
        lda @bits,y
        sta BITMSK
        pla
        lsr
        lsr
        lsr
        tay
        lda BITMSK
        rts
@bits:  .byte $80, $40, $20, $10, $08, $04, $02, $01

; In:    X = a row.  Out: carry set if a logical line starts there, or it is below the screen.  Keeps: X
starts_line:
        cpx BOTSCR
        bcs @done
        txa
        jsr map_bit
        and LOGMAP,y
        cmp #1
@done:  rts

; In:    X = a row; carry set to make it start a logical line, clear to make it continue one.  Keeps: X
mark_row:
        php
        txa
        jsr map_bit
        ora LOGMAP,y
        plp
        bcs @store
        eor BITMSK
@store: sta LOGMAP,y
        rts

; In:    X = a row.  Out: X = the first row of its logical line
first_row:
        txa
        beq @done
        jsr starts_line
        bcs @done
        dex
        bne first_row
@done:  rts

; Moves the cursor past a printed character. At the margin, the logical line grows by a row if it may.
; Changes: all
advance_cursor:
        lda COLCRS
        inc COLCRS
        cmp RMARGN
        bcc @done
        jsr next_row
        ldx ROWCRS
        jsr starts_line
        bcc @done
        dex
        jsr first_row
        txa
        clc
        adc #LINE_ROWS - 1
        cmp ROWCRS
        bcc @done
        jsr insert_line
        ldx ROWCRS
        clc
        jmp mark_row
@done:  rts

; EOL: on to the next logical line.  Changes: all
new_line:
        jsr next_row
        lda DINDEX
        bne @done
        ldx ROWCRS
        jsr starts_line
        bcc new_line
@done:  rts

; Only text scrolls.  Changes: all
next_row:
        jsr to_left_edge
        inc ROWCRS
        lda DINDEX
        bne @done
        lda ROWCRS
        cmp BOTSCR
        bcc @done
        dec ROWCRS
        lda BUFSTR
        beq @scroll
        dec BUFSTR
@scroll:
        ldx #0
        jsr delete_row
        ldx #0
        sec
        jmp mark_row
@done:  rts

; Changes: all
delete_line:
        ldx ROWCRS
        jsr first_row
        stx ROWCRS
@row:   jsr delete_row
        ldx ROWCRS
        jsr starts_line
        bcc @row
        jmp to_left_edge

; In:    X = a row, over which those below move up.  Changes: all
delete_row:
        stx TARGET_ROW
        inx
        cpx BOTSCR
        bcs blank_target
        jsr copy_row
        jmp delete_row

; Moves the cursor's row and those below it down.  Changes: all
insert_line:
        jsr to_left_edge
        ldx BOTSCR
        dex
@row:   stx TARGET_ROW
        cpx ROWCRS
        beq blank_target
        bcc blank_target
        dex
        jsr copy_row
        jmp @row

; Makes TARGET_ROW an empty logical line.  Changes: all
blank_target:
        lda TARGET_ROW
        jsr row_address
        ldy #TEXT_COLUMNS - 1
        lda #0
@byte:  sta (ADRESS),y
        dey
        bpl @byte
        ldx TARGET_ROW
        sec
        jmp mark_row

; In:    X = the row to copy to TARGET_ROW.  Keeps: X
copy_row:
        stx HOLD2
        jsr starts_line
        ldx TARGET_ROW
        jsr mark_row
        txa
        jsr row_address
        copy_word SAVADR, ADRESS
        lda HOLD2
        jsr row_address
        ldy #TEXT_COLUMNS - 1
@byte:  lda (ADRESS),y
        sta (SAVADR),y
        dey
        bpl @byte
        ldx HOLD2
        rts
