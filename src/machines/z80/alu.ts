// Arithmetic and its flags, with the two undocumented ones. Each function sets F in `regs`.
import { A, F } from './core.js';

export const CARRY = 0x01;
export const SUBTRACT = 0x02;
/** Also overflow. */
export const PARITY = 0x04;
export const HALF = 0x10;
export const ZERO = 0x40;
export const SIGN = 0x80;
/** Bits 3 and 5, which mostly copy the result. */
const COPIED = 0x28;
const UNTOUCHED_BY_ROTATES = SIGN | ZERO | PARITY;

/** Sign, zero and the copied bits of a byte. */
export function resultFlags(value: number): number {
  return value === 0 ? ZERO : value & (SIGN | COPIED);
}

export function parityFlag(value: number): number {
  const oddNibbles = 0x6996;
  return (oddNibbles >> ((value ^ (value >> 4)) & 15)) & 1 ? 0 : PARITY;
}

export function logicFlags(value: number): number {
  return resultFlags(value) | parityFlag(value);
}

function add(regs: Uint8Array, a: number, b: number, carry: number): number {
  const sum = a + b + carry;
  regs[F] = resultFlags(sum & 0xff) | (sum >> 8) | ((a ^ b ^ sum) & HALF) | (((a ^ sum) & (b ^ sum) & SIGN) >> 5);
  return sum & 0xff;
}

export function subtract(regs: Uint8Array, a: number, b: number, borrow: number): number {
  const rest = a - b - borrow;
  const overflow = ((a ^ b) & (a ^ rest) & SIGN) >> 5;
  regs[F] = resultFlags(rest & 0xff) | ((rest >> 8) & CARRY) | ((a ^ b ^ rest) & HALF) | overflow | SUBTRACT;
  return rest & 0xff;
}

/** ADD, ADC, SUB, SBC, AND, XOR, OR or CP, by bits 3-5 of the opcode. */
export function accumulate(regs: Uint8Array, operation: number, value: number): void {
  const carry = regs[F] & operation & CARRY;
  if (operation < 2) regs[A] = add(regs, regs[A], value, carry);
  else if (operation < 4) regs[A] = subtract(regs, regs[A], value, carry);
  else if (operation === 7) {
    subtract(regs, regs[A], value, 0);
    regs[F] = (regs[F] & ~COPIED) | (value & COPIED);
  } else {
    regs[A] = operation === 4 ? regs[A] & value : operation === 5 ? regs[A] ^ value : regs[A] | value;
    regs[F] = logicFlags(regs[A]) | (operation === 4 ? HALF : 0);
  }
}

/** INC and DEC keep the carry. */
export function increment(regs: Uint8Array, value: number): number {
  const result = (value + 1) & 0xff;
  regs[F] = (regs[F] & CARRY) | resultFlags(result) | ((value ^ result) & HALF) | (result === SIGN ? PARITY : 0);
  return result;
}

export function decrement(regs: Uint8Array, value: number): number {
  const result = (value - 1) & 0xff;
  const overflow = value === SIGN ? PARITY : 0;
  regs[F] = (regs[F] & CARRY) | resultFlags(result) | ((value ^ result) & HALF) | overflow | SUBTRACT;
  return result;
}

/** ADC or SBC on words: two byte operations, with zero judged on both. */
export function carryWords(regs: Uint8Array, a: number, b: number, down: boolean): number {
  const operate = down ? subtract : add;
  const low = operate(regs, a & 0xff, b & 0xff, regs[F] & CARRY);
  const high = operate(regs, a >> 8, b >> 8, regs[F] & CARRY);
  if (low !== 0) regs[F] &= ~ZERO;
  return (high << 8) | low;
}

export function addWords(regs: Uint8Array, a: number, b: number): number {
  const sum = a + b;
  regs[F] = (regs[F] & UNTOUCHED_BY_ROTATES) | (sum >> 16) | ((sum >> 8) & COPIED) | (((a ^ b ^ sum) >> 8) & HALF);
  return sum & 0xffff;
}

/** RLC, RRC, RL, RR, SLA, SRA, SLL or SRL, by bits 3-5 of the opcode. */
export function shift(regs: Uint8Array, operation: number, value: number): number {
  const right = operation & 1;
  const out = right ? value & 1 : value >> 7;
  let fed: number;
  if (operation < 2) fed = out;
  else if (operation < 4) fed = regs[F] & CARRY;
  else fed = operation === 5 ? value >> 7 : operation === 6 ? 1 : 0;
  const result = right ? (value >> 1) | (fed << 7) : ((value << 1) | fed) & 0xff;
  regs[F] = logicFlags(result) | out;
  return result;
}

/** BIT. The copied flags come from `seen`: the register, or the high byte of the address. */
export function testBit(regs: Uint8Array, masked: number, seen: number): void {
  regs[F] = (regs[F] & CARRY) | HALF | (seen & COPIED) | (masked === 0 ? ZERO | PARITY : masked & SIGN);
}

function decimalAdjust(regs: Uint8Array): void {
  const [before, flags] = [regs[A], regs[F]];
  const carry = flags & CARRY || before > 0x99 ? CARRY : 0;
  const correction = (flags & HALF || (before & 15) > 9 ? 0x06 : 0) | (carry ? 0x60 : 0);
  regs[A] = flags & SUBTRACT ? before - correction : before + correction;
  regs[F] = logicFlags(regs[A]) | (flags & SUBTRACT) | ((before ^ regs[A]) & HALF) | carry;
}

/** RLCA, RRCA, RLA, RRA, DAA, CPL, SCF or CCF. The last two copy bits 3 and 5 from A alone: makes of Z80 differ. */
export function adjustAccumulator(regs: Uint8Array, operation: number): void {
  const kept = regs[F] & UNTOUCHED_BY_ROTATES;
  const carry = regs[F] & CARRY;
  if (operation < 4) {
    regs[A] = shift(regs, operation, regs[A]);
    regs[F] = kept | (regs[F] & (COPIED | CARRY));
  } else if (operation === 4) decimalAdjust(regs);
  else if (operation === 5) {
    regs[A] ^= 0xff;
    regs[F] = kept | (regs[A] & COPIED) | carry | HALF | SUBTRACT;
  } else regs[F] = kept | (regs[A] & COPIED) | (operation === 7 && carry ? HALF : CARRY);
}

const conditionFlags = [ZERO, CARRY, PARITY, SIGN];

/** NZ, Z, NC, C, PO, PE, P or M. */
export function holds(regs: Uint8Array, condition: number): boolean {
  return ((regs[F] & conditionFlags[condition >> 1]) === 0) === ((condition & 1) === 0);
}
