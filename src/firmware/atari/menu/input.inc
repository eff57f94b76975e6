; Keyboard, joystick and console keys. They are read in each vertical blank and queued, so no tap is lost to a search.

; Commands. From ' ' up, a command is a character for the search.
.enum
        NOTHING
        UP
        DOWN
        PAGE_UP
        PAGE_DOWN
        LEFT
        RIGHT
        UP_OR_DASH
        NEXT_TAB
        BEGIN
        ERASE
        ESCAPE
        EXPERT
.endenum
REPEATED = $80

QUEUE_SIZE = 16
REPEAT_DELAY = 20               ; frames
REPEAT_PERIOD = 4
REPEATS_BEFORE_PAGING = 2 * ROWS
RELEASE_PATIENCE = 25           ; frames
SETVBV_IMMEDIATE = 6
NO_KEY = $FF
KBCODE_CONTROL = $80

.bss
queue:  .res QUEUE_SIZE
os_vertical_blank: .res 2

.segment "MENU"

open_input:
        lda #BEGIN              ; a button that is down already starts nothing
        sta held
        copy_word VVBLKI, os_vertical_blank
        ldy #<vertical_blank
        ldx #>vertical_blank
set_vertical_blank:
        lda #SETVBV_IMMEDIATE
        jmp SETVBV

; Waits a moment for the key to come up, which the entry would otherwise take as meant for itself.
close_input:
        lda RTCLOK+2
        clc
        adc #RELEASE_PATIENCE
@wait:  ldx held
        beq @released
        cmp RTCLOK+2
        bne @wait
@released:
        lda #NO_KEY
        sta CH
        lda #0
        sta SSFLAG              ; CONTROL-1 would pause the entry's screen output
        sta HELPFG
        ldy os_vertical_blank
        ldx os_vertical_blank+1
        jmp set_vertical_blank

vertical_blank:
        lda #0
        sta band
        sta ATRACT
        copy_word first_interrupt, VDSLST
        lda scroll_timer
        beq @keys
        dec scroll_timer
        bne @keys
        inc scroll_due
@keys:  jsr poll_console
        jsr poll_keys
        jmp SYSVBV

; Out:   A = the oldest command
take_command:
        ldx queue_out
        ldy queue,x
        inx
        txa
        and #QUEUE_SIZE - 1
        sta queue_out
        tya
        rts

; In:    A = a command, which is dropped if the queue is full
; Changes: A, X
add_command:
        ldx queue_in
        sta queue,x
        inx
        txa
        and #QUEUE_SIZE - 1
        cmp queue_out
        beq @full
        sta queue_in
@full:  rts

; Console keys act when they come up, since the OS reads them in an entry's cold start: START would boot a cassette.
poll_console:
        lda CONSOL
        tax
        and console_down
        tay
        txa
        eor #CONSOL_START | CONSOL_SELECT | CONSOL_OPTION
        and #CONSOL_START | CONSOL_SELECT | CONSOL_OPTION
        sta console_down
        lda console_commands,y
        bne add_command
        rts

poll_keys:
        jsr read_command
        cmp held
        beq @still
        sta held
        ldx #REPEAT_DELAY
        stx repeat_timer
        ldx #REPEATS_BEFORE_PAGING
        stx repeats
        tax
        bne add_command
@done:  rts
@still: tax
        beq @done
        cmp #BEGIN
        beq @done
        dec repeat_timer
        bne @done
        ldx #REPEAT_PERIOD
        stx repeat_timer
        ldx queue_in
        cpx queue_out
        bne @done               ; the list must stop when the key comes up
        cmp #UP_OR_DASH
        bne @faster
        lda #UP
@faster:
        cmp #PAGE_UP
        bcs @repeat
        dec repeats
        bpl @repeat
        inc repeats
        adc #PAGE_UP - UP
@repeat:
        ora #REPEATED
        bne add_command         ; always

; Out:   A = the command of what is pushed now
read_command:
        lda TRIG0
        lsr
        lda #BEGIN
        bcc @done
        lda SKSTAT
        and #SKSTAT_KEY
        beq @key
        lda PORTA
        and #$0F
        tax
        lda stick_commands,x
@done:  rts
@key:   lda KBCODE
        and #<~KBCODE_CONTROL
        tax
        lda key_commands,x
        cmp #UP_OR_DASH
        bne @done
        bit KBCODE
        bpl @done
        lda #UP
        rts

console_commands:
        .byte NOTHING, BEGIN, NEXT_TAB, BEGIN, EXPERT, BEGIN, NOTHING, BEGIN

; A diagonal counts as up or down.
stick_commands:
        .byte NOTHING, NOTHING, NOTHING, NOTHING, NOTHING, DOWN, UP, RIGHT
        .byte NOTHING, DOWN, UP, LEFT, NOTHING, DOWN, UP, NOTHING

; By keyboard code, plain and with SHIFT. The 1200XL's F1 to F4 are arrows.
key_commands:
        .byte "LJ;", UP, DOWN, "K", LEFT, RIGHT, "O", 0, "PU", BEGIN, "I", UP_OR_DASH, DOWN
        .byte "V", 0, "C", LEFT, RIGHT, "BXZ4", 0, "36", ESCAPE, "521"
        .byte ", .N", 0, "M/", 0, "R", 0, "EY", NEXT_TAB, "TWQ"
        .byte "9", 0, "07", ERASE, "8", PAGE_UP, PAGE_DOWN, "FHD", 0, 0, "GSA"
        .byte "LJ:", PAGE_UP, PAGE_DOWN, "K+*O", 0, "PU", BEGIN, "I", PAGE_UP, PAGE_DOWN
        .byte "V", 0, "C", 0, 0, "BXZ$", 0, "#&", ESCAPE, "%", $22, "!"
        .byte "[ ]N", 0, "M?", 0, "R", 0, "EY", LEFT, "TWQ"
        .byte "(", 0, ")'", ERASE, "@<>FHD", 0, 0, "GSA"
        .assert * - key_commands = $80, error
