; What the firmware and the builder share. docs/formats/cpc-directory.md describes it.
; A "far pointer" is three bytes: an address in the window, then a bank.

; The header, from the start of the launcher's bank
HEADER_MAGIC    equ 16          ; 12 characters
HEADER_VERSION  equ 28
HEADER_BOARD    equ 29          ; 0 CPR, 1 Dandanator
HEADER_COUNT    equ 30          ; word
HEADER_LINES    equ 32          ; far pointer to the menu's lines
HEADER_ROMS     equ 35          ; the banks of the user's OS, BASIC and AMSDOS, or NO_BANK
HEADER_OS_START equ 38          ; the OS's own first eight bytes
HEADER_COLORS   equ 46          ; the manifest's colour and background by number, or $FF
HEADER_PENS     equ 48          ; four hardware colours
HEADER_TITLE    equ 52
HEADER_CHECKSUM equ 84          ; far pointer to the checksum's table
HEADER_EXTRAS   equ 87          ; far pointer to the cart's extras
HEADER_PICTURE  equ 90          ; far pointer, with NO_BANK for none
HEADER_LETTERS  equ 93          ; far pointer to the glyphs of the accented letters
HEADER_LETTER_COUNT equ 96
HEADER_SIZE     equ 97
NO_BANK         equ $FF

; One line of the menu
TITLE_LENGTH    equ 32          ; padded with spaces
LINE_BLOCKS     equ 32          ; 4 or 8 blocks of RAM
LINE_RECORD     equ 33          ; far pointer
LINE_NEEDS      equ 36          ; word
LINE_EXTRAS     equ 38          ; far pointer
LINE_TRAINERS   equ 41          ; far pointer to "Start" and the trainers' titles, which their pokes follow
LINE_TRAINER_COUNT equ 44
LINE_SIZE       equ 45
FIRST_LETTER    equ 136         ; the code of the first accented letter in a title

; Bits of LINE_NEEDS
NEEDS_128K      equ 0
NEEDS_KEYBOARD  equ 8
NEEDS_PLUS      equ 9
NEEDS_CLASSIC   equ 10

; A poke is a byte for the gate array that sets the RAM configuration, an address and a value. A 0 ends a trainer.
END_OF_TRAINERS equ 1
MOST_TRAINERS   equ 32

; The picture: its mode, the colours of pens 1 to 15, and its lines, packed
PICTURE_STREAM  equ 16
PICTURE_HEIGHT  equ 56

; The RAM in which the loader runs: the end of block 2
LOADER          equ $BF40
LOADER_SIZE     equ $C000-LOADER

; An entry's record, which lies within one bank. Up to RECORD_REGISTERS, the launcher reads it from start to end.
RECORD_STREAMS  equ 0           ; eight far pointers, to blocks 7 down to 0
RECORD_PSG      equ 24          ; R15 down to R0, then the selected register
RECORD_PPI      equ 41          ; control, A, C
RECORD_CRTC     equ 44          ; R15 down to R0, then the selected register
RECORD_PALETTE  equ 61          ; the border, pens 15 down to 0, then the selected pen
RECORD_I        equ 79
RECORD_IM       equ 80
RECORD_REGISTERS equ 81         ; AF' BC' DE' HL' IX IY BC DE HL AF SP PC
RECORD_R        equ 105
RECORD_IFF      equ 106
RECORD_RMR      equ 107
RECORD_RAM_CONFIG equ 108
RECORD_UPPER_ROM equ 109
RECORD_MODEL    equ 110         ; as in an SNA file
RECORD_EXIT     equ 111         ; 0 tail, 1 return, 2 landing; plus $80 if its disc is served
RECORD_CHANGED  equ 112         ; word: where the bytes start that the hand-over changes
RECORD_CRC      equ 114         ; CRC-32 of the entry as an SNA file
RECORD_DISPLACED equ 118        ; the snapshot's bytes from LOADER to $BFFF
RECORD_ENDING   equ RECORD_DISPLACED+LOADER_SIZE        ; code
