// The 6502's inner loop: fetch an instruction, find its address, carry it out.
// It is one function with two switches, because a JavaScript engine turns each into a jump table and keeps the
// values between them in registers. The enums stay in this file, so that every compiler sees them as plain numbers.

import { add, compare, setSignAndZero, shiftLeft, shiftRight, subtract, tested } from './arithmetic.js';
import type { Mos6502 } from './cpu.js';
import { BETWEEN_TRIES, STA_ABSOLUTE_X } from './fill-loop.js';
import { opcodes, operandSize } from './opcodes.js';
import { undocumented } from './undocumented.js';
import { READ, WRITTEN } from './usage.js';

/** Set in the flags that BRK and PHP push, to tell them from an interrupt's. */
export const BREAK_FLAG = 0x10;

// biome-ignore format: one line for each group
enum Mode {
  Implied, Given, Zero, ZeroX, ZeroY,
  Absolute, ReadX, ReadY, WriteX, WriteY,
  Indirect, IndirectX, IndirectReadY, IndirectWriteY,
}

// biome-ignore format: as in the table of opcodes
const MODES: Record<string, Mode> = {
  '-': Mode.Implied, '#': Mode.Given, r: Mode.Given, z: Mode.Zero, zx: Mode.ZeroX, zy: Mode.ZeroY,
  a: Mode.Absolute, ax: Mode.ReadX, ay: Mode.ReadY, 'ax!': Mode.WriteX, 'ay!': Mode.WriteY,
  i: Mode.Indirect, ix: Mode.IndirectX, iy: Mode.IndirectReadY, 'iy!': Mode.IndirectWriteY,
};

// Up to BIT they read their address, up to STY they write it, and up to DEC they do both.
// biome-ignore format: one line for each group
enum Op {
  LDA, LDX, LDY, AND, ORA, EOR, ADC, SBC, CMP, CPX, CPY, BIT,
  STA, STX, STY,
  ASL, LSR, ROL, ROR, INC, DEC,
  ASLA, LSRA, ROLA, RORA, TAX, TAY, TXA, TYA, TSX, TXS, INX, INY, DEX, DEY, PHA, PHP, PLA, PLP,
  BPL, BMI, BNE, BEQ, BVC, BVS, BCC, BCS, JMP, JSR, RTS, RTI, BRK,
  CLC, SEC, CLD, SED, CLV, CLI, SEI, NOP,
  Undocumented,
}

/** By opcode. Bits 0-3: the mode. 4-5: the operand's size. 6: it reads. 7: it writes. From 8 on: the operation. */
const decoded = Uint16Array.from(opcodes, ({ name, mode }) => {
  const op = Op[name as keyof typeof Op] ?? Op.Undocumented;
  const writes = op >= Op.STA && op <= Op.DEC;
  const reads = (op <= Op.BIT && mode !== '#') || (writes && op >= Op.ASL);
  return MODES[mode] | (operandSize(mode) << 4) | (reads ? 0x40 : 0) | (writes ? 0x80 : 0) | (op << 8);
});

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

/** The first pull of an instruction takes a cycle more, to move the stack pointer. */
function firstPull(cpu: Mos6502): number {
  cpu.cycles++;
  return cpu.pull();
}

