; An executable as it is stored: a header for the starter, then records for the loader.
; docs/formats/atari-programs.md describes it.

.macro shared name, value
name = value
        .export name: absolute
.endmacro

shared HEADER_TAG, 0            ; "X" and a version
shared HEADER_FLAGS, 2
shared HEADER_LOADER, 3         ; word: where the loader goes
shared HEADER_STACK, 5          ; the first stack pointer
shared HEADER_RAMTOP, 6
shared HEADER_MEMLO, 7          ; word
shared HEADER_RUNAD, 9          ; word: for a file that sets none
shared HEADER_BUFFER, 11        ; word: where its buffer goes; the small loader has none
shared HEADER_SIZE, 13

shared FLAG_SMALL_LOADER, $80
shared FLAG_BASIC, $40
shared FLAG_UNCOMPRESSED, $02   ; the manifest said so; only extraction reads this flag and the next
shared FLAG_CARTRIDGE, $01

; The full loader reads the flash in aligned blocks. One takes 18 scan lines, and NTSC's blank has 22.
shared BUFFER_SIZE, $80
; On J(atari)Cart and MaxFlash it steps over this one, the last of bank 0.
shared TRAILER_BLOCK, $2000 - BUFFER_SIZE

; A record's first byte. The three that let the program run are followed by a timing.
shared RECORD_WAIT, $00         ; let a whole vertical blank happen
shared RECORD_INIT, $02         ; call INITAD, then wait
shared RECORD_RUN, $04
shared RECORD_PLAIN, $01        ; address, length, bytes
shared RECORD_PACKED, $03       ; address, ZX0
; Added to the last two, for extraction.
shared NOTE_MARKED, $10         ; $FF $FF stood before the segment
shared NOTE_CONTINUES, $20      ; part of the segment before
shared NOTE_OURS, $40           ; not part of the file

; A timing says when the cartridge may be mapped. With bit 7, NMIs are masked meanwhile, and the timing is NMIEN's value.
shared TIMING_FREE, $00
shared TIMING_IN_BLANK, $01
shared TIMING_HOLD, $03           ; in the blank, and NMIs go off before the flash is read again
