; Declares layouts that TypeScript reads from the symbols.

; Declare the next field of a structure.
FIELD   macro name,size
        public name
name    equ field_at
field_at defl field_at+size
        endm

CONSTANT macro name,value
        public name
name    equ value
        endm
