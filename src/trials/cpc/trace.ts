// Watches a running program, and keeps the first time that it does each thing worth knowing.
import { type RomBanks, systemRoms } from '../../formats/cpc/system-roms.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import { IN_PAGE, NOT_RAM, NOTHING, type Page } from '../../machines/cpc/memory.js';
import { isRmr2, ppiPort, reaches } from '../../machines/cpc/ports.js';
import {
  KEYBOARD_REGISTER,
  losesSelection,
  PPI_PORT,
  readsPsg,
  selectsPsgRegister,
  TAPE_MOTOR,
} from '../../machines/cpc/ppi.js';
import type { MemoryWatcher, PortWatcher } from '../../machines/cpc/watchers.js';
import { type Asic, powerOnAsic, seeCrtcSelect, showsRegisters } from '../../mappers/cpc/asic.js';
import { CARTRIDGE_ROM, DISC_ROM, type Source, type SystemRom } from '../../mappers/cpc/mappers.js';
import { AMSDOS_MARKS, type DiscUse } from './disc/use.js';

export type Action =
  | 'unlocks-asic'
  /** It goes on to write the ASIC's registers, whether or not there is an ASIC. */
  | 'uses-asic'
  | 'pages-extra-ram'
  /** It writes more there than a test would, whether or not there is a second 64K. */
  | 'uses-extra-ram'
  /** It runs the upper ROM with the number 7 selected, and finds AMSDOS there, or does not. */
  | 'runs-disc-rom'
  | 'misses-disc-rom'
  /** It runs BASIC under a number that is a bank's on a CPR. */
  | 'runs-high-rom'
  | 'uses-disc'
  | 'reads-tape'
  | 'reads-keys'
  /** In a way that only a classic's PPI forgives. */
  | 'reads-keys-carelessly';

export interface Sighting {
  /** The address of the instruction. */
  at: number;
  /** The address or the byte concerned. */
  value: number;
}

/** Bits of `ramUse`. */
const WRITTEN = 1;
const READ_BEFORE_WRITTEN = 2;
const READ_BY_BASIC = 4;
/** Other code reads the tape's port too, but only a loader reads it so often while the motor runs. */
const READS_OF_A_LOADER = 500;
/** A test for a thing writes a few bytes to it. */
const WRITES_OF_A_TEST = { extraRam: 256, asic: 16 };
const ADDRESS_SPACE = 0x10000;
/** The RAM configurations that show the second 64K in each quarter of memory, a bit for each. */
const EXTRA_RAM_IN_QUARTER = [0b0000_0100, 0b1111_0100, 0b0000_0100, 0b0000_1110];

/** Whether the code that follows an IN from PPI port B looks at bit 0, the frame sync. */
export function testsFrameSync(cpc: Cpc): boolean {
  const [first, second] = [cpc.peek(cpc.cpu.pc), cpc.peek((cpc.cpu.pc + 1) & 0xffff)];
  // RRA or RRCA, and then a JR, JP or RET on the carry.
  if (first === 0x1f || first === 0x0f) return (second & 0xf7) === 0x30 || (second & 0xf5) === 0xd0;
  // AND 1, or BIT 0,r.
  return (first === 0xe6 && second === 1) || (first === 0xcb && (second & 0xf8) === 0x40);
}

export class Trace implements MemoryWatcher, PortWatcher {
  actions: Map<Action, Sighting> = new Map();
  /** The ROMs and cartridge banks that were read, and run. A bank that holds a system ROM goes by that name. */
  romsRead: Map<Source, Sighting> = new Map();
  romsRun: Map<Source, Sighting> = new Map();
  /** The first system ROM to be read that the computer lacks. */
  missingRom: SystemRom | undefined = undefined;
  /** A bit for each row of the key matrix that was read. */
  keyRowsRead = 0;
  /** Goes up with each first sighting, so that a run need not search the maps. */
  sightings = 0;
  /** 1 where the program has run, or BASIC has read it: for each byte of RAM, and then for each address of a bank. */
  readonly code: Uint8Array;

