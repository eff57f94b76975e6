// Tries one way after another to lead a disk's calls to the cartridge, until one matches its run from a drive.

import type { Board } from '../../../formats/atari/directory.js';
import {
  applyPatches,
  type DiskSet,
  diskAlignment,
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
import { once } from '../../../model/once.js';
import { hex } from '../../../model/units.js';
import type { CallLog } from '../../../trials/atari/disk/call-log.js';
import { compareWithHome } from '../../../trials/atari/disk/compare.js';
import {
  type DiskBranch,
  type DiskPlaythrough,
  distinctBranches,
  type HomeRun,
  romWriteOf,
} from '../../../trials/atari/disk/home.js';
import { bootAtHome, type HomeProbe, type HomeSetup } from '../../../trials/atari/disk/home-drive.js';
import { describeDisk } from '../../../trials/atari/disk/requests.js';
import { inTurn } from '../../../trials/keys.js';
import { replay } from '../../../trials/replay.js';
import type { AtariProgram } from '../program-item.js';
import { switchOnWith } from './bench.js';
import {
  type Change,
  divertControls,
  guessConstants,
  guessPlainCalls,
  likelyCalls,
  locateCalls,
  patchesFor,
} from './calls.js';
import { freePlaces, isInOsFont, OS_FONT } from './places.js';
import { replaceXbiosModules } from './xbios.js';

export function diskProgram(set: DiskSet, home?: DiskPlaythrough): AtariProgram {
  return {
    kind: 'disk',
    starter: diskStarter(set.board),
    data: writeStoredDisks(set, describeDisk),
    alignment: diskAlignment(set.board),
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

const runSameCode = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((use, at) => ((use ^ b[at]) & EXECUTED) === 0);

const nameOf = ({ patches, ...rest }: Redirection): string =>
  JSON.stringify([rest, patches.map((patch) => JSON.stringify(patch)).sort()]);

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
  readonly xbios: Change[];
  private readonly replayedUsages = once(() => this.usagesAtHome(this.disks));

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
    const { controls, reachTheCart } = this.log;
    this.controls = divertControls(
      disks,
      controls.filter(({ from }) => board !== 'thecart' || reachTheCart.has(from)),
    );
    this.xbios = replaceXbiosModules(disks, this.branches);
  }

  /** The first way whose run matches the run from the drive. */
  findRedirection(): Redirection | undefined {
    const tried = new Set<string>();
    for (const redirection of this.ways()) {
      const name = nameOf(redirection);
      if (tried.has(name)) continue;
      tried.add(name);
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
    // Calls that no key led to, such as a save routine's, are patched too. Failing that, a copy of the OS catches them.
    const likely = mayPatch ? likelyCalls(disks) : [];
    if (patchesFirst) yield* this.patched([...operands, ...likely], places);
    if (method !== 'patch') yield* this.osCopies(places.slice(0, 1));

    // Last come the ways that rest on more guesswork.
    if (!mayPatch) return;
    const latePlaces = this.places(this.usageWhileLoading).filter((place) => !places.includes(place));
    const guesses = lost.length > 0 ? guessConstants(disks, calls) : [];
    const sets = [[...operands, ...guesses], ...(lost.length > 0 ? [guessPlainCalls(disks, calls)] : [])];
    for (const changes of [...sets.map((set) => [...set, ...likely]), ...sets]) {
      yield* this.patched(changes, [...places, ...latePlaces]);
    }
    this.fail('patch', 'it leaves no room for the stub');
  }

  private *osCopies(places: readonly number[]): Generator<Redirection> {
    const romWrite = this.keys.method === 'os-copy' ? undefined : romWriteOf(this.home);
    if (romWrite !== undefined) {
      this.fail('os-copy', `it writes to the ROM at ${hex(romWrite)}, which would damage a copy in RAM`);
      return;
    }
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
    if (this.toleratesPatches(changes, places[0])) yield* redirections;
    else this.fail('patch', 'with its calls patched it runs otherwise, even from a drive');
  }

  private places(usage: Uint8Array): number[] {
    return this.keys.stub === undefined ? freePlaces(usage, this.stubAt(0).end) : [this.keys.stub];
  }

  private stubAt(place: number): Stub {
    return stubAt(place, this.board, this.disks.length);
  }

  private redirection(method: Redirection['method'], stub: number, changes: readonly Change[] = []): Redirection {
    const patches = patchesFor([...changes, ...this.controls, ...this.xbios], this.stubAt(stub));
    return { method, stub, patches, basic: this.home.model.basic, holdsPortB: false, blankOnly: false };
  }

  /** From the drive, a patched disk takes the same time to the cycle. If it runs other code, it noticed the patches. */
  private toleratesPatches(changes: readonly Change[], place: number): boolean {
    const { siov, dskinv } = this.stubAt(place);
    const patches = patchesFor([...changes, ...this.controls], this.stubAt(place));
    if (patches.length === 0) return true;
    const usages = this.usagesAtHome(applyPatches(this.disks, patches), { siov, dskinv });
    const { ends, branches } = this.home;
    const played = this.branches.map((branch) => ends[branches.indexOf(branch)].attachment.usage);
    const matches = (expected: readonly Uint8Array[]): boolean =>
      this.branches.every(
        ({ stopped, presses }, at) => (stopped && presses.length > 0) || runSameCode(expected[at], usages[at]),
      );
    // A replay presses its keys a few cycles off, which is enough to change a program's random numbers.
    return matches(played) || matches(this.replayedUsages());
  }

  /** At the end of each branch. */
  private usagesAtHome(disks: readonly StoredDisk[], aliases?: HomeSetup['aliases']): Uint8Array[] {
    const start = bootAtHome({ disks, model: this.home.model, roms: this.roms, aliases, tracksUsage: true });
    const replayed = [...replay<Key, HomeProbe>(start, this.branches)];
    return this.branches.map(
      (branch) => replayed.find(({ home }) => home === branch)?.probe.attachment.usage ?? new Uint8Array(),
    );
  }

  private tryRedirection(redirection: Redirection): Redirection | undefined {
    const { disks, board, roms, branches } = this;
    const { model } = this.home;
    const set = { disks, redirection, board };
    const atari = switchOnWith(diskProgram(set), board, roms, undefined, model);
    if (!atari) return redirection; // the packer will say by how much it is too large
    const { departure, ends } = compareWithHome(atari, set, { ...this.home, branches }, roms);
    if (!departure) return redirection;
    if (ends.at(-1)?.attachment.hidesHandler && !redirection.blankOnly) {
      return this.tryRedirection({ ...redirection, blankOnly: true });
    }
    const keys = inTurn(departure.presses.map(({ key }) => key));
    this.fail(redirection.method, `${keys && `after ${keys}, `}${departure.incidents[0].message}`);
    return undefined;
  }

  private fail(method: Redirection['method'], why: string): void {
    if (!this.failures.has(method)) this.failures.set(method, why);
  }
}
