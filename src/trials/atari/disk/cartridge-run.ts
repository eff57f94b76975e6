// Boots a disk from the cartridge, and compares each answer of the stub with the drive's.
import type { Disk } from '../../../formats/atari/disk.js';
import { applyPatches, BOOT_START, type DiskSet, type Stub, stubAt } from '../../../formats/atari/stored-disk.js';
import { COLDSV, VDSLST, VVBLKI, WINDOW, WINDOW_END } from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { OS_START } from '../../../machines/atari/roms.js';
import { sameBytes } from '../../../model/bytes.js';
import { hex } from '../../../model/units.js';
import { answer, DSKINV, JUMP_SIZE, READ_SECTOR, type Request, readRequest, SIOV } from './requests.js';
import { type Run, type Server, Session, type Timing } from './session.js';

/** From power-on or a key press to the first disk call. */
const START_FRAMES = 600;
/** A sector takes a frame or two, or a dozen where the program leaves little of the vertical blank. */
const CALL_FRAMES = 100;
const KBCODE = 0xd209;
const SHIFT_CONTROL = 0xc0;

function nameOf({ command, sector }: Request): string {
  return command === READ_SECTOR ? `sector ${sector}` : `the answer to command ${hex(command, 2)}`;
}

export class CartridgeRun implements Server {
  readonly run: Run;
  /** What went wrong, in the user's terms. */
  fault: string | undefined;
  /** An interrupt found the cartridge in place of its handler. */
  hidesHandler = false;
  /** The program took over the keyboard and then got another key, so the rest of the run says nothing. */
  missedSwap = false;
  private readonly session: Session;
  private readonly stub: Stub;
  private readonly disks: Disk[];
  private stubCode: Uint8Array = new Uint8Array();
  private readonly osJump: Uint8Array;
  private awaitsSwap = false;

  /** `atari` is about to start the entry. */
  constructor(
    private readonly atari: Atari,
    { disks, redirection, board }: DiskSet,
    timing: Timing,
  ) {
    this.session = new Session(atari);
    this.disks = applyPatches(disks, redirection.patches);
    this.stub = stubAt(redirection.stub, board, disks.length);
    this.osJump = atari.peekBytes(SIOV, JUMP_SIZE);
    atari.hooks = { serial: () => this.session.noteSerialByte() };
    if (atari.runUntil(BOOT_START, START_FRAMES) && atari.runUntil(this.stub.dskinv, START_FRAMES)) {
      this.stubCode = this.stubCodeNow();
      atari.stopInEmptyMemory();
      this.followCall();
    } else this.fail(atari.stop ? `before it boots, ${atari.stop.message}` : 'it never starts to boot');
    this.run = this.session.play(this, disks.length, timing);
  }

  /** What the program did to the stub, if it is gone. */
  get stubLoss(): string | undefined {
    const { start } = this.stub;
    if (sameBytes(this.stubCodeNow(), this.stubCode) || this.stubCode.length === 0) return undefined;
    return this.atari.ramOffset(start) < 0
      ? 'it switches the OS ROM back on'
      : `it overwrites the stub at ${hex(start)}`;
  }

  traps(): number[] {
    const { dskinv, siov, keyHook } = this.stub;
    return [dskinv, siov, DSKINV, SIOV, COLDSV, ...(this.awaitsSwap ? [keyHook] : [])];
  }

  onSwap(): void {
    this.awaitsSwap = true;
  }

  onTrap(address: number): void {
    const { atari, stub } = this;
    if (address >= stub.start && address < stub.end) {
      if (this.stubLoss) return;
      if (address === stub.keyHook) this.awaitsSwap = false;
      else this.followCall();
    } else if (address === COLDSV) {
      if (atari.ramOffset(COLDSV) < 0 || atari.peekWord(SIOV + 1) === stub.siov) this.session.end();
    } else if (sameBytes(atari.peekBytes(SIOV, JUMP_SIZE), this.osJump) && readRequest(atari, address).isForDrive1) {
      this.fail(`the call at ${hex(atari.cpu.instructionAddress)} reaches the OS ROM, which looks for a real drive`);
    }
  }

  private stubCodeNow(): Uint8Array {
    return this.atari.peekBytes(this.stub.start, this.stub.codeEnd - this.stub.start);
  }

  private fail(fault: string): void {
    this.fault ??= fault;
    this.session.end();
  }

  private followCall(): void {
    const { atari, session } = this;
    this.missedSwap = this.awaitsSwap && atari.peek(KBCODE) < SHIFT_CONTROL;
    this.awaitsSwap = false;
    if (this.missedSwap) session.end();
    else if (this.finishCall()) {
      const request = readRequest(atari);
      session.note(request);
      this.compare(request);
    }
  }

  private finishCall(): boolean {
    const { atari, stub } = this;
    const handlers = [VDSLST, VVBLKI].map((vector) => atari.peekWord(vector));
    const traps = [stub.exit, ...handlers.filter((handler) => handler >= WINDOW && handler < WINDOW_END)];
    const deadline = atari.frame + CALL_FRAMES;
    while (atari.frame < deadline && !atari.stop) {
      const reached = atari.runUntil(traps, CALL_FRAMES);
      if (reached === stub.exit) return true;
      if (reached !== undefined && atari.trig3 && atari.cpu.instructionAddress >= OS_START) {
        this.hidesHandler = true;
        this.fail(`an interrupt comes while the cartridge covers its handler at ${hex(reached)}`);
        return false;
      }
    }
    const when = `while it reads ${nameOf(readRequest(atari))}`;
    this.fail(atari.stop ? `${when}, ${atari.stop.message}` : `${when}, the stub never returns`);
    return false;
  }

  private compare(request: Request): void {
    const { atari } = this;
    const { status, data } = answer(this.disks[this.session.disk], request);
    if (atari.cpu.y !== status) {
      this.fail(`${nameOf(request)} comes with status ${atari.cpu.y}, but with ${status} from a drive`);
    }
    const wrong = data.findIndex((byte, at) => {
      const offset = atari.ramOffset((request.buffer + at) & 0xffff);
      return offset >= 0 && atari.ram[offset] !== byte;
    });
    if (wrong >= 0) this.fail(`${nameOf(request)} arrives damaged at ${hex(request.buffer + wrong)}`);
  }
}