  /** Follows the unlocking also on a computer that has no ASIC to obey it. */
  protected readonly asic: Asic = powerOnAsic();
  private readonly ramUse: Uint8Array;
  private readonly counts = { tapeReads: 0, extraRamWrites: 0, asicWrites: 0 };
  private selectionIsLost = false;
  private lastRead: Page | undefined = undefined;
  private lastRun: Page | undefined = undefined;
  /** What `lastRun` holds. It is never a number, since text alone compares faster. */
  private running: Exclude<Source, number> | 'bank' = 'ram';

  constructor(
    readonly cpc: Cpc,
    readonly romBanks: RomBanks = {},
    readonly discUse?: DiscUse,
  ) {
    this.ramUse = new Uint8Array(cpc.ram.length);
    this.code = new Uint8Array(cpc.ram.length + ADDRESS_SPACE);
    cpc.portWatcher = this;
    cpc.watchMemory(this, { fetched: this.code, read: this.ramUse });
  }

  get seesEachFetch(): boolean {
    return this.running === 'bank' || this.discUse?.running === 'timer';
  }

  get readMask(): number {
    return WRITTEN | (this.running === 'basic' ? READ_BY_BASIC : READ_BEFORE_WRITTEN);
  }

  /** Watches a clone of the computer. */
  clone(): Trace {
    const copy = new Trace(this.cpc.clone(), this.romBanks, this.discUse?.clone());
    copy.actions = new Map(this.actions);
    copy.romsRead = new Map(this.romsRead);
    copy.romsRun = new Map(this.romsRun);
    copy.missingRom = this.missingRom;
    copy.sightings = this.sightings;
    Object.assign(copy.asic, this.asic);
    Object.assign(copy.counts, this.counts);
    copy.selectionIsLost = this.selectionIsLost;
    copy.ramUse.set(this.ramUse);
    copy.code.set(this.code);
    return copy;
  }

