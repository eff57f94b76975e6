; Serves a disc's sectors from flash. It lies in a blank part of the user's AMSDOS, whose routines for the drive jump
; here; the file system, the messages and CP/M stay AMSDOS's own. docs/internals/cpc-discs.md describes the tables.
; build: cpc-disc-server-plus DANDANATOR=0
; build: cpc-disc-server-dandanator DANDANATOR=1

        include "hardware.inc"

        public SERVER, sector_arrived, no_disc, DISPLACED, DISPLACED_SIZE, DISCS, SERVER_END, AMSDOS_SLOT, BASIC_SLOT
        public DISC_MARK, DISC_TABLE, DISC_SIZE, MARK_SIZE, TABLE_TRACKS, TRACK_SIZE
        public SECTOR_KIND, SECTOR_DATA, SECTOR_SIZE, BAD_CRC, DELETED, MORE_READINGS, BLANK
        public read_sector, write_sector, log_in, drive_status, succeed

SERVER          equ $DC00
DISPLACED_SIZE  equ 128
DISCS           equ $DE80
SERVER_END      equ $E000

; A row of DISCS: the address of a mark in RAM, the mark, and a far pointer to a table. Address $FFFF ends the list.
DISC_MARK       equ 2
MARK_SIZE       equ 4
DISC_TABLE      equ 6
DISC_SIZE       equ 9
; A table: an id that tells the format, the number of tracks, and for each the address and the number of its sectors.
TABLE_TRACKS    equ 2
TRACK_SIZE      equ 3
; A sector: its id, its kind, and a far pointer to its data.
SECTOR_KIND     equ 1           ; the size code, and these bits:
BAD_CRC         equ $80
DELETED         equ $40
MORE_READINGS   equ $20         ; the next row is another reading of this weak sector
SECTOR_DATA     equ 2
SECTOR_SIZE     equ 5
BLANK           equ $FF         ; for a bank: every byte is the pointer's first

; AMSDOS's routines
SET_FORMAT      equ $C581       ; A = a sector's id, E = the drive
COMPLAIN        equ $CA7A       ; A = a message, E = the drive. Gives carry to ignore, else NZ to retry and Z to cancel
READ_FAIL       equ $10
WRITE_PROTECTED equ $12
DISC_MISSING    equ $13

; AMSDOS's variables. The server uses only those that a real read overwrites too.
DRIVE_PARAMETERS equ $BE42
PARAMETER_SIZE_CODE equ 20
RESULT          equ $BE4B       ; a count, then ST0, ST1, ST2, C, H, R and N
scratch         equ RESULT      ; where a Dandanator's commands land
row             equ RESULT+1    ; a copy of five bytes of a table
destination     equ $BE62
table_bank      equ $BE74
last_reading    equ $BE75       ; of a weak sector, counted from 0
source          equ $BE76

; The controller's status bytes
ABNORMAL        equ $40
NOT_READY       equ $08
READY_PROTECTED equ $60
LAST_SECTOR     equ $80
NO_SECTOR       equ $04
PROTECTED       equ $02
CRC_ERROR       equ $2020

        org SERVER
        db "CBDS"
; These two are called only so that a verifier can watch them.
sector_arrived:
        ret
no_disc:
        ret
        ds 2
DISPLACED:                      ; what the patches replaced, for getting the ROMs back
        ds DISPLACED_SIZE

; The BIOS's routines, with AMSDOS's own contract.
; In:    E = the drive, D = the track, C = the sector's id, HL = its place in RAM
; Out:   carry and A = 0; or else A = the fault and HL = RESULT
; Keeps: BC, DE, and HL unless it fails
read_sector:
        push hl
        push de
        push bc
        di
        ld (destination),hl
        call try_read
        ei
        pop bc
        pop de
        pop hl
        call nc,complain
        jr c,succeed
        jr nz,read_sector
give_up:
        ld hl,RESULT+1
        ld a,(hl)
        and NOT_READY
        inc hl
        or (hl)
        or ABNORMAL
        ld hl,RESULT
        ret

