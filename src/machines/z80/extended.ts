// The opcodes after ED. Those that have no meaning do nothing, as on the chip.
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

const interruptModes = [0, 0, 1, 2];

export function executeExtended(cpu: Z80Core, opcode: number): void {
  if ((opcode & 0xe4) === 0xa0) blockInstruction(cpu, opcode);
  else if (opcode >> 6 === 1) secondQuarter(cpu, opcode);
}

function secondQuarter(cpu: Z80Core, opcode: number): void {
  const { regs } = cpu;
  const row = (opcode >> 3) & 7;
  switch (opcode & 7) {
    case 0: {
      // IN r,(C). Row 6 sets only the flags.
      const flags = regs[F];
      cpu.memptr = (cpu.pair(B) + 1) & 0xffff;
      regs[row] = cpu.input(cpu.pair(B));
      regs[F] = (flags & CARRY) | logicFlags(regs[row]);
      break;
    }
    case 1: // OUT (C),r. Row 6 sends zero.
      cpu.memptr = (cpu.pair(B) + 1) & 0xffff;
      cpu.output(cpu.pair(B), row === F ? 0 : regs[row]);
      break;
    case 2: // SBC HL,rr and ADC HL,rr
      cpu.time += 7;
      cpu.memptr = (cpu.pair(H) + 1) & 0xffff;
      cpu.setPair(H, carryWords(regs, cpu.pair(H), cpu.operandPair(opcode, H), (row & 1) === 0));
      break;
    case 3: // LD (nn),rr and LD rr,(nn)
      if (row & 1) cpu.setOperandPair(opcode, H, cpu.readWord(cpu.nextAddress()));
      else cpu.writeWord(cpu.nextAddress(), cpu.operandPair(opcode, H));
      break;
    case 4: // NEG
      regs[A] = subtract(regs, 0, regs[A], 0);
      break;
    case 5: // RETN, RETI
      cpu.iff1 = cpu.iff2;
      cpu.jump(cpu.pop());
      break;
    case 6:
      cpu.im = interruptModes[row & 3];
      break;
    default:
      if (row < 4) loadSpecial(cpu, row);
      else if (row < 6) rotateDigits(cpu, row === 5);
  }
}

/** LD I,A, LD R,A, LD A,I or LD A,R. */
function loadSpecial(cpu: Z80Core, row: number): void {
  const { regs } = cpu;
  cpu.time++;
  if (row === 0) cpu.i = regs[A];
  else if (row === 1) cpu.r = regs[A];
  else {
    regs[A] = row === 2 ? cpu.i : cpu.r;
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

/** One round of LDI, CPI, INI or OUTI. Each gives whether its repeating form would go on. */
const blockRounds = [blockLoad, blockCompare, blockInput, blockOutput];

/** Bit 3 of the opcode counts down, and bit 4 repeats by fetching the instruction again. */
function blockInstruction(cpu: Z80Core, opcode: number): void {
  const address = cpu.pair(H);
  const step = opcode & 0x08 ? -1 : 1;
  cpu.setPair(H, address + step);
  const unfinished = blockRounds[opcode & 3](cpu, address, step);
  if (!unfinished || (opcode & 0x10) === 0) return;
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
