// An Amstrad CPC, classic or Plus: enough of it to boot, take keys and draw a picture. It takes any cartridge, and
// its ROMs are passed in. Of the Plus ASIC there are paging, colours and the raster interrupt. It makes no sound.
import { ayMasks } from '../../formats/ay-state.js';
import {
  BORDER,
  blankChips,
  type CpcChips,
  type CpcSnapshot,
  copyChips,
  FULL_RAM,
} from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { type Asic, powerOnAsic, seeCrtcSelect } from '../../mappers/cpc/asic.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { BusListener, CpcCartridge } from '../../mappers/cpc/cartridge.js';
import { RMR, type Source } from '../../mappers/cpc/mappers.js';
import { noise, writeWord } from '../../model/bytes.js';
import { once } from '../../model/once.js';
import type { Picture } from '../../model/picture.js';
import type { Computer, Incident } from '../computer.js';
import { EdgeLoop, skipDelayLoop } from '../tape/edge-loop.js';
import type { TapePlayer } from '../tape/tape-player.js';
import { incidentOf, mayEndAt, z80Ending } from '../z80/endings.js';
import type { Z80Bus } from '../z80/z80.js';
import { ASIC_REGISTER, asicColor } from './colors.js';
import { type AddressRange, CpcCpu, hasJumpedBack } from './cpu.js';
import { type Beam, powerOnBeam, readCrtc, startFrame } from './crtc.js';
import type { DiscController } from './disc/controller.js';
import { IdleLoop } from './idle-loop.js';
import { type CpcKey, keyRows } from './keyboard.js';
import {
  acknowledgeInterrupt,
  CLOCK_SPAN,
  CYCLES_PER_MICROSECOND,
  type LineClock,
  nextEvent,
  passLine,
  powerOnClock,
} from './line-clock.js';
import { ANY_MARK, CpcMemory, IN_PAGE, markSeen, NOTHING, type Seen } from './memory.js';
import { takePicture } from './picture.js';
import { GATE_ARRAY, isRepeatable, isRmr2, ppiPort, reaches } from './ports.js';
import { drivePsg, PPI_PORT, PPI_RESET, readPpi, TAPE_MOTOR, TAPE_SIGNAL, writePpi, writesPsg } from './ppi.js';
import { textLines } from './screen-text.js';
import type { MemoryWatcher, PortWatcher } from './watchers.js';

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

export const CYCLES_PER_SECOND = 4_000_000;
export const CYCLES_PER_FRAME = 312 * 64 * CYCLES_PER_MICROSECOND;
export const FRAMES_PER_SECOND = CYCLES_PER_SECOND / CYCLES_PER_FRAME;
/** Two frames. A CRTC may be set to give no sync at all. */
const LINES_TO_SETTLE = 624;
/** Lines after an interrupt. Its handler may take long, and so may one round of a loop. */
const startsIdleLoop = (line: number): boolean => line === 1 || line === 4 || line === 10 || line === 22;
const EVERYWHERE: AddressRange = { first: 0, last: 0xffff };
const NOWHERE: AddressRange = { first: 0, last: -1 };
const uncleanRam = once(() => noise(FULL_RAM));

export class Cpc implements Z80Bus, Computer<CpcKey> {
  readonly cpu: CpcCpu;
  readonly plus: boolean;
  readonly roms: CpcRoms;
  readonly cartridge: CpcCartridge | undefined;
  readonly discController: DiscController | undefined;
  readonly asicRegisters: Uint8Array = new Uint8Array(BANK_SIZE);
  // Never replaced, only assigned to: a copy would have another shape, and the engine would compile all code again.
  readonly chips: CpcChips = Object.assign(blankChips(), { ppiControl: PPI_RESET });
  readonly beam: Beam = powerOnBeam();
  readonly asic: Asic = powerOnAsic();
  readonly memory: CpcMemory;
  stop: Incident | undefined = undefined;
  portWatcher: PortWatcher | undefined = undefined;
  /** Called as each scan line ends. No round of a loop is passed over then. */
  onLine: (() => void) | undefined = undefined;

