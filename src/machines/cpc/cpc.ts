// An Amstrad CPC with a cartridge: enough of it to boot, take keys and draw a picture. ROMs are passed in.
// Of the Plus ASIC there are paging, colours and the raster interrupt. There is no disc drive, tape or sound.
import { ayMasks } from '../../formats/ay-state.js';
import {
  BASE_RAM,
  BORDER,
  blankChips,
  type CpcChips,
  type CpcSnapshot,
  copyChips,
} from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { type Asic, powerOnAsic, seeCrtcSelect } from '../../mappers/cpc/asic.js';
import { BANK_SIZE, banksFor } from '../../mappers/cpc/banks.js';
import {
  type Dandanator,
  powerOnDandanator,
  readsSerialLine,
  seeFetch,
  seeWrite,
} from '../../mappers/cpc/dandanator.js';
import { type CpcMapper, RMR, ramIndex, type Source } from '../../mappers/cpc/mappers.js';
import { noise, writeWord } from '../../model/bytes.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { ASIC_REGISTER, asicColor } from './colors.js';
import { type Beam, hasHsync, lineLength, nextLine, powerOnBeam, startFrame } from './crtc.js';
import { type CpcKey, keyRows } from './keyboard.js';
import { GATE_ARRAY, isRmr2, ppiPort, reaches } from './ports.js';
import { drivePsg, PPI_RESET, readPpi, writePpi } from './ppi.js';

export interface CpcSetup {
  mapper: CpcMapper;
  /** 64K or 128K. */
  ramSize: number;
  /** Whole banks. Those past the end mirror the first, as a small EPROM does. */
  cartridge?: Uint8Array;
  /** The machine's own. One that is absent reads $FF. */
  roms?: CpcRoms;
}

/** Is told of each bus cycle, before it takes effect. */
export interface Watcher {
  read(address: number, source: Source): void;
  /** Follows the `read` of an M1 cycle. */
  fetch(address: number, source: Source, opcode: number): void;
  write(address: number, isCommand: boolean): void;
  input(port: number): void;
  output(port: number, value: number): void;
}

const CYCLES_PER_MICROSECOND = 4;
const CYCLES_PER_FRAME = 312 * 64 * CYCLES_PER_MICROSECOND;
export const FRAMES_PER_SECOND = 4_000_000 / CYCLES_PER_FRAME;
const LINES_PER_INTERRUPT = 52;
/** In the gate array's line counter: set when an interrupt is far enough back to allow the next. */
const COUNTER_HIGH_BIT = 32;
const SERIAL_LINE_IDLE = 1;
const IN_BANK = BANK_SIZE - 1;

export class Cpc implements Z80Bus {
  readonly cpu: Z80 = new Z80(this, { stretched: true });
  readonly asicRegisters: Uint8Array = new Uint8Array(BANK_SIZE);
  chips: CpcChips = { ...blankChips(), ppiControl: PPI_RESET };
  beam: Beam = powerOnBeam();
  asic: Asic = powerOnAsic();
  /** Listens on every machine, so that commands can be noticed where no Dandanator obeys them. */
  dandanator: Dandanator = powerOnDandanator();
  /** Where the latest instruction began. */
  at = 0;
  watcher?: Watcher;
  /** Called as each scan line ends. */
  onLine?: () => void;

  private clock = { lineEnd: 0, lines: 0, interruptPending: false };
  private keys: Uint8Array = keyRows([]);
  private readonly sources: Source[] = [];
  private readonly readPages: Uint8Array[] = [];
  private readonly writePages: Uint8Array[] = [];
  private readonly blocks: Uint8Array[];
  private readonly banks: Uint8Array[];
  private readonly nothing: Uint8Array = new Uint8Array(BANK_SIZE).fill(0xff);

