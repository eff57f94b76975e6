// What instructions work with: the registers, and the bus cycles with their timing.
import { refreshAfter } from '../../formats/z80-registers.js';

export interface Z80Bus {
  /** An M1 cycle. Each prefix is one; the last two bytes of `DD CB d op` are plain reads. */
  fetch(address: number): number;
  /** Follows each M1 cycle, with I and R on the address lines. */
  refresh?(address: number): void;
  read(address: number): number;
  write(address: number, value: number): void;
  input(port: number): number;
  output(port: number, value: number): void;
}

// Places in `regs`. The first eight follow the opcodes' own numbering, where 6 means (HL); F takes that place.
export const B = 0;
export const C = 1;
export const D = 2;
export const H = 4;
export const L = 5;
export const F = 6;
export const A = 7;
export const IX = 8;
export const IY = 10;
/** Add to B, D, H, F or A for the alternate set. */
export const ALTERNATE = 12;

export class Z80Core {
  readonly regs: Uint8Array = new Uint8Array(ALTERNATE + 8);
  pc = 0;
  sp = 0xffff;
  i = 0;
  r = 0;
  im = 0;
  iff1 = false;
  iff2 = false;
  /** The hidden address latch, which shows in the flags after `BIT n,(HL)`. */
  memptr = 0;
  /** PC is then past the HALT. */
  halted = false;
  /** No interrupt is taken directly after EI. */
  afterEi = false;
  /** IX or IY while a chain of prefixes is unfinished, else 0. */
  pendingIndex = 0;
  /** Set by `LD A,R`, and cleared by whoever wants to know. */
  hasReadR = false;
  /** T-states so far. The machine may set it. */
  time = 0;
  /** For a machine that runs many steps at once. An instruction that bears on interrupts or on `step` sets it to 0. */
  runsUntil = 0;

  /** `waitMask` is 3 where WAIT lets a bus cycle through only every fourth T-state, else 0. */
  constructor(
    readonly bus: Z80Bus,
    readonly waitMask: number,
  ) {}

  /** BC, DE, HL, IX or IY, by the place of its high byte. */
  pair(high: number): number {
    return (this.regs[high] << 8) | this.regs[high + 1];
  }

  setPair(high: number, value: number): void {
    this.regs[high] = value >> 8;
    this.regs[high + 1] = value;
  }

  fetch(): number {
    this.time += ((4 - this.time) & this.waitMask) + 4;
    const opcode = this.bus.fetch(this.pc);
    this.pc = (this.pc + 1) & 0xffff;
    this.refresh();
    return opcode;
  }

  refresh(): void {
    this.bus.refresh?.((this.i << 8) | this.r);
    this.r = refreshAfter(this.r, 1);
  }

  read(address: number): number {
    this.time += ((4 - this.time) & this.waitMask) + 3;
    return this.bus.read(address);
  }

  write(address: number, value: number): void {
    this.time += ((4 - this.time) & this.waitMask) + 3;
    this.bus.write(address, value);
  }

  /** An I/O cycle samples WAIT one T-state later than a memory cycle. */
  input(port: number): number {
    this.time += ((3 - this.time) & this.waitMask) + 4;
    return this.bus.input(port);
  }

  output(port: number, value: number): void {
    this.time += ((3 - this.time) & this.waitMask) + 4;
    this.bus.output(port, value);
  }

  readWord(address: number): number {
    return this.read(address) | (this.read((address + 1) & 0xffff) << 8);
  }

  writeWord(address: number, value: number): void {
    this.write(address, value & 0xff);
    this.write((address + 1) & 0xffff, value >> 8);
  }

  nextByte(): number {
    const value = this.read(this.pc);
    this.pc = (this.pc + 1) & 0xffff;
    return value;
  }

  nextWord(): number {
    return this.nextByte() | (this.nextByte() << 8);
  }

  nextSigned(): number {
    return (this.nextByte() << 24) >> 24;
  }

  /** Includes the idle T-state before every push. Here and in `pop`, SP has moved by the time of the bus cycles. */
  push(value: number): void {
    this.time++;
    this.sp = (this.sp - 2) & 0xffff;
    this.write((this.sp + 1) & 0xffff, value >> 8);
    this.write(this.sp, value & 0xff);
  }

  pop(): number {
    const address = this.sp;
    this.sp = (address + 2) & 0xffff;
    return this.readWord(address);
  }

  jump(address: number): void {
    this.pc = this.memptr = address;
  }

  call(address: number): void {
    this.push(this.pc);
    this.jump(address);
  }

  /** The pair that bits 4-5 of an opcode name: BC, DE, `hl` (H, IX or IY) or SP. */
  operandPair(opcode: number, hl: number): number {
    const place = (opcode >> 3) & 6;
    return place === 6 ? this.sp : this.pair(place === H ? hl : place);
  }

  setOperandPair(opcode: number, hl: number, value: number): void {
    const place = (opcode >> 3) & 6;
    if (place === 6) this.sp = value & 0xffff;
    else this.setPair(place === H ? hl : place, value);
  }

  /** The address in an instruction like `LD HL,(nn)`. */
  nextAddress(): number {
    const address = this.nextWord();
    this.memptr = (address + 1) & 0xffff;
    return address;
  }
}
