; The directory's layout. formats/atari/directory-layout.ts takes it from here; docs/formats/atari-directory.md explains it.

.macro constant name, value
name = value
.export name: absolute
.endmacro

; Gives `name` the next `size` bytes of a structure that began with `offset .set 0`.
.macro field name, size
        constant name, offset
offset .set offset + size
.endmacro

        constant VERSION, 2
        constant MAX_ENTRIES, 16000
        constant GROUP_SIZE, 8          ; records lie in groups, each within one bank, and the index points at each group
        constant MAX_TITLE, 76

offset .set 0
        field POINTER_ADDRESS, 2
        field POINTER_BANK, 2
        field POINTER_SIZE, 0

; A row of the starter table opens with a pointer.
        field STARTER_LENGTH, 2
        field STARTER_ROW_SIZE, 0

offset .set 0
        field HEADER_SIGNATURE, 9
        field HEADER_VERSION, 1
        field HEADER_ENTRIES, 2
        field HEADER_INDEX, POINTER_SIZE
        field HEADER_STARTERS, POINTER_SIZE
        field HEADER_NAMES, POINTER_SIZE        ; the heading, the tabs, then the cart's extras
        field HEADER_CHECKSUM, POINTER_SIZE
        field HEADER_TABS, 1
        field HEADER_COLORS, 1
.ifdef THECART
        field HEADER_FLASH_MEGABYTES, 1         ; programming disks do not say which board they are for
        field HEADER_USER_BANKS, 2
        field HEADER_EXPERT_BANKS, 1            ; 0 without the official menu
        field HEADER_EXPERT_VECTORS, 6          ; its last six bytes, which ours replace
.endif
        field HEADER_SIZE, 0

; A tab lists the entries whose tag, masked, has its value. Like a record, it opens with its own length.
offset .set 1
        field TAB_MASK, 1
        field TAB_VALUE, 1
        field TAB_TEXT, 0

; The records of a group are followed by the extras of each.
offset .set 0
        field RECORD_LENGTH, 1
        field RECORD_TAG, 1
        field RECORD_FLAGS, 1
        field RECORD_NEEDS, 2
        field RECORD_STORED, 3
        field RECORD_CRC, 4
        field RECORD_ADDRESS, 2                 ; a cartridge has its CAR type here, then that of its right half
.ifdef THECART
        field RECORD_BANK, 2                    ; from here, what a cartridge needs in $D5A0-$D5A7
        field RECORD_ENABLE, 1
        field RECORD_SECOND_BANK, 2
        field RECORD_SECOND_ENABLE, 1
        field RECORD_MODE, 1
        field RECORD_CONFIG, 1
        field RECORD_EXTRA_WRITE, 1             ; the low byte of a $D5xx address to write 0 to
        field RECORD_OPEN, 1                    ; not 0: the registers are not locked
        field RECORD_SECOND_CRC, 4
        field RECORD_LETTERS, 8                 ; bit (code & 63) is set for each character of the title
.else
        field RECORD_BANK, 1
.endif
        field RECORD_TITLE, 0

        constant TAG_FAVORITE, $80
        constant TAG_GENRE, $7F
        constant FLAG_STARTER, $0F              ; 0: a cartridge that runs from the flash
        constant FLAG_KIND, $70
        constant NO_EXTRA_WRITE, $FF
