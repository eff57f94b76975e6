// A tape at a Spectrum's socket. The Spectrum has no say over the motor, so it runs while a loader listens, as a person
// would work it. Blocks for the ROM's own loader are put into RAM at once.
import type { Tape } from '../../formats/tape/blocks.js';
import { RAM_START } from '../../formats/zx/snapshot.js';
import { EdgeLoop } from '../../machines/tape/edge-loop.js';
import { TapePlayer } from '../../machines/tape/tape-player.js';
import { LOADER_RETURNS } from '../../machines/zx/basic-rom.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import type { MediumState } from '../probe.js';
import { dataOn } from '../tape-cut.js';

// In T-states since a loader last listened.
/** So long, the tape runs on. After that it waits, unless it is in the midst of data. */
const RUNS_ON = 350_000;
/** So long, other reads of the port may be the loader's too. */
const NEARBY = 5000;
/** So long, a loader may wait and store its byte. */
const AT_WORK = 2000;
/** The ROM's loader looks away for a second during each pilot tone. */
const BUSY = 4_000_000;

const RET = 0xc9;
const [CARRY, ZERO] = [0x01, 0x40];
/** What the ROM's loader leaves. A = 0 compared with 1 is how it says that the parity is right. */
const LOADED = { af: 0x0093, bc: 0xb001, af2: 0x0145 };

/** A player that stands at a place in `tape.order`. */
export function playerAt(tape: Tape, position: number = 0): TapePlayer {
  const player = new TapePlayer(tape, { stops: 'none' });
  player.windTo(position, 0);
  return player;
}

export class TapeDeck implements MediumState {
  /** The machine's time when a loader last listened, or was handed a block. */
  lastActive = -BUSY;
  /** Whether that was a block for the ROM's loader. */
  wasInstant = false;
  /** Called for each byte of such a block, with its place in the machine's `ram`. */
  onLoad?: (index: number) => void = undefined;
  private lastRead = 0;
  private level = false;
  private effects = 0;
  private readonly edgeLoop: EdgeLoop;
  private readonly lastData: number;

  /** The player's motor is off. */
  constructor(
    private readonly spectrum: Spectrum,
    readonly player: TapePlayer,
  ) {
    this.edgeLoop = new EdgeLoop(spectrum.cpu);
    this.lastData = dataOn(player.tape).at(-1)?.position ?? -1;
  }

  cloneFor(spectrum: Spectrum): TapeDeck {
    const { lastActive, wasInstant, lastRead, level } = this;
    return Object.assign(new TapeDeck(spectrum, this.player.clone()), { lastActive, wasInstant, lastRead, level });
  }

  /** The first place in `tape.order` that no loader has begun to read. */
  get position(): number {
    return this.player.unplayedFrom + Number(this.player.inData);
  }

  get loads(): number {
    return this.player.blocksRead.length;
  }

  get isBusy(): boolean {
    return this.spectrum.cpu.time - this.lastActive < BUSY && !this.player.ended;
  }

  /** Whether a loader is between two reads of the port, with interrupts off. */
  get isAtWork(): boolean {
    const { cpu } = this.spectrum;
    return cpu.time - this.lastActive < AT_WORK && !cpu.iff1 && !this.wasInstant;
  }

  get hasUnread(): boolean {
    return this.position <= this.lastData;
  }

  /** A copy of the player, stopped after the block that was last read, for another machine to go on with. */
  stoppedPlayer(): TapePlayer {
    const player = this.player.clone();
    player.setMotor(false, this.lastRead);
    if (player.inData) player.windTo(player.position, 0, true);
    return player;
  }

  /** The level for a read of the port, which may be a loader's. */
  read(isListening: boolean): boolean {
    const { spectrum, player } = this;
    const { time, iff1 } = spectrum.cpu;
    if (!isListening && (time - this.lastActive > NEARBY || !player.motor)) return this.level;
    if (time - this.lastActive > RUNS_ON || !player.motor) this.restart(time);
    this.level = player.levelAt(time);
    this.lastRead = time;
    if (!isListening) return this.level;
    this.lastActive = time;
    this.wasInstant = false;
    if (spectrum.effects !== this.effects) this.edgeLoop.cancel();
    this.effects = spectrum.effects;
    const until = Math.min(player.nextEdge, time + (iff1 ? spectrum.timing.frame - spectrum.inFrame : NEARBY));
    this.edgeLoop.seeRead(this.level, until);
    this.lastActive = spectrum.cpu.time;
    return this.level;
  }

  /**
   * Call where the ROM's loader starts to wait. By then it has put the flag that it wants in A', "load, do not verify"
   * in the carry of F', and "there is no flag" in its zero bit. A block that the ROM cannot read is left to the pulses.
   */
  serveRomLoader(): void {
    const { spectrum, player } = this;
    if (spectrum.peek(LOADER_RETURNS) !== RET) return;
    this.wait(spectrum.cpu.time);
    const bytes = player.takeStandardBlock(spectrum.cpu.time);
    if (!bytes) return;
    const registers = spectrum.cpu.getRegisters();
    const { af2, ix, de } = registers;
    const start = af2 & ZERO ? 0 : 1;
    const isWanted = start === 0 || bytes[0] === af2 >> 8;
    const data = bytes.subarray(start, isWanted ? start + de : start);
    if (af2 & CARRY) for (const [at, byte] of data.entries()) this.store((ix + at) & 0xffff, byte);
    const parity = bytes.subarray(0, start + de + 1).reduce((sum, byte) => sum ^ byte);
    const isWhole = isWanted && bytes.length > start + de;
    spectrum.cpu.setRegisters({
      ...registers,
      ...LOADED,
      af: isWhole ? (parity === 0 ? LOADED.af : parity << 8) : isWanted ? ZERO : 0,
      hl: (parity << 8) | (bytes[start + data.length] ?? 0),
      ix: (ix + data.length) & 0xffff,
      de: de - data.length,
      pc: LOADER_RETURNS,
    });
    this.lastActive = spectrum.cpu.time;
    this.wasInstant = true;
  }

  private store(address: number, byte: number): void {
    this.spectrum.poke(address, byte);
    if (address >= RAM_START) this.onLoad?.(this.spectrum.ramIndex(address));
  }

  /** Stops the motor as of the last read; or, in the midst of data, as of the end of the block if that came first. */
  private wait(time: number): void {
    const { player } = this;
    while (player.inData && player.nextEdge <= time) {
      this.lastRead = player.nextEdge;
      player.advanceTo(this.lastRead);
    }
    player.setMotor(false, this.lastRead);
  }

  private restart(time: number): void {
    this.wait(time);
    this.player.setMotor(true, time);
  }
}
