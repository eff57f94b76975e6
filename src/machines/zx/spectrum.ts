// A 16K, 48K or 128K Spectrum with a Kempston joystick, its own ROMs, and any cartridge or none.
// Memory cycles are contended; idle and I/O cycles are not.
import { spectrumFont } from '../../firmware/zx/font.js';
import { refreshAfter } from '../../formats/z80-registers.js';
import {
  BANK_SIZE,
  bankOf,
  emptyRam,
  PAGING_48K,
  PAGING_LOCKED,
  RAM_START,
  ROM_48_BASIC,
  SHADOW_SCREEN,
  TOP_BANK,
  type ZxMemory,
  type ZxSnapshot,
} from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { ROM_SIZE, type ZxCartridge } from '../../mappers/zx/cartridge.js';
import { noise } from '../../model/bytes.js';
import type { Picture } from '../../model/picture.js';
import { Ay } from '../ay.js';
import type { Computer, Incident } from '../computer.js';
import { incidentOf, z80Ending } from '../z80/endings.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { Controls, isKempstonPort, isUlaPort } from './keyboard.js';
import { drawScreen, SCREEN_SIZE } from './screen.js';
import { readScreenText } from './screen-text.js';
import {
  FRAMES_PER_SECOND,
  floatingBus,
  IDLE_BUS,
  INTERRUPT_LENGTH,
  TIMING_48K,
  TIMING_128K,
  type UlaTiming,
} from './ula.js';

export { FRAMES_PER_SECOND, type ZxRoms };

const NO_ROMS: ZxRoms = { basic: new Uint8Array(ROM_SIZE).fill(IDLE_BUS) };
const SPIN = { opcode: 0x18, distance: 0xfe, time: 12 };
const ROM_FONT = 0x3d00;
const [EAR, ULA_IDLE_BITS] = [0x40, 0xa0];

export const isPagingPort = (port: number): boolean => (port & 0x8002) === 0;

/** Whether an output cycle would give a 128K machine another bank at the top, or its other screen. */
export function asksForBanks(port: number, value: number): boolean {
  return isPagingPort(port) && (value & (TOP_BANK | SHADOW_SCREEN)) !== 0;
}

export class Spectrum<Cartridge extends ZxCartridge | undefined = ZxCartridge | undefined> implements Computer, Z80Bus {
  readonly cpu: Z80 = new Z80(this);
  readonly ay: Ay = new Ay();
  readonly ram: Uint8Array = emptyRam();
  readonly timing: UlaTiming;
  border = 0;
  controls: Controls = new Controls();
  /** The last two opcode fetches, the later one in the low byte. */
  opcodes = 0;
  /** Counts the writes to memory and to ports, modulo 65,536: a loop that has none can be passed over. */
  effects = 0;
  private frameStart = 0;
  private paging = 0;
  private rom: Uint8Array;
  /** For each 16K of addresses, where its bank starts in `ram`. */
  private readonly banks = Int32Array.of(0, 5 * BANK_SIZE, 2 * BANK_SIZE, 0);
  /** The first address above the RAM. */
  private readonly ramEnd: number;

  /** Called for each read below $4000 that is no opcode fetch. */
  onRomRead?: (address: number) => void = undefined;
  /** Called for each access to a port, whether or not the machine has it. */
  onInput?: (port: number) => void = undefined;
  onOutput?: (port: number, value: number) => void = undefined;
  /** Gives the level at the tape socket. */
  ear?: () => boolean = undefined;

  constructor(
    readonly memory: ZxMemory,
    readonly cartridge: Cartridge,
    readonly roms: ZxRoms = NO_ROMS,
  ) {
    this.timing = memory === 128 ? TIMING_128K : TIMING_48K;
    this.ramEnd = memory === 16 ? 0x8000 : 0x10000;
    this.rom = roms.basic;
    this.port7ffd = memory === 128 ? 0 : PAGING_48K;
  }