  isWritten(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & WRITTEN) !== 0;
  }

  /** Whether the program read what the byte held at the start. */
  reliesOn(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & READ_BEFORE_WRITTEN) !== 0;
  }

  /** What the CPU finds at an address, with a bank that holds a system ROM by that name. */
  sourceAt(address: number): Source {
    const source = this.cpc.sourceAt(address);
    return typeof source === 'number' ? (systemRoms.find((role) => this.romBanks[role] === source) ?? source) : source;
  }

  fetch(address: number, page: Page, _opcode: number): void {
    if (page !== this.lastRun) this.enter(address, page);
    if (page.ramStart === NOT_RAM) this.runRom(address);
    else {
      const index = page.ramStart + (address & IN_PAGE);
      this.code[index] = 1;
      this.ramUse[index] ||= READ_BEFORE_WRITTEN;
    }
  }

  read(address: number, page: Page): void {
    if (page.ramStart !== NOT_RAM) {
      const index = page.ramStart + (address & IN_PAGE);
      const use = this.ramUse[index];
      if (use === 0) this.ramUse[index] = READ_BEFORE_WRITTEN;
      // A BASIC program's text is its code. What BASIC has written since the start are its variables.
      if (this.running !== 'basic' || use & WRITTEN) return;
      this.code[index] = 1;
      this.ramUse[index] |= READ_BY_BASIC;
    } else if (page !== this.lastRead) this.readRom(address, page);
  }

  write(address: number, ramIndex: number, _value: number): void {
    this.ramUse[ramIndex] |= WRITTEN;
    if (this.cpc.chips.ramConfig !== 0 || this.asic.rmr2 !== 0) this.writePaged(address);
  }

  input(port: number): void {
    const { chips } = this.cpc;
    if (reaches.discController(port)) {
      this.note('uses-disc', port);
      this.discUse?.seeController(this.cpc, this.running === 'amsdos');
    }
    if (!reaches.ppi(port)) return;
    if (ppiPort(port) === PPI_PORT.a && readsPsg(chips)) {
      if (chips.psgSelected === KEYBOARD_REGISTER) this.keyRowsRead |= 1 << (chips.ppiC & 0x0f);
      if (this.selectionIsLost) this.note('reads-keys-carelessly', port);
      else if (chips.psgSelected === KEYBOARD_REGISTER) this.note('reads-keys', port);
    } else if (ppiPort(port) === PPI_PORT.b && chips.ppiC & TAPE_MOTOR && !testsFrameSync(this.cpc)) {
      if (++this.counts.tapeReads === READS_OF_A_LOADER) this.note('reads-tape', port);
    }
  }

  output(port: number, value: number): void {
    // Higher values are for larger expansions, or strays; they count once the RAM is written.
    if (reaches.ramConfig(port, value) && value > 0xc0 && value <= 0xc7) this.note('pages-extra-ram', value & 7);
    if (reaches.ppi(port)) this.writePpi(ppiPort(port), value);
    if (reaches.gateArray(port) && isRmr2(value) && this.asic.unlocked) this.asic.rmr2 = value & 0x1f;
    if (!reaches.crtcSelect(port)) return;
    seeCrtcSelect(this.asic, value);
    if (this.asic.unlocked) this.note('unlocks-asic', value);
  }

  protected first<Key>(sightings: Map<Key, Sighting>, key: Key, value: number): void {
    if (sightings.has(key)) return;
    sightings.set(key, { at: this.cpc.at, value });
    this.sightings++;
    this.cpc.alert();
  }

  private note(action: Action, value: number): void {
    this.first(this.actions, action, value);
  }

  private writePpi(port: number, value: number): void {
    const { chips } = this.cpc;
    if (port === PPI_PORT.c && !(value & TAPE_MOTOR)) this.counts.tapeReads = 0;
    if (port === PPI_PORT.c && selectsPsgRegister(value)) this.selectionIsLost = false;
    if (port === PPI_PORT.control && losesSelection(chips, value)) this.selectionIsLost = true;
  }

  private writePaged(address: number): void {
    const { counts } = this;
    const [quarter, configuration] = [address >> 14, this.cpc.chips.ramConfig & 7];
    if (quarter === 1 && showsRegisters(this.asic)) {
      if (++counts.asicWrites === WRITES_OF_A_TEST.asic) this.note('uses-asic', address);
    } else if (EXTRA_RAM_IN_QUARTER[quarter] & (1 << configuration)) {
      if (counts.extraRamWrites++ === 0) this.note('pages-extra-ram', configuration);
      if (counts.extraRamWrites === WRITES_OF_A_TEST.extraRam) this.note('uses-extra-ram', configuration);
    }
  }

  private runRom(address: number): void {
    if (this.running === 'amsdos') this.discUse?.seeAmsdos(this.cpc, address);
    else if (this.running === 'bank') this.code[this.ramUse.length + address] = 1;
  }

  private readRom(address: number, page: Page): void {
    const { source } = page;
    this.lastRead = page;
    if (source === 'asic') return;
    this.first(this.romsRead, this.sourceAt(address), address);
    if (typeof source === 'string' && page.bytes === NOTHING) this.missingRom ??= source as SystemRom;
  }

  private enter(address: number, page: Page): void {
    const { source } = page;
    const named = this.sourceAt(address);
    if (this.running === 'amsdos') this.discUse?.leaveAmsdos(this.cpc);
    if (named === 'amsdos') page.fetched = AMSDOS_MARKS;
    this.lastRun = page;
    this.running = typeof named === 'number' ? 'bank' : named;
    if (page.ramStart !== NOT_RAM) return;
    this.readRom(address, page);
    this.first(this.romsRun, named, address);
    if (source === 'basic' && this.cpc.chips.upperRom >= CARTRIDGE_ROM) this.note('runs-high-rom', address);
    if (address >> 14 !== 3 || this.cpc.chips.upperRom !== DISC_ROM) return;
    this.note(this.running === 'amsdos' ? 'runs-disc-rom' : 'misses-disc-rom', address);
  }
}
