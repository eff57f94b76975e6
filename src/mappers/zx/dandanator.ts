// ZX Dandanator Mini: 32 pages of flash, or the machine's own ROM. A microcontroller counts the writes below $4000 and
// times the silences between them. Where the outcome would depend on its clock or its firmware's version, this model
// records a fault instead of choosing.
import { hex } from '../../model/units.js';
import { ROM_SIZE, type ZxCartridge } from './cartridge.js';

/** In place of a page: the machine's own ROM. */
export const OWN_ROM = 32;
/** The unit in which the flash is erased. */
export const SECTOR_SIZE = 0x1000;

/** Open commands are all heard; locked, only the one that unlocks; disabled, none. */
export type CommandMode = 'open' | 'locked' | 'disabled';

type Window = readonly [least: number, most: number];

/** In T-states from the start of a write, with 3% to spare for the controller's oscillator. */
export interface Timing {
  /** To the next write of one number. */
  gap: Window;
  /** To the next number, or to the confirming write. */
  pause: Window;
  /** The last read of the old page and the first of the new one, after commands 1 to 34 and after command 40. */
  slowChange: Window;
  quickChange: Window;
  /** To the next command, after one of a single number, and where that leaves the machine's own ROM. */
  ready: number;
  readyFromOwnRom: number;
}

/** Firmware 6.5, of May 2017, and later. */
export const NEW_FIRMWARE: Timing = {
  gap: [28, 108],
  pause: [151, 1865],
  slowChange: [158, 220],
  quickChange: [32, 39],
  ready: 210,
  readyFromOwnRom: 288,
};

/** Firmware 5.0 and later. */
export const ANY_FIRMWARE: Timing = {
  gap: [28, 108],
  pause: [501, 1865],
  slowChange: [158, 570],
  quickChange: [28, 39],
  ready: 582,
  readyFromOwnRom: 582,
};

export const COMMAND = {
  ownRom: 33,
  ownRomDisabled: 34,
  reset: 36,
  resetHere: 39,
  quickChange: 40,
  setStart: 41,
  writeSetting: 44,
  readSetting: 45,
  setLock: 46,
  flash: 48,
  setOpenSlot: 49,
  writeScratch: 50,
  toMultiply: 52,
} as const;

const takesParameters = (command: number): boolean => command >= COMMAND.quickChange && command <= COMMAND.toMultiply;
/** The buttons' settings, and a byte for the Multiply: nothing that a program can see. */
const UNSEEN_COMMANDS = [42, 43, 51, COMMAND.toMultiply];
const QUICK = { reset: 1, nmi: 2, lock: 4, disable: 8 };
const MODE_CODES: Record<number, CommandMode> = { 16: 'open', 31: 'disabled' };
const FLASH = { erase: 16, program: 32, eraseWrites: 6, writesPerByte: 4 };
/** The controller's 256 lasting bytes, and after them its RAM. */
const SCRATCH = 256;
const USUAL_SETTINGS = { 251: 1, 252: 1, 253: 1, 254: 32, 255: 33 };
/** In T-states: the least after any confirming write, and from one NMI of an answer to the next. */
const [AFTER_CONFIRMING, NMI_PERIOD] = [37, 77];
/** The machine gives the time at the end of a bus cycle. */
const CYCLE = { fetch: 4, read: 3, write: 3 };

export class Dandanator implements ZxCartridge {
  readonly pagesOnReads = false;
  page = 0;
  mode: CommandMode = 'open';
  /** The first thing that the controller may have taken otherwise than it was meant, as a clause. */
  fault?: string;
  /** Each kind of command that has been carried out. */
  heard: ReadonlySet<number> = new Set();
  private settings: Readonly<Record<number, number>> = USUAL_SETTINGS;
  /** The finished numbers of the command that is coming in, and the writes of the next. */
  private numbers: readonly number[] = [];
  private writes = 0;
  private lastWrite = Number.NEGATIVE_INFINITY;
  /** What was wrong with these writes. It counts only if they turn out to be a command. */
  private flaw?: string;
  private deafUntil = 0;
  private change?: { to: number; since: number; window: Window };
  private signal?: { kind: 'reset' | 'nmi'; at: number; count: number };
  private flashing?: { sector: number; erases: boolean; writes: number };
  private isBusy = false;

