; A stand-in for AMSDOS, with its BIOS where the real one has it. It runs a binary of one block from a DATA disc.
; build: amsdos.bin

MESSAGE         equ $BE78       ; the last complaint
BUFFER          equ $A900

        org $C000
        db 1
        ds $C033-$
        jp $CA72
        jp $C60D
        jp set_format
        jp read
        jp write
        jp format
        jp seek
        jp status
        jp $C603

; In:    HL = RUN" and a name with its extension
; Out:   carry, and HL = where the file starts
        ds $C100-$
        ld de,4
        add hl,de
        push hl
        ld de,0
        call log_in
        ld c,$C1
        ld hl,BUFFER
        call read
        pop de
        ld b,16
next_entry:
        push hl
        push de
compare:
        inc hl
        ld a,(de)
        inc de
        cp (hl)
        jr z,compare
        pop de
        pop hl
        cp '.'
        jr z,found
        ld a,l
        add a,32
        ld l,a
        djnz next_entry
        or a
        ret

found:  set 4,l
        ld a,(hl)
        add a,a
        push af
        ld hl,BUFFER
        call read_logical
        pop af
        inc a
        ld hl,BUFFER+512
        call read_logical
        ld hl,BUFFER+128
        ld de,(BUFFER+21)
        ld bc,(BUFFER+24)
        ldir
        ld hl,(BUFFER+26)
        scf
        ret

read_logical:
        ld de,$FF00
next_track:
        inc d
        sub 9
        jr nc,next_track
        add a,$C1+9
        ld c,a
        jp read

        include "controller.inc"

        ds $C56C-$
log_in: call motor
        ds $C581-$
set_format:
        scf
        ret
        ds $C615-$
        ld bc,$FB7E
        ret
        ds $C630-$
status: scf
        ret
        ds $C64E-$
write:  jr write_sector
        ds $C652-$
format: nop
        nop
        nop
write_sector:
        ld a,$45
        jp transfer
        ds $C666-$
read:   call motor
        ld a,$46
        jp transfer
        ds $C763-$
seek:   call motor
        scf
        ret
        ds $C976-$
motor:  ret
        ds $CA7A-$
        ld (MESSAGE),a
        xor a                   ; cancel
        ret
