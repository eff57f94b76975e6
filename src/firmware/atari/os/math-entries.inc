; The fixed addresses of the floating-point package: the published ones, and those that Atari BASIC uses.

AFP     = $D800
FASC    = $D8E6
IFP     = $D9AA
FPI     = $D9D2
ZFR0    = $DA44
ZF1     = $DA46
ZXLY    = $DA48
INTLBF  = $DA51
FSUB    = $DA60
FADD    = $DA66
FMUL    = $DADB
FDIV    = $DB28
SKPBLK  = $DBA1
TSTNUM  = $DBAF
NORM    = $DC00
PLYEVL  = $DD40
FLD0R   = $DD89
FLD0P   = $DD8D
FLD1R   = $DD98
FLD1P   = $DD9C
FST0R   = $DDA7
FST0P   = $DDAB
FMOVE   = $DDB6
EXP     = $DDC0
EXP10   = $DDCC
XFORM   = $DE95
LOG     = $DECD
LOG10   = $DED1
FHALF   = $DF6C
ATCOEF  = $DFAE
PIOV4   = $DFF0

; Starts the routine at one of those addresses.
.macro entry address
        at address
        .export .ident(.concat("entry_", .string(address))) := address
.endmacro

; Points X and Y at a number, and calls a routine.
.macro with routine, number
        ldx #<(number)
        ldy #>(number)
        jsr routine
.endmacro
