// Tries one way after another to lead a disk's calls to the cartridge, until one matches its run from a drive.
import type { Board } from '../../../formats/atari/directory.js';
import {
  applyPatches,
  DISK_ALIGNMENT,
  type DiskSet,
  diskStarter,
  type Patch,
  type Redirection,
  type StoredDisk,
  type Stub,
  sizeOfFiles,
  stubAt,
  writeStoredDisks,
} from '../../../formats/atari/stored-disk.js';
import { CHBAS, STACK_PAGE } from '../../../machines/atari/addresses.js';
import type { Key } from '../../../machines/atari/atari.js';
import { OS_START } from '../../../machines/atari/roms.js';
import { EXECUTED } from '../../../machines/mos6502/usage.js';
import { isFilledWith } from '../../../model/bytes.js';
import type { EntryOptions, SystemRoms } from '../../../model/cart.js';
import { hex } from '../../../model/units.js';
import type { CallLog } from '../../../trials/atari/disk/call-log.js';
import { compareWithHome } from '../../../trials/atari/disk/compare.js';
import {
  type DiskBranch,
  type DiskPlaythrough,
  distinctBranches,
  type HomeRun,
} from '../../../trials/atari/disk/home.js';
import { bootAtHome, type HomeProbe } from '../../../trials/atari/disk/home-drive.js';
import { describeDisk } from '../../../trials/atari/disk/requests.js';
import { replay } from '../../../trials/replay.js';
import type { AtariProgram } from '../program-item.js';
import { switchOnWith } from './bench.js';
import { type Change, divertControls, guessConstants, guessPlainCalls, locateCalls, patchesFor } from './calls.js';
import { freePlaces, isInOsFont, OS_FONT } from './places.js';

export function diskProgram(set: DiskSet, home?: DiskPlaythrough): AtariProgram {
  return {
    kind: 'disk',
    starter: diskStarter(set.board),
    data: writeStoredDisks(set, describeDisk),
    alignment: DISK_ALIGNMENT,
    size: sizeOfFiles(set),
    method: set.redirection.method,
    stub: set.redirection.stub,
    task: { kind: 'disk', ...set, home },
  };
}

function merged(maps: readonly Uint8Array[]): Uint8Array {
  const all = new Uint8Array(Math.max(...maps.map(({ length }) => length)));
  for (const map of new Set(maps)) for (let at = 0; at < map.length; at++) all[at] |= map[at];
  return all;
}

export class MethodSearch {
  /** Why the first try of each method failed. */
  readonly failures = new Map<Redirection['method'], string>();
  private readonly log: CallLog;
  /** The memory that any branch used. */
  private readonly usage: Uint8Array;
  /** What was in use up to a branch's last request: the stub is not needed after that. */
  private readonly usageWhileLoading: Uint8Array;
  /** The branches that can tell one way from another. */
  private readonly branches: DiskBranch[];
  private readonly controls: Patch[];

  constructor(
    private readonly disks: StoredDisk[],
    private readonly home: HomeRun,
    private readonly keys: Pick<EntryOptions, 'method' | 'stub'>,
    private readonly board: Board,
    private readonly roms: SystemRoms,
  ) {
    const drives = home.ends.map(({ attachment }) => attachment);
    this.log = drives[0].calls;
    this.usage = merged(drives.map(({ usage }) => usage));
    this.usageWhileLoading = merged(drives.map(({ usageWhileLoading }) => usageWhileLoading));
    this.branches = distinctBranches(home.branches).filter(({ involvesCartridge }) => involvesCartridge);
    // Any touch of $D500-$D57F switches a J(atari)Cart on. The!Cart ignores all but its own few registers.
    this.controls = board === 'jataricart' ? divertControls(disks, this.log.controls) : [];
  }

  /** The first way whose run matches the run from the drive. */
  findRedirection(): Redirection | undefined {
    for (const redirection of this.ways()) {
      const match = this.tryRedirection(redirection);
      if (match) return match;
    }
    return undefined;
  }

