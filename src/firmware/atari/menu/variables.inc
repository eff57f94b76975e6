; The menu's page zero. All of it starts as 0.

.zeropage
variables:

; The selection
position: .res 2
last:   .res 2                  ; the highest position that is known so far
is_repeat: .res 1               ; bit 7: the command comes from a key that is being held

; Input
queue_in: .res 1
queue_out: .res 1
held:   .res 1                  ; the command whose key is down
repeat_timer: .res 1
repeats: .res 1
console_down: .res 1

; The filter
tab:    .res 1
tab_mask: .res 1
tab_value: .res 1
query_length: .res 1
is_scanning: .res 1
matches: .res 2                 ; in the groups that have been scanned
scan_cell: .res 2               ; the next byte of the bitmap to scan
end_cell: .res 2
seek_cell: .res 2               ; the byte where the last seek ended
before: .res 2                  ; the matches before that byte
wanted: .res 2
slot:   .res 1                  ; a record's place in its group
slot_bit: .res 1
untested: .res 1                ; the group's candidates from that record on
match_start: .res 1

; The display list interrupt
band:   .res 1
saved_a: .res 1
saved_x: .res 1
saved_y: .res 1

; Drawing
drawn_page: .res 2              ; negative when the list on the screen is out of date
selected_row: .res 1
row:    .res 1
line:   .res 2
row_needs: .res 1               ; of the entry that was drawn last
scroll: .res 1                  ; how many characters of the selected title have left on the left
scroll_timer: .res 1
scroll_due: .res 1
first_tab: .res 1
number: .res 2
divisor: .res 1

; The EEPROM
shifter: .res 1

VARIABLES_SIZE = * - variables