  /** The image is never changed: a program that saves gets a copy. */
  constructor(
    public image: Uint8Array,
    public timing: Timing = ANY_FIRMWARE,
  ) {}

  /** Whether a command is coming in. */
  get isHearing(): boolean {
    return this.numbers.length > 0 || (this.writes > 0 && this.mode === 'open');
  }

  /** Whether another page is about to show. */
  get isChanging(): boolean {
    return this.change !== undefined;
  }

  /** Lets the controller act on the silence up to `time`. */
  advance(time: number): void {
    if (!this.isBusy) return;
    const { numbers, timing, lastWrite } = this;
    const silence = time - lastWrite;
    if (this.writes > 0 && silence >= Math.min(timing.pause[0], timing.slowChange[0])) {
      if (numbers.length === 0 || silence >= timing.pause[0]) this.endNumber();
    }
    if (this.writes === 0 && this.numbers.length > 0 && silence > timing.pause[1]) {
      const what = `command ${this.numbers[0]} breaks off: its next write must come within ${timing.pause[1]} T-states`;
      if (this.mode === 'open' || this.numbers.length > 1) this.fault ??= what;
      this.numbers = [];
    }
    if (this.change && time - this.change.since >= this.change.window[1]) {
      this.page = this.change.to;
      this.change = undefined;
    }
    this.isBusy = this.writes > 0 || this.numbers.length > 0 || this.change !== undefined;
  }

  /** A reset or an NMI that is due, for the machine to carry out. */
  takeSignal(time: number): 'reset' | 'nmi' | undefined {
    const { signal } = this;
    if (!signal || time < signal.at) return undefined;
    this.signal = signal.count > 1 ? { ...signal, at: signal.at + NMI_PERIOD, count: signal.count - 1 } : undefined;
    return signal.kind;
  }

  peek(address: number, time: number): number | undefined {
    this.advance(time);
    return this.byteOn(this.page, address);
  }

  read(address: number, time: number, access: 'fetch' | 'read'): number | undefined {
    const start = time - CYCLE[access];
    const byte = this.peek(address, start);
    const { change } = this;
    if (!change || start - change.since <= change.window[0]) return byte;
    if (byte === undefined || byte !== this.byteOn(change.to, address)) {
      const [from, to] = change.window;
      this.fault ??= `it reads ${hex(address)} while the page changes, ${start - change.since} T-states after the command's last write; from ${from + 1} to ${to - 1}, either page may answer`;
    }
    return byte;
  }

  write(address: number, time: number, value: number): void {
    const start = time - CYCLE.write;
    this.advance(start);
    if (this.mode === 'disabled') return;
    if (this.flashing) this.writeFlash(this.flashing, address, value);
    else this.count(start);
  }

  clone(): this {
    // A copy that is in the middle of saving needs flash of its own.
    const own = this.flashing && { flashing: { ...this.flashing }, image: Uint8Array.from(this.image) };
    return Object.assign(new Dandanator(this.image), this, own);
  }

  private count(start: number): void {
    const [gap, { numbers, timing }] = [start - this.lastWrite, this];
    if (start < this.deafUntil) {
      this.fault ??= `it writes below $4000 only ${gap} T-states after a command, which is still being carried out`;
    } else if (this.writes > 0 && gap < timing.gap[0]) {
      this.flaw ??= `the writes of a command are ${gap} T-states apart, and the least is ${timing.gap[0]}`;
    } else if (this.writes > 0 ? gap > timing.gap[1] : numbers.length > 0 && gap < timing.pause[0]) {
      this.flaw ??= `a silence of ${gap} T-states neither goes on with a number (up to ${timing.gap[1]}) nor ends it (from ${timing.pause[0]})`;
    }
    if (this.mode === 'open' || numbers.length > 0) this.fault ??= this.flaw;
    this.lastWrite = start;
    this.isBusy = true;
    if (numbers.length < 3) {
      this.writes++;
      return;
    }
    this.numbers = [];
    this.carryOut(numbers[0], numbers[1], numbers[2]);
  }

  private byteOn(page: number, address: number): number | undefined {
    return page === OWN_ROM ? undefined : this.image[page * ROM_SIZE + address];
  }

