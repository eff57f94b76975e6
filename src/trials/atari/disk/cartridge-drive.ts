// A disk on the cartridge: follows each call into the stub, and compares its answer with a drive's.
import {
  applyPatches,
  BOOT_START,
  type DiskSet,
  type Stub,
  stubAt,
  takesWrites,
} from '../../../formats/atari/stored-disk.js';
import { VDSLST, VVBLKI, WINDOW, WINDOW_END } from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { OS_START } from '../../../machines/atari/roms.js';
import { sameBytes } from '../../../model/bytes.js';
import { hex } from '../../../model/units.js';
import { AtariProbe } from '../probe.js';
import { DiskBox } from './disk-box.js';
import { DiskMedium } from './medium.js';
import {
  answer,
  DEVICE_ERROR,
  DSKINV,
  GOOD,
  JUMP_SIZE,
  READ_SECTOR,
  type Request,
  readRequest,
  SIOV,
} from './requests.js';

export type CartridgeProbe = AtariProbe<CartridgeDrive>;

/** From power-on or a key press to the first disk call. */
const START_FRAMES = 600;
/** A sector takes a frame or two, or a dozen where the program leaves little of the vertical blank. */
const CALL_FRAMES = 100;
/** So many sectors of any size fit the RAM of the smallest The!Cart. */
const LEAST_ROOM = 384;
const KBCODE = 0xd209;
const SHIFT_CONTROL = 0xc0;

function nameOf({ command, sector }: Request): string {
  return command === READ_SECTOR ? `sector ${sector}` : `the answer to command ${hex(command, 2)}`;
}

export class CartridgeDrive extends DiskMedium {
  /** An interrupt found the cartridge in place of its handler. */
  hidesHandler = false;
  /** The program took over the keyboard and then got another key, so the rest of the run says nothing. */
  missedSwap = false;
  /** The cartridge's RAM had no room for a write. */
  isFull = false;
  private awaitsSwap = false;
  private readonly stubCode: Uint8Array;

  /** The stub is in its place. `osJump` is what the OS ROM has at SIOV. */
  constructor(
    box: DiskBox,
    private readonly stub: Stub,
    private readonly osJump: Uint8Array,
    atari: Atari,
  ) {
    super(box);
    this.atari = atari;
    this.stubCode = this.stubCodeNow();
  }

  /** What the program did to the stub, if it is gone. */
  get stubLoss(): string | undefined {
    const { start } = this.stub;
    if (sameBytes(this.stubCodeNow(), this.stubCode)) return undefined;
    return this.atari.ramOffset(start) < 0
      ? 'it switches the OS ROM back on'
      : `it overwrites the stub at ${hex(start)}`;
  }

  traps(): number[] {
    const { dskinv, siov, keyHook } = this.stub;
    return [dskinv, siov, DSKINV, SIOV, ...(this.awaitsSwap ? [keyHook] : [])];
  }

  onTrap(probe: AtariProbe, address: number): void {
    const { atari, stub } = this;
    if (address >= stub.start && address < stub.end) {
      if (this.stubLoss) return;
      if (address === stub.keyHook) this.awaitsSwap = false;
      else this.followCall(probe);
    } else if (sameBytes(atari.peekBytes(SIOV, JUMP_SIZE), this.osJump) && readRequest(atari, address).isForDrive1) {
      depart(
        probe,
        `the call at ${hex(atari.cpu.instructionAddress)} reaches the OS ROM, which looks for a real drive`,
      );
    }
  }

  protected override insert(disk: number): void {
    super.insert(disk);
    this.awaitsSwap = true;
  }

  private stubCodeNow(): Uint8Array {
    return this.atari.peekBytes(this.stub.start, this.stub.codeEnd - this.stub.start);
  }

  private followCall(probe: AtariProbe): void {
    const { atari } = this;
    this.missedSwap = this.awaitsSwap && atari.peek(KBCODE) < SHIFT_CONTROL;
    this.awaitsSwap = false;
    const start = atari.cycles;
    if (this.missedSwap) probe.halt({ kind: 'beyond-model', message: 'it misses the swap key' });
    else if (this.finishCall(probe)) {
      this.clockOffset -= atari.cycles - start;
      const request = readRequest(atari);
      this.note(request);
      this.compare(probe, request);
    }
  }

  private finishCall(probe: AtariProbe): boolean {
    const { atari, stub } = this;
    const handlers = [VDSLST, VVBLKI].map((vector) => atari.peekWord(vector));
    const traps = [stub.exit, ...handlers.filter((handler) => handler >= WINDOW && handler < WINDOW_END)];
    const deadline = atari.frame + CALL_FRAMES;
    while (atari.frame < deadline && !atari.stop) {
      const reached = atari.runUntil(traps, CALL_FRAMES);
      if (reached === stub.exit) return true;
      if (reached !== undefined && atari.trig3 && atari.cpu.instructionAddress >= OS_START) {
        this.hidesHandler = true;
        depart(probe, `an interrupt comes while the cartridge covers its handler at ${hex(reached)}`);
        return false;
      }
    }
    depart(probe, `while it reads ${nameOf(readRequest(atari))}, ${atari.stop?.message ?? 'the stub never returns'}`);
    return false;
  }

  private compare(probe: AtariProbe, request: Request): void {
    const { atari } = this;
    const { status, data } = answer(this.box.current, request, atari);
    this.isFull = status === GOOD && atari.cpu.y === DEVICE_ERROR && this.box.writes > LEAST_ROOM;
    if (this.isFull) probe.halt({ kind: 'want', message: 'the RAM is full' });
    else if (atari.cpu.y !== status) {
      depart(probe, `${nameOf(request)} comes with status ${atari.cpu.y}, but with ${status} from a drive`);
    }
    const wrong = data.findIndex((byte, at) => {
      const offset = atari.ramOffset((request.buffer + at) & 0xffff);
      return offset >= 0 && atari.ram[offset] !== byte;
    });
    if (wrong >= 0) depart(probe, `${nameOf(request)} arrives damaged at ${hex(request.buffer + wrong)}`);
  }
}

function depart(probe: AtariProbe, message: string): void {
  probe.halt({ kind: 'departure', message });
}

/** `atari` is about to start the entry. Runs it through the first disk call, or says why that never comes. */
export function bootFromCartridge(atari: Atari, set: DiskSet): CartridgeProbe | string {
  const { disks, redirection, board, isVersion1 } = set;
  const stub = stubAt(redirection.stub, board, disks.length, isVersion1);
  const osJump = atari.peekBytes(SIOV, JUMP_SIZE);
  if (!atari.runUntil(BOOT_START, START_FRAMES) || !atari.runUntil(stub.dskinv, START_FRAMES)) {
    return atari.stop ? `before it boots, ${atari.stop.message}` : 'it never starts to boot';
  }
  const box = new DiskBox(applyPatches(disks, redirection.patches), takesWrites(set));
  const probe = new AtariProbe(atari, { attachment: new CartridgeDrive(box, stub, osJump, atari) });
  probe.attachment.onTrap(probe, stub.dskinv);
  return probe;
}
