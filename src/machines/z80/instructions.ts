// Opcodes are decoded by their fields: bits 6-7 give the quarter, bits 3-5 the row and bits 0-2 the column.
// `hl` is the place of H, or of IX or IY after a prefix.
import { accumulate, addWords, adjustAccumulator, count, holds, shift, testBit } from './alu.js';
import { A, ALTERNATE, B, D, F, H, IX, IY, L, type Z80Core } from './core.js';
import { executeExtended } from './extended.js';

/** In place of a register: the byte at (HL), (IX+d) or (IY+d). */
const MEMORY = 6;

export function execute(cpu: Z80Core, opcode: number, hl: number): void {
  if (opcode < 0x40) firstQuarter(cpu, opcode, hl);
  else if (opcode < 0x80) load(cpu, (opcode >> 3) & 7, opcode & 7, hl);
  else if (opcode < 0xc0) {
    const source = opcode & 7;
    const value = source === MEMORY ? cpu.read(operandAddress(cpu, hl, 5)) : cpu.regs[placeOf(source, hl)];
    accumulate(cpu.regs, (opcode >> 3) & 7, value);
  } else lastQuarter(cpu, opcode, hl);
}

function placeOf(register: number, hl: number): number {
  return register === H || register === L ? hl + (register & 1) : register;
}

/** HL, or an index register with its displacement, which takes `idle` T-states to add. */
function operandAddress(cpu: Z80Core, hl: number, idle: number): number {
  if (hl === H) return cpu.pair(H);
  cpu.memptr = (cpu.pair(hl) + cpu.nextSigned()) & 0xffff;
  cpu.time += idle;
  return cpu.memptr;
}

function load(cpu: Z80Core, target: number, source: number, hl: number): void {
  const { regs } = cpu;
  if (target === MEMORY && source === MEMORY) cpu.halted = true;
  else if (target === MEMORY) cpu.write(operandAddress(cpu, hl, 5), regs[source]);
  else if (source === MEMORY) regs[target] = cpu.read(operandAddress(cpu, hl, 5));
  else regs[placeOf(target, hl)] = regs[placeOf(source, hl)];
}

function exchange(regs: Uint8Array, first: number, second: number, length: number): void {
  for (let at = 0; at < length; at++) {
    const kept = regs[first + at];
    regs[first + at] = regs[second + at];
    regs[second + at] = kept;
  }
}

function firstQuarter(cpu: Z80Core, opcode: number, hl: number): void {
  const { regs } = cpu;
  const row = opcode >> 3;
  switch (opcode & 7) {
    case 0: // NOP, EX AF,AF', DJNZ, JR
      if (row === 1) exchange(regs, F, F + ALTERNATE, 2);
      else if (row === 2) {
        cpu.time++;
        regs[B]--;
        jumpRelative(cpu, regs[B] !== 0);
      } else if (row > 2) jumpRelative(cpu, row === 3 || holds(regs, row - 4));
      break;
    case 1: // LD rr,nn and ADD HL,rr
      if (row & 1) {
        cpu.time += 7;
        cpu.memptr = (cpu.pair(hl) + 1) & 0xffff;
        cpu.setPair(hl, addWords(regs, cpu.pair(hl), cpu.operandPair(opcode, hl)));
      } else cpu.setOperandPair(opcode, hl, cpu.nextWord());
      break;
    case 2:
      loadIndirect(cpu, row, hl);
      break;
    case 3: // INC rr, DEC rr
      cpu.time += 2;
      cpu.setOperandPair(opcode, hl, cpu.operandPair(opcode, hl) + (row & 1 ? -1 : 1));
      break;
    case 4: // INC r
    case 5: // DEC r
      if (row === MEMORY) {
        const address = operandAddress(cpu, hl, 5);
        const value = cpu.read(address);
        cpu.time++;
        cpu.write(address, count(regs, value, (opcode & 1) === 1));
      } else regs[placeOf(row, hl)] = count(regs, regs[placeOf(row, hl)], (opcode & 1) === 1);
      break;
    case 6: // LD r,n
      if (row === MEMORY) {
        const address = operandAddress(cpu, hl, 0);
        const value = cpu.nextByte();
        if (hl !== H) cpu.time += 2;
        cpu.write(address, value);
      } else regs[placeOf(row, hl)] = cpu.nextByte();
      break;
    default:
      adjustAccumulator(regs, row);
  }
}

function jumpRelative(cpu: Z80Core, taken: boolean): void {
  const distance = cpu.nextSigned();
  if (!taken) return;
  cpu.time += 5;
  cpu.jump((cpu.pc + distance) & 0xffff);
}

/** A to or from (BC), (DE) or (nn), and HL to or from (nn). */
function loadIndirect(cpu: Z80Core, row: number, hl: number): void {
  const address = row < 4 ? cpu.pair(row & 2) : cpu.nextWord();
  cpu.memptr = (address + 1) & 0xffff;
  if (row === 4) cpu.writeWord(address, cpu.pair(hl));
  else if (row === 5) cpu.setPair(hl, cpu.readWord(address));
  else if (row & 1) cpu.regs[A] = cpu.read(address);
  else {
    cpu.write(address, cpu.regs[A]);
    cpu.memptr = (cpu.regs[A] << 8) | (cpu.memptr & 0xff);
  }
}

