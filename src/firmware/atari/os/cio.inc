; The central I/O routine: channels, and the handlers that HATABS names.

MAY_READ      = $04             ; in ICAX1
MAY_WRITE     = $08
CLOSED        = $FF             ; in ICHID
WHOLE_BUFFER  = $02             ; in a get or put command; clear for a record
COPIED_BYTES  = 12              ; of an IOCB, to ZIOCB and back
LAST_HANDLER  = 33              ; its offset in HATABS

; Offsets in a handler's table
.enum Vector
        open = 0
        close = 2
        get = 4
        put = 6
        status = 8
        special = 10
.endenum

; CIOINV. Closes all channels.  Changes: A, X
cio_init:
        ldx #$70
@close: lda #CLOSED
        sta ICHID,x
        lda #<(closed_channel-1)
        sta ICPTL,x
        lda #>(closed_channel-1)
        sta ICPTH,x
        txa
        sec
        sbc #$10
        tax
        bpl @close
        rts

closed_channel:
        ldy #NOT_OPEN
        rts

; CIOV.
; In:    X = 16 times the channel, whose IOCB is filled in; A = the byte, for a put of length 0
; Out:   Y and ICSTA = the status, N set for an error; A = the last byte.  Keeps: X
cio:    sta CIOCHR
        stx ICIDNO
        txa
        and #$8F
        beq @valid
        ldy #BAD_CHANNEL
        rts
@valid: tay
@in:    lda IOCB,x
        sta ZIOCB,y
        inx
        iny
        cpy #COPIED_BYTES
        bne @in
        jsr run_command
        sty ICSTAZ
        ldx ICIDNO
        lda ICBAL,x             ; the caller keeps the start of its buffer
        sta ICBALZ
        lda ICBAH,x
        sta ICBAHZ
        ldy #0
@out:   lda ZIOCB,y
        sta IOCB,x
        inx
        iny
        cpy #COPIED_BYTES
        bne @out
        ldx ICIDNO
        lda CIOCHR
        ldy ICSTAZ
        rts

; This and the commands below work on ZIOCB, give the status in Y, and change all registers.
run_command:
        lda ICCOMZ
        sta ICCOMT
        ldy #BAD_COMMAND
        cmp #CIO_OPEN
        bcc @done
        beq open_channel
        cmp #CIO_CLOSE
        beq close_channel
        bcs status_or_special
        ldy #NOT_OPEN
        bit ICHIDZ
        bmi @done
        and #MAY_READ | MAY_WRITE ; the commands 4-7 get and 8-11 put
        ldy #WRITE_ONLY
        cmp #MAY_READ
        beq @allowed
        ldy #READ_ONLY
@allowed:
        and ICAX1Z
        beq @done
        jmp transfer
@done:  rts

open_channel:
        ldy #ALREADY_OPEN
        bit ICHIDZ
        bpl @done
        jsr find_device
        bcs @done
        ldy #Vector::put
        jsr fetch_vector
        copy_word ICPTLZ, ICSPRZ
        ldy #Vector::open
        jmp call_handler
@done:  rts

close_channel:
        ldy #SUCCESS
        bit ICHIDZ
        bmi @mark
        ldy #Vector::close
        jsr call_handler
@mark:  lda #CLOSED
        sta ICHIDZ
        store_word ICPTLZ, closed_channel-1
        rts

; On a closed channel, the buffer names the device, and the channel stays closed.
status_or_special:
        bit ICHIDZ
        bpl @call
        jsr find_device
        bcs @done
@call:  ldy #Vector::special
        lda ICCOMT
        cmp #CIO_STATUS
        bne @chosen
        ldy #Vector::status
@chosen:
        jsr call_handler
        ldx ICIDNO
        lda ICHID,x
        sta ICHIDZ
@done:  rts

; Looks up the name in the buffer, the latest handlers first.
; Out:   ICHIDZ and ICDNOZ set; or carry set and Y = the error
find_device:
        ldy #1
        lda (ICBALZ),y
        sec
        sbc #'1'
        cmp #9
        bcc @unit
        lda #0
@unit:  tax
        inx
        stx ICDNOZ
        dey
        lda (ICBALZ),y
        beq @none
        ldx #LAST_HANDLER
