// An Atari 130XE, driven as a person would: switch it on, press keys, wait, look.

import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { noise, readWord } from '../../model/bytes.js';
import type { Picture } from '../../model/picture.js';
import { KB } from '../../model/units.js';
import { type Computer, waitFor } from '../computer.js';
import type { Mos6502 } from '../mos6502/cpu.js';
import { Board, type Hooks } from './board.js';
import { LINE_CYCLES } from './dma.js';
import type { Disk } from './drive.js';
import { EmptyMemoryWatch } from './empty-memory.js';
import type { Habits } from './habits.js';
import { inputsOf, type Key, keysFor } from './keys.js';
import { Memory, type RamSize } from './memory.js';
import { drawPicture } from './picture/draw.js';
import { OS_START, systemRoms } from './roms.js';
import { checkAddress, checkedAddresses, explainJam, type Stop, showsOs } from './rules.js';
import { readScreenText } from './screen-text.js';

export type { Disk, Hooks, Key, Stop };

export interface AtariOptions {
  cartridge?: AtariCartridge;
  /** In drive 1. */
  disk?: Disk;
  /** The user's 16K OS ROM, instead of ours. */
  os?: Uint8Array;
  /** The user's 8K BASIC ROM. */
  basic?: Uint8Array;
  tv?: 'pal' | 'ntsc';
  /** In K; 128 unless given. */
  ramSize?: RamSize;
  /** Chooses what RAM holds at power-on. */
  seed?: number;
}

const PAL_HERTZ = 1_773_447;
const NTSC_HERTZ = 1_789_773;
const TAP_FRAMES = 4;
const RTCLOK = 0x12;

/** For each address, how many of the runs in progress want to pause there. Shared, so that a clone needs none. */
let traps: Uint8Array | undefined;

function switchOn({ cartridge, disk, os, basic, tv = 'pal', ramSize = 128, seed = 1 }: AtariOptions): Board {
  const board = new Board(new Memory(noise(ramSize * KB, seed), systemRoms(os, basic)), tv === 'pal', cartridge);
  board.pokey.drive.disk = disk;
  board.reset();
  return board;
}

export class Atari implements Computer<Key> {
  private readonly board: Board;
  private held: readonly Key[] = [];
  /** The address that `runUntil` has reported, and that the next run must get past. */
  private pausedAt: number | undefined;

  /** Switches the computer on, with unclean RAM. Nothing has run yet. */
  constructor(options: AtariOptions | Board = {}) {
    this.board = options instanceof Board ? options : switchOn(options);
  }

  /** An independent copy, without the hooks, the usage map and the watch for empty memory. */
  clone(): Atari {
    const copy = new Atari(this.board.clone());
    copy.held = this.held;
    copy.pausedAt = this.pausedAt;
    return copy;
  }

  // Running

  /** Why the machine will not run on. Only `reset` clears it. */
  get stop(): Stop | undefined {
    return this.board.stop;
  }

  run(frames: number): Stop | undefined {
    this.runUntil([], frames);
    return this.stop;
  }

  /** Runs until the CPU is about to execute one of the addresses, and gives it; undefined after the time or a stop. */
  runUntil(addresses: number | readonly number[], withinFrames: number): number | undefined {
    return this.runTo(this.cycles + Math.ceil(withinFrames * this.frameCycles), [addresses].flat());
  }

  /** Runs until `condition` holds, which is asked once a frame. False after the time or a stop. */
  waitFor(condition: () => boolean, withinFrames: number): boolean {
    return waitFor(this, condition, withinFrames);
  }

  /** One instruction, or the start of an interrupt. */
  step(): void {
    this.runTo(this.cycles + 1, []);
  }

  /** The RESET key. */
  reset(): void {
    this.pausedAt = undefined;
    this.board.reset();
  }

  /**
   * Makes this moment cycle 0, at the top of the screen, and clears the OS's clock. So what follows, its random numbers
   * included, does not depend on how long the computer has been on. The next run may stop where this one has.
   */
  restartClock(): void {
    const { cpu, antic, pokey } = this.board;
    cpu.cycles = antic.lineStart = antic.interruptDue = 0;
    antic.restartFrame();
    pokey.restartClock();
    this.poke(RTCLOK, [0, 0, 0]);
    this.pausedAt = undefined;
  }

  get frame(): number {
    return this.board.frame;
  }

  /** Since power-on, those that ANTIC took included. */
  get cycles(): number {
    return this.cpu.cycles;
  }

  get frameCycles(): number {
    return this.board.antic.linesPerFrame * LINE_CYCLES;
  }

  get tv(): 'pal' | 'ntsc' {
    return this.board.pal ? 'pal' : 'ntsc';
  }

  get ramSize(): RamSize {
    return this.board.memory.size;
  }

  get seconds(): number {
    return this.cycles / (this.board.pal ? PAL_HERTZ : NTSC_HERTZ);
  }

  // Keys, joystick and what is plugged in

  hold(...keys: Key[]): void {
    this.setHeld([...this.held, ...keys]);
  }

