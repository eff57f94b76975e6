; What programs do that a cartridge's stub must survive.

; In: argument = a page, and above it how many of its bytes (0 = all)
fill:   jsr point_at_page
@byte:  sta (pointer),y
        iny
        cpy argument+1
        bne @byte
        rts

check_fill:
        jsr point_at_page
@byte:  cmp (pointer),y
        jsr expect_zero
        iny
        cpy argument+1
        bne @byte
        rts

point_at_page:
        sta pointer+1
        ldy #0
        sty pointer
        lda #FILLER
        rts

; Pushes `argument` bytes and drops them again.
deep_stack:
        tay
        tsx
        lda #FILLER
@push:  pha
        dey
        bne @push
        txs
        rts

; Fills the RAM under the OS's vectors and fonts, then switches the ROM on.
use_os_ram:
        sei
        lda #0
        sta NMIEN
        lda #$FE
        sta PORTB
        ldy #0
        lda #FILLER
@byte:  sta $E400,y
        sta ICSORG,y
        iny
        bne @byte
        lda #$FF
        sta PORTB
        lda #NMI_VBI
        sta NMIEN
        cli
        rts

window_vbi:
        jsr move_handlers
        ldy #<(HANDLERS + vbi - handlers)
        ldx #>HANDLERS
        lda #6
        jmp SETVBV

; Raises a DLI on each text row; with an argument, on each row of a screen that is taller than usual.
window_dli:
        jsr move_handlers
        lda #<(HANDLERS + dli - handlers)
        sta VDSLST
        lda #>HANDLERS
        sta VDSLST+1
        lda SDLSTL
        sta pointer
        lda SDLSTH
        sta pointer+1
        ldy #28
@row:   lda (pointer),y
        ora #$80
        sta (pointer),y
        dey
        cpy #5
        bne @row
        lda argument
        beq @enable
        lda #$42                ; one text row, then 28 blank ones, down to line 239
        sta HANDLERS + $80
        lda SAVMSC
        sta HANDLERS + $81
        lda SAVMSC+1
        sta HANDLERS + $82
        lda #$80
        sta SDLSTL
        lda #>HANDLERS
        sta SDLSTH
        ldy #27
        lda #$F0
@blank: sta HANDLERS + $83,y
        dey
        bpl @blank
        ldy #2
@jump:  lda tall_end,y
        sta HANDLERS + $83 + 28,y
        dey
        bpl @jump
@enable:
        lda #NMI_VBI | NMI_DLI
        sta NMIEN
        lda RTCLOK+2
@frame: cmp RTCLOK+2
        beq @frame
        rts
tall_end:
        .byte $41
        .word HANDLERS + $80

move_handlers:
        ldy #handlers_end - handlers - 1
@byte:  lda handlers,y
        sta HANDLERS,y
        dey
        bpl @byte
        rts
handlers:
vbi:    jmp SYSVBV
dli:    rti
handlers_end:

; Asks for another disk until sector `argument` is the one for the salt. It takes only RETURN or only START.
swap_by_return:
        jsr await_return
        jsr is_right_disk
        bne swap_by_return
        rts
swap_by_start:
        jsr await_start
        jsr is_right_disk
        bne swap_by_start
        rts
is_right_disk:
        lda #'R'
        jsr request_good
        clc
        lda argument
        adc salt
        ldy #0
        cmp (buffer),y
        rts

; From here on the OS sees no keys.
take_keyboard:
        lda #<@handler
        sta VKEYBD
        lda #>@handler
        sta VKEYBD+1
        rts
@handler:
        lda KBCODE
        sta CH
        pla
        rti

; In: argument = how many times 16 frames
pause:  ldx #16
@frame: lda RTCLOK+2
:       cmp RTCLOK+2
        beq :-
        dex
        bne @frame
        dec argument
        bne pause
        rts

await_return:
        ldx #prompt - texts
        jsr print
@key:   lda CH
        cmp #$0C
        bne @key
        lda #$FF
        sta CH
        rts

await_start:
        ldx #prompt - texts
        jsr print
@key:   lda CONSOL
        lsr
        bcs @key
        rts

; Asks for sector 4 as a fast loader does, with no help from the OS. With an argument it then gives up and goes on.
serial: lda #$34
        sta PBCTL
        lda #$23
        sta SKCTL
        ldx #0
@byte:  lda @frame,x
        sta SEROUT
        ldy #20
@pause: sta WSYNC
        dey
        bne @pause
        inx
        cpx #5
        bne @byte
        lda #$3C
        sta PBCTL
        lda argument
@wait:  beq @wait
        rts
@frame: .byte $31, 'R', 4, 0, $87

; In: argument = the sum of the 256 bytes from by_dskinv on, which hold the calls
checksum:
        lda #0
        tay
@byte:  clc
        adc by_dskinv,y
        iny
        bne @byte
        cmp argument
        jmp expect_zero

crash:  .byte FILLER
