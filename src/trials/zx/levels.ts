// Plays a multi-load with the rest of its tape, and watches what it asks of BASIC's loader and of copies of that.
import type { Tape } from '../../formats/tape/blocks.js';
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { Incident } from '../../machines/computer.js';
import { LOADER_WAITS } from '../../machines/zx/basic-rom.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import { type Watch, ZxProbe } from './probe.js';
import { RomWatch } from './rom-use.js';
import { playerAt } from './tape-deck.js';

export interface LoaderCall {
  /** The place in `ram` of the copy that was called; undefined for BASIC's own loader. */
  copy?: number;
  /** Undefined where the block is to have none. */
  flag?: number;
  address: number;
  length: number;
  /** False for a call that only verifies. */
  stores: boolean;
  sp: number;
}

/** A call that ended with the carry set. */
export interface Delivery extends LoaderCall {
  /** The block whose bytes arrived, or -1 if it is none of the tape's; and the one before. */
  block: number;
  after: number;
}

/** What is watched for. */
export interface Loaders {
  /** With their flags and parity bytes. */
  blocks: readonly Uint8Array[];
  /** Places in `ram`. */
  copies: readonly number[];
}

/** What is said where a program listens to the tape socket itself. */
export const OWN_LOADER = {
  tapeReason: 'with a loader of its own, which the cartridge cannot stand in for',
  tapeHint: "only BASIC's loader and copies of it are served: look for a 128K version that loads in one go",
} as const;

const [CARRY, ZERO] = [0x01, 0x40];
/** BASIC's loader has two calls of its own on the stack while it stores a byte. */
const LOADER_STACK = 4;

/** Whether a call loads into some bytes from `from` on. */
export function loadsInto({ address, length, stores }: LoaderCall, from: number, size: number): boolean {
  return stores && from < address + length && from + size > address;
}

export class LevelWatch<S extends Spectrum = Spectrum> implements Watch {
  readonly restartCode = 'restarts-basic';
  /** The one that is under way. */
  call?: LoaderCall;
  calls: readonly LoaderCall[] = [];
  deliveries: readonly Delivery[] = [];
  protected rom: RomWatch;

  constructor(
    protected readonly spectrum: S,
    protected readonly loaders: Loaders,
  ) {
    this.rom = new RomWatch(spectrum, { standIn: false });
  }

  /** -1 before the first. */
  get lastBlock(): number {
    return this.deliveries.findLast(({ block }) => block >= 0)?.block ?? -1;
  }

  /** It keeps all but the machine in fields that are replaced and never changed. */
  cloneFor(spectrum: Spectrum): this {
    const copy = Object.create(Object.getPrototypeOf(this));
    return Object.assign(copy, this, { spectrum, rom: this.rom.cloneFor(spectrum) });
  }

  restarts(): boolean {
    return true;
  }

  beforeInstruction(pc: number): Incident | undefined {
    const { call } = this;
    const hasReturned = call && this.spectrum.cpu.sp === ((call.sp + 2) & 0xffff);
    return (hasReturned ? this.finish(call) : call ? undefined : this.lookForCall(pc)) ?? this.inRom(pc);
  }

  protected inRom(pc: number): Incident | undefined {
    return this.rom.beforeInstruction(pc);
  }

  protected begin(call: LoaderCall): Incident | undefined {
    this.call = call;
    this.calls = [...this.calls, call];
    return undefined;
  }

  protected finish(call: LoaderCall): Incident | undefined {
    this.call = undefined;
    if (this.spectrum.cpu.getRegisters().af & CARRY) {
      const after = this.lastBlock;
      const inTurn = this.loaders.blocks.map((_, step, { length }) => (after + 1 + step) % length);
      const block = inTurn.find((index) => this.hasArrived(call, index)) ?? -1;
      this.deliveries = [...this.deliveries, { ...call, block, after }];
    }
    return undefined;
  }

  /** Whether RAM holds what the call asked for of this block. */
  protected hasArrived({ flag, address, length, stores, sp }: LoaderCall, block: number): boolean {
    const bytes = this.loaders.blocks[block];
    const isRight = (byte: number, at: number): boolean => {
      const to = (address + at) & 0xffff;
      return to < RAM_START || (to < sp && to >= sp - LOADER_STACK) || this.spectrum.peek(to) === byte;
    };
    return bytes[0] === flag && bytes.length > length + 1 && (!stores || bytes.subarray(1, 1 + length).every(isRight));
  }

  private lookForCall(pc: number): Incident | undefined {
    const { spectrum } = this;
    const copy = pc < RAM_START ? undefined : spectrum.ramIndex(pc);
    if (copy === undefined ? pc !== LOADER_WAITS && pc !== LOADER_WAITS + 1 : !this.loaders.copies.includes(copy)) {
      return undefined;
    }
    const { af2, ix, de, sp } = spectrum.cpu.getRegisters();
    const flag = af2 & ZERO ? undefined : af2 >> 8;
    return this.begin({ copy, flag, address: ix, length: de, stores: (af2 & CARRY) !== 0, sp });
  }
}

/** The program at home: on the BASIC that the cartridge carries, unchanged, with a tape that plays. */
export function withLevelTape(
  snapshot: ZxSnapshot,
  basic: Uint8Array,
  model: 48 | 128,
  tape: Tape,
  loaders: Loaders,
): ZxProbe<LevelWatch> {
  const spectrum = Spectrum.resumed(snapshot, { basic }, model);
  const probe = new ZxProbe(spectrum, new LevelWatch<Spectrum>(spectrum, loaders));
  probe.insert(playerAt(tape));
  return probe;
}
