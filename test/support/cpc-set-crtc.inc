; For the stand-ins of the CPC's OS: gives the CRTC's first 14 registers the values at `crtc`.
        xor a
        ld hl,crtc
set_crtc:
        ld b,$BC
        out (c),a
        inc b
        ld c,(hl)
        out (c),c
        inc hl
        inc a
        cp 14
        jr nz,set_crtc
