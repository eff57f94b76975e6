// What the instructions do, given the address that their mode found.
import { add, andRotate, compare, setSignAndZero, shiftLeft, shiftRight, subtract, tested } from './arithmetic.js';
import type { Mos6502 } from './cpu.js';

export type Operation = (cpu: Mos6502, address: number) => void;

/** Set in the flags that BRK and PHP push, to tell them from an interrupt's. */
export const BREAK_FLAG = 0x10;

function setA(cpu: Mos6502, value: number): void {
  cpu.a = tested(cpu, value);
}

function setX(cpu: Mos6502, value: number): void {
  cpu.x = tested(cpu, value);
}

function setY(cpu: Mos6502, value: number): void {
  cpu.y = tested(cpu, value);
}

function setAX(cpu: Mos6502, value: number): void {
  setA(cpu, value);
  cpu.x = cpu.a;
}

/** A read-modify-write instruction writes the old value back while it works out the new one. */
function take(cpu: Mos6502, address: number): number {
  const value = cpu.read(address);
  cpu.write(address, value);
  return value;
}

function put(cpu: Mos6502, address: number, value: number): number {
  cpu.write(address, value);
  return value;
}

const asl = (cpu: Mos6502, address: number): number => put(cpu, address, shiftLeft(cpu, take(cpu, address), 0));
const lsr = (cpu: Mos6502, address: number): number => put(cpu, address, shiftRight(cpu, take(cpu, address), 0));
const rol = (cpu: Mos6502, address: number): number => put(cpu, address, shiftLeft(cpu, take(cpu, address), cpu.carry));
const ror = (cpu: Mos6502, address: number): number =>
  put(cpu, address, shiftRight(cpu, take(cpu, address), cpu.carry));
const inc = (cpu: Mos6502, address: number): number => put(cpu, address, tested(cpu, take(cpu, address) + 1));
const dec = (cpu: Mos6502, address: number): number => put(cpu, address, tested(cpu, take(cpu, address) - 1));

function branch(cpu: Mos6502, offset: number, taken: boolean): void {
  if (!taken) return;
  const target = (cpu.pc + ((offset << 24) >> 24)) & 0xffff;
  cpu.cycles += (target ^ cpu.pc) > 0xff ? 2 : 1;
  cpu.jump(target);
}

/** The first pull of an instruction takes a cycle more, to move the stack pointer. */
function firstPull(cpu: Mos6502): number {
  cpu.cycles++;
  return cpu.pull();
}

/** SHA and its kin store a value ANDed with the base's page plus one; a carry puts that value in the address too. */
function storeMasked(cpu: Mos6502, address: number, index: number, value: number): void {
  const basePage = ((address - index) >> 8) & 0xff;
  const masked = value & (basePage + 1);
  cpu.write(basePage === address >> 8 ? address : (masked << 8) | (address & 0xff), masked);
}

