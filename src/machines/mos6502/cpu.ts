// An NMOS 6502. Each bus access takes one cycle, so an instruction's time follows from what it does.
// Interrupts are taken between instructions.

import { BREAK_FLAG, execute } from './execute.js';
import { skipFillLoop } from './fill-loop.js';
import { EXECUTED, READ, READ_FIRST, WRITTEN } from './usage.js';

export const PAGE_SIZE = 0x1000;

/** Sixteen pages of 4K. Where one is undefined, the CPU asks the bus instead. */
export type Pages = (Uint8Array | undefined)[];

export interface Bus {
  readonly readPages: Pages;
  readonly writePages: Pages;
  /** Must answer for any address. A `dummy` read is the one that an indexed instruction makes before it has carried into the high byte. */
  read(address: number, purpose: 'opcode' | 'data' | 'dummy'): number;
  write(address: number, value: number): void;
  /** Whether reading an address again, though it goes through `read`, would change nothing and give the same. */
  isPlainMemory?(address: number): boolean;
  /** A JMP or JSR below the CPU's `fence` is about to cross it. */
  crossFence?(target: number): void;
  /** The instruction at `address` is BRK or ISC, which is what empty memory decodes to. */
  noteFiller?(address: number): void;
  /** An instruction reads an address in the CPU's `watchedPage`. */
  noteRead?(address: number): void;
  /** For how many of its own cycles the CPU may work on plain memory past its deadline, with nothing to notice or disturb it. */
  quietCycles?(): number;
}

const NMI_VECTOR = 0xfffa;
const RESET_VECTOR = 0xfffc;
export const IRQ_VECTOR = 0xfffe;
const STACK = 0x100;
const NOWHERE = -1;
/** A waiting loop may hold this many backward jumps besides its own, as when it calls a routine. */
const JUMPS_IN_LOOP = 6;
const UNWATCHED = new Uint8Array(0x10000);

export class Mos6502 {
  pc = 0;
  a = 0;
  x = 0;
  y = 0;
  s = 0;
  /** 0 or 1. */
  carry = 0;
  /** The last result, from which two flags follow: Z if the low byte is 0, N if bit 7 or bit 8 is set. */
  result = 1;
  overflow = false;
  decimal = false;
  interruptsOff = true;

  cycles = 0;
  /** When `run` returns. The bus may lower it, to get control back after the current instruction. */
  deadline = 0;
  /** The level of the IRQ line. */
  irq = false;
  jammed = false;
  instructionAddress = 0;
  fence = 0x10000;

  /** 1 at each address below `visitedEnd` where an instruction has run. */
  visited: Uint8Array = UNWATCHED;
  visitedEnd = 0;
  /** A page of 256 bytes whose reads the bus hears of. */
  watchedPage = NOWHERE;
  /** Where to note how each byte is used. */
  usagePages: Pages | undefined = undefined;

  /** Whether anything has happened, since the last backward jump, that could make the next pass differ. */
  private disturbed = true;
  private loopAddress = NOWHERE;
  private loopRegisters = 0;
  private loopFlags = 0;
  private loopCycles = 0;
  private loopRepeats = false;
  private otherJumps = 0;

  readonly readPages: Pages;
  readonly writePages: Pages;

  constructor(private readonly bus: Bus) {
    this.readPages = bus.readPages;
    this.writePages = bus.writePages;
  }

  /** The same CPU on another bus, with no usage map. */
  clone(bus: Bus): Mos6502 {
    const { readPages, writePages } = bus;
    const visited = this.visited === UNWATCHED ? UNWATCHED : this.visited.slice();
    return Object.assign(new Mos6502(bus), this, { bus, readPages, writePages, visited, usagePages: undefined });
  }

  /** The status register, with bit 5 set and B clear. */
  get p(): number {
    const signAndZero = (this.result & 0x180 ? 0x80 : 0) | (this.result & 0xff ? 0 : 2);
    const modes = (this.decimal ? 8 : 0) | (this.interruptsOff ? 4 : 0);
    return signAndZero | (this.overflow ? 0x40 : 0) | 0x20 | modes | this.carry;
  }

  set p(flags: number) {
    this.result = ((flags & 0x80) << 1) | (~flags & 2);
    this.overflow = (flags & 0x40) !== 0;
    this.decimal = (flags & 8) !== 0;
    this.carry = flags & 1;
    this.maskInterrupts((flags & 4) !== 0);
  }

  /** In a loop that touches nothing and that only an interrupt can end. It may be left behind and caught up later. */
  get idle(): boolean {
    return this.loopRepeats && !this.disturbed && !this.irq;
  }

  /** Runs until `deadline`. True if it stopped earlier, in front of an address whose place in `traps` is not 0. */
  run(deadline: number, traps: Uint8Array): boolean {
    this.deadline = deadline;
    if (this.jammed) this.cycles = Math.max(this.cycles, deadline);
    else if (this.irq && !this.interruptsOff) this.interrupt(IRQ_VECTOR);
    while (this.cycles < this.deadline) {
      if (traps[this.pc] !== 0) return true;
      execute(this, traps);
    }
    return false;
  }

  /** One instruction, with no interrupt before it. */
  step(): void {
    this.deadline = 0;
    execute(this, UNWATCHED);
    this.disturb();
  }

  reset(): void {
    this.jammed = false;
    this.interruptsOff = true;
    this.s = (this.s - 3) & 0xff;
    this.cycles += 5;
    this.pc = this.readWord(RESET_VECTOR);
    this.disturb();
  }

