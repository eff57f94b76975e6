// Runs a disk from the emulated drive, and then tries one way after another to serve it from the cartridge.
import type { Board } from '../../../formats/atari/directory.js';
import {
  applyPatches,
  DISK_ALIGNMENT,
  type DiskSet,
  diskStarter,
  type Redirection,
  type StoredDisk,
  type Stub,
  sizeOfFiles,
  stubAt,
  writeStoredDisks,
} from '../../../formats/atari/stored-disk.js';
import { STACK_PAGE, WINDOW } from '../../../machines/atari/addresses.js';
import { EXECUTED } from '../../../machines/atari/memory.js';
import { OS_START } from '../../../machines/atari/roms.js';
import { isFilledWith } from '../../../model/bytes.js';
import type { EntryOptions, SystemRoms } from '../../../model/cart.js';
import { hex } from '../../../model/units.js';
import { CartridgeRun } from '../../../trials/atari/disk/cartridge-run.js';
import { DriveRun, type DriveSetup } from '../../../trials/atari/disk/drive-run.js';
import { Reference } from '../../../trials/atari/disk/reference.js';
import { describeDisk } from '../../../trials/atari/disk/requests.js';
import { type Timing, usualTiming } from '../../../trials/atari/disk/session.js';
import type { AtariProgram } from '../program-item.js';
import { switchOnWith } from './bench.js';
import { CallLog, type Change, patchesFor } from './calls.js';
import { holdsMore } from './executable.js';
import { freePlaces, isInOsFont, OS_FONT } from './places.js';

export type DiskKeys = Pick<EntryOptions, 'method' | 'stub' | 'basic'>;

const CHBAS = 0x2f4;

export function diskProgram(set: DiskSet): AtariProgram {
  return {
    kind: 'disk',
    starter: diskStarter(set.board),
    data: writeStoredDisks(set, describeDisk),
    alignment: DISK_ALIGNMENT,
    size: sizeOfFiles(set),
    method: set.redirection.method,
    stub: set.redirection.stub,
    task: { kind: 'disk', ...set },
  };
}

export class MethodSearch {
  readonly setup: DriveSetup;
  readonly reference: Reference;
  /** Why the first try of each method failed. */
  readonly failures = new Map<Redirection['method'], string>();
  private readonly calls: CallLog;
  /** What was in use up to the last request: the stub is not needed after that. */
  private readonly usageWhileLoading = new Uint8Array(WINDOW);

  constructor(
    private readonly disks: StoredDisk[],
    private readonly keys: DiskKeys,
    private readonly board: Board,
    roms: SystemRoms,
    timing: Timing = usualTiming,
  ) {
    this.setup = { disks, basic: keys.basic ?? false, roms, timing };
    this.calls = new CallLog(disks);
    this.reference = new Reference(this.setup, {
      tracksUsage: true,
      onCall: (entry, from, run) => this.calls.note(entry, from, run),
      onCartridgeControl: (from, run) => this.calls.noteControl(from, run),
      onRequest: (_, { usage }) => this.usageWhileLoading.set(usage.subarray(0, WINDOW)),
    });
  }

  /** A disk has sectors that the run did not read. */
  get mayLoadMore(): boolean {
    const { reads } = this.reference.first.run;
    const readFrom = (index: number): number[] =>
      reads.filter(({ disk }) => disk === index).map(({ sector }) => sector);
    return this.disks.some((disk, index) => holdsMore(disk, readFrom(index)));
  }

  /** The first way whose run matches the run from the drive. */
  findRedirection(): Redirection | undefined {
    for (const redirection of this.ways()) {
      const match = this.tryRedirection(redirection);
      if (match) return match;
    }
    return undefined;
  }

  /** For an entry that is to go in whatever the trial says. */
  bestGuess(): Redirection {
    if (this.keys.method !== 'patch') return this.redirection('os-copy', this.keys.stub ?? OS_FONT.start);
    const [place = STACK_PAGE] = this.places(this.usageWhileLoading);
    return this.redirection('patch', place, this.calls.locate(this.reference.first.run.reads).operands);
  }