/** Runs at least one instruction, and on until the CPU's deadline or an address that has a mark. */
export function execute(cpu: Mos6502, marks: Uint8Array): void {
  const { readPages, writePages, visited, watchedPage } = cpu;
  const tracksUsage = cpu.usagePages !== undefined;
  do {
    const { pc } = cpu;
    const code = readPages[pc >> 12];
    const at = pc & 0xfff;
    let opcode: number;
    let instruction: number;
    let operand = 0;
    cpu.instructionAddress = pc;
    if (pc < cpu.visitedEnd) visited[pc] = 1;
    if (code !== undefined && at < 0xffd) {
      // Nothing can notice these fetches, so they are made all at once.
      opcode = code[at];
      if (opcode === STA_ABSOLUTE_X && (cpu.x & BETWEEN_TRIES) === 0) cpu.mayFill(code, marks);
      instruction = decoded[opcode];
      operand = code[at + 1] | (code[at + 2] << 8);
      const size = 1 + ((instruction >> 4) & 3);
      cpu.pc = pc + size;
      cpu.cycles += size;
      if (tracksUsage) cpu.noteFetch(pc, size);
    } else {
      opcode = cpu.fetchOpcode();
      instruction = decoded[opcode];
      for (let byte = 0; byte < ((instruction >> 4) & 3); byte++) operand |= cpu.read(cpu.advance()) << (8 * byte);
    }

    // Dummy reads of the program, the stack and page zero cannot reach hardware, so they only take their cycle.
    let value = operand & 0xff;
    let address = value;
    // biome-ignore format: one line for each case
    switch (instruction & 0x0f) {
      case Mode.Implied: cpu.cycles++; break;
      case Mode.Given: case Mode.Zero: break;
      case Mode.ZeroX: cpu.cycles++; address = (value + cpu.x) & 0xff; break;
      case Mode.ZeroY: cpu.cycles++; address = (value + cpu.y) & 0xff; break;
      case Mode.Absolute: address = operand; break;
      case Mode.ReadX: address = indexedRead(cpu, operand, cpu.x); break;
      case Mode.ReadY: address = indexedRead(cpu, operand, cpu.y); break;
      case Mode.WriteX: address = indexedWrite(cpu, operand, cpu.x); break;
      case Mode.WriteY: address = indexedWrite(cpu, operand, cpu.y); break;
      case Mode.Indirect: address = cpu.readWord(operand); break;
      case Mode.IndirectX: cpu.cycles++; address = cpu.readWord((value + cpu.x) & 0xff); break;
      case Mode.IndirectReadY: address = indexedRead(cpu, cpu.readWord(value), cpu.y); break;
      case Mode.IndirectWriteY: address = indexedWrite(cpu, cpu.readWord(value), cpu.y); break;
    }

    if (instruction & 0x40) {
      const page = readPages[address >> 12];
      cpu.cycles++;
      if (tracksUsage) cpu.noteUse(address, READ);
      if (address >> 8 === watchedPage) cpu.noteRead(address);
      value = page !== undefined ? page[address & 0xfff] : cpu.readBus(address, 'data');
      // A read-modify-write instruction writes the old value back while it works out the new one.
      if (instruction & 0x80) {
        cpu.cycles++;
        if (writePages[address >> 12] === undefined) cpu.writeBus(address, value);
      }
    }

    let branches = false;
    // biome-ignore format: one line for each case
    switch (instruction >> 8) {
      case Op.LDA: cpu.a = cpu.result = value; break;
      case Op.LDX: cpu.x = cpu.result = value; break;
      case Op.LDY: cpu.y = cpu.result = value; break;
      case Op.AND: cpu.a = cpu.result = cpu.a & value; break;
      case Op.ORA: cpu.a = cpu.result = cpu.a | value; break;
      case Op.EOR: cpu.a = cpu.result = cpu.a ^ value; break;
      case Op.ADC: add(cpu, value); break;
      case Op.SBC: subtract(cpu, value); break;
      case Op.CMP: compare(cpu, cpu.a, value); break;
      case Op.CPX: compare(cpu, cpu.x, value); break;
      case Op.CPY: compare(cpu, cpu.y, value); break;
      case Op.BIT: setSignAndZero(cpu, value, cpu.a & value); cpu.overflow = (value & 0x40) !== 0; break;

      case Op.STA: value = cpu.a; break;
      case Op.STX: value = cpu.x; break;
      case Op.STY: value = cpu.y; break;
      case Op.ASL: value = shiftLeft(cpu, value, 0); break;
      case Op.LSR: value = shiftRight(cpu, value, 0); break;
      case Op.ROL: value = shiftLeft(cpu, value, cpu.carry); break;
      case Op.ROR: value = shiftRight(cpu, value, cpu.carry); break;
      case Op.INC: value = cpu.result = (value + 1) & 0xff; break;
      case Op.DEC: value = cpu.result = (value - 1) & 0xff; break;

      case Op.ASLA: cpu.a = shiftLeft(cpu, cpu.a, 0); break;
      case Op.LSRA: cpu.a = shiftRight(cpu, cpu.a, 0); break;
      case Op.ROLA: cpu.a = shiftLeft(cpu, cpu.a, cpu.carry); break;
      case Op.RORA: cpu.a = shiftRight(cpu, cpu.a, cpu.carry); break;
      case Op.TAX: cpu.x = cpu.result = cpu.a; break;
      case Op.TAY: cpu.y = cpu.result = cpu.a; break;
      case Op.TXA: cpu.a = cpu.result = cpu.x; break;
      case Op.TYA: cpu.a = cpu.result = cpu.y; break;
      case Op.TSX: cpu.x = cpu.result = cpu.s; break;
      case Op.TXS: cpu.s = cpu.x; break;
      case Op.INX: cpu.x = cpu.result = (cpu.x + 1) & 0xff; break;
      case Op.INY: cpu.y = cpu.result = (cpu.y + 1) & 0xff; break;
      case Op.DEX: cpu.x = cpu.result = (cpu.x - 1) & 0xff; break;
      case Op.DEY: cpu.y = cpu.result = (cpu.y - 1) & 0xff; break;
      case Op.PHA: cpu.push(cpu.a); break;
      case Op.PHP: cpu.push(cpu.p | BREAK_FLAG); break;
      case Op.PLA: cpu.a = tested(cpu, firstPull(cpu)); break;
      case Op.PLP: cpu.p = firstPull(cpu); break;

      case Op.BPL: branches = (cpu.result & 0x180) === 0; break;
      case Op.BMI: branches = (cpu.result & 0x180) !== 0; break;
      case Op.BNE: branches = (cpu.result & 0xff) !== 0; break;
      case Op.BEQ: branches = (cpu.result & 0xff) === 0; break;
      case Op.BVC: branches = !cpu.overflow; break;
      case Op.BVS: branches = cpu.overflow; break;
      case Op.BCC: branches = cpu.carry === 0; break;
      case Op.BCS: branches = cpu.carry !== 0; break;
      case Op.JMP: cpu.jump(address); break;
      // The return address is pushed between the two bytes of the target.
      case Op.JSR: cpu.cycles++; cpu.pushWord(cpu.pc); cpu.call(value | (cpu.read(cpu.pc) << 8)); break;
      case Op.RTS: cpu.pc = ((firstPull(cpu) | (cpu.pull() << 8)) + 1) & 0xffff; cpu.cycles++; break;
      case Op.RTI: cpu.p = firstPull(cpu); cpu.pc = cpu.pull() | (cpu.pull() << 8); break;
      case Op.BRK: cpu.break(); break;

      case Op.CLC: cpu.carry = 0; break;
      case Op.SEC: cpu.carry = 1; break;
      case Op.CLD: cpu.decimal = false; break;
      case Op.SED: cpu.decimal = true; break;
      case Op.CLV: cpu.overflow = false; break;
      case Op.CLI: cpu.maskInterrupts(false); break;
      case Op.SEI: cpu.maskInterrupts(true); break;
      case Op.NOP: break;
      case Op.Undocumented: undocumented[opcodes[opcode].name](cpu, (instruction & 0x0f) === Mode.Given ? value : address); break;
    }

    if (instruction & 0x80) {
      const page = writePages[address >> 12];
      cpu.cycles++;
      if (tracksUsage) cpu.noteUse(address, WRITTEN);
      if (page === undefined) cpu.writeBus(address, value);
      else if (page[address & 0xfff] !== value) {
        page[address & 0xfff] = value;
        cpu.disturb();
      }
    } else if (branches) {
      const target = (cpu.pc + ((value << 24) >> 24)) & 0xffff;
      cpu.cycles += (target ^ cpu.pc) > 0xff ? 2 : 1;
      cpu.jump(target);
    }
  } while (cpu.cycles < cpu.deadline && marks[cpu.pc] === 0);
}
