; Restores RAM and the chips from an entry's record, and hands over to the record's own ending.

; Start an entry. Does not return.
; In:    HL and data_bank = its record, A = its number of blocks
restore:
        ld sp,WINDOW
        ld d,a
        call black_out
        bit 3,d
        jr nz,restore_blocks
        ld bc,4*3               ; no streams for blocks 7 to 4
        add hl,bc
restore_blocks:
        dec d
        call restore_block
        inc d
        dec d
        jr nz,restore_blocks
        ld a,(poke_list+1)
        or a
        call nz,apply_trainers

        ld d,15
restore_psg:
        call read_far
        ld e,a
        call write_psg
        dec d
        jp p,restore_psg
        call read_far
        ld d,a
        call select_psg

        ld b,PPI_CONTROL        ; first, because it clears a classic's ports
        call send_far
        ld b,PPI_A
        call send_far
        ld b,PPI_C
        call send_far

        ld d,15
restore_crtc:
        ld b,CRTC_SELECT
        out (c),d
        inc b
        call send_far
        dec d
        jp p,restore_crtc
        dec b
        call send_far

        ld b,GATE_ARRAY
        ld d,BORDER
restore_palette:
        out (c),d
        call read_far
        or SET_COLOR
        out (c),a
        dec d
        jp p,restore_palette
        call send_far

        call read_far
        ld i,a
        call read_far
        dec a
        jr z,restore_last       ; mode 1 is set already
        im 0
        jp m,restore_last
        im 2

; The ending starts with an LDIR, which puts the snapshot's bytes in place of the loader.
restore_last:
        ld de,RECORD_ENDING-RECORD_REGISTERS
        add hl,de
        push hl
        ld bc,LOADER_SIZE
        sbc hl,bc               ; no carry: a record lies within its bank
        ld de,LOADER
        jp show_data            ; which returns into the ending

; Send the record's next byte to a port.
; In:    B = the port, HL and data_bank = the byte
; Out:   HL advanced.  Changes: AF
send_far:
        call read_far
        out (c),a
        ret

; Unpack one block of RAM. Blocks 7 to 4 are paged in at $4000. Block 3 cannot be read back under the cartridge,
; so it is unpacked there too, and then copied.
; In:    D = the block, HL and data_bank = the far pointer to its stream
; Out:   HL advanced
; Keeps: D.  Changes: AF, AF', BC, E, IX, BC', DE', HL'
restore_block:
        ld a,d
        cp 4
        jr nc,restore_config
        xor a
restore_config:
        or RAM_CONFIG
        ld b,GATE_ARRAY
        out (c),a

        ld a,(data_bank)
        ld e,a
        call read_pointer
        ld (data_bank),a
        push bc
        ld a,d
        exx                     ; the unpacker leaves the alternate set alone
        pop hl
        cp 3
        jr c,restore_unpack
        ld a,1
restore_unpack:
        rrca
        rrca
        ld d,a
        ld e,0
        call unpack_far
        exx
        ld a,e
        ld (data_bank),a

        ld a,d
        cp 3
        ret nz
        exx
        ld hl,BANK_SIZE
        ld de,3*BANK_SIZE
        ld bc,BANK_SIZE
        ldir
        exx
        ret

; Read a far pointer.
; In:    HL and data_bank = where it is
; Out:   BC = its address, A = its bank; HL and data_bank advanced
read_pointer:
        call read_far
        ld c,a
        call read_far
        ld b,a
        jp read_far
