// The addressing modes. Each takes its bytes from the instruction and gives the address of the operand.
// Dummy reads of the program, the stack and page zero cannot reach hardware, so they only take their cycle.
import type { Mos6502 } from './cpu.js';

export type Mode = (cpu: Mos6502) => number;

function zeroPageIndexed(cpu: Mos6502, index: number): number {
  const base = cpu.read(cpu.advance());
  cpu.cycles++;
  return (base + index) & 0xff;
}

function absolute(cpu: Mos6502): number {
  return cpu.read(cpu.advance()) | (cpu.read(cpu.advance()) << 8);
}

function pointer(cpu: Mos6502): number {
  return cpu.readWord(cpu.read(cpu.advance()));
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
  '-': (cpu) => {
    cpu.cycles++;
    return 0;
  },
  '#': (cpu) => cpu.advance(),
  z: (cpu) => cpu.read(cpu.advance()),
  zx: (cpu) => zeroPageIndexed(cpu, cpu.x),
  zy: (cpu) => zeroPageIndexed(cpu, cpu.y),
  a: absolute,
  ax: (cpu) => indexedRead(cpu, absolute(cpu), cpu.x),
  ay: (cpu) => indexedRead(cpu, absolute(cpu), cpu.y),
  'ax!': (cpu) => indexedWrite(cpu, absolute(cpu), cpu.x),
  'ay!': (cpu) => indexedWrite(cpu, absolute(cpu), cpu.y),
  i: (cpu) => cpu.readWord(absolute(cpu)),
  ix: (cpu) => cpu.readWord(zeroPageIndexed(cpu, cpu.x)),
  iy: (cpu) => indexedRead(cpu, pointer(cpu), cpu.y),
  'iy!': (cpu) => indexedWrite(cpu, pointer(cpu), cpu.y),
  r: (cpu) => {
    const offset = (cpu.read(cpu.advance()) << 24) >> 24;
    return (cpu.pc + offset) & 0xffff;
  },
};
