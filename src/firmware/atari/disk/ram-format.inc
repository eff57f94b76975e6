; Written sectors in The!Cart's RAM. docs/formats/atari-disks.md describes this.
;
; The RAM is counted in places of 128 bytes. Its first 32K hold a node of 8 bytes for each place; the places after that
; hold sectors. Nodes are only ever added, at rising places, each at the head of the list for its sector's low bits.
; The places in the first 32K have no sectors, so their nodes serve as the lists' heads and as the header.

BOARD_CONFIG = $D5A7
FROM_FLASH = 0                  ; values for it
FROM_RAM = 2
TO_RAM = 3

NODE_NEXT = 0                   ; a place; 0 ends the list. In the header: the first free place
NODE_KEY = 2                    ; the sector, or 0 for "formatted here", and three bytes that name the disk
NODE_CHECK = 7
NODE_SIZE = 8
KEY_SIZE = NODE_CHECK - NODE_KEY
OWNER_SIZE = KEY_SIZE - 2

LISTS = 128
HEADER_NODE = LISTS             ; has a signature from NODE_KEY on
FIRST_PLACE = 256

; The check byte of a node is CHECK_SEED with each of its other bytes added in this way, the first first.
CHECK_SEED = $5A
.macro add_to_check operand, index
        asl a
        adc operand, index
.endmacro

.export OWNER_SIZE: absolute
