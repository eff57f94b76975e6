// The instructions that the 6502's makers did not publish. Each gets its address, or its byte if that is immediate.
import { add, andRotate, compare, shiftLeft, shiftRight, subtract, tested } from './arithmetic.js';
import type { Mos6502 } from './cpu.js';

function setA(cpu: Mos6502, value: number): void {
  cpu.a = tested(cpu, value);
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

/** SHA and its kin store a value ANDed with the base's page plus one; a carry puts that value in the address too. */
function storeMasked(cpu: Mos6502, address: number, index: number, value: number): void {
  const basePage = ((address - index) >> 8) & 0xff;
  const masked = value & (basePage + 1);
  cpu.write(basePage === address >> 8 ? address : (masked << 8) | (address & 0xff), masked);
}

export const undocumented: Record<string, (cpu: Mos6502, operand: number) => void> = {
  IGN: (cpu, at) => cpu.read(at),
  SLO: (cpu, at) => setA(cpu, cpu.a | put(cpu, at, shiftLeft(cpu, take(cpu, at), 0))),
  RLA: (cpu, at) => setA(cpu, cpu.a & put(cpu, at, shiftLeft(cpu, take(cpu, at), cpu.carry))),
  SRE: (cpu, at) => setA(cpu, cpu.a ^ put(cpu, at, shiftRight(cpu, take(cpu, at), 0))),
  RRA: (cpu, at) => add(cpu, put(cpu, at, shiftRight(cpu, take(cpu, at), cpu.carry))),
  DCP: (cpu, at) => compare(cpu, cpu.a, put(cpu, at, (take(cpu, at) - 1) & 0xff)),
  ISC(cpu, at) {
    cpu.noteFiller();
    subtract(cpu, put(cpu, at, (take(cpu, at) + 1) & 0xff));
  },
  LAX: (cpu, at) => setAX(cpu, cpu.read(at)),
  SAX: (cpu, at) => cpu.write(at, cpu.a & cpu.x),
  ALR: (cpu, value) => setA(cpu, shiftRight(cpu, cpu.a & value, 0)),
  ARR: andRotate,
  SBX(cpu, value) {
    cpu.x = compare(cpu, cpu.a & cpu.x, value);
  },
  ANC(cpu, value) {
    setA(cpu, cpu.a & value);
    cpu.carry = cpu.a >> 7;
  },
  LAS(cpu, at) {
    setAX(cpu, cpu.s & cpu.read(at));
    cpu.s = cpu.a;
  },
  JAM(cpu) {
    cpu.pc = cpu.instructionAddress;
    cpu.jammed = true;
    cpu.deadline = 0;
  },

  // These vary from chip to chip; this is one of the ways that they behave.
  ANE: (cpu, value) => setA(cpu, cpu.a & cpu.x & value),
  LXA: (cpu, value) => setAX(cpu, cpu.a & value),
  SHA: (cpu, at) => storeMasked(cpu, at, cpu.y, cpu.a & cpu.x),
  SHX: (cpu, at) => storeMasked(cpu, at, cpu.y, cpu.x),
  SHY: (cpu, at) => storeMasked(cpu, at, cpu.x, cpu.y),
  TAS(cpu, at) {
    cpu.s = cpu.a & cpu.x;
    storeMasked(cpu, at, cpu.y, cpu.s);
  },
};
