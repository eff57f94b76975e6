// Feeds a tape's blocks to whatever asks for them: at once to the ROM's loader, and as pulses to a copy of it.
import type { TapeBlock } from '../../formats/zx/tap.js';
import { LOADER_RETURNS, LOADER_WAITS } from './basic-rom.js';
import type { Spectrum } from './spectrum.js';

const RET = 0xc9;
const CARRY = 1;
/** A = 0 compared with 1, which is how the loader says that the parity is right. */
const AF_LOADED = 0x0093;

// Pulse lengths, in T-states.
const PILOT = 2168;
const PILOT_PULSES = 3223;
const SYNC = [667, 735];
const BIT = [855, 1710];
/** Time for a loader to see the last edge. */
const RUN_OUT = 1000;

function* pulsesOf(bytes: Uint8Array): Generator<number> {
  for (let count = 0; count < PILOT_PULSES; count++) yield PILOT;
  yield* SYNC;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) yield* [BIT[(byte >> bit) & 1], BIT[(byte >> bit) & 1]];
  }
  yield RUN_OUT;
}

export class TapeDeck {
  /** How many blocks have gone by. */
  position = 0;
  /** Whether a loader has asked for a block after the last. */
  wantsMore = false;
  private pulses?: Generator<number>;
  private nextEdge = 0;
  private level = false;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly blocks: readonly TapeBlock[],
  ) {
    spectrum.ear = () => {
      if (!this.pulses && this.isTimingEdges()) this.play();
      return this.level;
    };
  }

  get playing(): boolean {
    return this.pulses !== undefined;
  }

  /** Call before each instruction. */
  serve(): void {
    const { cpu } = this.spectrum;
    if (!this.pulses) {
      if (cpu.pc === LOADER_WAITS && this.spectrum.peek(LOADER_RETURNS) === RET) this.loadAtOnce();
    } else if (cpu.time >= this.nextEdge) {
      const pulse = this.pulses.next();
      if (pulse.done) {
        this.pulses = undefined;
        this.position++;
      } else {
        this.level = !this.level;
        this.nextEdge += pulse.value;
      }
    }
  }

  /** Loaders that descend from the ROM's follow their IN with XOR C and a mask for the tape's bit. */
  private isTimingEdges(): boolean {
    const byteAt = (distance: number): number => this.spectrum.peek((this.spectrum.cpu.pc + distance) & 0xffff);
    for (let at = 0; at < 6; at++) {
      if (byteAt(at) === 0xa9 && byteAt(at + 1) === 0xe6 && [0x20, 0x40].includes(byteAt(at + 2))) return true;
    }
    return false;
  }

  private nextBlock(): TapeBlock | undefined {
    this.wantsMore = this.position === this.blocks.length;
    return this.blocks[this.position];
  }

  private play(): void {
    const block = this.nextBlock();
    this.pulses = block && pulsesOf(block.bytes);
    this.nextEdge = this.spectrum.cpu.time;
  }

  /** By now the loader has put the flag it wants in A', and "load, do not verify" in the carry of F'. */
  private loadAtOnce(): void {
    const { spectrum } = this;
    const bytes = this.nextBlock()?.bytes;
    if (!bytes) return;
    this.position++;
    const registers = spectrum.cpu.getRegisters();
    const { af2, ix, de } = registers;
    const wanted = bytes[0] === af2 >> 8;
    const data = bytes.subarray(1, wanted ? 1 + de : 1);
    if (af2 & CARRY) for (const [at, byte] of data.entries()) spectrum.poke((ix + at) & 0xffff, byte);
    const parity = bytes.subarray(0, de + 2).reduce((sum, byte) => sum ^ byte);
    spectrum.cpu.setRegisters({
      ...registers,
      af: wanted && bytes.length >= de + 2 && parity === 0 ? AF_LOADED : 0,
      hl: (parity << 8) | (bytes[de + 1] ?? 0),
      ix: (ix + data.length) & 0xffff,
      de: de - data.length,
      pc: LOADER_RETURNS,
    });
  }
}
