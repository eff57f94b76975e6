// What each of the 256 opcodes is: an operation and an addressing mode.

// Opcodes $00 to $FF. Modes: - implied, # immediate, z zero page, a absolute, i indirect, r relative,
// then the index register; ! marks an indexed write. JSR fetches the high byte of its target itself.
const OPCODES = `
  BRK -     ORA ix    JAM -     SLO ix    IGN z     ORA z     ASL z     SLO z
  PHP -     ORA #     ASLA -    ANC #     IGN a     ORA a     ASL a     SLO a
  BPL r     ORA iy    JAM -     SLO iy!   IGN zx    ORA zx    ASL zx    SLO zx
  CLC -     ORA ay    NOP -     SLO ay!   IGN ax    ORA ax    ASL ax!   SLO ax!
  JSR #     AND ix    JAM -     RLA ix    BIT z     AND z     ROL z     RLA z
  PLP -     AND #     ROLA -    ANC #     BIT a     AND a     ROL a     RLA a
  BMI r     AND iy    JAM -     RLA iy!   IGN zx    AND zx    ROL zx    RLA zx
  SEC -     AND ay    NOP -     RLA ay!   IGN ax    AND ax    ROL ax!   RLA ax!
  RTI -     EOR ix    JAM -     SRE ix    IGN z     EOR z     LSR z     SRE z
  PHA -     EOR #     LSRA -    ALR #     JMP a     EOR a     LSR a     SRE a
  BVC r     EOR iy    JAM -     SRE iy!   IGN zx    EOR zx    LSR zx    SRE zx
  CLI -     EOR ay    NOP -     SRE ay!   IGN ax    EOR ax    LSR ax!   SRE ax!
  RTS -     ADC ix    JAM -     RRA ix    IGN z     ADC z     ROR z     RRA z
  PLA -     ADC #     RORA -    ARR #     JMP i     ADC a     ROR a     RRA a
  BVS r     ADC iy    JAM -     RRA iy!   IGN zx    ADC zx    ROR zx    RRA zx
  SEI -     ADC ay    NOP -     RRA ay!   IGN ax    ADC ax    ROR ax!   RRA ax!
  NOP #     STA ix    NOP #     SAX ix    STY z     STA z     STX z     SAX z
  DEY -     NOP #     TXA -     ANE #     STY a     STA a     STX a     SAX a
  BCC r     STA iy!   JAM -     SHA iy!   STY zx    STA zx    STX zy    SAX zy
  TYA -     STA ay!   TXS -     TAS ay!   SHY ax!   STA ax!   SHX ay!   SHA ay!
  LDY #     LDA ix    LDX #     LAX ix    LDY z     LDA z     LDX z     LAX z
  TAY -     LDA #     TAX -     LXA #     LDY a     LDA a     LDX a     LAX a
  BCS r     LDA iy    JAM -     LAX iy    LDY zx    LDA zx    LDX zy    LAX zy
  CLV -     LDA ay    TSX -     LAS ay    LDY ax    LDA ax    LDX ay    LAX ay
  CPY #     CMP ix    NOP #     DCP ix    CPY z     CMP z     DEC z     DCP z
  INY -     CMP #     DEX -     SBX #     CPY a     CMP a     DEC a     DCP a
  BNE r     CMP iy    JAM -     DCP iy!   IGN zx    CMP zx    DEC zx    DCP zx
  CLD -     CMP ay    NOP -     DCP ay!   IGN ax    CMP ax    DEC ax!   DCP ax!
  CPX #     SBC ix    NOP #     ISC ix    CPX z     SBC z     INC z     ISC z
  INX -     SBC #     NOP -     SBC #     CPX a     SBC a     INC a     ISC a
  BEQ r     SBC iy    JAM -     ISC iy!   IGN zx    SBC zx    INC zx    ISC zx
  SED -     SBC ay    NOP -     ISC ay!   IGN ax    SBC ax    INC ax!   ISC ax!
`;

export const opcodes: readonly { name: string; mode: string }[] = Array.from(
  OPCODES.matchAll(/(\S+) (\S+)/g),
  ([, name, mode]) => ({ name, mode }),
);

/** How many bytes follow the opcode. */
export function operandSize(mode: string): number {
  return mode === '-' ? 0 : mode === 'i' || mode.startsWith('a') ? 2 : 1;
}
