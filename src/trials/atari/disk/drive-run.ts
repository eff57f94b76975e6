// Boots a disk with no cartridge, from the emulated drive, and records what a cartridge has to reproduce.

import type { Disk } from '../../../formats/atari/disk.js';
import { COLDST, COLDSV, DOSVEC } from '../../../machines/atari/addresses.js';
import { Atari } from '../../../machines/atari/atari.js';
import type { DiskCommand } from '../../../machines/atari/drive.js';
import { WRITTEN } from '../../../machines/atari/memory.js';
import { OS_START } from '../../../machines/atari/roms.js';
import { isCrash } from '../../../machines/atari/rules.js';
import type { Outcome } from '../../../model/build.js';
import { isFilledWith, sameBytes } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import {
  answer,
  DSKINV,
  forDrive,
  JUMP_SIZE,
  READ_SECTOR,
  type Request,
  readRequest,
  returnAddress,
  returnAnswer,
  SIOV,
} from './requests.js';
import { type Run, type Server, Session, type Timing } from './session.js';

export interface DriveSetup {
  disks: readonly Disk[];
  basic: boolean;
  roms: SystemRoms;
  timing: Timing;
  tv?: 'pal' | 'ntsc';
  /** Cycles that each request takes. Any other value than 0 gives a program other random numbers. */
  delay?: number;
  /** For patched disks: addresses that do the work of the OS's entries. */
  aliases?: { siov: number; dskinv: number };
  /** Otherwise the drive is deaf to the program's own serial code, as a cartridge is. */
  answersOwnSerialCode?: boolean;
}

export interface Observers {
  /** Keeps a map of the memory that is used. */
  tracksUsage?: boolean;
  /** Called before each request is answered. */
  onRequest?(request: Request, run: DriveRun): void;
  /** Called when the program calls one of the OS's entries. */
  onCall?(entry: number, from: number, run: DriveRun): void;
  /** Called when the instruction at `from` touches $D5xx, where a cartridge has its switches. */
  onCartridgeControl?(from: number, run: DriveRun): void;
  /** Called before the instruction at its address. */
  watch?: { address: number; onReach(run: DriveRun): void };
}

/** An OS that keeps going back to sector 1 is saying BOOT ERROR. */
const MAX_BOOT_TRIES = 2;
export const NEEDS_MORE = 'it may need `basic: true`, more than 128K of RAM, or your own OS as `roms.os`';
const [JSR, RTI] = [0x20, 0x40];

/** The instruction that led to an entry. If an interrupt came in between, only a JSR has left its trace. */
function callerOf(atari: Atari, entry: number): number | undefined {
  const previous = atari.cpu.instructionAddress;
  if (atari.peek(previous) !== RTI) return previous;
  const call = returnAddress(atari) - JUMP_SIZE;
  return atari.peek(call) === JSR && atari.peekWord(call + 1) === entry ? call : undefined;
}

export class DriveRun implements Server {
  readonly atari: Atari;
  readonly session: Session;
  readonly run: Run;
  /** From the first request on, if asked for. */
  usage: Uint8Array = new Uint8Array();
  /** The program ended, or restarted the computer. */
  returnedToOs = false;
  /** Where the program first sent a command byte itself. */
  ownSerialCode: number | undefined;
  /** To SIOV and DSKINV. */
  programCalls = 0;
  /** The first sector that the program's own serial code asks for, and where that code is. */
  ownRead: { sector: number; from: number } | undefined;
  /** Where the program has sent a command byte from, since it last called the OS. */
  private sender: number | undefined;
  private bootTries = 0;
  private isProgramCalling = false;
  /** DOSVEC, before the disk could set it. */
  private osExit: number | undefined;
  private readonly osJump: Uint8Array;

  constructor(
    private readonly setup: DriveSetup,
    private readonly observers: Observers = {},
  ) {
    const { disks, roms, basic, timing, tv } = setup;
    const atari = new Atari({ disk: forDrive(disks[0]), tv, os: roms.os?.bytes, basic: roms.basic?.bytes });
    this.atari = atari;
    this.session = new Session(atari);
    this.osJump = atari.peekBytes(SIOV, JUMP_SIZE);
    atari.hooks = {
      serial: (pc) => this.onSerialByte(pc),
      disk: (command) => this.onSerialCommand(command),
      control: () => observers.onCartridgeControl?.(atari.cpu.instructionAddress, this),
    };
    if (!basic) atari.hold('OPTION');
    this.run = this.session.play(this, disks.length, timing);
  }

