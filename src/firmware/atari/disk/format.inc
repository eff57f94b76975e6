; A disk entry's data. docs/formats/atari-disks.md describes it.
; It opens with the drive: the header and the server, aligned so that they lie in one bank, the stub, and on The!Cart
; the server's code for writes.

STUB_OFFSET = 512
.ifdef THECART
ALIGNMENT = WINDOW_END - WINDOW
.else
ALIGNMENT = STUB_OFFSET
.endif
BLOCK_SIZE = 128                ; of a table, and the step in which places are counted
TABLE_ENTRIES = BLOCK_SIZE / 2
MAX_DISKS = 10

HEADER_TAG = 0                  ; "D" and the version
HEADER_FLAGS = 2
HEADER_STUB = 3                 ; where the stub goes
HEADER_STUB_SIZE = 5
HEADER_DISKS = 6
HEADER_BOOT = 7                 ; the first six bytes of the first disk
HEADER_STATUS = 13              ; and its status
HEADER_PATCHES = 17             ; how many end the data
HEADER_ROOT = 19                ; the place of the first root block
HEADER_OWNER = 20               ; on The!Cart: three bytes of a checksum of the data, which mark its written sectors
HEADER_SIZE = 23

FLAG_OS_COPY = $01
FLAG_HOLD_PORTB = $02
FLAG_BASIC = $04
FLAG_BLANK_ONLY = $08
FLAG_THECART = $10
FLAG_WIDE = $80                 ; places count in steps of two blocks

; Each disk has a root block; the first follows the drive.
ROOT_TABLE = 0                  ; 16 places, for 4096 sectors each
ROOT_STATUS = 32
ROOT_GEOMETRY = 36
ROOT_LAYOUT = 48                ; for giving the file back: how it kept its boot sectors
ROOT_FILE_HEADER = 49           ; and its ATR header; zeros for an XFD
ROOT_WRITABLE_STATUS = 65

STATUS_SIZE = 4
STATUS_PROTECTED = $08
STATUS_DOUBLE_DENSITY = $20
GEOMETRY_SIZE = 12
BOOT_HEADER_SIZE = 6
BOOT_BUFFER = $0400

.export HEADER_OWNER: absolute, HEADER_ROOT: absolute, ROOT_WRITABLE_STATUS: absolute, STATUS_PROTECTED: absolute
.export BLOCK_SIZE: absolute, TABLE_ENTRIES: absolute, MAX_DISKS: absolute
.export HEADER_TAG: absolute, HEADER_FLAGS: absolute, HEADER_STUB: absolute, HEADER_STUB_SIZE: absolute
.export HEADER_DISKS: absolute, HEADER_BOOT: absolute, HEADER_STATUS: absolute, HEADER_PATCHES: absolute
.export FLAG_OS_COPY: absolute, FLAG_HOLD_PORTB: absolute, FLAG_BASIC: absolute, FLAG_BLANK_ONLY: absolute
.export FLAG_WIDE: absolute, ROOT_TABLE: absolute, ROOT_STATUS: absolute, ROOT_GEOMETRY: absolute
.export FLAG_THECART: absolute, STATUS_DOUBLE_DENSITY: absolute, ROOT_LAYOUT: absolute, ROOT_FILE_HEADER: absolute
.export ALIGNMENT: absolute, BOOT_HEADER_SIZE: absolute, BOOT_BUFFER: absolute
