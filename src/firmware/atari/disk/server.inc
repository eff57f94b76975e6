; The part of the drive that runs from the flash, at whatever page the entry starts: it has branches but no jumps.
; It answers as D1: does, write-protected unless The!Cart has RAM, and works in variables of the OS's serial code.
; The builder fills in the operands that have names, and moves those marked `to_stub`.

source = BUFRLO
destination = BFENLO
place = BUFRFL                  ; a word: a position in the data, in blocks
count = XMTDON
bank_low = CHKSNT
bank_high = CHKSUM
answer_size = CDEVIC            ; 0 = 256
path = CCOMND                   ; three bytes: where to look in each level of tables, the last level first
level = TEMP
access = NOCKSM                 ; on The!Cart: FROM_FLASH, FROM_RAM or TO_RAM

DRIVE_1 = $31
DISK_TIMEOUT = 7
GOOD = $01
NO_ANSWER = $8A
REFUSED = $8B
BAD_CHECKSUM = $8F
DEVICE_ERROR = $90
FORMAT = $21
FORMAT_ENHANCED = $22
LAST_BOOT_SECTOR = 3
CHUNK_SIZE = 16                 ; takes five scan lines

; If the cartridge has RAM, leave the request to the code for that.
.macro try_ram
.ifdef THECART
        .local no_ram
        lda ram_pages
        to_stub
        beq no_ram
        jmp in_window(use_ram)
no_ram:
.endif
.endmacro

; Carry out the request in the device control block.
; In:    on the stack, under the return address, flags with carry set for DSKINV
; Out:   DSTATS and STATUS; A = 0; CRITIC = 0, as the OS leaves it
server:
        cld
        lda #0
        sta CRITIC
.ifdef THECART
        sta access
.endif
        tsx
        lda $0103,x
        lsr a
        bcc find_disk
        lda #DRIVE_1
        sta DDEVIC
        lda #DISK_TIMEOUT
        sta DTIMLO
        ldx DSCTLN
        ldy DSCTLN+1
        lda DCOMND
        cmp #'S'
        bne @length
        lda #<DVSTAT
        sta DBUFLO
        lda #>DVSTAT
        sta DBUFHI
        ldx #STATUS_SIZE
        ldy #0
@length:
        stx DBYTLO
        sty DBYTHI

; Put in the disk whose swap key came last, if any, and look up its root block and sector size.
find_disk:
        lda #<(swap_keys - drive)
        sta source
        ldx server_page
        to_stub
        inx
        stx source+1
        .assert >(swap_keys - drive) = >(server - drive) + 1, error, "the tables must be in the server's next page"
        lda KBCODE
        cmp #SHIFT_CONTROL
        bcc search_keys
        sta swap_key
        to_stub
search_keys:
        lda swap_key
        to_stub
        ldy #0
last_disk = *-1
next_key:
        cmp (source),y
        beq insert
        dey
        bpl next_key
        ldy disk_in_drive
        to_stub
insert:
        sty disk_in_drive
        to_stub
        tya
        clc
        adc #0
first_root = *-1
        sta place
        lda #0
        sta place+1
        lda #<(sector_sizes - drive)
        sta source
        lda (source),y
        sta answer_size

        ldy #NO_ANSWER
        lda DDEVIC
        adc DUNIT               ; carry is still clear
        cmp #DRIVE_1 + 1
        bne finish
        lda DCOMND
        cmp #'R'
        beq find_sector
        cmp #'P'
        beq find_sector
        cmp #'W'
        beq find_sector
        ldy #ROOT_STATUS
.ifdef THECART
        ldx ram_pages
        to_stub
        beq status_chosen
        ldy #ROOT_WRITABLE_STATUS
status_chosen:
.endif
        ldx #STATUS_SIZE
        cmp #'S'
        beq @describe
        ldx #GEOMETRY_SIZE
        ldy #ROOT_GEOMETRY
        cmp #'N'
        bne @other
