; E:, the screen editor: printing, control characters and line input.

WINDOW_STATE  = 12              ; bytes from ROWCRS on, which change places with those from TXTROW on
READ_ROW      = TMPROW          ; the next character of a line being read
READ_COLUMN   = TMPCOL

control_codes:
        .byte $1B, $1C, $1D, $1E, $1F, CLEAR, $7E, $7F
        .byte EOL, $9C, $9D, $9E, $9F, $FD, $FE, $FF
control_routines:
        .word escape, cursor_up, cursor_down, cursor_left, cursor_right, clear_screen, backspace, tab
        .word new_line, delete_line, insert_line, clear_tab, set_tab, return, delete_character, insert_character

; In:    A = a character.  Out: carry set if it is a control character, and X = its index.  Keeps: A, Y
find_control:
        ldx #control_routines - control_codes - 1
@test:  cmp control_codes,x
        beq @done
        dex
        bpl @test
        clc
@done:  rts

; Makes the cursor's variables those of the editor: the text window's, if there is one.
; A screen with no text at all is replaced by mode 0.  Changes: all
enter_window:
        lda BOTSCR
        cmp #TEXT_ROWS
        bne swap_window
        lda DINDEX
        beq swapped
        jmp editor_open

; Keeps: Y
leave_window:
        bit SWPFLG
        bpl swapped
swap_window:
        ldx #WINDOW_STATE - 1
@swap:  lda ROWCRS,x
        pha
        lda TXTROW,x
        sta ROWCRS,x
        pla
        sta TXTROW,x
        dex
        bpl @swap
        txa
        eor SWPFLG
        sta SWPFLG
swapped:
        rts

; Changes: A, Y
hide_cursor:
        ldy DINDEX
        bne @done
        lda OLDCHR
        sta (OLDADR),y
@done:  rts

; Changes: all
show_cursor:
        lda DINDEX
        bne @done
        jsr locate
        copy_word OLDADR, ADRESS
        lda (OLDADR),y
        sta OLDCHR
        ldx CRSINH
        bne @done
        eor #$80
        sta (OLDADR),y
@done:  rts

; E: put.
; In:    A = the character.  Out: Y = the status
editor_put:
        sta ATACHR
@pause: lda SSFLAG              ; CONTROL-1
        bne @pause
        jsr enter_window
        jsr print
        jmp leave_editor

; Prints or obeys ATACHR.  Out: Y = the status
print:  jsr hide_cursor
        jsr locate
        bcc @inside
        lda ATACHR
        cmp #CLEAR
        beq @inside
        jmp off_screen
@inside:
        jsr @act
        jmp finish_output
@act:   lda ESCFLG
        ora DSPFLG
        tay
        lda #0
        sta ESCFLG
        lda ATACHR
        jsr find_control
        bcc @show
        cmp #EOL
        beq @obey
        cpy #0
        bne @show
@obey:  txa
        asl
        tax
        lda control_routines,x
        sta SAVADR
        lda control_routines+1,x
        sta SAVADR+1
        jmp (SAVADR)
@show:  jsr plot
        jmp advance_cursor

; E: get. Lets the user edit the screen until RETURN, then gives the logical line a character at a time.
; Out:   A = the character, Y = the status
editor_get:
        jsr enter_window
        lda BUFCNT
        bne @give
        lda ROWCRS
        sta BUFSTR
        lda COLCRS
        sta BUFSTR+1
@key:   jsr keyboard_get
        cpy #0
        bmi leave_editor
        cmp #EOL
        beq @entered
        jsr print
        bpl @key
        bmi leave_editor        ; always
@entered:
        jsr hide_cursor
        jsr measure_input
@give:  dec BUFCNT
        beq @end
        jsr input_address
        lda (ADRESS),y
        jsr code_group
        eor to_atascii,x
        sta ATACHR
        jsr next_input_place
        ldy #SUCCESS
        bne leave_editor        ; always
@end:   lda #EOL
        sta ATACHR
        jsr new_line
        jsr finish_output
        ; falls through

