; The flasher's memory, and the records that the builder writes for it.
; All lies between $3000, which is above any DOS, and the screen at $9C20.

WINDOW          = $A000
BANK_PAGES      = $20
SOCKET_BANKS    = $40
MAX_BANKS       = 2 * SOCKET_BANKS
TRAILER_SIZE    = 6
SETTLE_FRAMES   = 50

; How a socket takes commands
READ_ONLY       = 0
JEDEC           = 1
SST28           = 2

; A known chip. A maker of 0 ends the list.
CHIP_MAKER      = 0
CHIP_DEVICE     = 1
CHIP_KIND       = 2
CHIP_BANKS      = 3
CHIP_SECTOR_MASK = 4            ; pages in a sector, less one
CHIP_NAME       = 5             ; ends with 0
CHIP_SIZE       = 21

; The job, loaded once
TITLE_WIDTH     = 36
job             = $4000
chips           = job
bank_used       = job + $100    ; for each bank: 0 if it is all $FF
bank_crcs       = bank_used + MAX_BANKS ; four tables: the lowest byte of each bank's CRC-32, then the next...
bank_count      = bank_crcs + 4 * MAX_BANKS
title           = bank_count + 1        ; ends with 0
car_type        = title + TITLE_WIDTH + 1 ; this and the signature are for tools that read the file
signature       = car_type + 1
job_end         = signature + 8

crc_tables      = $4400         ; four pages
stored_page     = $4800         ; while probing: what the chip read as before
stored_first    = $4900         ; the same for the first socket
buffer          = $5000         ; what the bank should hold

; A bank's record, loaded before each call of take_bank
EMPTY           = 0
PLAIN           = 1
PACKED          = 2             ; ZX0
record_bank     = $7000
record_method   = record_bank + 1
record_data     = record_bank + 2

; Scratch, in the floating-point package's part of page zero
flash           = $D4           ; points into the window
wanted          = $D6           ; points at the same place in the buffer
source          = $D8
crc             = $DA           ; four bytes
count           = $DE           ; two bytes
sector_mask     = $E0
other_bank      = $E1
maker           = $E2
device          = $E3

.export JEDEC, SST28, CHIP_MAKER, CHIP_DEVICE, CHIP_KIND, CHIP_BANKS, CHIP_SECTOR_MASK, CHIP_NAME, CHIP_SIZE
.export TITLE_WIDTH, MAX_BANKS, job, chips, bank_used, bank_crcs, bank_count, title, car_type, signature, job_end
.export EMPTY, PLAIN, PACKED, record_bank, record_method, record_data