  /** For an entry that is to go in whatever the trials say. */
  bestGuess(): Redirection {
    if (this.keys.method !== 'patch') return this.redirection('os-copy', this.keys.stub ?? OS_FONT.start);
    const [place = STACK_PAGE] = this.places(this.usageWhileLoading);
    return this.redirection('patch', place, locateCalls(this.disks, this.log.calls).operands);
  }

  private *ways(): Generator<Redirection> {
    const { disks } = this;
    const { method, stub } = this.keys;
    const { calls } = this.log;
    const mayPatch = method !== 'os-copy' && !isInOsFont(stub ?? 0);
    const { operands, lost } = locateCalls(disks, calls);
    const places = this.places(this.usage);
    if (mayPatch && lost.length > 0) {
      this.fail('patch', `the call at ${hex(lost[0])} is computed, or packed on the disk`);
    }
    // With nothing patched, the run would match, and the first call after it would find no drive.
    const mayLoadMore = disks.length > 1 || this.home.ends.every(({ attachment }) => attachment.hasUnread);
    const patchesFirst = mayPatch && lost.length === 0 && (operands.length > 0 || !mayLoadMore);
    if (patchesFirst) yield* this.patched(operands, places);
    if (method !== 'patch') yield* this.osCopies(places.slice(0, 1));

    // Last come the ways that rest on more guesswork.
    if (!mayPatch) return;
    const latePlaces = this.places(this.usageWhileLoading).filter((place) => !places.includes(place));
    const guesses = lost.length > 0 ? guessConstants(disks, calls) : [];
    const lastPlaces = patchesFirst ? latePlaces : [...places, ...latePlaces];
    yield* this.patched([...operands, ...guesses], lastPlaces);
    if (lost.length > 0) yield* this.patched(guessPlainCalls(disks, calls), lastPlaces);
    this.fail('patch', 'it leaves no room for the stub');
  }

  private *osCopies(places: readonly number[]): Generator<Redirection> {
    const needsPortB = !isFilledWith(this.usage.subarray(OS_START), 0); // for the RAM under the OS, or the banks
    const showsFont = this.home.ends.some(({ atari }) => atari.peek(CHBAS) === OS_FONT.start >> 8);
    for (const place of this.keys.stub === undefined && !showsFont ? [OS_FONT.start, ...places] : places) {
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
    const patches = patchesFor([...changes, ...this.controls], this.stubAt(stub));
    return { method, stub, patches, basic: this.home.model.basic, holdsPortB: false, blankOnly: false };
  }

  /** From the drive, a patched disk takes the same time to the cycle. If it runs other code, it noticed the patches. */
  private toleratesPatches({ patches, stub }: Redirection): boolean {
    if (patches.length === 0) return true;
    const { home, roms } = this;
    const { siov, dskinv } = this.stubAt(stub);
    const disks = applyPatches(this.disks, patches);
    const start = bootAtHome({ disks, model: home.model, roms, aliases: { siov, dskinv }, tracksUsage: true });
    for (const { home: branch, probe } of replay<Key, HomeProbe>(start, this.branches)) {
      const expected = home.ends[home.branches.indexOf(branch as DiskBranch)].attachment.usage;
      const { usage } = probe.attachment;
      if (expected.some((use, at) => (use ^ usage[at]) & EXECUTED)) return false;
    }
    return true;
  }

  private tryRedirection(redirection: Redirection): Redirection | undefined {
    const { disks, board, roms, branches } = this;
    const { model } = this.home;
    const set = { disks, redirection, board };
    const atari = switchOnWith(diskProgram(set), board, roms, undefined, model);
    if (!atari) return redirection; // the packer will say by how much it is too large
    const { departure, ends } = compareWithHome(atari, set, { model, branches }, roms);
    if (!departure) return redirection;
    if (ends.at(-1)?.attachment.hidesHandler && !redirection.blankOnly) {
      return this.tryRedirection({ ...redirection, blankOnly: true });
    }
    const keys = departure.presses.map(({ key }) => key).join(', then ');
    this.fail(redirection.method, `${keys && `after ${keys}, `}${departure.incidents[0].message}`);
    return undefined;
  }

  private fail(method: Redirection['method'], why: string): void {
    if (!this.failures.has(method)) this.failures.set(method, why);
  }
}