  private *ways(): Generator<Redirection> {
    const { method, stub } = this.keys;
    const { run, usage } = this.reference.first;
    const mayPatch = method !== 'os-copy' && !isInOsFont(stub ?? 0);
    const { operands, lost } = this.calls.locate(run.reads);
    const places = this.places(usage);
    if (mayPatch && lost.length > 0) {
      this.fail('patch', `the call at ${hex(lost[0])} is computed, or packed on the disk`);
    }
    // With nothing patched, the run would match, and the first call after it would find no drive.
    const patchesFirst = mayPatch && lost.length === 0 && (operands.length > 0 || !this.mayLoadMore);
    if (patchesFirst) yield* this.patched(operands, places);
    if (method !== 'patch') yield* this.osCopies(places.slice(0, 1));

    // Last come the ways that rest on more guesswork.
    if (!mayPatch) return;
    const latePlaces = this.places(this.usageWhileLoading).filter((place) => !places.includes(place));
    const guesses = lost.length > 0 ? this.calls.guessConstants(run.reads) : [];
    const lastPlaces = patchesFirst ? latePlaces : [...places, ...latePlaces];
    yield* this.patched([...operands, ...guesses], lastPlaces);
    if (lost.length > 0) yield* this.patched(this.calls.guessPlainCalls(run.reads), lastPlaces);
    this.fail('patch', 'it leaves no room for the stub');
  }

  private *osCopies(places: readonly number[]): Generator<Redirection> {
    const { usage, atari } = this.reference.first;
    const needsPortB = !isFilledWith(usage.subarray(OS_START), 0); // for the RAM under the OS, or the banks
    const fontIsFree = this.keys.stub === undefined && atari.peek(CHBAS) !== OS_FONT.start >> 8;
    for (const place of fontIsFree ? [OS_FONT.start, ...places] : places) {
      yield this.redirection('os-copy', place);
      if (!needsPortB) yield { ...this.redirection('os-copy', place), holdsPortB: true };
    }
  }

  private *patched(changes: readonly Change[], places: readonly number[]): Generator<Redirection> {
    const redirections = places.map((place) => this.redirection('patch', place, changes));
    if (redirections.length === 0) return;
    if (this.toleratesPatches(redirections[0])) yield* redirections;
    else this.fail('patch', 'with its calls patched it runs otherwise, even from a drive');
  }

  private places(usage: Uint8Array): number[] {
    return this.keys.stub === undefined ? freePlaces(usage, this.stubAt(0).end) : [this.keys.stub];
  }

  private stubAt(place: number): Stub {
    return stubAt(place, this.board, this.disks.length);
  }

  private redirection(method: Redirection['method'], stub: number, changes: readonly Change[] = []): Redirection {
    // Any touch of $D500-$D57F switches a J(atari)Cart on. The!Cart ignores all but its own few registers.
    const controls = this.board === 'jataricart' ? this.calls.divertControls(this.reference.first.run.reads) : [];
    const patches = patchesFor([...changes, ...controls], this.stubAt(stub));
    return { method, stub, patches, basic: this.setup.basic, holdsPortB: false, blankOnly: false };
  }

  /** From the drive, a patched disk takes the same time to the cycle. If it runs other code, it noticed the patches. */
  private toleratesPatches({ patches, stub }: Redirection): boolean {
    if (patches.length === 0) return true;
    const { siov, dskinv } = this.stubAt(stub);
    const disks = applyPatches(this.disks, patches);
    const { usage } = new DriveRun({ ...this.setup, disks, aliases: { siov, dskinv } }, { tracksUsage: true });
    return this.reference.first.usage.every((use, at) => ((use ^ usage[at]) & EXECUTED) === 0);
  }

  private tryRedirection(redirection: Redirection): Redirection | undefined {
    const set = { disks: this.disks, redirection, board: this.board };
    const atari = switchOnWith(diskProgram(set), this.board, this.setup.roms);
    if (!atari) return redirection; // the packer will say by how much it is too large
    const run = new CartridgeRun(atari, set, this.setup.timing);
    const mismatch = this.reference.mismatch(run);
    if (!mismatch) return redirection;
    if (run.hidesHandler && !redirection.blankOnly) return this.tryRedirection({ ...redirection, blankOnly: true });
    this.fail(redirection.method, mismatch);
    return undefined;
  }

  private fail(method: Redirection['method'], why: string): void {
    if (!this.failures.has(method)) this.failures.set(method, why);
  }
}
