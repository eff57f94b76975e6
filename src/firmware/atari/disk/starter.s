; Starts a disk: hands the machine over, puts the drive's stub in RAM, and boots from it.
; After the starter come the drive, which the builder copies into each entry, and the list of its links to the stub.
; build: atari-disk-jataricart origin=$2000
; build: atari-disk-thecart origin=$2000 THECART=1
.include "atari/board.inc"
.include "atari/disk/format.inc"
.ifdef THECART
.include "atari/disk/ram-format.inc"
.endif

BOOT_START = $0200 - 88
OS_START = $C000
HARDWARE_START = $D000
HARDWARE_END = $D800
PBCTL_DIRECTION = $38           ; as the OS sets PBCTL, but without bit 2
JMP_ABSOLUTE = $4C

; The starter's copies of the stub and of the boot code, by the labels of the originals.
.define in_stub(label) stub_copy + label - stub
.define in_boot(label) boot_image + label - boot
; On The!Cart, where a label of the drive shows.
.define in_window(label) WINDOW + label - drive

        cld
        ldx #$FF
        txs
        jsr read_drive
.ifdef THECART
        jsr set_up_ram
.endif
        lda header+HEADER_FLAGS
        and #FLAG_BASIC
        bne with_basic
        lda #RAMTOP_PLAIN
        ldx #PORTB_PLAIN
        jsr hand_over
        lda #0
        sta TRAMSZ              ; tells a DOS whether there is a cartridge to go to
        beq handed_over         ; always
with_basic:
        lda #RAMTOP_BASIC
        ldx #PORTB_BASIC
        jsr hand_over
        jsr init_basic
handed_over:
        cli
        lda RTCLOK+2
:       cmp RTCLOK+2            ; one vertical blank, to show the screen
        beq :-
        sei
        lda header+HEADER_FLAGS
        and #FLAG_OS_COPY
        beq :+
        jsr copy_os
:       jsr prepare_boot
        jsr hook_keyboard
        ldx #stub_end - stub - 1
:       lda stub_copy,x
        sta BOOT_BUFFER,x
        dex
        bpl :-
        ldx #<(BOOT_START - 1)
        txs
        ldx #boot_end - boot - 1
:       lda boot_image,x
        sta BOOT_START,x
        dex
        bpl :-
        lda #<boot
        ldx #>boot
        jmp leave_starter

; Read the header and the stub, and tell the stub where its server is.
; In:    entry_data, entry_bank
.proc read_drive
        ldx #0
header_byte:
        jsr read_entry_byte
        sta header,x
        inx
        cpx #HEADER_SIZE
        bne header_byte
        lda entry_data+1
        pha
.ifdef THECART
        lda entry_bank+1
        pha
.endif
        lda entry_bank
        pha
        lda #$FF                ; on to the last byte of the server's pages
        sta entry_data
        inc entry_data+1
        jsr read_entry_byte
        ldx #0
stub_byte:
        jsr read_entry_byte
        sta stub_copy,x
        inx
        bpl stub_byte
        pla
        sta in_stub(server_bank_low)
.ifdef THECART
        pla
        sta in_stub(server_bank_high)
.endif
        pla
        sta in_stub(server_page)
        clc
        adc #>(fetch - drive)
        sta in_stub(fetch_page)
        rts
.endproc

; The OS initialises a cartridge before the boot, and starts it afterwards.
.proc init_basic
        lda #<CARTCS
        sta in_boot(last_vector)
        lda #>CARTCS
        sta in_boot(last_vector)+1
        jmp (CARTAD)
.endproc

; Run the OS from the RAM under it, with its two disk entries leading to the stub.
; In:    I set
.proc copy_os
        ldy #0
        sty NMIEN
        sty BUFRLO
        lda #>OS_START
