; The part of The!Cart's server that keeps written sectors in the cartridge's RAM. On this board an entry starts a bank,
; so this code knows its address. RAM and flash cannot show at once: nodes are copied to the stub and back.
; It keeps nothing on the stack, where programs leave no more room than the OS's own serial code needs.
; No stretch between two such copies may take more than about 1000 cycles, or the vertical blank finds the cartridge on.

node = path                     ; a word: the place whose node is worked on
sector_mask = level             ; 0 to look for the mark of a format instead of the sector
mark_low = path + 2             ; the place of the disk's last format; later, a new place
mark_high = ERRFLG
flash_low = STATUS              ; the sector's place in the flash, until there is a status to give
flash_high = DSTATS

; An instruction whose operand is in the stub's copy of a node.
.macro on_node instruction, field, index
.ifblank index
        instruction node_copy + field
.else
        instruction node_copy + field, index
.endif
        to_stub
.endmacro

; Carry out a read, a write or a format.
; In:    answer_size; for a sector, its place in the flash
use_ram:
        lda place
        sta flash_low
        lda place+1
        sta flash_high
        lda #0
        sta sector_mask
        jsr in_window(find_node)
        lda node
        sta mark_low
        lda node+1
        sta mark_high
        lda DCOMND
        cmp #FORMAT_ENHANCED + 1
        bcc format_disk
        dec sector_mask
        jsr in_window(find_node)
        lda mark_low            ; carry goes clear if the sector was written since the last format
        cmp node
        lda mark_high
        sbc node+1
        lda DCOMND
        eor #'R'
        bne write_sector
        bcs read_unwritten
        lda node
        ldy node+1
        ldx #FROM_RAM
        bne answer_from         ; always

read_unwritten:
        lda mark_high
        bne read_blank
        lda flash_low
        ldy flash_high
        ldx #FROM_FLASH
        beq answer_from         ; always
read_blank:
        lda #0
blank_place = *-1
; In:    A = a place in the flash, below 256
answer_stock:
        ldy #0
        ldx #FROM_FLASH
; In:    A = low and Y = high byte of a place, X = where that is
answer_from:
        sta place
        sty place+1
        stx access
        lda #0
        jmp in_window(deliver)

; All older nodes of the disk count no more. The answer is a list of bad sectors, with none in it.
format_disk:
        jsr in_window(take_place)
        bcs ram_is_full
        jsr in_window(add_node)
        lda #0
no_bad_sectors_place = *-1
        bne answer_stock        ; always

; In:    carry clear if the sector has a place already, in `node`
write_sector:
        ldy #REFUSED
        lda DBYTLO
        eor answer_size
        bne end_write
        bcs @new
        jsr in_window(store_sector)
        jmp in_window(@done)
@new:   jsr in_window(take_place)
        bcs ram_is_full
        jsr in_window(store_sector)
        jsr in_window(add_node)
@done:  ldy #GOOD
        bne end_write           ; always
ram_is_full:
        ldy #DEVICE_ERROR
end_write:
        jmp in_window(finish)

; Find the newest node with the key.
; Out:   node, or 0 for none
find_node:
        jsr in_window(select_head)
follow_list:
        jsr in_window(read_node)
        lda node+1              ; a head has no key
        beq older_node
        ldy #0
compare_key:
        jsr in_window(key_byte)
        on_node cmp, NODE_KEY, y
        bne older_node
        iny
        cpy #KEY_SIZE
        bne compare_key
        jmp in_window(read_node)        ; only to start a new stretch
older_node:
        on_node lda, NODE_NEXT
        sta node
        on_node lda, NODE_NEXT+1
        sta node+1
        bne follow_list
        rts

; Reserve the room for a sector; one of 256 bytes starts at an even place.
; Out:   node and the mark = the place; carry set if the RAM is full
take_place:
        lda #HEADER_NODE
        jsr in_window(select_low_node)
        jsr in_window(read_node)
        lda answer_size
        bne place_aligned
        on_node lda, NODE_NEXT
        lsr a
        bcc place_aligned
        jsr in_window(pass_place)
