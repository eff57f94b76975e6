// The chips of a 130XE, wired together: the CPU's bus, and the clock that moves them all along.

import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { type Bus, Mos6502, PAGE_SIZE, type Pages } from '../mos6502/cpu.js';
import { Antic, WSYNC } from './antic.js';
import { LINE_CYCLES, SYNC_CYCLE } from './dma.js';
import type { DiskCommand } from './drive.js';
import type { EmptyMemoryWatch } from './empty-memory.js';
import { GTIA_REGISTERS, readGtia } from './gtia.js';
import { Habits, SHADOW_PAGE } from './habits.js';
import { type Inputs, inputsOf } from './keys.js';
import { Memory, NOT_RAM, READ, WRITTEN } from './memory.js';
import { Pia } from './pia.js';
import { Pokey } from './pokey.js';
import { OS_START } from './roms.js';
import { checkOsEntry, runsOsCode, type Stop } from './rules.js';

export interface Hooks {
  /** Each access to $D5xx, dummy reads too. A read has no value. */
  control?(address: number, value: number | undefined): void;
  /** Each store of the CPU, before it happens. Slows the machine down. */
  write?(address: number, value: number): void;
  /** Code that is not the OS's sent a byte of a command frame to the serial port. */
  serial?(pc: number, value: number): void;
  /** A store to where the OS ROM shows, which is lost. */
  romWrite?(address: number): void;
  /** The drive got a command. */
  disk?(command: DiskCommand): void;
}

/** Follows the beam, to draw the picture. */
export interface Viewer {
  /** ANTIC has started a scan line. */
  startLine(): void;
  /** A register of GTIA or ANTIC is about to change, at this cycle of the line. */
  catchUp(position: number): void;
}

const [GTIA, POKEY, PIA, ANTIC, CARTRIDGE_CONTROL] = [0xd0, 0xd2, 0xd3, 0xd4, 0xd5];
const HARDWARE_PAGE = 0xd;
const SEROUT = 0xd20d;
const PAL_LINES = 312;
const NTSC_LINES = 262;
const NO_INPUTS = inputsOf([]);

/** By chip: the address bits that it decodes. */
const REGISTER_MASKS = [0xff1f, 0xffff, 0xff0f, 0xff03, 0xff0f, 0xffff, 0xffff, 0xffff];
const [KBCODE, SKSTAT] = [0xd209, 0xd20f];

const firstOfRegister = (address: number): number => address & REGISTER_MASKS[(address >> 8) & 7];
const isHardware = (address: number): boolean => address >> 11 === 0xd000 >> 11;

export class Board implements Bus {
  readonly readPages: Pages = Array(16).fill(undefined);
  readonly writePages: Pages = Array(16).fill(undefined);
  cpu: Mos6502 = new Mos6502(this);
  antic: Antic;
  pokey = new Pokey();
  pia = new Pia();
  gtia: number[] = Array(GTIA_REGISTERS).fill(0);
  inputs: Inputs = NO_INPUTS;
  frame = 0;
  stop: Stop | undefined;
  hooks: Hooks = {};
  habits: Habits | undefined;
  emptyMemory: EmptyMemoryWatch | undefined;
  viewer: Viewer | undefined;
  /** WSYNC came too late for this line, so the CPU sleeps through most of the next. */
  private syncsNextLine = false;
  private releasedAt = 0;
  private runEnd = 0;
  /** The usage map, in pages of 4K. */
  private usage: Uint8Array[] | undefined;

  constructor(
    readonly memory: Memory,
    readonly pal: boolean,
    public cartridge: AtariCartridge | undefined,
  ) {
    this.antic = new Antic(pal ? PAL_LINES : NTSC_LINES);
    this.cpu.fence = OS_START;
  }

  /** Without the hooks, the usage map and the watch for empty memory. */
  clone(): Board {
    const copy = new Board(new Memory(this.memory.ram.slice(), this.memory.roms), this.pal, this.cartridge?.clone());
    copy.cpu = this.cpu.clone(copy);
    copy.antic = this.antic.clone();
    copy.pokey = this.pokey.clone();
    copy.pia = this.pia.clone();
    copy.gtia = [...this.gtia];
    copy.inputs = this.inputs;
    copy.frame = this.frame;
    copy.stop = this.stop;
    copy.habits = this.habits?.clone();
    copy.syncsNextLine = this.syncsNextLine;
    copy.remap();
    return copy;
  }

