// A sitting with a disk: wait until it stops loading, try the usual keys, put in the next disk, and so on.
// Its clock runs only outside disk calls, so a slow cartridge and an instant drive get their keys at the same points.

import type { Atari, Key, Stop } from '../../../machines/atari/atari.js';
import { READ_SECTOR, type Request } from './requests.js';

export interface SectorRead {
  disk: number;
  sector: number;
}

export interface Run {
  /** Each sector that was asked for, the first time. */
  reads: SectorRead[];
  keysPressed: number;
  stop?: Stop;
}

/** What a session needs of the side that answers the disk calls. */
export interface Server {
  traps(): number[];
  onTrap(address: number): void;
  onSwap(): void;
}

export interface Timing {
  /** How long a disk must be quiet before the first key. */
  patience: number;
  /** How long the program runs on at the end. */
  frames: number;
}

export const usualTiming: Timing = { patience: 100, frames: 100 };
/** SHIFT and CONTROL with one of these puts that disk in. */
export const SWAP_KEYS: readonly Key[] = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '0'];

const KEYS: readonly Key[] = ['START', 'FIRE', 'SPACE', 'RETURN'];
const TAP_FRAMES = 5;
const FRAMES_BETWEEN_KEYS = 20;
/** The keys are tried again as long as they make the disk load something new. */
const MAX_ROUNDS = 3;
/** These two bound a program that keeps reading. */
const MAX_READS = 3000;
const MAX_FRAMES = 6000;
/** What a call that brings nothing new costs on the clock, so that a program that polls the drive runs out of time. */
const REPEAT_FRAMES = 0.25;
/** Hooks cannot pause the machine, so it runs in slices. */
const SLICE_FRAMES = 5;
const [PBCTL, COMMAND_LINE, COMMAND_ASSERTED] = [0xd303, 0x38, 0x30];
const FRAME_CYCLES = 312 * 114;

export class Session implements Run {
  readonly reads: SectorRead[] = [];
  keysPressed = 0;
  /** The index of the disk in the drive. */
  disk = 0;
  private readonly seen = new Set<number>();
  private quietFrames = 0;
  private totalFrames = 0;
  private ended = false;

  constructor(private readonly atari: Atari) {}

  end(): void {
    this.ended = true;
  }

  note({ isForDrive1, command, sector }: Pick<Request, 'isForDrive1' | 'command' | 'sector'>): void {
    const id = (this.disk << 16) | sector;
    if (isForDrive1 && command === READ_SECTOR && !this.seen.has(id)) {
      this.seen.add(id);
      this.reads.push({ disk: this.disk, sector });
      this.quietFrames = 0;
    } else this.spend(REPEAT_FRAMES);
  }

  /** A program that is calling a device itself is not idle. False for a write that only clears POKEY. */
  noteSerialByte(): boolean {
    const isCommand = (this.atari.peek(PBCTL) & COMMAND_LINE) === COMMAND_ASSERTED;
    if (isCommand) this.quietFrames = 0;
    return isCommand;
  }

  play(server: Server, diskCount: number, { patience, frames }: Timing): Run {
    this.wait(server, patience);
    for (let disk = 0; disk < diskCount && !this.isOver; disk++) {
      if (disk > 0) {
        this.disk = disk;
        server.onSwap();
        this.tap(server, 'SHIFT', 'CTRL', SWAP_KEYS[disk]);
      }
      for (let round = 0; round < MAX_ROUNDS && this.tryKeys(server); round++) this.wait(server, patience);
    }
    this.wait(server, frames);
    return { reads: this.reads, keysPressed: this.keysPressed, stop: this.atari.stop };
  }

  private get isOver(): boolean {
    return this.ended || this.atari.stop !== undefined || this.reads.length >= MAX_READS;
  }

  /** True once a key has made the disk load something. */
  private tryKeys(server: Server): boolean {
    const before = this.reads.length;
    return KEYS.some((key) => {
      this.tap(server, key);
      return this.reads.length > before;
    });
  }

  private tap(server: Server, ...keys: Key[]): void {
    if (this.isOver) return;
    const before = this.reads.length;
    this.keysPressed++;
    this.atari.hold(...keys);
    this.wait(server, TAP_FRAMES, () => this.reads.length > before);
    this.atari.release();
    this.wait(server, FRAMES_BETWEEN_KEYS);
  }

  /** Runs until the disk has brought nothing new for some frames. */
  private wait(server: Server, frames: number, isDone?: () => boolean): void {
    const { atari } = this;
    this.quietFrames = 0;
    while (this.quietFrames < frames && !this.isOver && !isDone?.()) {
      const start = atari.cycles;
      const reached = atari.runUntil(server.traps(), Math.min(frames - this.quietFrames, SLICE_FRAMES));
      this.spend((atari.cycles - start) / FRAME_CYCLES);
      if (reached !== undefined) server.onTrap(reached);
      if (this.totalFrames > MAX_FRAMES + frames) this.end();
    }
  }

  private spend(frames: number): void {
    this.quietFrames += frames;
    this.totalFrames += frames;
  }
}

/** How many reads two runs share from the start. */
export function sharedReads(a: Run, b: Run): number {
  const differs = a.reads.findIndex(
    ({ disk, sector }, at) => disk !== b.reads[at]?.disk || sector !== b.reads[at].sector,
  );
  return differs < 0 ? a.reads.length : differs;
}
