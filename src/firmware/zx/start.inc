; Starting an entry.

; Opcode fetches after LD R,A, up to the gate: POP AF, RET, LD SP and JP.
        CONSTANT FINISH_FETCHES,4

; Restore all that the loader has not, and leave through the snapshot's gate. RAM is the snapshot's by now, so
; nothing is pushed: SP only walks through the state.
; In:    IY = the state; on a Dandanator, I = the page of its BASIC, or 0 for the machine's own
finish: ld d,iyh
        ld e,iyl
        ex de,hl
        ld de,SCREEN
        ld bc,TAIL_SIZE
        ldir

        ld a,(iy+S_AY_SELECTED)
        cp NO_AY
        jr z,finish_trainers
        ld de,S_AY-TAIL_SIZE
        add hl,de
        xor a
finish_ay:
        ld bc,AY_SELECT
        out (c),a
        ld b,high AY_DATA
        ld e,(hl)
        out (c),e
        inc hl
        inc a
        cp S_SIZE-S_AY
        jr nz,finish_ay
        ld b,high AY_SELECT
        ld a,(iy+S_AY_SELECTED)
        out (c),a

finish_trainers:
        exx
        ld a,b
        or c
        or d
        or e
        or h
        or l
        exx
        jp nz,make_pokes

finish_ports:
    if DANDANATOR
        ld a,(iy+S_PORT)
        and ROM_48_BASIC
        rrca
        rrca
        ld bc,PLUS3_PORT
        out (c),a
    endif
        ld bc,MEMORY_PORT
        ld a,(iy+S_PORT)
        out (c),a
        ld a,(iy+S_BORDER)
        out (ULA),a
        ld l,(iy+S_PC_AT)       ; after the paging, since the stack may be in the top bank
        ld h,(iy+S_PC_AT+1)
    if DANDANATOR
        ld a,h
        or a
        jr z,finish_command     ; a write to ROM would be a command
    endif
        ld a,(iy+S_PC)
        ld (hl),a
        inc hl
        ld a,(iy+S_PC+1)
        ld (hl),a

    if DANDANATOR
finish_command:                 ; the gate confirms it
        ld de,OWN_ROM_SLOT*256+MODE_DISABLED
        ld a,i
        or a
        jr z,finish_send
        inc a
        ld d,a
        ld e,MODE_LOCKED
finish_send:
        ld c,QUICK_CHANGE
        COMMAND
    endif

        ld a,(iy+S_IM)          ; the mode is 0 so far
        or a
        jr z,finish_registers
        im 1
        dec a
        jr z,finish_registers
        im 2
finish_registers:
        ld a,(iy+S_I)           ; bit 7 of R is still clear, so no refresh can page yet
        ld i,a
        ld a,(iy+S_EARLY_R)
        ld de,S_PAIRS
        add iy,de
        ld sp,iy
        ex af,af'
        pop af
        ex af,af'
        pop bc
        pop de
        pop hl
        exx
        pop ix
        pop iy
        pop bc
        pop de
        pop hl
        ld r,a
        pop af
        ret                     ; to S_EXIT

; Start an entry, on a black screen.
; In:    IX = its record
start_entry:
        xor a
        out (ULA),a
        ld hl,SCREEN_END-1      ; from the top down, so that the colours go first
        ld de,SCREEN_END-2
        ld bc,SCREEN_END-SCREEN-1
        ld (hl),a
        lddr
        cp (ix+R_MEMORY)
        jr z,start_rom
    if DANDANATOR
        ld a,(ix+R_BASIC_PAGE)
        ld i,a                  ; the loader leaves no other register, and no RAM
    endif
        ld hl,(switches)
        ld de,(switches+2)
        ld bc,(switches+4)
        exx
        ld hl,(H_LOADER)
        ld de,SCREEN
        ld bc,HOLE_SIZE
        ldir
        ld l,(ix+R_STATE)
        ld h,(ix+R_STATE+1)
        push hl
        pop iy
        ld a,(ix+R_PAGE)
        ld l,(ix+R_ADDRESS)
        ld h,(ix+R_ADDRESS+1)
        ld c,(ix+R_MEMORY)
        jp SCREEN+TAIL_SIZE

start_rom:
        ld hl,launcher
        ld de,LAUNCHER
        ld bc,launcher_end-launcher
        ldir
    if DANDANATOR
        ld e,MODE_DISABLED
        cp (ix+R_IS_MLD)
        jr z,start_page
        ld e,MODE_OPEN
        ld bc,PLUS3_PORT        ; such a program may page the machine's own ROM in, and expects 48 BASIC
        ld a,ROM_48_BASIC/4
        out (c),a
        ld b,high MEMORY_PORT
        ld a,ROM_48_BASIC
        out (c),a
start_page:
        ld d,(ix+R_PAGE)
        inc d
        ld c,QUICK_CHANGE
        call send_command
        jp LAUNCHER

; Confirm the change of page, and enter it as a reset would. Runs from a copy in RAM.
launcher:
        ld (CONFIRM_AT),a
        PAUSE
        jp 0
    else
        ld a,(ix+R_PAGE)
        rept 8-PAGE_BITS
        add a,a
        endm
        ld h,high PAGING
        ld b,PAGE_BITS-1
        jp LAUNCHER

; Lock a ROM's page, and enter it as a reset would. Runs from a copy in RAM.
; In:    A = the page, in its top bits; B = PAGE_BITS-1; H = high PAGING
launcher:
        ld l,(low PAGING)/2
        add a,a
        rl l
        ld (hl),a
        djnz launcher
        ld l,(low (PAGING+2))/2
        add a,a
        rl l
        ld (hl),a
        jp 0
    endif
launcher_end:
