// The opcodes after ED.
import {
  CARRY,
  carryWords,
  HALF,
  logicFlags,
  PARITY,
  parityFlag,
  resultFlags,
  SIGN,
  SUBTRACT,
  subtract,
  ZERO,
} from './alu.js';
import { A, B, C, D, F, H, L, type Z80Core } from './core.js';
import { type Instruction, opcodeTable, rowOf } from './opcode-table.js';

const interruptModes = [0, 0, 1, 2];

/** In the patterns, r is a register, p a pair, o an operation, and x plays no part. */
export const extendedInstructions: Instruction[] = opcodeTable([
  ['01rrr000', inputRegister], // IN r,(C)
  ['01rrr001', outputRegister], // OUT (C),r
  ['01ppo010', carryPair], // SBC HL,rr and ADC HL,rr
  ['01pp0011', (cpu, opcode) => cpu.writeWord(cpu.nextAddress(), cpu.operandPair(opcode, H))], // LD (nn),rr
  ['01pp1011', (cpu, opcode) => cpu.setOperandPair(opcode, H, cpu.readWord(cpu.nextAddress()))], // LD rr,(nn)
  ['01xxx100', negate],
  ['01xxx101', returnFromInterrupt], // RETN, RETI
  ['01xoo110', setInterruptMode],
  ['010oo111', (cpu, opcode) => loadSpecial(cpu, rowOf(opcode))],
  ['0110o111', (cpu, opcode) => rotateDigits(cpu, rowOf(opcode) === 5)],
  ['101oo000', (cpu, opcode) => repeat(cpu, opcode, blockLoad(cpu, advance(cpu, opcode), stepOf(opcode)))],
  ['101oo001', (cpu, opcode) => repeat(cpu, opcode, blockCompare(cpu, advance(cpu, opcode), stepOf(opcode)))],
  ['101oo010', (cpu, opcode) => repeat(cpu, opcode, blockInput(cpu, advance(cpu, opcode), stepOf(opcode)))],
  ['101oo011', (cpu, opcode) => repeat(cpu, opcode, blockOutput(cpu, advance(cpu, opcode), stepOf(opcode)))],
]);

/** In the place of F, it sets only the flags. */
function inputRegister(cpu: Z80Core, opcode: number): void {
  const { regs } = cpu;
  const carry = regs[F] & CARRY;
  cpu.memptr = (cpu.pair(B) + 1) & 0xffff;
  const value = cpu.input(cpu.pair(B));
  regs[rowOf(opcode)] = value;
  regs[F] = carry | logicFlags(value);
}

/** In the place of F, it sends zero. */
function outputRegister(cpu: Z80Core, opcode: number): void {
  const place = rowOf(opcode);
  cpu.memptr = (cpu.pair(B) + 1) & 0xffff;
  cpu.output(cpu.pair(B), place === F ? 0 : cpu.regs[place]);
}

function carryPair(cpu: Z80Core, opcode: number): void {
  cpu.time += 7;
  cpu.memptr = (cpu.pair(H) + 1) & 0xffff;
  cpu.setPair(H, carryWords(cpu.regs, cpu.pair(H), cpu.operandPair(opcode, H), (opcode & 8) === 0));
}

function negate({ regs }: Z80Core): void {
  regs[A] = subtract(regs, 0, regs[A], 0);
}

function returnFromInterrupt(cpu: Z80Core): void {
  cpu.iff1 = cpu.iff2;
  cpu.runsUntil = 0;
  cpu.jump(cpu.pop());
}

function setInterruptMode(cpu: Z80Core, opcode: number): void {
  cpu.im = interruptModes[rowOf(opcode) & 3];
}

/** LD I,A, LD R,A, LD A,I or LD A,R. */
function loadSpecial(cpu: Z80Core, row: number): void {
  const { regs } = cpu;
  cpu.time++;
  if (row === 0) cpu.i = regs[A];
  else if (row === 1) cpu.r = regs[A];
  else {
    regs[A] = row === 2 ? cpu.i : cpu.r;
    cpu.hasReadR ||= row === 3;
    regs[F] = (regs[F] & CARRY) | resultFlags(regs[A]) | (cpu.iff2 ? PARITY : 0);
  }
}

/** RLD or RRD. */
function rotateDigits(cpu: Z80Core, left: boolean): void {
  const { regs } = cpu;
  const address = cpu.pair(H);
  const value = cpu.read(address);
  const digit = regs[A] & 15;
  cpu.time += 4;
  cpu.write(address, left ? ((value << 4) | digit) & 0xff : (digit << 4) | (value >> 4));
  cpu.memptr = (address + 1) & 0xffff;
  regs[A] = (regs[A] & 0xf0) | (left ? value >> 4 : value & 15);
  regs[F] = (regs[F] & CARRY) | logicFlags(regs[A]);
}

// LDI, CPI, INI and OUTI. Bit 3 of the opcode counts down, and bit 4 repeats by fetching the instruction again.
// Each `block` function does one round, and gives whether its repeating form would go on.

function stepOf(opcode: number): number {
  return opcode & 0x08 ? -1 : 1;
}

/** Moves HL on, and gives the address that it held. */
function advance(cpu: Z80Core, opcode: number): number {
  const address = cpu.pair(H);
  cpu.setPair(H, address + stepOf(opcode));
  return address;
}

function repeat(cpu: Z80Core, opcode: number, isUnfinished: boolean): void {
  if (!isUnfinished || (opcode & 0x10) === 0) return;
  cpu.time += 5;
  cpu.pc = (cpu.pc - 2) & 0xffff;
  cpu.memptr = (cpu.pc + 1) & 0xffff;
}

/** Counts BC down, and gives the flags that loads and compares share. Bits 1 and 3 of `seen` show in them. */
function countBytes(cpu: Z80Core, seen: number): number {
  cpu.setPair(B, cpu.pair(B) - 1);
  return (cpu.pair(B) === 0 ? 0 : PARITY) | (seen & 0x08) | ((seen << 4) & 0x20);
}

function blockLoad(cpu: Z80Core, address: number, step: number): boolean {
  const { regs } = cpu;
  const value = cpu.read(address);
  cpu.write(cpu.pair(D), value);
  cpu.time += 2;
  cpu.setPair(D, cpu.pair(D) + step);
  regs[F] = (regs[F] & (SIGN | ZERO | CARRY)) | countBytes(cpu, value + regs[A]);
  return (regs[F] & PARITY) !== 0;
}

function blockCompare(cpu: Z80Core, address: number, step: number): boolean {
  const { regs } = cpu;
  const carry = regs[F] & CARRY;
  const rest = subtract(regs, regs[A], cpu.read(address), 0);
  cpu.time += 5;
  cpu.memptr = (cpu.memptr + step) & 0xffff;
  regs[F] = (regs[F] & (SIGN | ZERO | HALF | SUBTRACT)) | carry | countBytes(cpu, regs[F] & HALF ? rest - 1 : rest);
  return (regs[F] & (PARITY | ZERO)) === PARITY;
}

function blockInput(cpu: Z80Core, address: number, step: number): boolean {
  cpu.time++;
  const value = cpu.input(cpu.pair(B));
  cpu.write(address, value);
  cpu.memptr = (cpu.pair(B) + step) & 0xffff;
  cpu.regs[B]--;
  return finishTransfer(cpu.regs, value, (cpu.regs[C] + step) & 0xff);
}

/** B is counted down before it goes on the address lines. */
function blockOutput(cpu: Z80Core, address: number, step: number): boolean {
  cpu.time++;
  const value = cpu.read(address);
  cpu.regs[B]--;
  cpu.output(cpu.pair(B), value);
  cpu.memptr = (cpu.pair(B) + step) & 0xffff;
  return finishTransfer(cpu.regs, value, cpu.regs[L]);
}

function finishTransfer(regs: Uint8Array, value: number, addend: number): boolean {
  const sum = value + addend;
  const carries = sum > 0xff ? HALF | CARRY : 0;
  regs[F] = resultFlags(regs[B]) | (value & SIGN ? SUBTRACT : 0) | carries | parityFlag((sum & 7) ^ regs[B]);
  return regs[B] !== 0;
}
