; The menu and the snapshot loader, for both cartridges. It runs at $C000 and needs no firmware.
; build: cpc-launcher-plus DANDANATOR=0
; build: cpc-launcher-dandanator DANDANATOR=1

        include "hardware.inc"
        include "layout.inc"

        public HEADER_MAGIC, HEADER_VERSION, HEADER_BOARD, HEADER_COUNT, HEADER_LINES, HEADER_ROMS, HEADER_OS_START
        public HEADER_COLORS, HEADER_PENS, HEADER_TITLE, HEADER_CHECKSUM, HEADER_EXTRAS, HEADER_SIZE, NO_BANK
        public TITLE_LENGTH, LINE_BLOCKS, LINE_RECORD, LINE_NEEDS, LINE_EXTRAS, LINE_SIZE, LOADER, LOADER_SIZE, WINDOW
        public RECORD_STREAMS, RECORD_PSG, RECORD_PPI, RECORD_CRTC, RECORD_PALETTE, RECORD_I, RECORD_IM
        public RECORD_REGISTERS, RECORD_R, RECORD_IFF, RECORD_RMR, RECORD_RAM_CONFIG, RECORD_UPPER_ROM, RECORD_MODEL
        public RECORD_EXIT, RECORD_CHANGED, RECORD_CRC, RECORD_DISPLACED, RECORD_ENDING
        public HEADER_PICTURE, HEADER_LETTERS, HEADER_LETTER_COUNT, LINE_TRAINERS, LINE_TRAINER_COUNT, FIRST_LETTER
        public END_OF_TRAINERS, MOST_TRAINERS, PICTURE_STREAM, PICTURE_HEIGHT, SCREEN_WIDTH, loader_image, optional_code
        public own_bank, unpack_far, restore, data_bank, font, FOLLOW_SLOT

; Show a bank in the window.
; In:    A = the bank; on a Dandanator, IY = scratch
; Changes: A, BC, flags
SHOW_BANK macro
    if DANDANATOR
        ld c,a
        COMMAND c
    else
        or CARTRIDGE_ROM
        ld b,ROM_SELECT
        out (c),a
    endif
        endm

; The output starts with the loader. The builder moves it to loader_image, from where `start` copies it to RAM.
        org LOADER
        include "loader.inc"
        ds WINDOW-$

; Power-on. These first instructions run at address 0.
    if DANDANATOR
        ld iy,scratch
        ld a,MAP_ZONE_1_HIGH
        COMMAND a
        jr boot_zones
own_bank equ 0                  ; the launcher is always in slot 0
    else
        ; This port reaches both the gate array and the ROM latch, so one byte turns the ROMs on and picks the bank.
        ; Where the user's OS has bank 0, these eight bytes replace its first.
own_bank equ $-WINDOW+1
        ld bc,$5F00+CARTRIDGE_ROM
        out (c),c
        jp start
    endif

        ds WINDOW+HEADER_SIZE-$

    if DANDANATOR
boot_zones:
        ld c,0
        COMMAND c
        jp start
    endif

; Set up the machine. The CRTC comes before any use of RAM, because video addressing refreshes it.
start:  di
        im 1
    if DANDANATOR
        ld b,ZONE_OFF
        COMMAND b
        ld a,SETTINGS
        COMMAND a
    endif
        ld bc,GATE_ARRAY*256+RMR+LOWER_OFF+1
        out (c),c
        ld c,RAM_CONFIG
        out (c),c
        ld bc,PPI_CONTROL*256+PPI_A_OUT
        out (c),c
        xor a
        dec b
        out (c),a               ; PPI_C
        ld hl,crtc_table
start_crtc:
        ld b,CRTC_SELECT
        out (c),a
        inc b
        ld c,(hl)
        out (c),c
        inc hl
        inc a
        cp crtc_table_end-crtc_table
        jr nz,start_crtc

        ld sp,MENU_STACK
        call black_out
        ld de,PSG_MIXER*256+$3F
        call write_psg
        ld hl,loader_image
        ld de,LOADER
        ld bc,LOADER_SIZE
        ldir
    if DANDANATOR
        xor a
    else
        ld a,(WINDOW+own_bank)
    endif
        ld (home_bank),a
        jp menu

; 50 Hz, with the screen at $4000, where it can be read while the cartridge covers $C000.
crtc_table:
        db $3F,$28,$2E,$8E,$26,0,$19,$1E,0,7,0,0,$10,0
crtc_table_end:

; Make every pen and the border black.
; Changes: A, BC, flags
black_out:
        ld bc,GATE_ARRAY*256+SET_COLOR+BLACK
        ld a,BORDER
black_out_pen:
        out (c),a
        out (c),c
        dec a
        jp p,black_out_pen
        ret

; Write a PSG register.
; In:    D = the register, E = its value
; Changes: A, BC
write_psg:
        call select_psg
        ld b,PPI_A
        out (c),e
        ld c,PSG_WRITE
        jr strobe_psg

; Select a PSG register.
; In:    D = the register
; Changes: A, BC
select_psg:
        ld b,PPI_A
        out (c),d
        ld c,PSG_SELECT
strobe_psg:
        ld b,PPI_C
        out (c),c
        ld c,0
        out (c),c
        ret

        include "screen.inc"
        include "keys.inc"
        include "menu.inc"
        include "list.inc"
        include "restore.inc"

; The builder fills these in.
font:   ds 8*(KEYBOARD+1-' ')
loader_image:
        ds LOADER_SIZE

; A cart with neither trainers nor a picture goes without the rest.
optional_code:
        include "trainers.inc"
        include "picture.inc"