place_aligned:
        on_node lda, NODE_NEXT
        sta mark_low
        on_node lda, NODE_NEXT+1
        sta mark_high
        cmp ram_pages
        to_stub
        bcs place_done
        jsr in_window(pass_place)
        lda answer_size
        bne place_taken
        jsr in_window(pass_place)
place_taken:
        jsr in_window(write_node)
        jsr in_window(select_new_node)
        clc
place_done:
        rts
pass_place:
        on_node inc, NODE_NEXT
        bne place_done
        on_node inc, NODE_NEXT+1
        rts

; Give the new place its node. The head changes last, so the menu button can never leave a broken list.
add_node:
        jsr in_window(select_head)
        jsr in_window(read_node)
        ldy #KEY_SIZE - 1
fill_key:
        jsr in_window(key_byte)
        on_node sta, NODE_KEY, y
        dey
        bpl fill_key
        ldx #0
        lda #CHECK_SEED
sum_node:
        add_to_check node_copy, x
        to_stub
        inx
        cpx #NODE_CHECK
        bne sum_node
        on_node sta, NODE_CHECK
        jsr in_window(select_new_node)
        jsr in_window(write_node)
        lda node
        on_node sta, NODE_NEXT
        lda node+1
        on_node sta, NODE_NEXT+1
        jsr in_window(select_head)      ; falls through

; Copy `node` from the stub, or to it.
; Changes: A, X, Y, place
write_node:
        lda #TO_RAM
        bne move_node           ; always
read_node:
        lda #FROM_RAM
move_node:
        sta access
        lda in_window(node_copy_address)
        sta destination
        lda in_window(node_copy_address)+1
        sta destination+1
        lda #NODE_SIZE
        sta count
        lda node
        sta place
        lda node+1
        .repeat 4               ; 16 nodes to a place
        lsr a
        ror place
        .endrepeat
        sta place+1
        lda node
        asl a
        asl a
        asl a
        jmp in_window(move_ram)

; Copy the caller's buffer to the place in `node`.
store_sector:
        lda #TO_RAM
        sta access
        lda DBUFLO
        sta destination
        lda DBUFHI
        sta destination+1
        lda answer_size
        sta count
        lda node
        sta place
        lda node+1
        sta place+1
        lda #0                  ; falls through

; Copy between the cartridge's RAM and memory, as `access` says.
; In:    place, A = the offset from it (its top bit is ignored), count, destination = the address in memory
move_ram:
        asl a
        lsr place+1             ; from here on it counts pages
        ror place
        ror a
        tax
        lda place
        and #>(WINDOW_END - WINDOW - 1)
        ora #>WINDOW
        tay
        lda place+1
        .repeat 3               ; 32 pages to a bank
        asl place
        rol a
        .endrepeat
        sta bank_low
        lda #0
        sta bank_high
        lda access
        cmp #TO_RAM
        beq @write
        stx source
        sty source+1
        jmp in_window(next_chunk)
@write: lda destination
        sta source
        lda destination+1
        sta source+1
        stx destination
        sty destination+1
        jmp in_window(next_chunk)

select_head:
        lda DAUX1
        and sector_mask
        and #LISTS - 1
select_low_node:
        sta node
        lda #0
        sta node+1
        rts

select_new_node:
        lda mark_low
        sta node
        lda mark_high
        sta node+1
        rts

; In:    Y = an offset in the key.  Out: A = that byte.  Keeps: X, Y
key_byte:
        cpy #KEY_SIZE - OWNER_SIZE
        bcs @owner
        lda DAUX1,y
        and sector_mask
        rts
@owner: lda WINDOW + HEADER_OWNER - (KEY_SIZE - OWNER_SIZE),y
        eor disk_in_drive
        to_stub
        eor generation
        to_stub
        rts

node_copy_address:
        .word node_copy
        to_stub

.export blank_place, no_bad_sectors_place
