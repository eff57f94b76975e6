; The directory in page 0, for the firmware and, through the symbols, for TypeScript. See docs/formats/kartusho.md.

        include "zx/fields.inc"

; Sinclair's ROM has no code from here on, so our own is not in the way of any gate into it.
        CONSTANT HEADER,$3900
        CONSTANT HEADING_WIDTH,23
        CONSTANT TITLE_WIDTH,30
        CONSTANT TAG_WIDTH,5            ; what the mark of a 128K entry takes of that
        CONSTANT TRAINER_WIDTH,26
        CONSTANT MAX_TRAINERS,48        ; their switches pass through the loader in BC', DE' and HL'
        CONSTANT POKE_SIZE,4            ; a bank for the top of RAM, an address and a value
        CONSTANT FIRST_LETTER,$80       ; the code of the first accented letter, whose glyph follows those of ASCII
        CONSTANT MAX_LETTERS,128
        CONSTANT PICTURE_ROWS,8
        CONSTANT NO_AY,$FF

; While a snapshot is unpacked, the loader stands in for its first bytes: the hole. The tail is the part of the
; loader that puts the rest of the hole back. Both sizes are part of the stored format.
        CONSTANT HOLE_SIZE,246
        CONSTANT TAIL_SIZE,13

field_at defl HEADER
        FIELD H_SIGNATURE,9
        FIELD H_VERSION,1
        FIELD H_CRC,4                   ; of page 0, with these four bytes erased
        FIELD H_BASIC,1                 ; page 1 is: 0 no BASIC, 1 our stand-in, 2 the user's
        FIELD H_BASIC_CRC,4
        FIELD H_BOARD,1                 ; 0 Kartusho, 1 Dandanator
        FIELD H_STUBS,2                 ; where the stubs in that page start
        FIELD H_COUNT,1
        FIELD H_TABLE,2                 ; the address of each entry's record
        FIELD H_EXTRAS,2                ; the address of the cart's extras
        FIELD H_LOADER,2
        FIELD H_FONT,2                  ; where character 0 would be
        FIELD H_LETTERS,2               ; the address of their number, and then each one's code in Unicode
        FIELD H_PICTURE,2               ; or 0: the top third of the screen, and then its attributes
        FIELD H_COLOR,1
        FIELD H_BACKGROUND,1
        FIELD H_PLAIN,1                 ; attributes
        FIELD H_ACCENT,1
        FIELD H_SELECTED,1
        FIELD H_STRIPES,5
        FIELD H_HEADING,HEADING_WIDTH+1
        FIELD FINISH,0                  ; the code that the tail jumps to

NEED_128K       equ 0           ; bits of R_NEEDS
NEED_KEMPSTON   equ 7

; An entry's record.
field_at defl 0
        FIELD R_MEMORY,1                ; the K of RAM that a snapshot needs; 0 for a ROM
        FIELD R_PAGE,1
        FIELD R_ADDRESS,2
        FIELD R_LENGTH,3
        FIELD R_CRC,4
        FIELD R_STATE,2
        FIELD R_NEEDS,2
        FIELD R_TRAINERS,2              ; or 0. The same word precedes the state
        FIELD R_IS_MLD,1                ; not 0: a Dandanator's commands stay open for it
        FIELD R_BASIC_PAGE,1            ; not 0: a multi-load's own BASIC on a Dandanator
        FIELD R_TITLE,0                 ; ends with a zero, and the entry's extras follow

; A snapshot's state.
field_at defl 0
        FIELD S_TAIL,TAIL_SIZE
        FIELD S_PORT,1
        FIELD S_BORDER,1
        FIELD S_IM,1
        FIELD S_I,1
        FIELD S_IFF,1
        FIELD S_R,1
        FIELD S_RESTORED_R,1            ; another only where the true R would page on the way
        FIELD S_SP,2
        FIELD S_PC,2
        FIELD S_PC_AT,2                 ; where a RET will look for PC; 0, which is ROM, for other gates
        FIELD S_EARLY_R,1               ; R less the opcode fetches that are still to come
        FIELD S_PAIRS,20                ; AF' BC' DE' HL' IX IY BC DE HL AF
        FIELD S_EXIT_AT,2               ; the address of the next field
        FIELD S_EXIT,6                  ; LD SP,nn and JP to the gate
        FIELD S_AY_SELECTED,1           ; or NO_AY, and the state ends here
        FIELD S_AY,16                   ; with the two ports, where some protected games keep a key
        FIELD S_SIZE,0