; Out:   A = ATACHR, N from Y.  Keeps: Y
leave_editor:
        jsr leave_window
        lda ATACHR
        cpy #0
        rts

; Input starts where the cursor was when it was asked for, if it is still in that logical line, so that a prompt is
; left out.  Out: READ_ROW, READ_COLUMN; BUFCNT = the length without trailing spaces, plus 1
measure_input:
        ldx BUFSTR
        jsr first_row
        stx READ_ROW
        ldx ROWCRS
        jsr first_row
        lda LMARGN
        cpx READ_ROW
        bne @start
        ldx BUFSTR
        lda BUFSTR+1
@start: stx BUFSTR
        sta BUFSTR+1
        jsr @rewind
        lda #1
        sta BUFCNT
        sta LOGCOL
@scan:  inc LOGCOL
        jsr input_address
        lda (ADRESS),y
        beq @next
        lda LOGCOL
        sta BUFCNT
@next:  jsr next_input_place
        bcc @scan
@rewind:
        copy_word READ_ROW, BUFSTR
        rts

; Moves READ_ROW and READ_COLUMN on.  Out: carry set past the end of the logical line.  Changes: all
next_input_place:
        lda READ_COLUMN
        inc READ_COLUMN
        cmp RMARGN
        bcc @done
        lda LMARGN
        sta READ_COLUMN
        inc READ_ROW
        ldx READ_ROW
        jmp starts_line
@done:  rts

; The control characters. They run with the cursor hidden and may change all registers.

escape: lda #$80
        sta ESCFLG
        rts

cursor_up:
        dec ROWCRS
        bpl @done
        ldx BOTSCR
        dex
        stx ROWCRS
@done:  rts

cursor_down:
        inc ROWCRS
        lda ROWCRS
        cmp BOTSCR
        bcc @done
        lda #0
        sta ROWCRS
@done:  rts

cursor_left:
        lda LMARGN
        cmp COLCRS
        dec COLCRS
        bcc @done
        lda RMARGN
        sta COLCRS
@done:  rts

cursor_right:
        lda COLCRS
        inc COLCRS
        cmp RMARGN
        bcc @done
        jmp to_left_edge
@done:  rts

backspace:
        lda LMARGN
        cmp COLCRS
        bcc @erase
        ldx ROWCRS
        jsr starts_line
        bcs @done
        dec ROWCRS
@erase: jsr cursor_left
        lda #' '
        jmp plot
@done:  rts

tab:    lda COLCRS
        cmp RMARGN
        bcs @wrap
        inc COLCRS
        jsr tab_bit
        and TABMAP,y
        beq tab
        rts
@wrap:  jmp next_row

set_tab:
        jsr tab_bit
        ora TABMAP,y
        sta TABMAP,y
        rts

clear_tab:
        jsr tab_bit
        eor #$FF
        and TABMAP,y
        sta TABMAP,y
        rts

; Out:   A and Y = the bit and byte in TABMAP for the cursor's place in its logical line
tab_bit:
        ldx ROWCRS
        jsr first_row
        lda COLCRS
@rows:  cpx ROWCRS
        bcs @bit
        adc #TEXT_COLUMNS
        inx
        bne @rows               ; always
@bit:   jmp map_bit

delete_character:
        copy_word READ_ROW, ROWCRS
@move:  jsr input_address
        copy_word SAVADR, ADRESS
        jsr next_input_place
        lda #0
        bcs @last
        jsr input_address
        lda (ADRESS),y
        sta (SAVADR),y
        jmp @move
@last:  tay
        sta (SAVADR),y
        rts

; What is pushed past the end of the logical line is lost.
insert_character:
        copy_word READ_ROW, ROWCRS
        lda #0
@move:  pha
        jsr input_address
        lda (ADRESS),y
        sta INSDAT
        pla
        sta (ADRESS),y
        jsr next_input_place
        lda INSDAT
        bcc @move
        rts

; Out:   ADRESS = the place that READ_ROW and READ_COLUMN name, Y = 0
input_address:
        lda READ_ROW
        jsr row_address
        lda READ_COLUMN
        ldy #0
        jmp advance_address