  private readonly clock: LineClock = powerOnClock();
  private readonly idleLoop: IdleLoop;
  private readonly edgeLoop: EdgeLoop;
  private recorder: TapePlayer | undefined = undefined;
  /** The last result of `nextEvent`, for as long as it holds. */
  private eventTime = 0;
  private isFrozen = false;
  private keys: Uint8Array = keyRows([]);
  private memoryWatcher: MemoryWatcher | undefined = undefined;
  private listener: BusListener | undefined = undefined;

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
    this.memory = new CpcMemory(ram, this.asicRegisters, this.roms, this.cartridge);
    this.cpu = new CpcCpu(this, this.memory.readPages);
    this.idleLoop = new IdleLoop(this.cpu);
    this.edgeLoop = new EdgeLoop(this.cpu);
    this.mapMemory();
  }

  /** A computer with the snapshot loaded directly, as an emulator would. */
  static from(snapshot: CpcSnapshot, setup: CpcSetup): Cpc {
    const cpc = new Cpc(setup, new Uint8Array(setup.ramSize));
    cpc.ram.set(snapshot.ram);
    cpc.cpu.setRegisters(snapshot.registers);
    Object.assign(cpc.chips, copyChips(snapshot.chips), {
      psg: snapshot.chips.psg.map((value, at) => value & ayMasks[at]),
    });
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
    Object.assign(copy.chips, copyChips(this.chips));
    Object.assign(copy.beam, this.beam);
    Object.assign(copy.asic, this.asic);
    Object.assign(copy.clock, this.clock);
    copy.keys = this.keys;
    copy.cpu.at = this.at;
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

  /** Where the latest instruction began. */
  get at(): number {
    return this.cpu.at;
  }

  /** Of 4 MHz, since power-on. */
  get cycles(): number {
    return this.clock.spans * CLOCK_SPAN + this.cpu.time;
  }

  /** Since power-on. */
  get frames(): number {
    return this.cycles / CYCLES_PER_FRAME;
  }

  /** Takes the place of any earlier one. */
  watchMemory(watcher: MemoryWatcher, seen: Seen): void {
    this.memoryWatcher = watcher;
    this.memory.markWith(seen);
    this.cpu.runningPage = undefined;
    this.cpu.readMask = 0;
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

  /**
   * Runs for at most `frames`, or up to a `stop`. Ends early, and gives true, when `until` holds after an instruction.
   * It is much faster with `where`: `until` is then sure to be asked only with PC there, at 0 or at SP, and after `alert`.
   */
  run(frames: number, until?: () => boolean, where: AddressRange = until ? EVERYWHERE : NOWHERE): boolean {
    const end = this.cycles + Math.ceil(frames * CYCLES_PER_FRAME);
    this.idleLoop.cancel();
    while (this.cycles < end && !this.stop) {
      const endInSpan = Math.min(end - this.clock.spans * CLOCK_SPAN, 3 * CLOCK_SPAN) | 0;
      if (this.runInSpan(endInSpan, until, where)) return true;
    }
    return false;
  }

  /** Has `until` asked after this instruction. */
  alert(): void {
    this.cpu.runsUntil = 0;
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
    return this.memory.ramPages[address >> 14].ramStart + (address & IN_PAGE);
  }

  /** What the CPU finds at an address. */
  sourceAt(address: number): Source {
    return this.memory.readPages[address >> 14].source;
  }

  /** What the CPU would read, with no cycle on the bus. */
  peek(address: number): number {
    return this.memory.readPages[address >> 14].bytes[address & IN_PAGE];
  }

  fetch(address: number): number {
    const { cpu, memory, memoryWatcher, listener } = this;
    const page = memory.readPages[address >> 14];
    const opcode = page.bytes[address & IN_PAGE];
    memoryWatcher?.fetch(address, page, opcode);
    markSeen(page);
    if (page !== cpu.runningPage) this.alert();
    cpu.runningPage = listener || memoryWatcher?.seesEachFetch ? undefined : page;
    cpu.readMask = listener ? 0 : (memoryWatcher?.readMask ?? ANY_MARK);
    if (listener?.seeFetch(opcode)) this.mapMemory();
    return opcode;
  }

  read(address: number): number {
    const { memoryWatcher } = this;
    const page = this.memory.readPages[address >> 14];
    memoryWatcher?.read(address, page);
    markSeen(page);
    return this.listener?.answer() ?? page.bytes[address & IN_PAGE];
  }

  write(address: number, value: number): void {
    const index = this.ramIndex(address);
    if (this.memoryWatcher !== undefined) this.memoryWatcher.write(address, index, value);
    const { bytes } = this.memory.writePages[address >> 14];
    const before = bytes[address & IN_PAGE];
    if (before !== value) {
      bytes[address & IN_PAGE] = value;
      this.idleLoop.seeChange(index, before, value);
      this.edgeLoop.cancel();
      // The raster interrupt may have moved.
      if (bytes === this.asicRegisters) this.eventTime = 0;
    }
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

  /** Up to `end` by the CPU's clock, or until that is set back. */
  private runInSpan(end: number, until: (() => boolean) | undefined, where: AddressRange): boolean {
    const { cpu, clock, idleLoop } = this;
    let isNewLine = true;
    while (cpu.time < end) {
      if (cpu.time >= clock.lineEnd) {
        if (this.endLine()) return false;
        isNewLine = true;
        continue;
      }
      const time = Math.min(clock.lineEnd, end);
      if (this.isFrozen) {
        cpu.time = time;
        if (until?.()) return true;
        continue;
      }
      if (isNewLine && startsIdleLoop(clock.lines)) idleLoop.begin(this.chips);
      isNewLine = false;
      if (clock.interruptPending && cpu.iff1) this.offerInterrupt();
      if ((mayEndAt(cpu.pc) || cpu.halted) && this.hasEnded()) return false;
      if (!cpu.halted && !cpu.pendingIndex) cpu.at = cpu.pc;
      cpu.runsUntil = cpu.halted || (clock.interruptPending && cpu.iff1) ? 0 : time;
      cpu.step();
      cpu.runOn(idleLoop.pc, where);
      if (cpu.halted) cpu.idleUntil(clock.lineEnd);
      if (until?.()) return true;
      if (this.onLine) continue;
      if (hasJumpedBack(cpu.at, cpu.pc)) skipDelayLoop(cpu, this, Math.min(this.quietUntil(), end));
      if (cpu.pc === idleLoop.pc && idleLoop.isComplete(this.chips)) idleLoop.skipUpTo(Math.min(this.nextEvent(), end));
    }
    return false;
  }

  private offerInterrupt(): void {
    if (!this.cpu.interrupt(this.interruptVector())) return;
    acknowledgeInterrupt(this.clock);
    this.edgeLoop.cancel();
    this.idleLoop.cancel();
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

  private nextEvent(): number {
    return nextEvent(this.clock, this.beam, this.chips.crtc, this.asicRegisters[ASIC_REGISTER.rasterInterrupt]);
  }

  private hasEnded(): boolean {
    // What a ROM that we lack would do is not known.
    if (this.memory.readPages[this.cpu.pc >> 14].bytes === NOTHING && !this.cpu.halted) return false;
    const ending = z80Ending(this, this.restarts);
    if (ending) this.stop = incidentOf(ending);
    return ending !== undefined;
  }

  private readonly restarts = (): boolean => this.cycles > 0 && this.sourceAt(0) === (this.cartridge ? 0 : 'os');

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

  private mapMemory(): void {
    this.listener = this.cartridge?.listener;
    this.memory.map(this);
    this.alert();
  }

  /** An ASIC gives its vector with the raster's number; on a classic the bus floats high. */
  private interruptVector(): number {
    return this.asic.unlocked ? (this.asicRegisters[ASIC_REGISTER.vector] & 0xf8) | 6 : 0xff;
  }

  /** Gives whether the CPU's clock was set back. */
  private endLine(): boolean {
    const { clock } = this;
    this.onLine?.();
    if (passLine(clock, this.beam, this.chips.crtc, this.asicRegisters[ASIC_REGISTER.rasterInterrupt]))
      this.idleLoop.cancel();
    if (clock.lineEnd < 2 * CLOCK_SPAN) return false;
    this.idleLoop.cancel();
    this.edgeLoop.cancel();
    this.eventTime = 0;
    clock.spans++;
    clock.lineEnd -= CLOCK_SPAN;
    this.cpu.time -= CLOCK_SPAN;
    return true;
  }
}