  private endNumber(): void {
    const [number, flaw] = [this.writes & 0xff, this.flaw];
    this.writes = 0;
    this.flaw = undefined;
    // BASIC and games write to ROM, which is what the lock is for.
    if (this.numbers.length === 0 && this.mode === 'locked' && number !== COMMAND.setLock) return;
    this.fault ??= flaw;
    if (this.numbers.length > 0 || takesParameters(number)) this.numbers = [...this.numbers, number];
    else this.carryOutSimple(number);
  }

  private show(page: number, window: Window): void {
    if (page !== this.page) this.change = { to: page, since: this.lastWrite, window };
  }

  private carryOutSimple(command: number): void {
    const { timing, lastWrite } = this;
    this.heard = new Set([...this.heard, command]);
    this.deafUntil = lastWrite + (this.page === OWN_ROM ? timing.readyFromOwnRom : timing.ready);
    if (command >= 1 && command <= COMMAND.ownRomDisabled) {
      this.show(Math.min(command - 1, OWN_ROM), timing.slowChange);
      if (command === COMMAND.ownRomDisabled) this.mode = 'disabled';
    } else if (command === COMMAND.reset) {
      this.signal = { kind: 'reset', at: lastWrite + timing.slowChange[1], count: 1 };
    } else if (command !== COMMAND.resetHere) {
      this.fault ??= `it writes ${command || 256} times in a row below $4000, which is no command`;
    }
  }

  private carryOut(command: number, first: number, second: number): void {
    this.heard = new Set([...this.heard, command]);
    this.deafUntil = this.lastWrite + AFTER_CONFIRMING;
    const remember = (address: number, value: number): void => {
      this.settings = { ...this.settings, [address]: value };
    };
    if (command === COMMAND.quickChange) this.changeQuickly(first, second);
    else if (command === COMMAND.setLock) this.mode = (first === second && MODE_CODES[first]) || 'locked';
    else if (command === COMMAND.setStart) remember((253 + second) & 0xff, first);
    else if (command === COMMAND.setOpenSlot) remember((250 + second) & 0xff, first);
    else if (command === COMMAND.writeSetting) remember(first, second);
    else if (command === COMMAND.writeScratch) remember(SCRATCH + first, second);
    else if (command === COMMAND.readSetting) {
      const count = this.settings[(second === 2 ? SCRATCH : 0) + first] ?? 0;
      if (count > 0) this.signal = { kind: 'nmi', at: this.lastWrite + NMI_PERIOD, count };
    } else if (command === COMMAND.flash && (first === FLASH.erase || first === FLASH.program) && second < 128) {
      this.image = Uint8Array.from(this.image);
      this.flashing = { sector: second, erases: first === FLASH.erase, writes: 0 };
    } else if (!UNSEEN_COMMANDS.includes(command)) this.fault ??= `${command},${first},${second} is no command`;
  }

  private changeQuickly(slot: number, flags: number): void {
    if (slot < 1 || slot > COMMAND.ownRom || flags > 15) {
      this.fault ??= `${COMMAND.quickChange},${slot},${flags} is no command`;
      return;
    }
    if (this.page === OWN_ROM && slot < COMMAND.ownRom) {
      this.fault ??= `command ${COMMAND.quickChange} cannot bring the flash back once the machine's own ROM shows; command ${slot} can`;
    }
    const window = this.timing.quickChange;
    // What is read before a reset does not matter.
    this.show(slot - 1, flags & QUICK.reset ? [window[1], window[1]] : window);
    this.mode = flags & QUICK.disable ? 'disabled' : flags & QUICK.lock ? 'locked' : 'open';
    const kind = flags & QUICK.reset ? 'reset' : flags & QUICK.nmi ? 'nmi' : undefined;
    if (kind) this.signal = { kind, at: this.lastWrite + window[1], count: 1 };
  }

  /** The controller leads the chip through its command sequences by counting: each ends with the write that counts. */
  private writeFlash(job: NonNullable<Dandanator['flashing']>, address: number, value: number): void {
    const start = job.sector * SECTOR_SIZE;
    job.writes++;
    if (job.erases && job.writes === FLASH.eraseWrites) this.image.fill(0xff, start, start + SECTOR_SIZE);
    if (!job.erases && job.writes % FLASH.writesPerByte === 0) this.image[start + (address % SECTOR_SIZE)] &= value;
    if (job.writes < (job.erases ? FLASH.eraseWrites : SECTOR_SIZE * FLASH.writesPerByte)) return;
    this.page = Math.floor(start / ROM_SIZE);
    this.flashing = undefined;
  }
}