function lastQuarter(cpu: Z80Core, opcode: number, hl: number): void {
  const { regs } = cpu;
  const row = (opcode >> 3) & 7;
  switch (opcode & 15) {
    case 0: // RET cc
    case 8:
      cpu.time++;
      if (holds(regs, row)) cpu.jump(cpu.pop());
      break;
    case 1: {
      // POP
      const value = cpu.pop();
      if (row === F) {
        regs[A] = value >> 8;
        regs[F] = value;
      } else cpu.setOperandPair(opcode, hl, value);
      break;
    }
    case 2: // JP cc
    case 10:
      cpu.memptr = cpu.nextWord();
      if (holds(regs, row)) cpu.pc = cpu.memptr;
      break;
    case 4: // CALL cc
    case 12:
      cpu.memptr = cpu.nextWord();
      if (holds(regs, row)) call(cpu, cpu.memptr);
      break;
    case 5: // PUSH
      cpu.push(row === F ? (regs[A] << 8) | regs[F] : cpu.operandPair(opcode, hl));
      break;
    case 6: // ADD A,n and its kin
    case 14:
      accumulate(regs, row, cpu.nextByte());
      break;
    case 7: // RST
    case 15:
      call(cpu, row * 8);
      break;
    default:
      irregular(cpu, opcode, hl);
  }
}

export function call(cpu: Z80Core, address: number): void {
  cpu.push(cpu.pc);
  cpu.jump(address);
}

function irregular(cpu: Z80Core, opcode: number, hl: number): void {
  const { regs } = cpu;
  switch (opcode) {
    case 0xc3: // JP
      cpu.jump(cpu.nextWord());
      break;
    case 0xc9: // RET
      cpu.jump(cpu.pop());
      break;
    case 0xcb:
      bitInstruction(cpu, hl);
      break;
    case 0xcd:
      call(cpu, cpu.nextWord());
      break;
    case 0xd3: {
      // OUT (n),A
      const port = (regs[A] << 8) | cpu.nextByte();
      cpu.memptr = (port & 0xff00) | ((port + 1) & 0xff);
      cpu.output(port, regs[A]);
      break;
    }
    case 0xd9: // EXX
      exchange(regs, B, B + ALTERNATE, 6);
      break;
    case 0xdb: {
      // IN A,(n)
      const port = (regs[A] << 8) | cpu.nextByte();
      cpu.memptr = (port + 1) & 0xffff;
      regs[A] = cpu.input(port);
      break;
    }
    case 0xe3: // EX (SP),HL
      cpu.memptr = cpu.pop();
      cpu.push(cpu.pair(hl));
      cpu.setPair(hl, cpu.memptr);
      cpu.time += 2;
      break;
    case 0xe9: // JP (HL)
      cpu.pc = cpu.pair(hl);
      break;
    case 0xeb: // EX DE,HL, which no prefix changes
      exchange(regs, D, H, 2);
      break;
    case 0xed:
      executeExtended(cpu, cpu.fetch());
      break;
    case 0xf3: // DI
    case 0xfb: // EI
      cpu.iff1 = cpu.iff2 = cpu.afterEi = opcode === 0xfb;
      break;
    case 0xf9: // LD SP,HL
      cpu.time += 2;
      cpu.sp = cpu.pair(hl);
      break;
    default: {
      // DD or FD. A further prefix ends the step, so that memory full of them cannot hold up the machine.
      const index = opcode === 0xdd ? IX : IY;
      if (hl === H) execute(cpu, cpu.fetch(), index);
      else cpu.pendingIndex = index;
    }
  }
}

/** After CB: shifts, BIT, RES and SET. The indexed forms work on memory, and copy the result to their register. */
function bitInstruction(cpu: Z80Core, hl: number): void {
  const { regs } = cpu;
  const indexed = hl !== H;
  const address = operandAddress(cpu, hl, 0);
  const opcode = indexed ? cpu.nextByte() : cpu.fetch();
  if (indexed) cpu.time += 2;

  const register = opcode & 7;
  const inMemory = indexed || register === MEMORY;
  const value = inMemory ? cpu.read(address) : regs[register];
  if (inMemory) cpu.time++;

  const quarter = opcode >> 6;
  const row = (opcode >> 3) & 7;
  if (quarter === 1) {
    testBit(regs, value & (1 << row), inMemory ? cpu.memptr >> 8 : value);
    return;
  }
  const result = quarter === 0 ? shift(regs, row, value) : quarter === 2 ? value & ~(1 << row) : value | (1 << row);
  if (inMemory) cpu.write(address, result);
  if (register !== MEMORY) regs[register] = result;
}
