// The 6502's arithmetic and its flags. In decimal mode the NMOS chip takes N, V and Z from half-finished sums.
import type { Mos6502 } from './cpu.js';

/** Sets N and Z. */
export function tested(cpu: Mos6502, value: number): number {
  cpu.result = value & 0xff;
  return value & 0xff;
}

/** Sets N from bit 7 of one value and Z from another. */
export function setSignAndZero(cpu: Mos6502, sign: number, zero: number): void {
  cpu.result = ((sign & 0x80) << 1) | (zero & 0xff ? 1 : 0);
}

function addBinary(cpu: Mos6502, value: number): void {
  const sum = cpu.a + value + cpu.carry;
  cpu.overflow = ((cpu.a ^ sum) & (value ^ sum) & 0x80) !== 0;
  cpu.carry = sum >> 8;
  cpu.a = tested(cpu, sum);
}

function addDecimal(cpu: Mos6502, value: number): void {
  const low = (cpu.a & 0x0f) + (value & 0x0f) + cpu.carry;
  const sum = (cpu.a & 0xf0) + (value & 0xf0) + (low > 9 ? ((low + 6) & 0x0f) + 0x10 : low);
  setSignAndZero(cpu, sum, cpu.a + value + cpu.carry);
  cpu.overflow = ((cpu.a ^ sum) & (value ^ sum) & 0x80) !== 0;
  cpu.carry = sum >= 0xa0 ? 1 : 0;
  cpu.a = (sum + cpu.carry * 0x60) & 0xff;
}

export function add(cpu: Mos6502, value: number): void {
  if (cpu.decimal) addDecimal(cpu, value);
  else addBinary(cpu, value);
}

export function subtract(cpu: Mos6502, value: number): void {
  const { a, carry } = cpu;
  addBinary(cpu, value ^ 0xff);
  if (!cpu.decimal) return;
  const low = (a & 0x0f) - (value & 0x0f) + carry - 1;
  const difference = (a & 0xf0) - (value & 0xf0) + (low < 0 ? ((low - 6) & 0x0f) - 0x10 : low);
  cpu.a = (difference < 0 ? difference - 0x60 : difference) & 0xff;
}

/** Gives the difference. */
export function compare(cpu: Mos6502, register: number, value: number): number {
  cpu.carry = register >= value ? 1 : 0;
  return tested(cpu, register - value);
}

export function shiftLeft(cpu: Mos6502, value: number, incoming: number): number {
  cpu.carry = value >> 7;
  return tested(cpu, (value << 1) | incoming);
}

export function shiftRight(cpu: Mos6502, value: number, incoming: number): number {
  cpu.carry = value & 1;
  return tested(cpu, (value >> 1) | (incoming << 7));
}

/** ARR: an AND and a ROR that pass through the adder, and so through its decimal correction. */
export function andRotate(cpu: Mos6502, value: number): void {
  const masked = cpu.a & value;
  cpu.a = shiftRight(cpu, masked, cpu.carry);
  cpu.overflow = ((cpu.a ^ masked) & 0x40) !== 0;
  cpu.carry = masked >> 7;
  if (!cpu.decimal) return;
  if ((masked & 0x0f) >= 5) cpu.a = (cpu.a & 0xf0) | ((cpu.a + 6) & 0x0f);
  cpu.carry = masked >= 0x50 ? 1 : 0;
  cpu.a = (cpu.a + cpu.carry * 0x60) & 0xff;
}