@search:
        cmp HATABS,x
        beq @found
        dex
        dex
        dex
        bpl @search
@none:  ldy #NO_SUCH_DEVICE
        sec
        rts
@found: stx ICHIDZ
        clc
        rts

; In:    Y = a Vector.  Out: ICSPRZ = that word of the channel's handler
fetch_vector:
        ldx ICHIDZ
        lda HATABS+1,x
        sta ICSPRZ
        lda HATABS+2,x
        sta ICSPRZ+1
        lda (ICSPRZ),y
        tax
        iny
        lda (ICSPRZ),y
        stx ICSPRZ
        sta ICSPRZ+1
        rts

; In:    Y = a Vector, CIOCHR = the byte for a put
; Out:   A = the byte of a get; Y and ICSTAZ = the status, N set for an error
call_handler:
        jsr fetch_vector
        jsr @enter
        sty ICSTAZ
        cpy #0
        rts
@enter: pha
        txa
        pha
        lda CIOCHR
        ldx ICIDNO
        ldy #NOT_IMPLEMENTED
        rts

; In:    A = MAY_READ or MAY_WRITE. A length of 0 moves one byte through A.
; Out:   ICBLLZ = the number of bytes moved
transfer:
        tax
        lda ICBLLZ
        ora ICBLHZ
        cpx #MAY_WRITE
        bcs @put
        tax
        beq get_byte
        jsr get_bytes
        jmp @count
@put:   tax
        beq put_byte
        jsr put_bytes
@count: ldx ICIDNO
        sec
        lda ICBLL,x
        sbc ICBLLZ
        sta ICBLLZ
        lda ICBLH,x
        sbc ICBLHZ
        sta ICBLHZ
        ldy ICSTAZ
        rts

get_byte:
        ldy #Vector::get
        jsr call_handler
        sta CIOCHR
        rts

put_byte:
        ldy #Vector::put
        jmp call_handler

get_bytes:
        jsr get_byte
        bmi @done
        ldy #0
        sta (ICBALZ),y
        jsr next_byte
        bcc get_bytes
        bvc @done
@skip:  jsr get_byte            ; the rest of a record that is too long
        bmi @done
        cmp #EOL
        bne @skip
        dec ICBAHZ
        ldy #$FF
        sta (ICBALZ),y
        lda #TRUNCATED
        sta ICSTAZ
@done:  rts

put_bytes:
        ldy #0
        lda (ICBALZ),y
        sta CIOCHR
        jsr put_byte
        bmi @done
        jsr next_byte
        bcc put_bytes
        bvc @done
        lda #EOL
        sta CIOCHR
        jmp put_byte
@done:  rts

; Steps past the byte in CIOCHR.
; Out:   carry set at the end; then V is set if it is a record that has had no EOL
next_byte:
        inc ICBALZ
        bne @count
        inc ICBAHZ
@count: lda ICBLLZ
        bne @low
        dec ICBLHZ
@low:   dec ICBLLZ
        clv
        lda ICCOMT
        and #WHOLE_BUFFER
        bne @left
        lda CIOCHR
        cmp #EOL
        beq @done
        bit return              ; an RTS has bit 6 set
@left:  lda #0
        cmp ICBLLZ
        bcc @done
        cmp ICBLHZ
@done:  rts

; PHENTV. Adds a handler to HATABS.
; In:    X = its letter; A, Y = high and low address of its table
; Out:   carry clear; or set, with N clear and X = the offset of its address if the letter is there, N set if no room
add_handler:
        sta ICSPRZ+1
        sty ICSPRZ
        txa
        tay
        jsr @search
        bcc @present
        lda #0
        jsr @search
        bcs @full
        tya
        sta HATABS,x
        lda ICSPRZ
        sta HATABS+1,x
        lda ICSPRZ+1
        sta HATABS+2,x
        rts
@present:
        lda ICSPRZ+1
        ldy ICSPRZ
        inx
        sec
        rts
@full:  ldy #$FF
        rts
@search:
        ldx #0
@entry: cmp HATABS,x
        clc
        beq @found
        inx
        inx
        inx
        cpx #LAST_HANDLER + 1
        bcc @entry
@found: rts
