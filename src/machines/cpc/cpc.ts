// An Amstrad CPC, classic or Plus: enough of it to boot, take keys and draw a picture. It takes any cartridge, and
// its ROMs are passed in. Of the Plus ASIC there are paging, colours and the raster interrupt. It makes no sound.
import { ayMasks } from '../../formats/ay-state.js';
import {
  BASE_RAM,
  BORDER,
  blankChips,
  type CpcChips,
  type CpcSnapshot,
  copyChips,
  FULL_RAM,
} from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { type Asic, powerOnAsic, seeCrtcSelect, showsRegisters } from '../../mappers/cpc/asic.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { type BusListener, type CpcCartridge, splitIntoBanks } from '../../mappers/cpc/cartridge.js';
import { ownRoms, RMR, ramIndex, type Source } from '../../mappers/cpc/mappers.js';
import { noise, writeWord } from '../../model/bytes.js';
import { once } from '../../model/once.js';
import type { Picture } from '../../model/picture.js';
import type { Computer, Incident } from '../computer.js';
import { EdgeLoop, skipDelayLoop } from '../tape/edge-loop.js';
import type { TapePlayer } from '../tape/tape-player.js';
import { incidentOf, z80Ending } from '../z80/endings.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { ASIC_REGISTER, asicColor } from './colors.js';
import { type Beam, hasHsync, lineLength, nextLine, powerOnBeam, readCrtc, startFrame } from './crtc.js';
import type { DiscController } from './disc/controller.js';
import { IdleLoop } from './idle-loop.js';
import { type CpcKey, keyRows } from './keyboard.js';
import { takePicture } from './picture.js';
import { GATE_ARRAY, isRepeatable, isRmr2, ppiPort, reaches } from './ports.js';
import { drivePsg, PPI_PORT, PPI_RESET, readPpi, TAPE_MOTOR, TAPE_SIGNAL, writePpi, writesPsg } from './ppi.js';
import { textLines } from './screen-text.js';

export interface CpcSetup {
  /** A Plus or GX4000, as against a classic CPC. */
  plus: boolean;
  /** 64K or 128K. */
  ramSize: number;
  cartridge?: CpcCartridge;
  /** The computer's own. One that is absent reads $FF. */
  roms?: CpcRoms;
  discController?: DiscController;
  /** Its clock is `cycles`. */
  tape?: TapePlayer;
}

/** Is told of each memory cycle, before it takes effect. That halves the speed. */
export interface MemoryWatcher {
  fetch(address: number, opcode: number): void;
  read(address: number): void;
  write(address: number, value: number): void;
}

/** Is told of each IN and OUT, before it takes effect. */
export interface PortWatcher {
  input(port: number): void;
  output(port: number, value: number): void;
}

const CYCLES_PER_MICROSECOND = 4;
export const CYCLES_PER_SECOND = 4_000_000;
export const CYCLES_PER_FRAME = 312 * 64 * CYCLES_PER_MICROSECOND;
export const FRAMES_PER_SECOND = CYCLES_PER_SECOND / CYCLES_PER_FRAME;
/** The CPU's clock is set back by this much in turn, since it runs fastest while it is a small integer. */
const CLOCK_SPAN = 1 << 28;
const LINES_PER_INTERRUPT = 52;
/** Two frames. A CRTC may be set to give no sync at all. */
const LINES_TO_SETTLE = 624;
/** In the gate array's line counter: set when an interrupt is far enough back to allow the next. */
const COUNTER_HIGH_BIT = 32;
/** An address with none of these bits may be that of an RST, or the start of a page. */
const NOT_IN_A_RESTART = 0xc7;
/** Lines after an interrupt. Its handler may take long, and so may one round of a loop. */
const startsIdleLoop = (line: number): boolean => line === 1 || line === 4 || line === 10 || line === 22;
/** After ED. R is the one register that differs from round to round. */
const LOAD_A_FROM_R = 0x5f;
const IN_BANK = 0x3fff;
const NOTHING = new Uint8Array(BANK_SIZE).fill(0xff);
const uncleanRam = once(() => noise(FULL_RAM));

