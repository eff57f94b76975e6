// A 16K, 48K or 128K Spectrum with a Kartusho in its slot and a Kempston joystick. It has no ROM of its own, since
// the cartridge hides that. Memory cycles are contended; idle and I/O cycles are not, and the bus does not float.
import {
  BANK_SIZE,
  bankOf,
  emptyRam,
  PAGING_48K,
  PAGING_LOCKED,
  RAM_START,
  ramOffset,
  SHADOW_SCREEN,
  type ZxMemory,
  type ZxSnapshot,
} from '../../formats/zx/snapshot.js';
import { isPagingAddress, type Kartusho, lockedOn } from '../../mappers/kartusho.js';
import { noise } from '../../model/bytes.js';
import type { Picture } from '../../model/picture.js';
import { Ay } from '../ay.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { Controls } from './keyboard.js';
import { drawScreen, SCREEN_SIZE } from './screen.js';

export const FRAMES_PER_SECOND = 50;
/** In T-states. */
const INTERRUPT_LENGTH = 32;
const timings = {
  small: { frame: 69_888, line: 224, firstPixel: 14_335 },
  large: { frame: 70_908, line: 228, firstPixel: 14_361 },
};
const IDLE_BUS = 0xff;

export type Access = 'fetch' | 'read' | 'write' | 'refresh';

export class Spectrum implements Z80Bus {
  readonly cpu: Z80 = new Z80(this);
  readonly ay: Ay = new Ay();
  readonly ram: Uint8Array = emptyRam();
  readonly timing: (typeof timings)['small'];
  border = 0;
  port7ffd: number;
  controls: Controls = new Controls();
  /** The last two opcode fetches, the later one in the low byte. */
  opcodes = 0;
  private frameStart = 0;

  /** Called after each access that paged. */
  onPaging?: (access: Access, address: number) => void;
  /** Called for each read from ROM that is no opcode fetch. */
  onRomRead?: (address: number) => void;
  /** Called for each write to a port, whether or not the machine has it. */
  onOutput?: (port: number, value: number) => void;
  /** Gives the level at the tape socket. */
  ear?: () => boolean;

  constructor(
    readonly memory: ZxMemory,
    readonly cartridge: Kartusho,
  ) {
    this.timing = memory === 128 ? timings.large : timings.small;
    this.port7ffd = memory === 128 ? 0 : PAGING_48K;
  }

  /** Just switched on, with unclean RAM. */
  static poweredOn(memory: ZxMemory, cartridge: Kartusho): Spectrum {
    const spectrum = new Spectrum(memory, cartridge);
    spectrum.ram.set(noise(spectrum.ram.length));
    return spectrum;
  }

  /** A snapshot loaded directly, just after the frame's interrupt, with `basic` as the machine's ROM. */
  static resumed(snapshot: ZxSnapshot, basic: Uint8Array): Spectrum {
    const spectrum = new Spectrum(snapshot.memory === 128 ? 128 : 48, lockedOn(basic));
    spectrum.ram.set(snapshot.ram);
    spectrum.cpu.setRegisters(snapshot.registers);
    spectrum.cpu.time = INTERRUPT_LENGTH;
    if (snapshot.ay) spectrum.ay.copyFrom(snapshot.ay);
    return Object.assign(spectrum, { border: snapshot.border, port7ffd: snapshot.port7ffd });
  }

  /** Without the callbacks. */
  clone(): Spectrum {
    const copy = new Spectrum(this.memory, this.cartridge.clone());
    copy.ram.set(this.ram);
    copy.cpu.copyFrom(this.cpu);
    copy.ay.copyFrom(this.ay);
    const { border, port7ffd, controls, frameStart } = this;
    return Object.assign(copy, { border, port7ffd, controls, frameStart });
  }

  /** It shares the machine's RAM. */
  snapshot(): ZxSnapshot {
    const { memory, border, port7ffd, ram } = this;
    const ay = memory === 128 ? { selected: this.ay.selected, registers: this.ay.registers } : undefined;
    return { memory, registers: this.cpu.getRegisters(), border, port7ffd, ay, ram };
  }