  /** Switches the machine on, with unclean RAM. */
  constructor(
    readonly setup: CpcSetup,
    readonly ram: Uint8Array = noise(setup.ramSize),
  ) {
    const split = (bytes: Uint8Array): Uint8Array[] =>
      Array.from({ length: banksFor(bytes.length) }, (_, bank) =>
        bytes.subarray(bank * BANK_SIZE).subarray(0, BANK_SIZE),
      );
    this.blocks = split(ram);
    this.banks = split(setup.cartridge ?? this.nothing);
    this.mapMemory();
  }

  /** A machine with the snapshot loaded directly, as an emulator would. */
  static from(snapshot: CpcSnapshot, setup: CpcSetup): Cpc {
    const cpc = new Cpc(setup, new Uint8Array(setup.ramSize));
    cpc.ram.set(snapshot.ram);
    cpc.cpu.setRegisters(snapshot.registers);
    cpc.chips = { ...copyChips(snapshot.chips), psg: snapshot.chips.psg.map((value, at) => value & ayMasks[at]) };
    drivePsg(cpc.chips, setup.mapper.hasAsic);
    startFrame(cpc.beam, cpc.chips.crtc);
    cpc.mapMemory();
    return cpc;
  }

  snapshot(): CpcSnapshot {
    return {
      model: 'unknown',
      registers: this.cpu.getRegisters(),
      chips: copyChips(this.chips),
      ram: this.ram.slice(),
    };
  }

  /** The copy has no watcher, and may have other ROMs of its own. */
  clone(roms: CpcRoms | undefined = this.setup.roms): Cpc {
    const copy = new Cpc({ ...this.setup, roms }, this.ram.slice());
    const { chips, beam, asic, dandanator, clock, keys, at } = this;
    Object.assign(copy, structuredClone({ chips, beam, asic, dandanator, clock, keys, at }));
    copy.cpu.copyFrom(this.cpu);
    copy.asicRegisters.set(this.asicRegisters);
    copy.mapMemory();
    return copy;
  }

  /** Since power-on. */
  get frames(): number {
    return this.cpu.time / CYCLES_PER_FRAME;
  }

  /** Halted with interrupts off: nothing but a reset goes on from here. */
  get jammed(): boolean {
    return this.cpu.halted && !this.cpu.iff1;
  }

  /** Releases all other keys. */
  hold(...keys: CpcKey[]): void {
    this.keys = keyRows(keys);
  }

  /** Runs for at most `frames`. Stops early, and gives true, when `until` holds after an instruction. */
  run(frames: number, until?: () => boolean): boolean {
    const { cpu, clock } = this;
    const end = cpu.time + frames * CYCLES_PER_FRAME;
    while (cpu.time < end) {
      while (cpu.time >= clock.lineEnd) this.endLine();
      if (clock.interruptPending && cpu.interrupt(this.interruptVector())) {
        clock.interruptPending = false;
        clock.lines &= ~COUNTER_HIGH_BIT;
      }
      if (!cpu.halted && !cpu.pendingIndex) this.at = cpu.pc;
      cpu.step();
      cpu.idleUntil(clock.lineEnd);
      if (until?.()) return true;
    }
    return false;
  }

  /** The index into `ram` that a write to `address` reaches. */
  ramIndex(address: number): number {
    return this.ram.length > BASE_RAM ? ramIndex(this.chips.ramConfig, address) : address;
  }

  fetch(address: number): number {
    const source = this.sources[address >> 14];
    const opcode = this.readPages[address >> 14][address & IN_BANK];
    this.watcher?.read(address, source);
    this.watcher?.fetch(address, source, opcode);
    if (seeFetch(this.dandanator, opcode)) this.mapMemory();
    return opcode;
  }

  read(address: number): number {
    if (this.setup.mapper.hasDandanator && readsSerialLine(this.dandanator)) return SERIAL_LINE_IDLE;
    this.watcher?.read(address, this.sources[address >> 14]);
    return this.readPages[address >> 14][address & IN_BANK];
  }