export class Cpc implements Z80Bus, Computer<CpcKey> {
  readonly cpu: Z80 = new Z80(this, { stretched: true });
  readonly plus: boolean;
  readonly roms: CpcRoms;
  readonly cartridge: CpcCartridge | undefined;
  readonly discController: DiscController | undefined;
  readonly asicRegisters: Uint8Array = new Uint8Array(BANK_SIZE);
  chips: CpcChips = { ...blankChips(), ppiControl: PPI_RESET };
  beam: Beam = powerOnBeam();
  asic: Asic = powerOnAsic();
  /** Where the latest instruction began. */
  at = 0;
  stop: Incident | undefined = undefined;
  /** What the CPU reads in each quarter of memory. */
  readonly sources: Source[] = ['ram', 'ram', 'ram', 'ram'];
  memoryWatcher: MemoryWatcher | undefined = undefined;
  portWatcher: PortWatcher | undefined = undefined;
  /** Called as each scan line ends. */
  onLine: (() => void) | undefined = undefined;

  private clock = { spans: 0, lineEnd: 0, lines: 0, interruptPending: false };
  private readonly idleLoop: IdleLoop = new IdleLoop(this.cpu);
  private readonly edgeLoop: EdgeLoop = new EdgeLoop(this.cpu);
  private recorder: TapePlayer | undefined = undefined;
  /** The last result of `nextEvent`, for as long as it holds. */
  private eventTime = 0;
  private isFrozen = false;
  private keys: Uint8Array = keyRows([]);
  private listener: BusListener | undefined = undefined;
  private readonly readPages: Uint8Array[] = [NOTHING, NOTHING, NOTHING, NOTHING];
  private readonly writePages: Uint8Array[] = [NOTHING, NOTHING, NOTHING, NOTHING];
  /** Where in `ram` each quarter lies. */
  private readonly ramStarts: number[] = [0, 0, 0, 0];
  private readonly blocks: Uint8Array[];

  /** Switches the computer on, with unclean RAM. It works on copies of what is plugged in. */
  constructor(
    setup: CpcSetup,
    readonly ram: Uint8Array = uncleanRam().slice(0, setup.ramSize),
  ) {
    this.plus = setup.plus;
    this.roms = setup.roms ?? {};
    this.cartridge = setup.cartridge?.clone();
    this.discController = setup.discController?.clone();
    this.recorder = setup.tape?.clone();
    this.blocks = splitIntoBanks(ram);
    this.mapMemory();
  }