write_sector:
        push hl
        ld hl,PROTECTED
        call note_result
        pop hl
        ld a,WRITE_PROTECTED
        call complain
        jr c,succeed
        jr nz,write_sector
        jr give_up

; Finds which format the disc in drive E has.
log_in: push hl
        push de
        push bc
        di
        call find_disc
        ei
        jr nc,log_in_done
        ld a,(row)
        call SET_FORMAT
log_in_done:
        pop bc
        pop de
        pop hl
        call nc,complain
        jr c,succeed
        jr nz,log_in
        jr give_up

succeed:
        xor a
        scf
        ret

; In:    A = the drive
; Out:   carry, A = ST3
drive_status:
        or a
        jr nz,status_done
        ld a,READY_PROTECTED
status_done:
        ld (RESULT+1),a
        scf
        ret

; As COMPLAIN, but keeps BC, DE and HL.
complain:
        push hl
        push de
        push bc
        call COMPLAIN
        pop bc
        pop de
        pop hl
        ret

; In:    E = the drive, D = the track, C = the id
; Out:   carry if the sector is at `destination`, else A = a message
; Changes: BC, DE, HL
try_read:
        call find_disc
        ret nc
        call find_sector
        ld hl,NO_SECTOR
        jr nc,read_failed
        ld a,(row+SECTOR_KIND)
        push af
        push de
        push bc
        and DELETED             ; AMSDOS has the controller pass over such a sector
        call z,copy_sector
        pop bc
        pop de
        pop af
        and BAD_CRC
        ld hl,CRC_ERROR
        jr nz,read_failed
        ld hl,LAST_SECTOR
        call note_result
        scf
        ret
read_failed:
        call note_result
        ld a,READ_FAIL
        or a
        ret

; Leave what the controller would have answered.
; In:    L = ST1, H = ST2, D = the track, C = the id
; Changes: HL
note_result:
        ld (RESULT+2),hl
        ld hl,ABNORMAL*256+7
        ld (RESULT),hl
        ld l,d
        ld h,0
        ld (RESULT+4),hl
        ld l,c
        ld h,2
        ld (RESULT+6),hl
        ret

; The cartridge has no RAM to remember which entry runs, so each entry's own RAM holds the mark of its disc.
; In:    E = the drive
; Out:   carry, HL and table_bank = the disc's table, `row` = its start; or else A = a message
; Keeps: BC, DE
find_disc:
        ld a,e
        or a
        jr nz,drive_empty
        push de
        push bc
        ld hl,DISCS-(DISC_SIZE-DISC_TABLE)
next_disc:
        ld bc,DISC_SIZE-DISC_TABLE
        add hl,bc
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        inc d
        jr z,none_marked
        dec d
        ld bc,MARK_SIZE*256
compare_mark:
        ld a,(de)
        xor (hl)
        or c
        ld c,a
        inc de
        inc hl
        djnz compare_mark
        jr nz,next_disc
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ld a,(hl)
        ld (table_bank),a
        ex de,hl
        pop bc
        pop de
        call fetch_row
        scf
        ret
none_marked:
        pop bc
        pop de
        call no_disc
drive_empty:
        ld hl,0
        call note_result
        ld a,ABNORMAL+NOT_READY
        ld (RESULT+1),a
        ld a,DISC_MISSING
        or a
        ret

; In:    HL = a table, `row` = its start, D = the track, C = the id
; Out:   carry if `row` now holds that sector, and it has the size that AMSDOS is set to
; Keeps: C, DE
find_sector:
        ld a,(row+1)
        ld b,a
        ld a,d
        cp b
        ret nc
        push de
        ld e,d
        ld d,0
        inc hl
        inc hl
        add hl,de
        add hl,de
        add hl,de
        pop de
        call fetch_row
        ld hl,(row)
        ld a,(row+2)
        or a
        ret z
        ld b,a
        call fetch_row
