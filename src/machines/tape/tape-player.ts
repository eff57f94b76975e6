// A cassette recorder for any computer. It is told the machine's time, which never runs backwards, and gives the level
// of the signal. It does no work between calls, so a machine asks only when a program reads the port.
import { carriesData, hasRomTiming, TAPE_CLOCK, type Tape, type TapeBlock } from '../../formats/tape/blocks.js';
import { FLIP, HIGH, type PulseSink, pauseAfter, STAY, soundBody, soundPause } from '../../formats/tape/signal.js';

export interface TapePlayerOptions {
  /** The machine's cycles in a second. By default the tape's own 3.5 MHz. */
  clock?: number;
  /** Which stop-the-tape blocks switch the motor off: `48K` obeys both kinds, and `none` suits a computer that works the motor. */
  stops?: '48K' | '128K' | 'none';
}

/** Each pulse as four times its length, plus what the level does at its start. */
function packPulses(sound: (sink: PulseSink) => void): Uint32Array {
  let total = 0;
  sound((_start, _length, count) => {
    total += count;
  });
  const pulses = new Uint32Array(total);
  let at = 0;
  sound((start, length, count) => {
    for (const end = at + count; at < end; at++) pulses[at] = length * 4 + start;
  });
  return pulses;
}

/** A loader sees the start of a block that follows its own with no pause. */
const FIRST_PULSES = 4;
const SILENCE = new Uint32Array(0);

export class TapePlayer {
  /** The place in `tape.order` of the block under the head. All before it have been played. */
  position = 0;
  /** Whether that block's sound is over, and its pause is playing. */
  inPause = false;
  motor = false;
  /** The places in `tape.order` of the data blocks that a program has read: it took them, or heard most of their pulses. */
  blocksRead: readonly number[] = [];

  private readonly cyclesPerUnit: number;
  /** Of the block's sound or of its pause. Made when the tape first moves there, and shared with clones. */
  private pulses?: Uint32Array;
  private nextPulse = 0;
  /** The first pulse flips this, and a tape begins low. */
  private level = true;
  /** While the motor runs, the time at which this pulse ends. Otherwise, how much of it is left. */
  private pulseEnd = 0;
  private pulsesHeard = 0;
  private lastHeard = 0;

  constructor(
    readonly tape: Tape,
    private readonly options: TapePlayerOptions = {},
  ) {
    this.cyclesPerUnit = (options.clock ?? TAPE_CLOCK) / TAPE_CLOCK;
  }

  clone(): TapePlayer {
    return Object.assign(new TapePlayer(this.tape, this.options), this);
  }

  get ended(): boolean {
    return this.position >= this.tape.order.length;
  }

  /** The block at a place in `tape.order`: by default, the one under the head. */
  blockAt(position: number = this.position): TapeBlock | undefined {
    return this.tape.blocks[this.tape.order[position]];
  }

  /** The first place in `tape.order` whose sound is still to come, in whole or in part. */
  get unplayedFrom(): number {
    return this.position + Number(this.inPause);
  }

  /** Whether the head is past a block's pilot tone and first pulses, and before its pause. */
  get inData(): boolean {
    const block = this.blockAt();
    if (this.inPause || !block || !carriesData(block)) return false;
    return this.nextPulse > (block.kind === 'data' ? block.pilotPulses : 0) + FIRST_PULSES;
  }

  /** When the level may next change, as of the last call that gave the time. Never, while the tape stands. */
  get nextEdge(): number {
    return this.motor && !this.ended ? this.pulseEnd : Number.POSITIVE_INFINITY;
  }

  setMotor(on: boolean, time: number): void {
    this.advanceTo(time);
    if (on === this.motor) return;
    this.motor = on;
    this.pulseEnd += on ? time : -time;
  }

  /** The level as a program reads it. */
  levelAt(time: number): boolean {
    if (!this.motor) return this.level && this.pulseEnd > 0;
    if (time >= this.pulseEnd) this.advanceTo(time);
    if (this.lastHeard !== this.nextPulse) this.pulsesHeard++;
    this.lastHeard = this.nextPulse;
    return this.level;
  }

  /** Lets the tape run with nobody listening. */
  advanceTo(time: number): void {
    while (this.motor && time >= this.pulseEnd && !this.ended) {
      this.pulses ??= this.makePulses();
      if (this.nextPulse === this.pulses.length) {
        this.endPart();
        continue;
      }
      const pulse = this.pulses[this.nextPulse++];
      const start = pulse & 3;
      if (start !== STAY) this.level = start === FLIP ? !this.level : start === HIGH;
      this.pulseEnd += (pulse >>> 2) * this.cyclesPerUnit;
    }
  }

  /**
   * For a trap in the Spectrum's ROM: the bytes of the next block, if the ROM can read it and only silence, a stop or its
   * own pilot tone lies before them. The tape is then at the start of that block's pause. Otherwise nothing moves.
   */
  takeStandardBlock(time: number): Uint8Array | undefined {
    this.advanceTo(time);
    for (let position = this.unplayedFrom; position < this.tape.order.length; position++) {
      const block = this.blockAt(position) as TapeBlock;
      const isSilent =
        ['pause', 'stop', 'level'].includes(block.kind) || (block.kind === 'data' && !carriesData(block));
      if (isSilent) continue;
      if (!hasRomTiming(block) || (position === this.position && this.nextPulse > block.pilotPulses)) return undefined;
      this.blocksRead = [...this.blocksRead, position];
      this.windTo(position, time, true);
      return block.bytes;
    }
    return undefined;
  }

  /** Winds to the start of a place in `tape.order`, or of its pause. */
  windTo(position: number, time: number, toPause: boolean = false): void {
    this.enter(position, toPause);
    this.level = !toPause;
    this.pulseEnd = this.motor ? time : 0;
  }

  private enter(position: number, inPause: boolean): void {
    this.position = position;
    this.inPause = inPause;
    this.pulses = undefined;
    this.nextPulse = this.pulsesHeard = this.lastHeard = 0;
  }

  private obeys(block: TapeBlock): boolean {
    const { stops = '48K' } = this.options;
    return block.kind === 'stop' && (stops === '48K' || (stops === '128K' && !block.only48K));
  }

  private makePulses(): Uint32Array {
    const block = this.blockAt() as TapeBlock;
    if (!this.inPause) return packPulses((sink) => soundBody(block, sink));
    // Before the tape stands still, a loader must see the edge that ends the last pulse.
    const isLast = this.obeys(block) || this.position === this.tape.order.length - 1;
    const pause = Math.max(pauseAfter(block), isLast ? 2 : 0);
    return pause === 0 ? SILENCE : packPulses((sink) => soundPause(pause, sink));
  }

  private endPart(): void {
    const block = this.blockAt() as TapeBlock;
    if (!this.inPause) {
      const pilotPulses = block.kind === 'data' ? block.pilotPulses : 0;
      const wasHeard = this.pulsesHeard > (this.nextPulse - pilotPulses) / 2 + pilotPulses / 4;
      if (wasHeard && carriesData(block)) this.blocksRead = [...this.blocksRead, this.position];
      this.enter(this.position, true);
      return;
    }
    this.enter(this.position + 1, false);
    if (this.ended) this.level = false;
    if (this.obeys(block)) {
      this.motor = false;
      this.pulseEnd = 0;
    }
  }
}
