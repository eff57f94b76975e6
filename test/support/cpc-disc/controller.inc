; Reads and writes one sector through the disc controller's ports.

; In:    A = the command, D = the track, C = the id, HL = the data
; Out:   carry if it went well
; Keeps: BC, DE, HL
transfer:
        push hl
        push de
        push bc
        di
        ld e,c
        ld bc,$FA7E
        push af
        ld a,1
        out (c),a
        inc b
        ld a,$0F                ; seek
        call send
        xor a
        call send
        ld a,d
        call send
        ld a,$08                ; sense interrupt
        call send
        call receive
        call receive
        pop af
        call send
        xor a
        call send
        ld a,d
        call send
        xor a
        call send
        ld a,e
        call send
        ld a,2
        call send
        ld a,e
        call send
        call send
        call send
next_byte:
        in a,(c)
        jp p,next_byte
        bit 5,a
        jr z,results
        inc c
        bit 6,a
        jr z,write_byte
        in a,(c)
        ld (hl),a
        jr byte_done
write_byte:
        ld a,(hl)
        out (c),a
byte_done:
        dec c
        inc hl
        jr next_byte
results:
        call receive
        call receive
        ld e,a                  ; ST1
        ld d,5
more_results:
        call receive
        dec d
        jr nz,more_results
        ld a,e
        and $7F
        cp 1
        pop bc
        pop de
        pop hl
        ei
        ret

send:   call await
        inc c
        out (c),a
        dec c
        ret

receive:
        call await
        inc c
        in a,(c)
        dec c
        ret

await:  push af
await_ready:
        in a,(c)
        jp p,await_ready
        pop af
        ret
