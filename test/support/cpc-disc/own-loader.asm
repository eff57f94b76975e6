; A program's own code for the controller.
; build: own-loader.bin

        org $4200
        ld a,$46
        include "controller.inc"
