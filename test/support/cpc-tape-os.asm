; A stand-in for a 464 that can only run a tape. It takes a command at the editor's entry, waits for a key as after
; "Press PLAY", and runs the first record at $4000. Programs read further records with LOAD, from RAM.
; build: cpc-tape-os.bin

PROGRAM         equ $4000
LOAD            equ $B000
EDITOR          equ $BD3A
line            equ $AC00
; Rounds of the loop in `pulse`, half way between a short and a long pulse at 2000 baud.
LONG            equ 15

        org 0
        ld bc,$7F89
        out (c),c
        jp start

; Copied to LOAD. Reads the first segment of the next record.
; In:    HL = where its 256 bytes go, with L = 0
load:   ld bc,$F610             ; the motor
        out (c),c
        dec b
leader: ld d,0
more:   call LOAD+pulse-load
        jr nc,leader
        dec d
        jr nz,more
sync:   call LOAD+pulse-load
        jr c,sync
        call LOAD+pulse-load
        call LOAD+byte-load     ; the record's sync byte
next:   call LOAD+byte-load
        ld (hl),d
        inc l
        jr nz,next
        ld bc,$F600
        out (c),c
        ret

; Out:   D = the next byte
byte:   ld d,1
bits:   call LOAD+pulse-load
        call LOAD+pulse-load
        rl d
        jr nc,bits
        ret

; In:    B = the PPI's port B, bit 7 of C = the level
; Out:   carry for a long pulse; C = the new level
pulse:  ld e,0
wait:   inc e
        in a,(c)
        xor c
        and $80
        jr z,wait
        xor c
        ld c,a
        ld a,LONG
        cp e
        ret
load_end:

crtc:   db $3F,$28,$2E,$8E,$26,0,$19,$1E,0,7,0,0,$30,0
; Reads the row of the space bar: pairs of a port's high byte and a value.
scan:   db $F4,14, $F6,$C0, $F6,0, $F7,$92, $F6,$45

        ds $580-$
start:
        include "cpc-set-crtc.inc"
        ld sp,$C000
        ld hl,0                 ; as the firmware does, and cartbuild tells the model by it
        ld de,0
        ld bc,8
        ldir
        ld hl,load
        ld de,LOAD
        ld bc,load_end-load
        ldir

prompt: ld a,$C9
        ld (EDITOR),a
        ld hl,line
        ld (hl),0
        call EDITOR
        ld a,(line)
        cp 'R'
        jr nz,prompt

press:  ld bc,$F782
        out (c),c
        ld hl,scan
        ld e,5
send:   ld b,(hl)
        inc hl
        ld c,(hl)
        inc hl
        out (c),c
        dec e
        jr nz,send
        ld b,$F4
        in a,(c)
        ld bc,$F782
        out (c),c
        rla
        jr c,press

        ld hl,PROGRAM
        call LOAD
        jp PROGRAM