  get bootFailure(): Outcome | undefined {
    const { stop, keysPressed } = this.run;
    const noBoot = (why: string, hint?: string): Outcome => ({
      verdict: 'failed',
      reason: `it does not boot from a drive either: ${why}`,
      hint: hint ?? "a disk without boot code can only be a later one in an entry's `disks`",
    });
    if (isFilledWith(this.setup.disks[0].sectors[0], 0)) {
      return noBoot('its boot sector is empty');
    }
    if (this.bootTries > MAX_BOOT_TRIES) return noBoot('the OS says BOOT ERROR');
    if (keysPressed > 0) return undefined;
    if (this.returnedToOs && this.programCalls === 0) return noBoot('its boot code starts no program', NEEDS_MORE);
    if (!stop || !isCrash(stop)) return undefined;
    return noBoot(stop.message, NEEDS_MORE);
  }

  traps(): number[] {
    const [{ aliases }, { watch }] = [this.setup, this.observers];
    const exits = this.osExit === undefined ? [] : [COLDSV, this.osExit];
    return [SIOV, DSKINV, ...exits, ...Object.values(aliases ?? {}), ...(watch ? [watch.address] : [])];
  }

  onSwap(): void {
    this.atari.disk = forDrive(this.setup.disks[this.session.disk]);
  }

  onTrap(address: number): void {
    const { atari, setup, observers } = this;
    if (address === observers.watch?.address) observers.watch.onReach(this);
    else if (address === setup.aliases?.siov) atari.cpu.pc = SIOV;
    else if (address === setup.aliases?.dskinv) atari.cpu.pc = DSKINV;
    // A program may keep code of its own in the RAM under the OS.
    else if (!sameBytes(atari.peekBytes(SIOV, JUMP_SIZE), this.osJump)) return;
    else if (address === SIOV || address === DSKINV) this.onEntry(address);
    else {
      this.returnedToOs = true;
      this.session.end();
    }
  }

  private onEntry(entry: number): void {
    const { atari, setup, observers, session } = this;
    const caller = callerOf(atari, entry);
    this.begin();
    this.sender = undefined;
    this.onSwap();
    if (caller !== undefined && (caller < OS_START || atari.ramOffset(caller) >= 0)) {
      this.programCalls++;
      this.isProgramCalling = true;
      observers.onCall?.(entry, caller, this);
    }
    if (entry === DSKINV) return;
    const request = readRequest(atari);
    observers.onRequest?.(request, this);
    this.note(request);
    const reply = answer(setup.disks[session.disk], request);
    this.markWritten(request.buffer, reply.data.length);
    returnAnswer(atari, request, reply);
    this.isProgramCalling = false;
    atari.cpu.stall(setup.delay ?? 0);
  }

  /** The cold start is over. */
  private begin(): void {
    if (this.osExit !== undefined) return;
    this.osExit = this.atari.peekWord(DOSVEC);
    this.atari.release();
    this.atari.stopInEmptyMemory();
    if (this.observers.tracksUsage) this.usage = this.atari.trackUsage();
  }

  private note(request: Pick<Request, 'isForDrive1' | 'command' | 'sector'>): void {
    this.session.note(request);
    const isBooting = !this.isProgramCalling && this.atari.peek(COLDST) !== 0;
    if (isBooting && request.command === READ_SECTOR && request.sector === 1) this.bootTries++;
    if (this.bootTries > MAX_BOOT_TRIES) this.session.end();
  }

  private markWritten(buffer: number, length: number): void {
    for (let at = 0; at < length && this.usage.length > 0; at++) {
      const offset = this.atari.ramOffset((buffer + at) & 0xffff);
      if (offset >= 0) this.usage[offset] |= WRITTEN;
    }
  }

  private onSerialByte(pc: number): void {
    if (!this.session.noteSerialByte()) return;
    this.sender = pc;
    this.ownSerialCode ??= pc;
    if (!this.setup.answersOwnSerialCode) this.atari.disk = undefined;
  }

  /** A command that came by neither entry: from inside the OS, or from the program's own serial code. */
  private onSerialCommand({ command, sector, accepted }: DiskCommand): void {
    this.begin();
    if (this.sender === undefined) this.note({ isForDrive1: true, command, sector });
    else if (command === READ_SECTOR && accepted) {
      this.ownRead = { sector, from: this.sender };
      this.session.end();
    }
  }
}
