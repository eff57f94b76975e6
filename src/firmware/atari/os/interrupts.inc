; NMIs, IRQs and the vertical blank.

IRQ_SEND_DONE  = $08
IRQ_SEND_READY = $10
IRQ_RECEIVED   = $20
IRQ_KEY        = $40
IRQ_BREAK      = $80
IRQ_HANDLER    = $028C          ; the word that the XL OS uses for the same
LAST_VCOUNT_BEFORE_VBI = 123

; VDSLST to VVBLKD
default_vectors:
        .word leave_interrupt                           ; VDSLST
        .word leave_irq, leave_irq, leave_irq           ; VPRCED, VINTER, VBREAK
        .word key_pressed                               ; VKEYBD
        .word leave_irq, leave_irq, leave_irq           ; VSERIN, VSEROR, VSEROC
        .word leave_irq, leave_irq, leave_irq           ; VTIMR1, VTIMR2, VTIMR4
        .word dispatch_irq                              ; VIMIRQ
        .word 0, 0, 0, 0, 0                             ; the five timers
        .word vertical_blank, leave_vbi                 ; VVBLKI, VVBLKD
default_vectors_end:

; INTINV.  Changes: A
interrupts_init:
        lda TRIG3
        sta GINTLK
        lda #NMI_VBI
        sta NMIEN
        rts

nmi:    bit NMIST
        bpl @vbi
        jmp (VDSLST)
@vbi:   cld
        pha
        txa
        pha
        tya
        pha
        sta NMIRES
        jmp (VVBLKI)

irq:    cld
        jmp (VIMIRQ)

; Acknowledges the most urgent IRQ and enters its handler, with A pushed and X and Y as they were.
dispatch_irq:
        pha
        txa
        pha
        ldx #irq_vectors - irq_sources - 1
@find:  lda irq_sources,x
        and POKMSK
        bne @test
        lda irq_sources,x
        cmp #IRQ_SEND_DONE      ; this one shows in IRQST even while it is disabled
        beq @next
@test:  bit IRQST
        beq @found
@next:  dex
        bpl @find
        tsx
        lda $0103,x
        and #$10                ; B: it was a BRK
        beq @spurious
        pla
        tax
        jmp (VBREAK)
@spurious:
        pla
        tax
        jmp leave_irq

@found: eor #$FF
        sta IRQEN
        lda POKMSK
        sta IRQEN
        lda irq_vectors,x
        tax
        lda VDSLST,x
        sta IRQ_HANDLER
        lda VDSLST+1,x
        sta IRQ_HANDLER+1
        pla
        tax
        jmp (IRQ_HANDLER)

; The least urgent first.
irq_sources:
        .byte IRQ_BREAK, IRQ_KEY, $04, $02, $01, IRQ_SEND_DONE, IRQ_SEND_READY, IRQ_RECEIVED
irq_vectors:
        .lobytes BRKKY, VKEYBD, VTIMR4, VTIMR2, VTIMR1, VSEROC, VSEROR, VSERIN

; SYSVBV. Entered with A, X and Y pushed. The second part is left out while CRITIC or the I flag is set.
vertical_blank:
        inc RTCLOK+2
        bne @attract
        inc ATRACT
        inc RTCLOK+1
        bne @attract
        inc RTCLOK
@attract:
        lda #$FE
        ldx #0
        ldy ATRACT
        bpl @colours
        sta ATRACT              ; after nine minutes with no key, colours are dimmed and shifted
        lda #$F6
        ldx RTCLOK+1
@colours:
        sta DRKMSK
        stx COLRSH
        ldx #0
        jsr count_down
        bne @critical
        jsr timer_1
@critical:
        lda CRITIC
        bne leave_vbi
        tsx
        lda $0104,x
        and #$04
        bne leave_vbi
        lda TRIG3
        cmp GINTLK
@hang:  bne @hang               ; the interlock: a cartridge has been pulled out or pushed in
        jsr copy_shadows
        cli
        jsr run_timers
        jsr repeat_key
        jsr read_controllers
        jmp (VVBLKD)

; XITVBV
leave_vbi:
        pla
        tay
        pla
        tax
leave_irq:
        pla
leave_interrupt:
        rti

timer_1:
        jmp (CDTMA1)
timer_2:
        jmp (CDTMA2)

; In:    X = twice the number of a timer, counted from 0
; Out:   Z set if it has just run out.  Keeps: X
count_down:
        lda CDTMV1,x
        bne @low
        lda CDTMV1+1,x
        beq @stopped
        dec CDTMV1+1,x
@low:   dec CDTMV1,x
        bne @done
        lda CDTMV1+1,x
@done:  rts
@stopped:
        lda #$FF
        rts

; Timer 2 calls a routine; timers 3 to 5 clear a flag.  Changes: all
run_timers:
        ldx #2
        jsr count_down
        bne @flags
        jsr timer_2
@flags: ldx #8
@timer: jsr count_down
        bne @next
        sta CDTMF3-4,x
@next:  dex
        dex
        cpx #2
        bne @timer
        rts

; Changes: A, X
copy_shadows:
        copy_word DLISTL, SDLSTL
        lda SDMCTL
        sta DMACTL
        lda GPRIOR
        sta PRIOR
        lda CHBAS
        sta CHBASE
        lda CHACT
        sta CHACTL
        ldx #8
        stx CONSOL
@colour:
        lda PCOLR0,x
        eor COLRSH
        and DRKMSK
        sta COLPM0,x
        dex
        bpl @colour
        rts

; An XL has two ports, which show again as the third and the fourth.  Changes: A, X
read_controllers:
        lda PORTA
        and #$0F
        sta STICK0
        sta STICK2
        lda PORTA
        lsr
        lsr
        lsr
        lsr
        sta STICK1
        sta STICK3
.repeat 2, port
        lda TRIG0+port
        sta STRIG0+port
        sta STRIG2+port
        lda STICK0+port         ; the paddles' buttons are the stick's left and right
        lsr
        lsr
        tax
        and #1
        sta PTRIG0+2*port
        txa
        lsr
        sta PTRIG0+2*port+1
.endrepeat
.repeat 4, paddle
        lda POT0+paddle
        sta PADDL0+paddle
        sta PADDL0+4+paddle
.endrepeat
        sta POTGO
        rts

; SETVBV. Sets a word so that no vertical blank sees half of it.
; In:    A = 1-5 for a timer, 6 for VVBLKI, 7 for VVBLKD; X = high byte, Y = low byte.  Changes: all
set_vbi_word:
        asl
        stx INTEMP
        tax
@wait:  lda VCOUNT              ; VCOUNT moves on some cycles before the NMI comes, so wait out two values
        sec
        sbc #LAST_VCOUNT_BEFORE_VBI
        cmp #2
        bcc @wait
        tya
        sta CDTMV1-2,x
        lda INTEMP
        sta CDTMV1-1,x
        rts
