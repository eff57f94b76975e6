; Reading and writing the screen through S:, and its line and fill commands.

DRAW_LINE     = $11
FILL_AREA     = $12
CLEAR         = $7D
LONG_DELTA    = DELTAC          ; the extent of a line along its longer axis
SHORT_DELTA   = DELTAR
STEEP         = FILFLG          ; bit 7: the longer axis is the vertical one
BALANCE       = ROWAC           ; Bresenham's error term
STEPS         = COUNTR

; By pixel shift
pixel_masks:    .byte $FF, $0F, $03, $01
pixel_bits:     .byte 8, 4, 2, 1

; By bits 5 and 6: what to EOR a code with, to go between ATASCII and the font's order
to_internal:    .byte $40, $20, $60, $00
to_atascii:     .byte $20, $60, $40, $00

; In:    A = a row.  Out: ADRESS = its start.  Changes: A, X
row_address:
        sta MLTTMP
        ldx DINDEX
        lda row_sizes,x
        sta MLTTMP+1
        lda #0
        ldx #8
@bit:   lsr MLTTMP
        bcc @shift
        clc
        adc MLTTMP+1
@shift: ror
        ror ADRESS
        dex
        bne @bit
        clc
        adc SAVMSC+1
        sta ADRESS+1
        lda SAVMSC
        jmp advance_address

; Finds the pixel or character at the cursor.
; Out:   ADRESS = its byte; SHFAMT = its lowest bit; DMASK = its bits, shifted down; Y = 0
;        carry set if the cursor is off the screen.  Changes: A, X
locate: lda #TEXT_COLUMNS - 1   ; some DOSes set a wider margin, and count on the OS to bring it back
        cmp RMARGN
        bcs @row
        sta RMARGN
@row:   lda ROWCRS
        jsr row_address
        copy_word MLTTMP, COLCRS
        ldx DINDEX
        ldy pixel_shifts,x
        lda pixel_masks,y
        sta DMASK
        lda pixel_bits,y
        sta BITMSK
        lda #0
        sta SHFAMT
@halve: dey
        bmi @byte
        lsr MLTTMP+1
        ror MLTTMP
        bcs @right
        lda SHFAMT
        ora BITMSK
        sta SHFAMT
@right: asl BITMSK
        bne @halve              ; always
@byte:  lda MLTTMP
        jsr advance_address
        ldy #0
        lda MLTTMP
        cmp row_sizes,x
        lda MLTTMP+1
        sbc #0
        bcs @done
        jsr screen_rows
        sta MLTTMP
        lda ROWCRS
        cmp MLTTMP
@done:  rts

; In:    A = a character or colour, for the place of the cursor.  Changes: all
plot:   pha
        jsr locate
        pla
        bcs @done
        ldx DMASK
        bpl @pixel
        jsr code_group
        eor to_internal,x
        sta (ADRESS),y
@done:  rts
@pixel: and DMASK
        ldx SHFAMT
        beq @merge
@shift: asl
        asl DMASK
        dex
        bne @shift
@merge: eor (ADRESS),y
        and DMASK
        eor (ADRESS),y
        sta (ADRESS),y
        rts

; Out:   A = the character or colour at the cursor.  Changes: X, Y
read_pixel:
        jsr locate
        lda (ADRESS),y
        ldx DMASK
        bpl @pixel
        jsr code_group
        eor to_atascii,x
        rts
@pixel: ldx SHFAMT
        beq @mask
@shift: lsr
        dex
        bne @shift
@mask:  and DMASK
        rts

; Out:   X = bits 5 and 6 of A.  Keeps: A, Y
code_group:
        pha
        rol
        rol
        rol
        rol
        and #3
        tax
        pla
        rts

; S: put.
; In:    A = a character or colour.  Out: Y = the status
screen_put:
        sta ATACHR
        jsr hide_cursor
        lda ATACHR
        cmp #CLEAR
        bne @place
        jsr clear_screen
        jmp finish_output
@place: jsr locate
        bcs off_screen
        lda ATACHR
        cmp #EOL
        bne @plot
        jsr new_line
        jmp finish_output
@plot:  jsr plot
        jsr step_cursor
        ; falls through

; Out:   Y = the status, A = ATACHR
finish_output:
        jsr show_cursor
        lda ATACHR
        jmp check_break

off_screen:
        jsr home
        jsr show_cursor
        ldy #OFF_SCREEN
        rts