  /** Just switched on, with unclean RAM. */
  static poweredOn<Cartridge extends ZxCartridge | undefined>(
    memory: ZxMemory,
    cartridge: Cartridge,
    roms?: ZxRoms,
  ): Spectrum<Cartridge> {
    const spectrum = new Spectrum(memory, cartridge, roms);
    spectrum.ram.set(noise(spectrum.ram.length));
    return spectrum;
  }

  /** A snapshot loaded directly, just after the frame's interrupt, with no cartridge. */
  static resumed(snapshot: ZxSnapshot, roms: ZxRoms, memory: ZxMemory = snapshot.memory): Spectrum<undefined> {
    const spectrum = new Spectrum(memory === 128 ? 128 : 48, undefined, roms);
    spectrum.ram.set(snapshot.ram);
    spectrum.cpu.setRegisters(snapshot.registers);
    spectrum.cpu.time = INTERRUPT_LENGTH;
    if (snapshot.ay) spectrum.ay.copyFrom(snapshot.ay);
    return Object.assign(spectrum, { border: snapshot.border, port7ffd: snapshot.port7ffd });
  }

  /** Without the callbacks. */
  clone(): Spectrum<Cartridge> {
    const copy = new Spectrum(this.memory, this.cartridge?.clone() as Cartridge, this.roms);
    copy.ram.set(this.ram);
    copy.cpu.copyFrom(this.cpu);
    copy.ay.copyFrom(this.ay);
    const { border, port7ffd, controls, opcodes, frameStart } = this;
    return Object.assign(copy, { border, port7ffd, controls, opcodes, frameStart });
  }

  /** It shares the machine's RAM. */
  snapshot(): ZxSnapshot {
    const { memory, border, port7ffd, ram } = this;
    const ay = memory === 128 ? { selected: this.ay.selected, registers: this.ay.registers } : undefined;
    return { memory, registers: this.cpu.getRegisters(), border, port7ffd, ay, ram };
  }

  get port7ffd(): number {
    return this.paging;
  }

  set port7ffd(value: number) {
    this.paging = value;
    this.banks[3] = (value & TOP_BANK) * BANK_SIZE;
    this.rom = value & ROM_48_BASIC ? this.roms.basic : (this.roms.editor ?? this.roms.basic);
  }

  screen(): Uint8Array {
    return bankOf(this.ram, this.paging & SHADOW_SCREEN ? 7 : 5).subarray(0, SCREEN_SIZE);
  }

  picture(): Picture {
    return drawScreen(this.screen(), this.border);
  }

  /** What is on the screen in our font or in that of the ROM that shows, one line for each row. */
  screenText(): string {
    const romFont = new Uint8Array(ROM_SIZE - ROM_FONT).map((_, at) => this.peek(ROM_FONT + at));
    return readScreenText(this.screen(), [spectrumFont(), romFont]);
  }

  get stop(): Incident | undefined {
    const ending = z80Ending(this, () => false);
    return ending && incidentOf(ending);
  }

  /** Since power-on. */
  get seconds(): number {
    return this.cpu.time / this.timing.frame / FRAMES_PER_SECOND;
  }

  /** T-states since the last interrupt. */
  get inFrame(): number {
    return this.cpu.time % this.timing.frame;
  }

  /** Runs for `frames`, or until `stop`, which is asked before each instruction. Gives whether it stopped. */
  run(frames: number, stop?: () => boolean): boolean {
    const { cpu } = this;
    const { frame } = this.timing;
    const end = cpu.time + frames * frame;
    while (cpu.time < end) {
      if (stop?.()) return true;
      while (cpu.time - this.frameStart >= frame) this.frameStart += frame;
      if (cpu.time - this.frameStart < INTERRUPT_LENGTH && cpu.interrupt(IDLE_BUS)) continue;
      // A halted CPU goes on fetching and refreshing, which a cartridge may notice.
      if (cpu.halted && !this.cartridge?.pagesOnReads) cpu.idleUntil(this.frameStart + frame);
      else cpu.step();
    }
    return false;
  }

