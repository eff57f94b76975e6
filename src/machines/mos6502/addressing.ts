// The addressing modes: how the bytes after an opcode lead to the address of its operand.
// Dummy reads of the program, the stack and page zero cannot reach hardware, so they only take their cycle.
import type { Mos6502 } from './cpu.js';

export interface Mode {
  /** How many bytes are fetched after the opcode. */
  bytes: number;
  /** From those bytes to the address, unless they are the address. */
  resolve?: (cpu: Mos6502, operand: number) => number;
}

/** No instruction is done in one cycle. */
function spareCycle(cpu: Mos6502): number {
  cpu.cycles++;
  return 0;
}

function zeroPageIndexed(cpu: Mos6502, base: number, index: number): number {
  cpu.cycles++;
  return (base + index) & 0xff;
}

/** The CPU reads before it has carried into the high byte, and reads again if there was a carry. */
function indexedRead(cpu: Mos6502, base: number, index: number): number {
  const address = base + index;
  if ((address ^ base) > 0xff) cpu.dummyRead(address - 0x100);
  return address & 0xffff;
}

/** A write cannot be taken back, so the early read always happens. */
function indexedWrite(cpu: Mos6502, base: number, index: number): number {
  cpu.dummyRead((base & 0xff00) | ((base + index) & 0xff));
  return (base + index) & 0xffff;
}

export const modes: Record<string, Mode> = {
  '-': { bytes: 0, resolve: spareCycle },
  '#': { bytes: 0, resolve: (cpu) => cpu.advance() },
  z: { bytes: 1 },
  zx: { bytes: 1, resolve: (cpu, base) => zeroPageIndexed(cpu, base, cpu.x) },
  zy: { bytes: 1, resolve: (cpu, base) => zeroPageIndexed(cpu, base, cpu.y) },
  a: { bytes: 2 },
  ax: { bytes: 2, resolve: (cpu, base) => indexedRead(cpu, base, cpu.x) },
  ay: { bytes: 2, resolve: (cpu, base) => indexedRead(cpu, base, cpu.y) },
  'ax!': { bytes: 2, resolve: (cpu, base) => indexedWrite(cpu, base, cpu.x) },
  'ay!': { bytes: 2, resolve: (cpu, base) => indexedWrite(cpu, base, cpu.y) },
  i: { bytes: 2, resolve: (cpu, pointer) => cpu.readWord(pointer) },
  ix: { bytes: 1, resolve: (cpu, base) => cpu.readWord(zeroPageIndexed(cpu, base, cpu.x)) },
  iy: { bytes: 1, resolve: (cpu, pointer) => indexedRead(cpu, cpu.readWord(pointer), cpu.y) },
  'iy!': { bytes: 1, resolve: (cpu, pointer) => indexedWrite(cpu, cpu.readWord(pointer), cpu.y) },
  r: { bytes: 1 },
};
