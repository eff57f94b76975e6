; The menu's main loop and its commands. The list is a filter over the directory, and `position` counts within it.

.segment "MENU"

open_menu:
        lda #0
        ldx #VARIABLES_SIZE - 1
@clear: sta variables,x
        dex
        bpl @clear
        jsr prepare_search
        jsr prepare_display
        jsr select_tab
        jsr finish_scan
.ifdef THECART
        jsr recall_choice
.endif
        jsr draw_selection
        jsr open_input
        jsr open_display
        ; falls through

; Keys come first; a search goes on between them.
main_loop:
        lda queue_out
        cmp queue_in
        bne @command
        lda is_scanning
        bne @scan
        lda scroll_due
        beq main_loop
        jsr scroll_title
        jmp main_loop
@scan:  jsr continue_scan
        jmp main_loop
@command:
        jsr take_command
        jsr obey
        jmp main_loop

; Scan one more group, and draw the list as soon as a page of it is known.
continue_scan:
        jsr scan_group
        lda is_scanning
        beq @draw
        bit drawn_page+1
        bpl @done
        lda matches+1
        bne @draw
        lda matches
        cmp rows
        bcc @done
@draw:  jmp draw_selection
@done:  rts

; In:    A = a command or a character, plus REPEATED
obey:   sta is_repeat
        and #<~REPEATED
        cmp #' '
        bcs type_character
        tax
        lda handlers_high-1,x
        pha
        lda handlers_low-1,x
        pha
        rts

; In the order of the commands' numbers.
.define HANDLERS go_up-1, go_down-1, page_up-1, page_down-1, go_left-1, go_right-1, up_or_dash-1, next_tab-1, start_entry-1, erase-1, escape-1, open_expert_menu-1
handlers_low:   .lobytes HANDLERS
handlers_high:  .hibytes HANDLERS

; The up arrow shares its key with the dash. While a search is being typed, there is nothing above the selection.
up_or_dash:
        lda position
        ora position+1
        bne go_up
        ldx query_length
        beq go_up
        lda #'-'
        ; falls through

; In:    A = ASCII, not a small letter
type_character:
        ldx query_length
        cpx #MAX_QUERY
        bcs ignore
        bit is_repeat
        bmi ignore
        sec
        sbc #' '
        jmp extend_query

erase:  lda query_length
        beq ignore
        dec query_length
        jmp reset_filter

escape: lda query_length
        beq open_expert_menu
        lda #0
        sta query_length
        jmp reset_filter

open_expert_menu:
.ifdef THECART
        lda header+HEADER_EXPERT_BANKS
        beq ignore
        bit is_repeat
        bmi ignore
        jsr close_menu
        set_word bank, 0
        jsr show_bank
        jmp EXPERT_MENU
.endif
ignore: rts

; Left and right change the tab, or turn the page where there is only one.
go_left:
        ldx header+HEADER_TABS
        dex
        beq page_up
        dec tab
        bpl @select
        stx tab
@select:
        jmp select_tab

go_right:
        ldx header+HEADER_TABS
        dex
        beq page_down
        ; falls through

next_tab:
        ldx tab
        inx
        cpx header+HEADER_TABS
        bcc @select
        ldx #0
@select:
        stx tab
        jmp select_tab

; Moves stop at the ends of the list. A fresh push goes on from there to the other end.
go_up:  lda #1
        bne move_back           ; always
page_up:
        lda rows
move_back:
        sta target
        lda position
        ora position+1
        bne @back
        bit is_repeat
        bmi ignore
        jsr finish_scan
        jsr look_ahead
        bcs ignore
        bcc go_to_last          ; always
@back:  lda position
        sec
        sbc target
        sta position
        bcs moved
        dec position+1
        bpl moved
go_to_first:
        set_word position, 0
moved:  jmp draw_selection

go_down:
        lda #1
        bne move_on             ; always
page_down:
        lda rows
move_on:
        pha
        jsr look_ahead
        pla
        bcs @done
        tax
        compare_words position, last
        bcc @on
        bit is_repeat
        bpl go_to_first
@done:  rts
@on:    txa
        adc position
        sta position
        bcc @limit
        inc position+1
@limit: compare_words position, last
        bcc moved
go_to_last:
        copy_word last, position
        jmp draw_selection

; Scan until this page and the next are known.
; Out:   last; carry set if the list is empty
look_ahead:
        lda position
        clc
        adc #2 * ROWS
        sta last
        lda position+1
        adc #0
        sta last+1
@more:  lda is_scanning
        beq @known
        compare_words last, matches
        bcc @known
        jsr scan_group
        jmp @more
@known: lda matches
        sec
        sbc #1
        sta last
        lda matches+1
        sbc #0
        sta last+1
        asl
        rts

start_entry:
        jsr look_ahead
        bcs @done
        jsr seek_position
        jsr choose
        clc
        jsr before_start
        bcs @done
.ifdef THECART
        jsr remember_choice
.endif
        jsr close_menu
        jmp launch
@done:  rts

close_menu:
        jsr close_input
        jmp close_display