  /** Whether the next instruction is a JR to itself. */
  isSpinning(): boolean {
    const { pc, halted } = this.cpu;
    return !halted && this.peek(pc) === SPIN.opcode && this.peek((pc + 1) & 0xffff) === SPIN.distance;
  }

  /** Passes the time of such a loop at once, up to its last round before the next interrupt. */
  skipSpinning(): void {
    const { cpu, inFrame } = this;
    if (!this.isSpinning() || inFrame < INTERRUPT_LENGTH || this.cartridge?.pagesOnReads) return;
    const rounds = Math.max(Math.floor((this.timing.frame - inFrame) / SPIN.time) - 1, 0);
    cpu.time += rounds * SPIN.time;
    cpu.r = refreshAfter(cpu.r, rounds);
  }

  hold(...keys: string[]): void {
    this.controls = new Controls([...this.controls.held, ...keys]);
  }

  release(): void {
    this.controls = new Controls();
  }

  /** Holds keys or joystick switches for `frames`, then lets go for as long. Gives whether `stop` ended it. */
  tap(names: readonly string[], frames: number, stop?: () => boolean): boolean {
    this.controls = new Controls(names);
    const stopped = this.run(frames, stop);
    this.controls = new Controls();
    return stopped || this.run(frames, stop);
  }

  /** Where an address from $4000 up lies in `ram` now. */
  ramIndex(address: number): number {
    return this.banks[address >> 14] + (address & (BANK_SIZE - 1));
  }

  peek(address: number): number {
    if (address < RAM_START) return this.cartridge?.peek(address, this.cpu.time) ?? this.rom[address];
    return address < this.ramEnd ? this.ram[this.ramIndex(address)] : IDLE_BUS;
  }

  poke(address: number, value: number): void {
    if (address >= RAM_START) this.ram[this.ramIndex(address)] = value;
  }

  /** The place in `ram` for a bus cycle. The ULA shares the odd banks, and holds up the CPU there. */
  private reach(address: number): number {
    const index = this.ramIndex(address);
    if (index & BANK_SIZE) this.cpu.time += this.timing.delays[this.cpu.time - this.frameStart] | 0;
    return index;
  }

  private load(access: 'fetch' | 'read', address: number): number {
    if (address < RAM_START) return this.cartridge?.read(address, this.cpu.time, access) ?? this.rom[address];
    return address < this.ramEnd ? this.ram[this.reach(address)] : IDLE_BUS;
  }

  fetch(address: number): number {
    const opcode = this.load('fetch', address);
    this.opcodes = ((this.opcodes << 8) | opcode) & 0xffff;
    return opcode;
  }

  refresh(address: number): void {
    if (address < RAM_START && this.cartridge?.pagesOnReads) this.cartridge.refresh?.(address);
  }

  read(address: number): number {
    if (address < RAM_START) this.onRomRead?.(address);
    return this.load('read', address);
  }

  write(address: number, value: number): void {
    this.effects = (this.effects + 1) & 0xffff;
    if (address >= RAM_START) this.ram[this.reach(address)] = value;
    else this.cartridge?.write(address, this.cpu.time, value);
  }

  input(port: number): number {
    this.onInput?.(port);
    if (isUlaPort(port)) return ULA_IDLE_BITS | (this.ear?.() ? EAR : 0) | this.controls.keys(port);
    if (this.memory === 128 && (port & 0xc002) === 0xc000) return this.ay.read();
    if (isKempstonPort(port)) return this.controls.joystick;
    return floatingBus(this.timing, this.cpu.time - this.frameStart, this.screen());
  }

  output(port: number, value: number): void {
    this.onOutput?.(port, value);
    this.effects = (this.effects + 1) & 0xffff;
    if (isUlaPort(port)) this.border = value & 7;
    if (this.memory !== 128 || port & 2) return;
    if (port >= 0xc000) this.ay.selected = value;
    else if (port >= 0x8000) this.ay.write(value);
    else if (!(this.paging & PAGING_LOCKED)) this.port7ffd = value;
  }
}