  write(address: number, value: number): void {
    const isCommand = seeWrite(this.dandanator, value);
    this.watcher?.write(address, isCommand);
    this.writePages[address >> 14][address & IN_BANK] = value;
    if (isCommand) this.mapMemory();
  }

  input(port: number): number {
    this.watcher?.input(port);
    return reaches.ppi(port) ? readPpi(this.chips, ppiPort(port), this.keys, this.beam.vsyncLeft > 0) : 0xff;
  }

  output(port: number, value: number): void {
    const { chips } = this;
    const { hasAsic } = this.setup.mapper;
    this.watcher?.output(port, value);
    if (reaches.gateArray(port)) this.writeGateArray(value);
    if (reaches.ramConfig(port, value)) chips.ramConfig = value & 0x3f;
    if (reaches.crtcSelect(port)) chips.crtcSelected = value & 0x1f;
    if (reaches.crtcSelect(port) && hasAsic) seeCrtcSelect(this.asic, value);
    if (reaches.crtcWrite(port) && chips.crtcSelected < chips.crtc.length) chips.crtc[chips.crtcSelected] = value;
    if (reaches.upperRom(port)) chips.upperRom = value;
    if (reaches.ppi(port)) writePpi(chips, ppiPort(port), value, hasAsic);
    this.mapMemory();
  }

  private writeGateArray(value: number): void {
    const { chips, clock } = this;
    const register = value >> 6;
    if (register === GATE_ARRAY.pen) chips.pen = Math.min(value & 0x1f, BORDER);
    else if (register === GATE_ARRAY.color) {
      chips.palette[chips.pen] = value & 0x1f;
      writeWord(this.asicRegisters, ASIC_REGISTER.palette + 2 * chips.pen, asicColor(value & 0x1f));
    } else if (isRmr2(value) && this.asic.unlocked) this.asic.rmr2 = value & 0x1f;
    else if (register === GATE_ARRAY.rmr) {
      chips.rmr = value & 0x0f;
      if (value & RMR.clearInterrupt) Object.assign(clock, { lines: 0, interruptPending: false });
    }
  }

  private mapMemory(): void {
    for (let quarter = 0; quarter < 4; quarter++) {
      const source = this.setup.mapper.source(quarter, this);
      const writable = source === 'asic' ? this.asicRegisters : this.blocks[this.ramIndex(quarter * BANK_SIZE) >> 14];
      this.sources[quarter] = source;
      this.writePages[quarter] = writable;
      if (typeof source === 'number') this.readPages[quarter] = this.banks[source % this.banks.length];
      else if (source === 'ram' || source === 'asic') this.readPages[quarter] = writable;
      else this.readPages[quarter] = this.setup.roms?.[source] ?? this.nothing;
    }
  }

  /** An ASIC gives its vector with the raster's number; on a classic the bus floats high. */
  private interruptVector(): number {
    return this.asic.unlocked ? (this.asicRegisters[ASIC_REGISTER.vector] & 0xf8) | 6 : 0xff;
  }

  private endLine(): void {
    const { beam, clock } = this;
    const { crtc } = this.chips;
    this.onLine?.();
    if (hasHsync(crtc)) this.countLine();
    nextLine(beam, crtc);
    clock.lineEnd += lineLength(crtc) * CYCLES_PER_MICROSECOND;
  }

  /** The gate array interrupts every 52 lines, and falls into step two lines after the frame sync. */
  private countLine(): void {
    const { beam, clock } = this;
    const resynchronises = beam.linesSinceVsync === 1;
    const due = ++clock.lines === LINES_PER_INTERRUPT || (resynchronises && clock.lines >= COUNTER_HIGH_BIT);
    if (due || resynchronises) clock.lines = 0;
    const rasterLine = this.asicRegisters[ASIC_REGISTER.rasterInterrupt];
    if (rasterLine ? rasterLine === beam.row * 8 + (beam.raster & 7) : due) clock.interruptPending = true;
  }
}