page:   sta BUFRHI
next:   lda (BUFRLO),y
        dec PORTB
        sta (BUFRLO),y
        inc PORTB
        iny
        bne next
        lda BUFRHI
        cmp #>HARDWARE_START - 1
        bne :+
        lda #>HARDWARE_END - 1
:       clc
        adc #1
        bne page
        dec PORTB

        lda #JMP_ABSOLUTE
        sta DSKINV
        sta SIOV
        lda #stub_dskinv - stub
        jsr stub_address
        sta DSKINV+1
        stx DSKINV+2
        lda #stub_siov - stub
        jsr stub_address
        sta SIOV+1
        stx SIOV+2

        ; With this, the $FF that a program writes to PORTB goes to the direction register, which holds $FF already.
        lda header+HEADER_FLAGS
        and #FLAG_HOLD_PORTB
        beq :+
        lda #PBCTL_DIRECTION
        sta PBCTL
:       lda #NMI_VBI
        sta NMIEN
        rts
.endproc

; Set the boot code's operands, and the OS's variables as they are when it has read a boot header.
.proc prepare_boot
        lda header+HEADER_STUB_SIZE
        sta in_boot(stub_size)
        lda header+HEADER_STUB
        ldx header+HEADER_STUB+1
        sta in_boot(boot_call)
        stx in_boot(boot_call)+1
        sec
        sbc #1
        bcs :+
        dex
:       sta in_boot(stub_place)
        stx in_boot(stub_place)+1

        ldx #STATUS_SIZE - 1
:       lda header+HEADER_STATUS,x
        sta DVSTAT,x
        lda header+HEADER_BOOT,x
        sta DFLAGS,x            ; with DBSECT and BOOTAD
        dex
        bpl :-
        stx COLDST
        lda header+HEADER_BOOT+4
        sta DOSINI
        lda header+HEADER_BOOT+5
        sta DOSINI+1
        clc
        lda BOOTAD
        sta RAMLO
        adc #BOOT_HEADER_SIZE
        sta in_boot(boot_entry_low)
        lda BOOTAD+1
        sta RAMLO+1
        adc #0
        sta in_boot(boot_entry_high)

        lda #'R'
        sta DCOMND
        lda #BLOCK_SIZE
        sta DSCTLN
        lda #>BOOT_BUFFER
        sta DBUFHI
        lda #0
        sta DBUFLO
        sta DSCTLN+1
        sta DAUX1
        sta DAUX2
        sta BOOTQ
        rts
.endproc

; Only a set of disks has a swap key.
; In:    I set, until the stub is in place
.proc hook_keyboard
        ldx header+HEADER_DISKS
        dex
        beq done
        lda VKEYBD
        sta in_stub(next_key_handler)
        lda VKEYBD+1
        sta in_stub(next_key_handler)+1
        lda #key_hook - stub
        jsr stub_address
        sta VKEYBD
        stx VKEYBD+1
done:   rts
.endproc

; In:    A = an offset in the stub
; Out:   A = low and X = high byte of its address in RAM
.proc stub_address
        ldx header+HEADER_STUB+1
        clc
        adc header+HEADER_STUB
        bcc :+
        inx
:       rts
.endproc

.ifdef THECART
.include "atari/disk/ram-setup.inc"
.endif
.include "atari/handover.inc"
.include "atari/disk/boot.inc"

header = *
stub_copy = header + HEADER_SIZE
starter_end = stub_copy + BLOCK_SIZE

; Marks the instruction before as one whose operand the builder moves along with the stub.
.macro to_stub
        .local operand
operand = * - 2
        .pushseg
        .rodata
        .word operand - drive
        .popseg
.endmacro

drive:  .res HEADER_SIZE
.include "atari/disk/server.inc"
        .res drive + STUB_OFFSET - *
.include "atari/disk/stub.inc"
        .res stub + BLOCK_SIZE - *
.ifdef THECART
.include "atari/disk/writes.inc"
.endif
drive_end:

.export STARTER: absolute, BOOT_START: absolute, drive, drive_end