; S: get.
; Out:   A = the character or colour at the cursor, Y = the status
screen_get:
        jsr hide_cursor
        jsr locate
        bcs off_screen
        jsr read_pixel
        sta ATACHR
        jsr step_cursor
        jmp finish_output

; Notes the cursor's place as the start of the next line, and moves on by one.  Changes: all
step_cursor:
        jsr remember_cursor
        lda DINDEX
        bne @graphics
        jmp advance_cursor
@graphics:
        inc COLCRS
        bne @check
        inc COLCRS+1
@check: jsr locate
        bcc @done
        jmp new_line
@done:  rts

remember_cursor:
        ldx #2
@copy:  lda ROWCRS,x
        sta OLDROW,x
        dex
        bpl @copy
        rts

; S: special. Draws in ATACHR from OLDROW and OLDCOL to the cursor. FILL_AREA also paints FILDAT to the right of
; each point, up to the next pixel that is set.
screen_special:
        lda ICCOMZ
        cmp #DRAW_LINE
        beq @known
        cmp #FILL_AREA
        beq @known
        ldy #BAD_COMMAND
        rts
@known: jsr hide_cursor
        jsr locate
        bcs off_screen
        jsr measure_line
@point: lda STEPS
        bne @count
        dec STEPS+1
        bmi @end
@count: dec STEPS
        jsr step_line
        lda ATACHR
        jsr plot
        lda ICCOMZ
        cmp #FILL_AREA
        bne @point
        jsr fill_row
        jmp @point
@end:   jsr remember_cursor
        jmp finish_output

; Moves the cursor back to the start of the line.
; Out:   LONG_DELTA, SHORT_DELTA, STEEP, ROWINC and COLINC (1 or -1), STEPS, BALANCE
measure_line:
        ldx #1
        sec
        lda ROWCRS
        sbc OLDROW
        bcs @rows
        ldx #$FF
        eor #$FF
        adc #1
@rows:  sta DELTAR
        stx ROWINC
        ldx #COLCRS
        ldy #OLDCOL
        lda #1
        jsr @columns
        bcs @start
        ldx #OLDCOL
        ldy #COLCRS
        lda #$FF
        jsr @columns
@start: lda OLDROW
        sta ROWCRS
        copy_word COLCRS, OLDCOL
        ldx DELTAC
        ldy DELTAR
        cpx DELTAR
        lda DELTAC+1
        sta STEPS+1
        sbc #0
        sta STEEP
        bpl @axes
        ldx DELTAR
        ldy DELTAC
@axes:  stx STEPS
        stx LONG_DELTA
        sty SHORT_DELTA
        lda STEPS+1
        lsr
        txa
        ror
        sta BALANCE
        lda #0
        sta BALANCE+1
        rts
@columns:
        sta COLINC
        sec
        lda 0,x
        sbc 0,y
        sta DELTAC
        lda 1,x
        sbc 1,y
        sta DELTAC+1
        rts

; Moves the cursor along the longer axis, and along the shorter when its turn has come.  Changes: A, X
step_line:
        sec
        lda BALANCE
        sbc SHORT_DELTA
        sta BALANCE
        bcs @straight
        dec BALANCE+1
        bpl @straight
        adc LONG_DELTA
        sta BALANCE
        lda BALANCE+1
        adc LONG_DELTA+1
        sta BALANCE+1
        jsr @row
        jmp @column
@straight:
        bit STEEP
        bmi @row
@column:
        clc
        lda COLINC
        bpl @add
        dec COLCRS+1
@add:   adc COLCRS
        sta COLCRS
        bcc @done
        inc COLCRS+1
@done:  rts
@row:   clc
        lda ROWCRS
        adc ROWINC
        sta ROWCRS
        rts

; Goes round from the right edge to the left one, as the XL OS does.  Keeps: the cursor
fill_row:
        copy_word NEWCOL, COLCRS
@next:  inc COLCRS
        bne @check
        inc COLCRS+1
@check: jsr locate
        bcc @inside
        sty COLCRS
        sty COLCRS+1
@inside:
        lda COLCRS+1
        cmp NEWCOL+1
        bne @test
        lda COLCRS
        cmp NEWCOL
        beq @done
@test:  jsr read_pixel
        tax
        bne @done
        lda FILDAT
        jsr plot
        jmp @next
@done:  copy_word COLCRS, NEWCOL
        rts