  trackUsage(): Uint8Array {
    const usage = new Uint8Array(this.memory.ram.length);
    const pages = { length: usage.length / PAGE_SIZE };
    this.usage = Array.from(pages, (_, page) => usage.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
    this.cpu.usagePages = Array(16).fill(undefined);
    this.remap();
    return usage;
  }

  stopTrackingUsage(): void {
    this.usage = undefined;
    this.cpu.usagePages = undefined;
  }

  /** Also starts the CPU's map of the code that has run. */
  watchHabits(): Habits {
    if (this.habits) return this.habits;
    this.habits = new Habits();
    this.cpu.watchedPage = SHADOW_PAGE;
    this.cpu.visited = new Uint8Array(0x10000);
    this.remap();
    return this.habits;
  }

  get trig3(): number {
    return this.memory.windows[2] || this.memory.windows[3] ? 1 : 0;
  }

  /** The RESET line reaches the CPU, ANTIC and the PIA, but not the cartridge. */
  reset(): void {
    this.stop = undefined;
    this.antic.nmien = 0;
    this.antic.dmactl = 0;
    this.pia = new Pia();
    this.pokey.drive.setCommandLine(false);
    this.remap();
    this.cpu.reset();
  }

  setInputs(inputs: Inputs): void {
    this.inputs = inputs;
    this.pokey.setInputs(inputs);
    this.cpu.irq = this.pokey.interrupting(this.cpu.cycles);
  }

  /** Runs until cycle `end` or a stop. True if it came to an address in `traps` first. */
  run(end: number, traps: Uint8Array): boolean {
    const { cpu, antic, pokey } = this;
    this.runEnd = end;
    while (this.stop === undefined && !cpu.jammed) {
      const { interruptDue } = antic;
      const anticEvent = antic.lineStart + (interruptDue ? antic.timing.nmiDelay : LINE_CYCLES);
      const otherEvent = Math.min(end, pokey.nextEvent);
      // An idle CPU is left behind while whole lines pass in which nothing can wake it.
      const sleeps = cpu.idle && !interruptDue && anticEvent + LINE_CYCLES <= otherEvent;
      if (cpu.cycles >= anticEvent || sleeps) this.advanceAntic(otherEvent);
      else if (cpu.cycles >= end) break;
      else if (cpu.cycles >= pokey.nextEvent) this.advancePokey();
      else if (cpu.run(Math.min(anticEvent, otherEvent), traps)) return true;
    }
    return false;
  }

  nextLine(): void {
    const { cpu, antic } = this;
    this.viewer?.catchUp(LINE_CYCLES);
    antic.nextLine(this.memory);
    if (antic.line === 0) this.frame++;
    this.viewer?.startLine();
    cpu.stall(this.syncsNextLine ? antic.lineStart + SYNC_CYCLE - cpu.cycles : antic.timing.stolen);
    this.syncsNextLine = false;
  }

  /** Makes the memory map afresh, after a change to PORTB, the cartridge or the hooks. */
  remap(): void {
    this.memory.map(this.pia.portb, this.cartridge);
    this.openPages(0, 16);
    if (this.habits) {
      this.cpu.visitedEnd = this.memory.osOn ? OS_START : 0x10000;
      if (this.habits.followPortb(this.pia.portb)) {
        for (const pages of [this.readPages, this.writePages]) pages.fill(undefined, 4, 8);
      }
    }
    this.cpu.disturb();
  }

  read(address: number, purpose: 'opcode' | 'data' | 'dummy'): number {
    if (isHardware(address)) return this.readHardware(address);
    if (purpose !== 'dummy') this.habits?.noteBankUse(address, READ);
    if (!this.cartridge?.watchesReads || !this.memory.isCartridge(address >> 12)) return this.memory.read(address);
    return this.readCartridge(address);
  }

  /** The controls change only between runs, so a loop that waits for one is idle too. */
  isPlainMemory(address: number): boolean {
    if (!isHardware(address)) return !this.memory.isCartridge(address >> 12);
    const register = firstOfRegister(address);
    return address >> 8 === GTIA || address >> 8 === PIA || register === KBCODE || register === SKSTAT;
  }

  /** With ANTIC idle, the lines can be caught up with afterwards. Their refresh cycles take far less than half the time. */
  quietCycles(): number {
    const { antic, cpu } = this;
    if (antic.nmien || antic.dmactl || this.viewer || this.syncsNextLine) return 0;
    return (Math.min(this.runEnd, this.pokey.nextEvent) - cpu.cycles) / 2;
  }

  noteRead(address: number): void {
    this.habits?.noteShadowRead(address);
  }

  write(address: number, value: number): void {
    this.hooks.write?.(address, value);
    if (address >> 8 === CARTRIDGE_CONTROL) this.hooks.control?.(address, value);
    else if (address >= OS_START && this.memory.osOn && !isHardware(address)) this.hooks.romWrite?.(address);
    const sendsCommand = (address & 0xff0f) === SEROUT && this.pia.commandAsserted;
    if (sendsCommand && !runsOsCode(this)) this.hooks.serial?.(this.cpu.instructionAddress, value);
    this.store(address, value);
  }

  crossFence(target: number): void {
    this.stop = checkOsEntry(this, target);
    if (this.stop) this.cpu.deadline = 0;
  }

  noteFiller(address: number): void {
    this.stop ??= this.emptyMemory?.check(this, address);
    if (this.stop) this.cpu.deadline = 0;
  }

  /** A read with no side effects. The cartridge's registers cannot be read that way, and give $FF. */
  peek(address: number): number {
    if (!isHardware(address)) return this.memory.read(address);
    const chip = address >> 8;
    if (chip === GTIA) return readGtia(address & 0x1f, this.gtia, this);
    if (chip === POKEY) return this.pokey.peek(address & 0x0f, this.cpu.cycles);
    if (chip === PIA) return this.pia.read(address & 3, this.inputs.stick);
    return chip === ANTIC ? this.antic.read(address & 0x0f, this.cpu.cycles) : 0xff;
  }

  /** A write that no hook sees. */
  store(address: number, value: number): void {
    const offset = this.ramOffset(address);
    this.habits?.noteBankUse(address, WRITTEN);
    if (offset !== NOT_RAM) this.memory.ram[offset] = value;
    else if (address >> 8 === CARTRIDGE_CONTROL || this.memory.isCartridge(address >> 12)) {
      this.cartridge?.write(address, value, this.cpu.cycles);
      this.followCartridge();
    } else this.writeChip(address >> 8, address & 0xff, value);
  }

  ramOffset(address: number): number {
    return isHardware(address) ? NOT_RAM : this.memory.ramOffset(address);
  }

  /** Many lines pass at once where the CPU is past them already, or sleeps until `otherEvent`. */
  private advanceAntic(otherEvent: number): void {
    const { antic, cpu } = this;
    if (antic.interruptDue) {
      if (antic.raiseInterrupt()) cpu.nmi();
      return;
    }
    this.nextLine();
    const quiet = (cpu.idle ? Math.max(cpu.cycles, otherEvent - LINE_CYCLES) : cpu.cycles) - antic.lineStart;
    if (quiet < LINE_CYCLES || this.viewer) return;
    cpu.stall(antic.passLinesAlike(Math.floor(quiet / LINE_CYCLES)) * antic.timing.stolen);
  }

  private advancePokey(): void {
    this.pokey.update(this.cpu.cycles);
    this.cpu.irq = this.pokey.interrupting(this.cpu.cycles);
  }

  private readHardware(address: number): number {
    if (address >> 8 === CARTRIDGE_CONTROL) {
      this.hooks.control?.(address, undefined);
      return this.readCartridge(address);
    }
    const value = address >> 8 === POKEY ? this.pokey.read(address & 0x0f, this.cpu.cycles) : this.peek(address);
    this.habits?.noteChipRead(this, firstOfRegister(address), value);
    return value;
  }

  private readCartridge(address: number): number {
    const value = this.cartridge?.read(address, this.cpu.cycles) ?? 0xff;
    this.followCartridge();
    return value;
  }

  private writeChip(chip: number, register: number, value: number): void {
    const { cpu, antic, pokey } = this;
    if (chip === GTIA || chip === ANTIC) {
      const { stolen, positions } = antic.timing;
      this.viewer?.catchUp(positions[cpu.cycles - antic.lineStart - stolen - 1] ?? LINE_CYCLES);
      if (chip === GTIA) this.gtia[register & 0x1f] = value;
      else if ((register & 0x0f) === WSYNC) this.waitForSync();
      else antic.write(register & 0x0f, value);
    } else if (chip === POKEY) {
      pokey.write(register & 0x0f, value, cpu.cycles);
      cpu.irq = pokey.interrupting(cpu.cycles);
      cpu.deadline = 0;
    } else if (chip === PIA) this.writePia(register & 3, value);
  }

  private writePia(register: number, value: number): void {
    const { portb, commandAsserted } = this.pia;
    this.pia.write(register, value);
    if (this.pia.portb !== portb) this.remap();
    if (this.pia.commandAsserted === commandAsserted) return;
    const command = this.pokey.drive.setCommandLine(this.pia.commandAsserted);
    this.pokey.expectReply(this.cpu.cycles);
    if (command) this.hooks.disk?.(command);
  }

  private waitForSync(): void {
    const { cpu } = this;
    const release = this.antic.lineStart + SYNC_CYCLE;
    // The second write of INC WSYNC comes while the first is already holding the CPU.
    if (cpu.cycles === this.releasedAt + 1) return;
    this.syncsNextLine = cpu.cycles > release;
    cpu.cycles = Math.max(cpu.cycles, this.syncsNextLine ? this.antic.lineStart + LINE_CYCLES : release);
    this.releasedAt = cpu.cycles;
  }

  private followCartridge(): void {
    this.memory.mapCartridge(this.cartridge);
    this.openPages(0x8, 0xc);
  }

  /** Lets the CPU go straight to each page in which nothing has to watch it. */
  private openPages(first: number, end: number): void {
    const { memory, usage } = this;
    const { usagePages } = this.cpu;
    for (let page = first; page < end; page++) {
      const isRam = memory.ramPage[page] !== NOT_RAM;
      const watched = !isRam && memory.isCartridge(page) && this.cartridge?.watchesReads;
      const open = !watched && page !== HARDWARE_PAGE && !memory.hasSelfTest(page);
      this.readPages[page] = open ? memory.visible[page] : undefined;
      this.writePages[page] = open && isRam && !this.hooks.write ? memory.visible[page] : undefined;
      if (usagePages) usagePages[page] = isRam ? usage?.[memory.ramPage[page]] : undefined;
    }
  }
}