const documented: Record<string, Operation> = {
  LDA: (cpu, address) => setA(cpu, cpu.read(address)),
  LDX: (cpu, address) => setX(cpu, cpu.read(address)),
  LDY: (cpu, address) => setY(cpu, cpu.read(address)),
  STA: (cpu, address) => cpu.write(address, cpu.a),
  STX: (cpu, address) => cpu.write(address, cpu.x),
  STY: (cpu, address) => cpu.write(address, cpu.y),
  TAX: (cpu) => setX(cpu, cpu.a),
  TAY: (cpu) => setY(cpu, cpu.a),
  TXA: (cpu) => setA(cpu, cpu.x),
  TYA: (cpu) => setA(cpu, cpu.y),
  TSX: (cpu) => setX(cpu, cpu.s),
  TXS(cpu) {
    cpu.s = cpu.x;
  },
  PHA: (cpu) => cpu.push(cpu.a),
  PHP: (cpu) => cpu.push(cpu.p | BREAK_FLAG),
  PLA: (cpu) => setA(cpu, firstPull(cpu)),
  PLP(cpu) {
    cpu.p = firstPull(cpu);
  },

  AND: (cpu, address) => setA(cpu, cpu.a & cpu.read(address)),
  ORA: (cpu, address) => setA(cpu, cpu.a | cpu.read(address)),
  EOR: (cpu, address) => setA(cpu, cpu.a ^ cpu.read(address)),
  ADC: (cpu, address) => add(cpu, cpu.read(address)),
  SBC: (cpu, address) => subtract(cpu, cpu.read(address)),
  CMP: (cpu, address) => compare(cpu, cpu.a, cpu.read(address)),
  CPX: (cpu, address) => compare(cpu, cpu.x, cpu.read(address)),
  CPY: (cpu, address) => compare(cpu, cpu.y, cpu.read(address)),
  BIT(cpu, address) {
    const value = cpu.read(address);
    setSignAndZero(cpu, value, cpu.a & value);
    cpu.overflow = (value & 0x40) !== 0;
  },

  ASL: asl,
  LSR: lsr,
  ROL: rol,
  ROR: ror,
  INC: inc,
  DEC: dec,
  ASLA: (cpu) => setA(cpu, shiftLeft(cpu, cpu.a, 0)),
  LSRA: (cpu) => setA(cpu, shiftRight(cpu, cpu.a, 0)),
  ROLA: (cpu) => setA(cpu, shiftLeft(cpu, cpu.a, cpu.carry)),
  RORA: (cpu) => setA(cpu, shiftRight(cpu, cpu.a, cpu.carry)),
  INX: (cpu) => setX(cpu, cpu.x + 1),
  INY: (cpu) => setY(cpu, cpu.y + 1),
  DEX: (cpu) => setX(cpu, cpu.x - 1),
  DEY: (cpu) => setY(cpu, cpu.y - 1),

  BPL: (cpu, offset) => branch(cpu, offset, (cpu.result & 0x180) === 0),
  BMI: (cpu, offset) => branch(cpu, offset, (cpu.result & 0x180) !== 0),
  BNE: (cpu, offset) => branch(cpu, offset, (cpu.result & 0xff) !== 0),
  BEQ: (cpu, offset) => branch(cpu, offset, (cpu.result & 0xff) === 0),
  BVC: (cpu, offset) => branch(cpu, offset, !cpu.overflow),
  BVS: (cpu, offset) => branch(cpu, offset, cpu.overflow),
  BCC: (cpu, offset) => branch(cpu, offset, cpu.carry === 0),
  BCS: (cpu, offset) => branch(cpu, offset, cpu.carry !== 0),
  JMP: (cpu, target) => cpu.jump(target),
  // The return address is pushed between the two bytes of the target.
  JSR(cpu, low) {
    cpu.cycles++;
    cpu.pushWord(cpu.pc);
    cpu.jump(low | (cpu.read(cpu.pc) << 8));
  },
  RTS(cpu) {
    cpu.pc = ((firstPull(cpu) | (cpu.pull() << 8)) + 1) & 0xffff;
    cpu.cycles++;
  },
  RTI(cpu) {
    cpu.p = firstPull(cpu);
    cpu.pc = cpu.pull() | (cpu.pull() << 8);
  },
  BRK: (cpu) => cpu.break(),

  CLC(cpu) {
    cpu.carry = 0;
  },
  SEC(cpu) {
    cpu.carry = 1;
  },
  CLD(cpu) {
    cpu.decimal = false;
  },
  SED(cpu) {
    cpu.decimal = true;
  },
  CLV(cpu) {
    cpu.overflow = false;
  },
  CLI: (cpu) => cpu.maskInterrupts(false),
  SEI: (cpu) => cpu.maskInterrupts(true),
  NOP() {},
};

const undocumented: Record<string, Operation> = {
  IGN: (cpu, address) => cpu.read(address),
  SLO: (cpu, address) => setA(cpu, cpu.a | asl(cpu, address)),
  RLA: (cpu, address) => setA(cpu, cpu.a & rol(cpu, address)),
  SRE: (cpu, address) => setA(cpu, cpu.a ^ lsr(cpu, address)),
  RRA: (cpu, address) => add(cpu, ror(cpu, address)),
  DCP: (cpu, address) => compare(cpu, cpu.a, dec(cpu, address)),
  ISC(cpu, address) {
    cpu.noteFiller();
    subtract(cpu, inc(cpu, address));
  },
  LAX: (cpu, address) => setAX(cpu, cpu.read(address)),
  SAX: (cpu, address) => cpu.write(address, cpu.a & cpu.x),
  ALR: (cpu, address) => setA(cpu, shiftRight(cpu, cpu.a & cpu.read(address), 0)),
  ARR: (cpu, address) => andRotate(cpu, cpu.read(address)),
  SBX: (cpu, address) => setX(cpu, compare(cpu, cpu.a & cpu.x, cpu.read(address))),
  ANC(cpu, address) {
    setA(cpu, cpu.a & cpu.read(address));
    cpu.carry = cpu.a >> 7;
  },
  LAS(cpu, address) {
    setAX(cpu, cpu.s & cpu.read(address));
    cpu.s = cpu.a;
  },
  JAM(cpu) {
    cpu.pc = cpu.instructionAddress;
    cpu.jammed = true;
    cpu.deadline = 0;
  },

  // These vary from chip to chip; this is one of the ways that they behave.
  ANE: (cpu, address) => setA(cpu, cpu.a & cpu.x & cpu.read(address)),
  LXA: (cpu, address) => setAX(cpu, cpu.a & cpu.read(address)),
  SHA: (cpu, address) => storeMasked(cpu, address, cpu.y, cpu.a & cpu.x),
  SHX: (cpu, address) => storeMasked(cpu, address, cpu.y, cpu.x),
  SHY: (cpu, address) => storeMasked(cpu, address, cpu.x, cpu.y),
  TAS(cpu, address) {
    cpu.s = cpu.a & cpu.x;
    storeMasked(cpu, address, cpu.y, cpu.s);
  },
};

export const operations: Record<string, Operation> = { ...documented, ...undocumented };
