// What a real drive and the cartridge have in common as a program's medium.
// The player's clock stands still during disk calls, so that an instant drive and the slower cartridge get their keys
// at the same points of a program.
import type { Atari, Key } from '../../../machines/atari/atari.js';
import { swapKeys } from '../../../machines/atari/keys.js';
import type { MediumState } from '../../probe.js';
import type { AtariProbe, Attachment } from '../probe.js';
import type { DiskBox } from './disk-box.js';
import type { Command } from './requests.js';

/** What a call that brings nothing new costs on the clock, so that a program that polls the drive runs out of time. */
const REPEAT_FRAMES = 0.25;
/** A program that sends its own commands waits up to so long for an answer, and is not at rest meanwhile. */
const SERIAL_FRAMES = 50;

export abstract class DiskMedium implements Attachment, MediumState {
  clockOffset = 0;
  protected atari!: Atari;
  private lastSerialFrame = Number.NEGATIVE_INFINITY;

  constructor(public box: DiskBox) {}

  get medium(): MediumState {
    return this;
  }

  get loads(): number {
    return this.box.reads.size;
  }

  get isBusy(): boolean {
    return this.atari.frame < this.lastSerialFrame + SERIAL_FRAMES;
  }

  get hasUnread(): boolean {
    return this.box.hasUnread;
  }

  attach({ atari }: AtariProbe): void {
    this.atari = atari;
    atari.hooks = { serial: (pc) => this.onSerialByte(pc) };
  }

  clone(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, { box: this.box.clone() });
  }

  onKey(key: Key): void {
    const disk = (swapKeys as readonly Key[]).indexOf(key);
    if (disk in this.box.disks) this.insert(disk);
  }

  protected insert(disk: number): void {
    this.box.inDrive = disk;
  }

  /** The program's own code, at `_pc`, has sent a byte of a command. */
  protected onSerialByte(_pc: number): void {
    this.lastSerialFrame = this.atari.frame;
  }

  /** A person lets go of the key when loading begins, long before the next screen could see it. */
  protected note(request: Command): void {
    this.lastSerialFrame = Number.NEGATIVE_INFINITY;
    if (this.box.note(request)) this.atari.release();
    else this.clockOffset += REPEAT_FRAMES * this.atari.frameCycles;
  }
}