next_sector:
        ld a,(row)
        cp c
        jr z,check_size
        call next_row
        djnz next_sector
        or a
        ret
check_size:
        call choose_reading
        push de
        ld hl,(DRIVE_PARAMETERS)
        ld de,PARAMETER_SIZE_CODE
        add hl,de
        pop de
        ld a,(row+SECTOR_KIND)
        and 7
        xor (hl)
        ret nz
        scf
        ret

; A protection reads a weak sector several times, and wants it to differ. So its readings are given in turn.
; In:    HL = a sector's first row in the table, and `row` = a copy of it
; Out:   `row` = the one to give
; Changes: AF, B, HL
choose_reading:
        ld a,(row+SECTOR_KIND)
        and MORE_READINGS
        ret z
        ld a,(last_reading)
        inc a
        ld (last_reading),a
        ld b,a
        push hl
skip_reading:
        ld a,(row+SECTOR_KIND)
        and MORE_READINGS
        jr z,first_reading
        call next_row
        djnz skip_reading
        pop hl
        ret
first_reading:
        ld (last_reading),a
        pop hl
        jr fetch_row

; Copy the sector in `row` to `destination`.
; Changes: AF, BC, DE, HL
copy_sector:
        ld a,(row+SECTOR_KIND)
        and 7
        ld b,a
        ld hl,128
double_size:
        add hl,hl
        djnz double_size
        ld b,h
        ld c,l
        ld hl,(row+SECTOR_DATA)
        ld de,(destination)
        ld a,(row+SECTOR_DATA+2)
        cp BLANK
        jr z,fill_sector
        call far_copy
        jp sector_arrived
fill_sector:
        ex de,hl                ; not by LDIR, which would read this ROM back in place of the screen
fill_byte:
        ld (hl),e
        cpi
        jp pe,fill_byte
        jp sector_arrived

; Move HL on to a table's next sector, and fetch that.
; Changes: AF, HL
next_row:
        rept SECTOR_SIZE
        inc hl
        endm
        ; falls through

; Copy five bytes from HL in table_bank to `row`.
; Changes: AF
fetch_row:
        push hl
        push de
        push bc
        ld de,row
        ld bc,SECTOR_SIZE
        ld a,(table_bank)
        call far_copy
        pop bc
        pop de
        pop hl
        ret

; Copy from flash, with interrupts off.
; In:    A = the bank, HL = an address in the window, DE = where to, BC = how many
; Changes: AF, BC, DE, HL
far_copy:
    if DANDANATOR
        ; Zone 0 shows the bank at $8000. That hides the stack, but writes go through to RAM.
        push iy
        ld iy,scratch
        push bc
        ld b,a
        COMMAND b
        pop bc
        res 6,h
        ld a,MAP_BOTH_HIGH
        COMMAND a
        ldir
        ld a,MAP_AS_FIRMWARE
        COMMAND a
        ld b,FOLLOW_SLOT
        COMMAND b
        pop iy
        ret
    else
        ; The bank takes the place of this ROM, so the copying runs on the stack. Its code is pushed last word first:
        ; out (c),a / ld bc,length / ldir / ld bc,ROM_SELECT and AMSDOS / out (c),c / ret
COPIER_SIZE equ 14
        ld (source),hl
        ld hl,$00C9
        push hl
        ld hl,$49ED
        push hl
        ld hl,ROM_SELECT*256+CARTRIDGE_ROM+AMSDOS_BANK
        push hl
        ld hl,$01B0
        push hl
        ld h,$ED
        ld l,b
        push hl
        ld h,c
        ld l,$01
        push hl
        ld hl,$79ED
        push hl
        ld hl,0
        add hl,sp
        ld bc,copied
        push bc
        push hl
        ld hl,(source)
        or CARTRIDGE_ROM
        ld b,ROM_SELECT
        ret
copied: ld hl,COPIER_SIZE
        add hl,sp
        ld sp,hl
        ret
    endif

    if $ > DISCS
        .error the server runs into the list of discs
    endif