  /** With no keys, lets go of all. */
  release(...keys: Key[]): void {
    this.setHeld(keys.length > 0 ? this.held.filter((key) => !keys.includes(key)) : []);
  }

  /** Holds keys down for some frames, then leaves them up for as long. */
  press(keys: Key | readonly Key[], frames: number = TAP_FRAMES): void {
    const together = [keys].flat();
    this.hold(...together);
    this.run(frames);
    this.release(...together);
    this.run(frames);
  }

  type(text: string): void {
    for (const character of text) this.press(keysFor(character));
  }

  get cartridge(): AtariCartridge | undefined {
    return this.board.cartridge;
  }

  set cartridge(cartridge: AtariCartridge | undefined) {
    this.board.cartridge = cartridge;
    this.board.remap();
  }

  get disk(): Disk | undefined {
    return this.board.pokey.drive.disk;
  }

  set disk(disk: Disk | undefined) {
    this.board.pokey.drive.disk = disk;
  }

  // Looking inside

  get cpu(): Mos6502 {
    return this.board.cpu;
  }

  /** The RAM chips, whatever covers them: 64K, then the 16K banks. */
  get ram(): Uint8Array {
    return this.board.memory.ram;
  }

  /** The index in `ram` of the byte that the CPU sees at an address, or -1. */
  ramOffset(address: number): number {
    return this.board.ramOffset(address);
  }

  /** What the CPU would read, with no side effects. */
  peek(address: number): number {
    return this.board.peek(address & 0xffff);
  }

  peekWord(address: number): number {
    return this.peek(address) | (this.peek(address + 1) << 8);
  }

  peekBytes(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++) bytes[at] = this.peek(address + at);
    return bytes;
  }

  /** Stores as the CPU does, to hardware too, but in no time and unseen by hooks. */
  poke(address: number, value: number | ArrayLike<number>): void {
    const bytes = typeof value === 'number' ? [value] : value;
    for (let at = 0; at < bytes.length; at++) this.board.store((address + at) & 0xffff, bytes[at] & 0xff);
  }

  get portb(): number {
    return this.board.pia.portb;
  }

  get trig3(): number {
    return this.board.trig3;
  }

  get nmien(): number {
    return this.board.antic.nmien;
  }

  get dmactl(): number {
    return this.board.antic.dmactl;
  }

  /** Where ANTIC is in its display list. */
  get displayList(): number {
    return this.board.antic.list;
  }

  get hooks(): Hooks {
    return this.board.hooks;
  }

  set hooks(hooks: Hooks) {
    this.board.hooks = hooks;
  }

  /** Starts a new map of how the CPU uses each byte of `ram`, with the bits named in memory.ts. */
  trackUsage(): Uint8Array {
    return this.board.trackUsage();
  }

  stopTrackingUsage(): void {
    this.board.stopTrackingUsage();
  }

  /** Noted from the first call on, in copies too. So is `cpu.visited`, for all code but the OS ROM's. */
  watchHabits(): Habits {
    return this.board.watchHabits();
  }

  /** Whether the OS's own code is at an address: in ROM, or in a copy in RAM. */
  showsOs(address: number): boolean {
    return showsOs(this.board, address);
  }

  /** A word of the OS ROM, whether or not that is switched on. */
  osWord(address: number): number {
    return readWord(this.board.memory.roms.os, address - OS_START);
  }

  get irqen(): number {
    return this.board.pokey.irqen;
  }

  /** From now on, a slide through cleared RAM or erased flash, or an endless run of BRK, is a `stop`. */
  stopInEmptyMemory(): void {
    this.board.emptyMemory = new EmptyMemoryWatch();
  }

  /** The text lines of the display list, with "." for graphics characters. */
  screenText(): string {
    return readScreenText(this.board);
  }

  /** The next whole frame. A copy runs it, so this machine stays as it is. */
  picture(): Picture {
    return drawPicture(this.board.clone());
  }

  private setHeld(keys: readonly Key[]): void {
    this.held = keys;
    this.board.setInputs(inputsOf(keys));
  }

  private runTo(end: number, wanted: readonly number[]): number | undefined {
    const { board, cpu } = this;
    traps ??= new Uint8Array(0x10000);
    const marked = new Set([...wanted, ...checkedAddresses(board)]);
    for (const address of marked) traps[address]++;
    try {
      board.remap(); // the caller may have changed memory, the hooks or the cartridge
      if (this.pausedAt === cpu.pc) this.passTrap();
      this.pausedAt = undefined;
      while (board.run(end, traps)) {
        if (wanted.includes(cpu.pc)) {
          this.pausedAt = cpu.pc;
          break;
        }
        this.passTrap();
      }
      if (cpu.jammed) board.stop ??= explainJam(board);
      return this.pausedAt;
    } finally {
      for (const address of marked) traps[address]--;
    }
  }

  private passTrap(): void {
    this.board.stop ??= checkAddress(this.board);
    if (!this.stop) this.cpu.step();
  }
}