  nmi(): void {
    if (!this.jammed) this.interrupt(NMI_VECTOR);
  }

  /** Another chip takes the bus for a while. */
  stall(cycles: number): void {
    this.cycles += cycles;
    this.loopCycles += cycles;
  }

  /** Memory or registers were changed from outside, so a loop that was idle may now end. */
  disturb(): void {
    this.disturbed = true;
  }

  // The rest is what instructions are made of.

  read(address: number): number {
    this.cycles++;
    if (this.usagePages) this.noteUse(address, READ);
    const page = this.readPages[address >> 12];
    return page !== undefined ? page[address & 0xfff] : this.readBus(address, 'data');
  }

  dummyRead(address: number): void {
    this.cycles++;
    if (this.readPages[address >> 12] === undefined) this.readBus(address, 'dummy');
  }

  write(address: number, value: number): void {
    this.cycles++;
    if (this.usagePages) this.noteUse(address, WRITTEN);
    const page = this.writePages[address >> 12];
    if (page === undefined) this.writeBus(address, value);
    else if (page[address & 0xfff] !== value) {
      page[address & 0xfff] = value;
      this.disturbed = true;
    }
  }

  noteUse(address: number, use: number): void {
    const page = this.usagePages?.[address >> 12];
    const at = address & 0xfff;
    if (page !== undefined) page[at] |= (use | page[at]) & WRITTEN ? use : use | READ_FIRST;
  }

  /** For an instruction that was fetched all at once. */
  noteFetch(address: number, size: number): void {
    this.noteUse(address, EXECUTED);
    for (let at = 1; at < size; at++) this.noteUse(address + at, READ);
  }

  noteRead(address: number): void {
    this.bus.noteRead?.(address);
  }

  fetchOpcode(): number {
    this.cycles++;
    if (this.usagePages) this.noteUse(this.pc, EXECUTED);
    return this.readBus(this.advance(), 'opcode');
  }

  writeBus(address: number, value: number): void {
    this.disturbed = true;
    this.bus.write(address, value);
  }

  /** The high byte comes from the same 256-byte page as the low one. */
  readWord(address: number): number {
    return this.read(address) | (this.read((address & 0xff00) | ((address + 1) & 0xff)) << 8);
  }

  /** Steps over a byte of the instruction, and gives its address. */
  advance(): number {
    const address = this.pc;
    this.pc = (address + 1) & 0xffff;
    return address;
  }

  push(value: number): void {
    this.write(STACK | this.s, value);
    this.s = (this.s - 1) & 0xff;
  }

  pushWord(value: number): void {
    this.push(value >> 8);
    this.push(value & 0xff);
  }

  pull(): number {
    this.s = (this.s + 1) & 0xff;
    return this.read(STACK | this.s);
  }

  maskInterrupts(masked: boolean): void {
    this.interruptsOff = masked;
    if (this.irq && !masked) this.deadline = 0;
  }

  jump(target: number): void {
    if (target > this.instructionAddress) this.call(target);
    else {
      this.pc = target;
      if (this.disturbed) this.forgetLoop();
      else this.skipIdleLoop();
    }
  }

  call(target: number): void {
    this.pc = target;
    if (target >= this.fence && this.instructionAddress < this.fence) this.bus.crossFence?.(target);
  }

  /** At a `STA address,X`. */
  mayFill(code: Uint8Array, marks: Uint8Array): void {
    const cycles = this.deadline > 0 && !this.usagePages ? (this.bus.quietCycles?.() ?? 0) : 0;
    if (cycles > 0) skipFillLoop(this, code, marks, cycles);
  }

  noteFiller(): void {
    this.bus.noteFiller?.(this.instructionAddress);
  }

  break(): void {
    this.noteFiller();
    this.advance();
    this.enterHandler(IRQ_VECTOR, this.p | BREAK_FLAG);
  }

  readBus(address: number, purpose: 'opcode' | 'data' | 'dummy'): number {
    if (!this.bus.isPlainMemory?.(address)) this.disturbed = true;
    return this.bus.read(address, purpose);
  }

  private interrupt(vector: number): void {
    this.cycles += 2;
    this.enterHandler(vector, this.p);
  }

  private enterHandler(vector: number, flags: number): void {
    this.disturbed = true;
    this.pushWord(this.pc);
    this.push(flags);
    this.interruptsOff = true;
    this.pc = this.readWord(vector);
  }

  private forgetLoop(): void {
    this.disturbed = false;
    this.loopRepeats = false;
    this.loopAddress = NOWHERE;
  }

  /**
   * A pass through a loop that changed nothing, read only plain memory and left the registers alone will repeat
   * until something else happens. So all the passes that fit before the deadline can be counted without running them.
   */
  private skipIdleLoop(): void {
    if (this.pc !== this.loopAddress && this.loopAddress !== NOWHERE && ++this.otherJumps <= JUMPS_IN_LOOP) return;
    this.otherJumps = 0;
    const registers = this.a | (this.x << 8) | (this.y << 16);
    const flags = this.p | (this.s << 8);
    const left = (this.deadline - this.cycles) | 0;
    this.loopRepeats = this.pc === this.loopAddress && registers === this.loopRegisters && flags === this.loopFlags;
    if (this.loopRepeats && left > 0) this.cycles += left - (left % ((this.cycles - this.loopCycles) | 0));
    this.loopAddress = this.pc;
    this.loopRegisters = registers;
    this.loopFlags = flags;
    this.loopCycles = this.cycles;
  }
}