  /** A computer with the snapshot loaded directly, as an emulator would. */
  static from(snapshot: CpcSnapshot, setup: CpcSetup): Cpc {
    const cpc = new Cpc(setup, new Uint8Array(setup.ramSize));
    cpc.ram.set(snapshot.ram);
    cpc.cpu.setRegisters(snapshot.registers);
    cpc.chips = { ...copyChips(snapshot.chips), psg: snapshot.chips.psg.map((value, at) => value & ayMasks[at]) };
    drivePsg(cpc.chips, setup.plus);
    cpc.driveMotor();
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

  /** The copy has no watchers, and may have other ROMs of its own. */
  clone(roms: CpcRoms = this.roms): Cpc {
    const { plus, cartridge, discController, tape, ram } = this;
    const copy = new Cpc({ plus, cartridge, discController, tape, roms, ramSize: ram.length }, ram.slice());
    copy.chips = copyChips(this.chips);
    copy.beam = { ...this.beam };
    copy.asic = { ...this.asic };
    copy.clock = { ...this.clock };
    copy.keys = this.keys;
    copy.at = this.at;
    copy.stop = this.stop;
    copy.cpu.copyFrom(this.cpu);
    copy.asicRegisters.set(this.asicRegisters);
    copy.mapMemory();
    return copy;
  }

  get tape(): TapePlayer | undefined {
    return this.recorder;
  }

  /** Takes the tape out of the recorder, stopped where it is, and puts in a copy of another, or none. */
  changeTape(other?: TapePlayer): TapePlayer | undefined {
    const taken = this.recorder;
    taken?.setMotor(false, this.cycles);
    this.recorder = other?.clone();
    this.driveMotor();
    return taken;
  }

  /** Of 4 MHz, since power-on. */
  get cycles(): number {
    return this.clock.spans * CLOCK_SPAN + this.cpu.time;
  }

  /** Since power-on. */
  get frames(): number {
    return this.cycles / CYCLES_PER_FRAME;
  }

  hold(...keys: CpcKey[]): void {
    this.keys = keyRows(keys).map((row, at) => row & this.keys[at]);
  }

  release(): void {
    this.keys = keyRows([]);
  }

  picture(): Picture {
    return takePicture(this);
  }

  screenText(): string {
    // Mode 0 may be that of a picture at the top, with text in mode 1 below it.
    const mode = this.chips.rmr & RMR.mode;
    return (mode === 0 ? [0, 1] : [mode])
      .flatMap((each) => textLines(this, { mode: each }).map(({ text }) => text))
      .join('\n');
  }

  /** Runs for at most `frames`, or up to a `stop`. Ends early, and gives true, when `until` holds after an instruction. */
  run(frames: number, until?: () => boolean): boolean {
    const { cpu, clock } = this;
    const end = this.cycles + Math.ceil(frames * CYCLES_PER_FRAME);
    this.idleLoop.cancel();
    while (this.cycles < end && !this.stop) {
      const { spans } = clock;
      const endInSpan = Math.min(end - spans * CLOCK_SPAN, 3 * CLOCK_SPAN) | 0;
      while (cpu.time < endInSpan && clock.spans === spans && this.stop === undefined) {
        if (cpu.time >= clock.lineEnd) this.endLine();
        else if (this.runLine(endInSpan, until)) return true;
      }
    }
    return false;
  }

  /** Holds the CPU until the first frame after the next frame sync begins. By then all counters are in step. */
  awaitFrameStart(): void {
    const { beam, clock, cpu } = this;
    let hasSynced = false;
    for (let lines = 0; lines < LINES_TO_SETTLE && !(hasSynced && beam.row === 0); lines++) {
      cpu.time = clock.lineEnd;
      this.endLine();
      hasSynced ||= beam.linesSinceVsync === 0;
    }
    this.idleLoop.cancel();
  }

  /** Lets the beam go on for a picture, though the program has stopped. */
  freeze(): void {
    this.stop = undefined;
    this.isFrozen = true;
  }

  /** The index into `ram` that a write to `address` reaches. */
  ramIndex(address: number): number {
    return this.ramStarts[address >> 14] + (address & IN_BANK);
  }

  /** What the CPU would read, with no cycle on the bus. */
  peek(address: number): number {
    return this.readPages[address >> 14][address & IN_BANK];
  }

  fetch(address: number): number {
    const opcode = this.readPages[address >> 14][address & IN_BANK];
    if (this.memoryWatcher !== undefined) this.memoryWatcher.fetch(address, opcode);
    if (opcode === LOAD_A_FROM_R && address !== this.at) this.idleLoop.cancel();
    if (this.listener?.seeFetch(opcode)) this.mapMemory();
    return opcode;
  }

  read(address: number): number {
    if (this.memoryWatcher !== undefined) this.memoryWatcher.read(address);
    return this.listener?.answer() ?? this.readPages[address >> 14][address & IN_BANK];
  }

  write(address: number, value: number): void {
    if (this.memoryWatcher !== undefined) this.memoryWatcher.write(address, value);
    const page = this.writePages[address >> 14];
    const before = page[address & IN_BANK];
    if (before !== value) {
      this.idleLoop.seeChange(this.ramIndex(address), before, value);
      this.edgeLoop.cancel();
    }
    page[address & IN_BANK] = value;
    if (this.listener?.seeWrite(value)) this.mapMemory();
  }

  input(port: number): number {
    const { chips } = this;
    this.portWatcher?.input(port);
    if (!reaches.ppi(port) || chips.ppiC & TAPE_MOTOR) this.idleLoop.cancel();
    if (reaches.ppi(port)) {
      const value = readPpi(chips, ppiPort(port), this.keys, this.beam.vsyncLeft > 0);
      return ppiPort(port) === PPI_PORT.b && this.hearsTape() ? value | TAPE_SIGNAL : value;
    }
    if (this.discController && reaches.discController(port)) {
      return port & 1 ? this.discController.readData(this.cycles) : this.discController.readStatus(this.cycles);
    }
    return reaches.crtcRead(port, this.plus) ? readCrtc(chips.crtc, chips.crtcSelected, this.plus) : 0xff;
  }

  output(port: number, value: number): void {
    const { chips, plus } = this;
    this.portWatcher?.output(port, value);
    this.edgeLoop.cancel();
    if (reaches.crtcWrite(port)) this.eventTime = 0;
    if (reaches.gateArray(port)) this.writeGateArray(value);
    if (reaches.crtcSelect(port)) chips.crtcSelected = value & 0x1f;
    if (reaches.crtcSelect(port) && plus) seeCrtcSelect(this.asic, value);
    if (reaches.crtcWrite(port) && chips.crtcSelected < chips.crtc.length) chips.crtc[chips.crtcSelected] = value;
    if (reaches.ppi(port)) this.writePpi(ppiPort(port), value);
    if (reaches.discMotor(port)) this.discController?.setMotor((value & 1) === 1);
    if (reaches.discController(port)) this.discController?.writeData(value, this.cycles);
    if (reaches.ramConfig(port, value)) chips.ramConfig = value & 0x3f;
    if (reaches.upperRom(port)) chips.upperRom = value;
    if (reaches.paging(port, value)) this.mapMemory();
    if (!isRepeatable(port, value) || writesPsg(chips)) this.idleLoop.cancel();
  }

  /** To the end of the scan line, or to `end` if that comes first. */
  private runLine(end: number, until: (() => boolean) | undefined): boolean {
    const { cpu, clock, idleLoop } = this;
    const time = Math.min(clock.lineEnd, end);
    if (this.isFrozen) {
      cpu.time = time;
      return until?.() === true;
    }
    if (startsIdleLoop(clock.lines) && !this.onLine) idleLoop.begin(this.chips);
    while (cpu.time < time) {
      if (clock.interruptPending && cpu.iff1 && cpu.interrupt(this.interruptVector())) {
        clock.interruptPending = false;
        clock.lines &= ~COUNTER_HIGH_BIT;
        this.edgeLoop.cancel();
        idleLoop.cancel();
      }
      if (((cpu.pc & NOT_IN_A_RESTART) === 0 || cpu.halted) && this.hasEnded()) return false;
      if (!cpu.halted && !cpu.pendingIndex) this.at = cpu.pc;
      cpu.step();
      if (cpu.halted) cpu.idleUntil(clock.lineEnd);
      if (until?.()) return true;
      if (this.recorder !== undefined && (this.at - cpu.pc) >>> 0 <= 1) skipDelayLoop(cpu, this, this.quietUntil());
      if (cpu.pc === idleLoop.pc && idleLoop.isComplete(this.chips)) idleLoop.skipUpTo(Math.min(this.nextEvent(), end));
    }
    return false;
  }

  private hearsTape(): boolean {
    const { recorder, cpu, cycles } = this;
    if (!recorder?.motor) return false;
    const level = recorder.levelAt(cycles);
    this.edgeLoop.seeRead(level, Math.min(cpu.time + recorder.nextEdge - cycles, this.quietUntil()));
    return level;
  }

  /** Until then no interrupt comes, and the frame sync does not change. */
  private quietUntil(): number {
    const { cpu, clock } = this;
    if (clock.interruptPending && cpu.iff1) return cpu.time;
    if (this.eventTime < clock.lineEnd) this.eventTime = this.nextEvent();
    return this.eventTime;
  }

  /** The end of the next line that may bring an interrupt, or change the frame sync. */
  private nextEvent(): number {
    const { clock } = this;
    const { crtc } = this.chips;
    const beam = { ...this.beam };
    const rasterLine = this.asicRegisters[ASIC_REGISTER.rasterInterrupt];
    const inSync = beam.vsyncLeft > 0;
    let lines = 0;
    for (; clock.lines + lines + 1 < LINES_PER_INTERRUPT && beam.linesSinceVsync !== 1; lines++) {
      if (rasterLine && rasterLine === beam.row * 8 + (beam.raster & 7)) break;
      nextLine(beam, crtc);
      if (beam.vsyncLeft > 0 !== inSync) break;
    }
    return clock.lineEnd + lines * lineLength(crtc) * CYCLES_PER_MICROSECOND;
  }

  private hasEnded(): boolean {
    // What a ROM that we lack would do is not known.
    if (this.readPages[this.cpu.pc >> 14] === NOTHING && !this.cpu.halted) return false;
    const ending = z80Ending(this, this.restarts);
    if (ending) this.stop = incidentOf(ending);
    return ending !== undefined;
  }

  private readonly restarts = (): boolean => this.cycles > 0 && this.sources[0] === (this.cartridge ? 0 : 'os');

  private writePpi(port: number, value: number): void {
    const before = this.chips.ppiC;
    writePpi(this.chips, port, value, this.plus);
    if ((before ^ this.chips.ppiC) & TAPE_MOTOR) this.driveMotor();
  }

  private driveMotor(): void {
    this.recorder?.setMotor((this.chips.ppiC & TAPE_MOTOR) !== 0, this.cycles);
    this.idleLoop.cancel();
  }

  private writeGateArray(value: number): void {
    const { chips, clock } = this;
    const register = value >> 6;
    if (register === GATE_ARRAY.pen) chips.pen = Math.min(value & 0x1f, BORDER);
    else if (register === GATE_ARRAY.color) {
      chips.palette[chips.pen] = value & 0x1f;
      if (this.plus) writeWord(this.asicRegisters, ASIC_REGISTER.palette + 2 * chips.pen, asicColor(value & 0x1f));
    } else if (isRmr2(value) && this.asic.unlocked) this.asic.rmr2 = value & 0x1f;
    else if (register === GATE_ARRAY.rmr) {
      chips.rmr = value & 0x0f;
      if (!(value & RMR.clearInterrupt)) return;
      clock.lines = 0;
      clock.interruptPending = false;
    }
  }

  private sourceOf(quarter: number): Source {
    if (quarter === 1 && showsRegisters(this.asic)) return 'asic';
    return this.cartridge ? this.cartridge.source(quarter, this) : ownRoms(quarter, this);
  }

  private mapMemory(): void {
    const { cartridge } = this;
    const ramConfig = this.ram.length > BASE_RAM ? this.chips.ramConfig : 0;
    this.listener = cartridge?.listener;
    for (let quarter = 0; quarter < 4; quarter++) {
      const source = this.sourceOf(quarter);
      const start = ramIndex(ramConfig, quarter << 14);
      const writable = source === 'asic' ? this.asicRegisters : this.blocks[start >> 14];
      this.sources[quarter] = source;
      this.ramStarts[quarter] = start;
      this.writePages[quarter] = writable;
      if (source === 'ram' || source === 'asic') this.readPages[quarter] = writable;
      else if (typeof source === 'string') this.readPages[quarter] = this.roms[source] ?? NOTHING;
      else this.readPages[quarter] = cartridge?.banks[source % cartridge.banks.length] ?? NOTHING;
    }
  }

  /** An ASIC gives its vector with the raster's number; on a classic the bus floats high. */
  private interruptVector(): number {
    return this.asic.unlocked ? (this.asicRegisters[ASIC_REGISTER.vector] & 0xf8) | 6 : 0xff;
  }

  private endLine(): void {
    const { beam, clock } = this;
    const { crtc } = this.chips;
    const wasPending = clock.interruptPending;
    this.onLine?.();
    if (hasHsync(crtc)) this.countLine();
    const wasInSync = beam.vsyncLeft > 0;
    nextLine(beam, crtc);
    if (clock.interruptPending !== wasPending || beam.vsyncLeft > 0 !== wasInSync) this.idleLoop.cancel();
    clock.lineEnd += lineLength(crtc) * CYCLES_PER_MICROSECOND;
    if (clock.lineEnd < 2 * CLOCK_SPAN) return;
    this.idleLoop.cancel();
    this.edgeLoop.cancel();
    this.eventTime = 0;
    clock.spans++;
    clock.lineEnd -= CLOCK_SPAN;
    this.cpu.time -= CLOCK_SPAN;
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