@describe:
        stx answer_size
        tya
        bne deliver             ; always
@other: cmp #FORMAT
        beq format
        cmp #FORMAT_ENHANCED
        beq format
refuse: ldy #REFUSED
        bne finish              ; always
format: try_ram
protected:
        ldy #DEVICE_ERROR
finish: sty DSTATS
        sty STATUS
        lda #0
        rts

; The sector number's top 4, middle 6 and low 6 bits each choose a word in a table.
find_sector:
        lda DAUX1
        ldx DAUX2
        stx path+1
        bne @split
        cmp #LAST_BOOT_SECTOR + 1
        bcs @split
        ldx #BLOCK_SIZE
        stx answer_size
@split: asl a
        sta path
        rol path+1
        asl a
        rol path+1
        asl path+1
        lda DAUX2
        lsr a
        lsr a
        lsr a
        sta path+2
        ldx #2
next_table:
        stx level
        lda #place
        sta destination
        lda #0
        sta destination+1
        lda path,x
        and #BLOCK_SIZE - 2
        ldx #2
        jsr call_fetch
        to_stub
        lda place
        ora place+1
        beq refuse
        ldx level
        dex
        bpl next_table
        try_ram
        lda DCOMND
        eor #'R'
        bne protected           ; falls through with A = 0

; Asked for the wrong length, the OS takes a data byte for the checksum, or waits in vain for more.
; In:    place, A = the offset from it, answer_size
deliver:
        ldx DBUFLO
        stx destination
        ldx DBUFHI
        stx destination+1
        ldy #GOOD
        ldx DBYTLO
        cpx answer_size
        beq send
        ldy #BAD_CHECKSUM
        dex
        dec answer_size         ; less one, so that 256 compares as the largest
        cpx answer_size
        bcc @shorter
        ldy #NO_ANSWER
        ldx answer_size
@shorter:
        inx
send:   sty DSTATS
        sty STATUS
        jsr call_fetch
        to_stub
        lda #0
        rts

; Copy from the entry's data, not across the end of a page.
; In:    place, A = the offset from it, X = the count (0 = 256), destination
; Changes: A, X, Y, source, destination, place
fetch:
        stx count
.ifdef THECART
        ldx access
        beq in_flash
        jmp in_window(move_ram)
in_flash:
.endif
        ldx #0
flags_copy = *-1
        bmi in_pages
        asl a
        lsr place+1
        ror place
        ror a
in_pages:
        sta source
        lda server_page
        to_stub
        and #>(WINDOW_END - WINDOW - 1)
        clc
        adc place
        sta bank_low
        and #>(WINDOW_END - WINDOW - 1)
        ora #>WINDOW
        sta source+1
        lda place+1
        adc #0
        ldx #5                  ; 32 pages to a bank
@banks: lsr a
        ror bank_low
        dex
        bne @banks
        tay
        clc
        lda bank_low
        adc server_bank_low
        to_stub
        sta bank_low
.ifdef THECART
        tya
        adc server_bank_high
        to_stub
        sta bank_high
.endif
next_chunk:
        ldy count
        dey
        tya
        and #CHUNK_SIZE - 1
        pha
        tay
        ldx bank_low
        jsr copy
        to_stub
        pla
        tay
        sec
        adc source
        sta source
.ifdef THECART
        bcc source_done         ; for a write, this is the caller's buffer
        inc source+1
source_done:
.endif
        tya
        sec
        adc destination
        sta destination
        bcc chunk_done
        inc destination+1
chunk_done:
        tya
        eor #$FF
        clc
        adc count
        sta count
        bne next_chunk
        rts

; For each disk: the code of SHIFT+CONTROL+1, 2 ... 0, and the low byte of its sector size.
swap_keys:
        .byte $DF, $DE, $DA, $D8, $DD, $DB, $F3, $F5, $F0, $F2
sector_sizes:
        .res MAX_DISKS

.export last_disk, first_root, flags_copy, sector_sizes
