; The registers of an Atari XL/XE, under Atari's own names.
.ifndef HARDWARE_INC
HARDWARE_INC = 1

; GTIA, written
HPOSP0  = $D000
HPOSP1  = $D001
HPOSP2  = $D002
HPOSP3  = $D003
HPOSM0  = $D004
HPOSM1  = $D005
HPOSM2  = $D006
HPOSM3  = $D007
SIZEP0  = $D008
SIZEP1  = $D009
SIZEP2  = $D00A
SIZEP3  = $D00B
SIZEM   = $D00C
GRAFP0  = $D00D
GRAFP1  = $D00E
GRAFP2  = $D00F
GRAFP3  = $D010
GRAFM   = $D011
COLPM0  = $D012
COLPM1  = $D013
COLPM2  = $D014
COLPM3  = $D015
COLPF0  = $D016
COLPF1  = $D017
COLPF2  = $D018
COLPF3  = $D019
COLBK   = $D01A
PRIOR   = $D01B
VDELAY  = $D01C
GRACTL  = $D01D
HITCLR  = $D01E

; GTIA, read
TRIG0   = $D010                 ; 0 = fire
TRIG1   = $D011
TRIG2   = $D012
TRIG3   = $D013                 ; 1 while a cartridge maps $A000
PAL     = $D014                 ; $01 PAL, $0F NTSC
CONSOL  = $D01F                 ; a bit is clear while its key is down
CONSOL_START  = $01
CONSOL_SELECT = $02
CONSOL_OPTION = $04

; POKEY, written
AUDF1   = $D200
AUDC1   = $D201
AUDF2   = $D202
AUDC2   = $D203
AUDF3   = $D204
AUDC3   = $D205
AUDF4   = $D206
AUDC4   = $D207
AUDCTL  = $D208
STIMER  = $D209
SKRES   = $D20A
POTGO   = $D20B
SEROUT  = $D20D
IRQEN   = $D20E
SKCTL   = $D20F

; POKEY, read
POT0    = $D200
ALLPOT  = $D208
KBCODE  = $D209                 ; bit 6 SHIFT, bit 7 CONTROL
RANDOM  = $D20A
SERIN   = $D20D
IRQST   = $D20E                 ; a bit is clear while its interrupt is pending
SKSTAT  = $D20F
SKSTAT_KEY   = $04              ; clear while a key is down
SKSTAT_SHIFT = $08              ; clear while SHIFT is down

; PIA
PORTA   = $D300                 ; two joysticks: up, down, left, right; 0 = pushed
PORTB   = $D301
PACTL   = $D302
PBCTL   = $D303
PORTB_OS        = $01           ; set: the OS ROM is on
PORTB_BASIC_OFF = $02

CCTL    = $D500                 ; the cartridge's control page

; ANTIC
DMACTL  = $D400
CHACTL  = $D401
DLISTL  = $D402
DLISTH  = $D403
HSCROL  = $D404
VSCROL  = $D405
PMBASE  = $D407
CHBASE  = $D409
WSYNC   = $D40A
VCOUNT  = $D40B                 ; the scan line, halved
PENH    = $D40C
PENV    = $D40D
NMIEN   = $D40E
NMIST   = $D40F
NMIRES  = $D40F
NMI_VBI = $40
NMI_DLI = $80

; The 6502's vectors
NMIVEC  = $FFFA
RESVEC  = $FFFC
IRQVEC  = $FFFE

.endif
