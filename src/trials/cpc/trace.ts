// Watches a running program, and keeps the first time that it does each thing worth knowing.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import type { Cpc, MemoryWatcher, PortWatcher } from '../../machines/cpc/cpc.js';
import { ppiPort, reaches } from '../../machines/cpc/ports.js';
import { PPI_PORT, readsKeyboard, TAPE_MOTOR } from '../../machines/cpc/ppi.js';
import { type Asic, powerOnAsic, seeCrtcSelect } from '../../mappers/cpc/asic.js';
import type { Source, SystemRom } from '../../mappers/cpc/mappers.js';

export type Action = 'unlocks-asic' | 'pages-extra-ram' | 'uses-disc' | 'reads-tape' | 'misses-keyboard';

export interface Sighting {
  /** The address of the instruction. */
  at: number;
  /** The address or the byte concerned. */
  value: number;
}

/** Bits of `ramUse`. */
const [WRITTEN, READ_BEFORE_WRITTEN, RUN] = [1, 2, 4];
/** A program that only wants the frame sync or the links reads the tape's port too, but a loader reads it in a loop. */
const READS_OF_A_LOADER = 500;
const ROM_SIZE = 0x4000;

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
  /** The ROMs and cartridge banks that were read, and run. */
  romsRead: Map<Source, Sighting> = new Map();
  romsRun: Map<Source, Sighting> = new Map();
  /** The first system ROM to be read that the computer lacks. */
  missingRom: SystemRom | undefined = undefined;
  /** A bit for each row of the key matrix that was read. */
  keyRowsRead = 0;
  /** How many different opcodes have been run, but for the OS's own. */
  codeReached = 0;
  /** Goes up with each first sighting, so that a run need not search the maps. */
  sightings = 0;

  /** Follows the unlocking also on a computer that has no ASIC to obey it. */
  protected asic: Asic = powerOnAsic();
  private ramUse: Uint8Array;
  /** By quarter of memory: the opcodes that were run while it showed BASIC or a bank. */
  private romUse: Uint8Array = new Uint8Array(4 * ROM_SIZE);
  private tapeReads = 0;
  private lastRead: Source = 'ram';
  private lastRun: Source = 'ram';

  constructor(readonly cpc: Cpc) {
    this.ramUse = new Uint8Array(cpc.ram.length);
    cpc.memoryWatcher = cpc.portWatcher = this;
  }

  /** Goes on watching a clone of the computer. */
  clone(cpc: Cpc = this.cpc.clone()): Trace {
    const copy = new Trace(cpc);
    copy.actions = new Map(this.actions);
    copy.romsRead = new Map(this.romsRead);
    copy.romsRun = new Map(this.romsRun);
    copy.missingRom = this.missingRom;
    copy.keyRowsRead = this.keyRowsRead;
    copy.codeReached = this.codeReached;
    copy.sightings = this.sightings;
    copy.asic = { ...this.asic };
    copy.ramUse.set(this.ramUse);
    copy.romUse.set(this.romUse);
    copy.tapeReads = this.tapeReads;
    return copy;
  }

  isWritten(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & WRITTEN) !== 0;
  }

  /** Whether the program read what the byte held at the start. */
  reliesOn(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & READ_BEFORE_WRITTEN) !== 0;
  }

  fetch(address: number, _opcode: number): void {
    const source = this.cpc.sources[address >> 14];
    if (source === 'ram') {
      const index = this.cpc.ramIndex(address);
      const use = this.ramUse[index];
      if (use & RUN) return;
      this.ramUse[index] = (use || READ_BEFORE_WRITTEN) | RUN;
      this.codeReached++;
      return;
    }
    if (source !== this.lastRun) this.runRom(address, source);
    if (source === 'os' || this.romUse[address]) return;
    this.romUse[address] = RUN;
    this.codeReached++;
  }

  read(address: number): void {
    const source = this.cpc.sources[address >> 14];
    if (source === 'ram') this.ramUse[this.cpc.ramIndex(address)] ||= READ_BEFORE_WRITTEN;
    else if (source !== this.lastRead) this.readRom(address, source);
  }

  write(address: number, _value: number): void {
    const index = this.cpc.ramIndex(address);
    if (index >= BASE_RAM && this.ramUse[index] === 0) this.note('pages-extra-ram', this.cpc.chips.ramConfig & 7);
    this.ramUse[index] |= WRITTEN;
  }

  input(port: number): void {
    const { chips } = this.cpc;
    if (reaches.discController(port)) this.note('uses-disc', port);
    if (!reaches.ppi(port)) return;
    if (ppiPort(port) === PPI_PORT.a) {
      const reads = readsKeyboard(chips);
      if (reads === 'row') this.keyRowsRead |= 1 << (chips.ppiC & 0x0f);
      else if (reads === 'nothing') this.note('misses-keyboard', port);
    } else if (ppiPort(port) === PPI_PORT.b && chips.ppiC & TAPE_MOTOR && !testsFrameSync(this.cpc)) {
      if (++this.tapeReads === READS_OF_A_LOADER) this.note('reads-tape', port);
    }
  }

  output(port: number, value: number): void {
    // Higher values are for larger expansions, or strays; they count once the RAM is written.
    if (reaches.ramConfig(port, value) && value > 0xc0 && value <= 0xc7) this.note('pages-extra-ram', value & 7);
    if (reaches.ppi(port) && ppiPort(port) === PPI_PORT.c && !(value & TAPE_MOTOR)) this.tapeReads = 0;
    if (!reaches.crtcSelect(port)) return;
    seeCrtcSelect(this.asic, value);
    if (this.asic.unlocked) this.note('unlocks-asic', value);
  }

  protected first<Key>(sightings: Map<Key, Sighting>, key: Key, value: number): void {
    if (sightings.has(key)) return;
    sightings.set(key, { at: this.cpc.at, value });
    this.sightings++;
  }

  private note(action: Action, value: number): void {
    this.first(this.actions, action, value);
  }

  private readRom(address: number, source: Source): void {
    this.lastRead = source;
    if (source === 'ram' || source === 'asic') return;
    this.first(this.romsRead, source, address);
    if (typeof source === 'string' && !this.cpc.roms[source]) this.missingRom ??= source;
  }

  private runRom(address: number, source: Source): void {
    this.lastRun = source;
    this.readRom(address, source);
    this.first(this.romsRun, source, address);
  }
}
