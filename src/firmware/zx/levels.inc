; How a multi-load lies in a Dandanator, for the firmware and, through the symbols, for TypeScript.
; docs/formats/zx-dandanator.md describes it.

        include "zx/fields.inc"

; The bridge replaces BASIC's tape loader from the call that waits for the first edge, up to its last RET.
        CONSTANT BRIDGE,$056C
        CONSTANT BRIDGE_ROOM,$05E2-BRIDGE

; Where the server returns to, in the bridge.
SERVED          equ BRIDGE+2

; Each page of levels begins with the address of the tables, which only the first has, and then the server.
SERVE           equ 2
; The server's deepest use of the program's stack, below the return address.
        CONSTANT SERVER_STACK,18

; The tape's position is kept in the program's RAM, as a block's number and then that number with these bits flipped.
; It goes to the first of some places that holds two zeros, and is not about to be loaded over.
POSITION_CHECK  equ $A5
        CONSTANT PLACES,8

field_at defl 0
        FIELD T_CRC,4                   ; of the BASIC page and the pages of levels, with these four bytes erased
        FIELD T_LENGTH,3                ; of all those
        FIELD T_BLOCKS,1
        FIELD T_COPIES,1
        FIELD T_PLACES,2*PLACES         ; 0 for none
        FIELD T_DISPLACED,BRIDGE_ROOM   ; BASIC's own bytes
        FIELD T_ROWS,0                  ; one for each block, and then one for each copy of the loader

field_at defl 0
        FIELD B_FLAG,1
        FIELD B_LENGTH,2                ; what a program must ask for to find the parity right
        FIELD B_PAGE,1
        FIELD B_ADDRESS,2               ; of a ZX0 stream: all after the flag
        FIELD B_TIMING,12               ; for extract: pilot, its count, two syncs, zero and one
        FIELD B_SIZE,0

; A copy of the loader in the snapshot's RAM begins with a jump to the bridge and two zeros, in place of these bytes.
        CONSTANT PATCH_SIZE,5
field_at defl 0
        FIELD C_OFFSET,3                ; in the eight banks
        FIELD C_DISPLACED,PATCH_SIZE
        FIELD C_SIZE,0

; Confirm a QUICK_CHANGE from code in the flash, and return on the new page. The old page answers for 28 T-states,
; and the new one from 39 on: a RET with a condition bridges just that.
; Changes: AF
RETURN_ON_NEW_PAGE macro
        ld (CONFIRM_AT),a
        ld a,0
        ld a,0
        ld a,0
        scf
        ret c
        endm