  screen(): Uint8Array {
    return bankOf(this.ram, this.port7ffd & SHADOW_SCREEN ? 7 : 5).subarray(0, SCREEN_SIZE);
  }

  picture(): Picture {
    return drawScreen(this.screen(), this.border);
  }

  /** Since power-on. */
  get seconds(): number {
    return this.cpu.time / this.timing.frame / FRAMES_PER_SECOND;
  }

  /** Runs for `frames`, or until `stop`, which is asked before each instruction. Gives whether it stopped. */
  run(frames: number, stop?: () => boolean): boolean {
    const { cpu, timing } = this;
    const end = cpu.time + frames * timing.frame;
    while (cpu.time < end) {
      if (stop?.()) return true;
      if (cpu.time - this.frameStart >= timing.frame) this.frameStart += timing.frame;
      if (cpu.time - this.frameStart < INTERRUPT_LENGTH && cpu.interrupt(IDLE_BUS)) continue;
      // A halted CPU goes on fetching and refreshing, which an open cartridge may notice.
      if (cpu.halted && this.cartridge.locked) cpu.idleUntil(this.frameStart + timing.frame);
      else cpu.step();
    }
    return false;
  }

  /** Holds keys or joystick switches for `frames`, then lets go for as long. Gives whether `stop` ended it. */
  tap(names: readonly string[], frames: number, stop?: () => boolean): boolean {
    this.controls = new Controls(names);
    const stopped = this.run(frames, stop);
    this.controls = new Controls();
    return stopped || this.run(frames, stop);
  }

  peek(address: number): number {
    if (address < RAM_START) return this.cartridge.peek(address);
    return this.memory === 16 && address >= 0x8000 ? IDLE_BUS : this.ram[ramOffset(address, this.port7ffd)];
  }

  poke(address: number, value: number): void {
    if (address >= RAM_START) this.ram[ramOffset(address, this.port7ffd)] = value;
  }

  /** The ULA holds up the CPU in the odd banks while it reads the screen: for 128 T-states of 192 lines. */
  private contend(address: number): void {
    if (!(ramOffset(address, this.port7ffd) & BANK_SIZE)) return;
    const { line, firstPixel } = this.timing;
    const sinceTop = this.cpu.time - 3 - this.frameStart - firstPixel;
    const inLine = sinceTop % line;
    if (sinceTop >= 0 && sinceTop < 192 * line && inLine < 128) this.cpu.time += Math.max(6 - (inLine & 7), 0);
  }

  private load(access: Access, address: number): number {
    if (address >= RAM_START) this.contend(address);
    else if (isPagingAddress(address) && !this.cartridge.locked) {
      const value = this.cartridge.read(address);
      this.onPaging?.(access, address);
      return value;
    }
    return this.peek(address);
  }

  fetch(address: number): number {
    const opcode = this.load('fetch', address);
    this.opcodes = ((this.opcodes << 8) | opcode) & 0xffff;
    return opcode;
  }

  refresh(address: number): void {
    if (!isPagingAddress(address) || !this.cartridge.reading.refreshPages) return;
    if (this.cartridge.touch(address)) this.onPaging?.('refresh', address);
  }

  read(address: number): number {
    if (address < RAM_START) this.onRomRead?.(address);
    return this.load('read', address);
  }

  write(address: number, value: number): void {
    if (address >= RAM_START) {
      this.contend(address);
      this.poke(address, value);
    } else if (this.cartridge.touch(address)) this.onPaging?.('write', address);
  }

  input(port: number): number {
    if (!(port & 1)) return 0xa0 | (this.ear?.() ? 0x40 : 0) | this.controls.keys(port);
    if (this.memory === 128 && (port & 0xc002) === 0xc000) return this.ay.read();
    return port & 0x20 ? IDLE_BUS : this.controls.joystick;
  }

  output(port: number, value: number): void {
    this.onOutput?.(port, value);
    if (!(port & 1)) this.border = value & 7;
    if (this.memory !== 128 || port & 2) return;
    if (port >= 0xc000) this.ay.selected = value;
    else if (port >= 0x8000) this.ay.write(value);
    else if (!(this.port7ffd & PAGING_LOCKED)) this.port7ffd = value;
  }
}
