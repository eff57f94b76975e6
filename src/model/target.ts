// What the pipeline needs from a cartridge. src/targets has one row for each.
import type { Build, ExtractedEntry, Outcome, VerifyOptions } from './build.js';
import type { Cache } from './cache.js';
import type { Cart, Entry, InputFile, Settings, SystemRoms } from './cart.js';
import type { Code } from './codes.js';
import type { FileKind } from './file-kind.js';
import type { ImageRules } from './found-image.js';
import type { Image } from './image.js';
import type { CartLock } from './lock.js';
import type { Problem } from './problem.js';
import type { Sha512All } from './sha512.js';

/** One entry made ready for packing. A problem without a path points at the entry's file. */
export interface Prepared<Item> {
  /** Absent after an error. */
  item?: Item;
  problems: Problem[];
  /** Errors that rest on a trial, given beside the item. Where nothing is to be judged, they are only warnings. */
  objections?: Problem[];
  /** Choices made on the user's behalf, for the report. */
  notes: string[];
}

export interface PreparedEntry<Item> {
  entry: Entry;
  item: Item;
}

/** What a target with a lock knows of the build before. */
export interface History {
  lock?: CartLock;
  /** Place everything afresh; the lock still tells which blocks change. */
  repack: boolean;
  /** Seconds since 1970. */
  now: number;
  /** SOURCE_DATE_EPOCH, if set. */
  sourceDate?: number;
  /** Does the lock's hashing on more than one thread. */
  sha512All?: Sha512All;
}

export interface Packed<Plan, Task> {
  /** Absent after an error. */
  build?: Build<Plan, Task>;
  problems: Problem[];
  lock?: CartLock;
}

export interface RenderedFile {
  /** Goes between the output's name and its extension: "_1". */
  suffix: string;
  chunks: Iterable<Uint8Array>;
}

/** Up to `length` bytes of the file that has the output's name with this suffix; none if there is no such file. */
export type ReadEarlier = (suffix: string, length: number) => Uint8Array;

/** Tells an earlier output from a user's own file of that name. */
export interface Guard {
  /** Why the file must not make way for `image`, to follow "which". */
  objection(suffix: string, read: ReadEarlier, image: Image): string | undefined;
  /** Whether it is provably a part of the set that we wrote under this name. */
  isOwnPart(suffix: string, read: ReadEarlier): boolean;
}

export interface OutputFormat<Plan = unknown> {
  id: string;
  /** With the dot. Where formats share one, it picks the first. */
  extensions: readonly string[];
  description: string;
  /** For a format of several files: matches every suffix it can give. */
  suffixes?: RegExp;
  guard?: Guard;
  /** Whether the machine itself programs the cartridge from it, which it cannot do from the usual format. */
  isForFlashing?: boolean;
  render(build: Build<Plan>): RenderedFile[];
}

export interface Extracted {
  settings: Partial<
    Pick<Settings, 'title' | 'menu' | 'roms' | 'carType' | 'userSpace' | 'expertMenu' | 'memory' | 'tv'>
  >;
  entries: ExtractedEntry[];
  problems: Problem[];
  /** For a target with a lock: what keeps every entry in its place. `nameOf` tells what a file was saved as. */
  lock?(nameOf: (file: InputFile) => string, date: number): CartLock;
}

/** Typed as a method, so that targets with different tasks can stand in one list. */
export type Verifier<Task> = { verify(task: Task): Outcome }['verify'];

/** Methods are pure and may throw InputError. `prepare` and `verifier` may run on any thread. */
export interface Target<Item = unknown, Plan = unknown, Task = unknown> {
  id: string;
  family: 'atari' | 'zx' | 'cpc';
  hardware: string;
  bankSize: number;
  /** What `size` may be, ascending. */
  sizes: readonly number[];
  /** The files that `entries` takes; none for a target with `banks` only. */
  kinds: readonly FileKind[];
  /** The keys that it takes besides those of every target; the others are refused. */
  cartKeys: readonly (keyof Settings)[];
  entryKeys: readonly (keyof Entry)[];
  /** The keys under `roms` that it uses; the others get a warning. */
  romKeys: readonly (keyof SystemRoms)[];
  /** Whether `init` tries it for these files when no target is named. Default: it does. */
  suits?(files: readonly { kind: FileKind; size: number }[]): boolean;
  /** The problems of entries on its family's other cartridges that it may not have; `init` then suggests it. */
  avoids?: readonly Code[];
  /** How its images are told, read and moved when they come with no manifest. */
  images?: ImageRules;
  /** Whether `pack` gives a lock, and wants it back next time. */
  keepsLock?: boolean;
  /** The usual one first. The listings are added for every target. */
  formats: readonly OutputFormat<Plan>[];
  /**
   * The slow work on one entry: reading, trial runs, compression. Its result is remembered, so it gets marks in place of
   * names and paths, which it may only pass on, and no keys that are for the menu or the layout (pipeline/anonymous.ts).
   */
  prepare?(entry: Entry, settings: Settings): Prepared<Item>;
  /** Whether preparing it takes less time than looking it up in the cache would. */
  isQuick?(entry: Entry): boolean;
  /** Lays out `cart.banks` or else `entries`. Entries that failed are left out, so that the rest get their say. */
  pack(cart: Cart, entries: PreparedEntry<Item>[], history: History): Packed<Plan, Task>;
  /** The returned function gets checks in ascending order, but not always all of them. For `cache`, see verify/remembered.ts. */
  verifier(build: Pick<Build<Plan>, 'image' | 'plan'>, options: VerifyOptions, cache?: Cache): Verifier<Task>;
  /** Whether a bare image carries this target's directory. */
  recognises(image: Image): boolean;
  /** Makes any image ready to verify or convert: ours by its directory, anyone else's as `banks`. */
  open(image: Image, settings: Settings, history: History): Packed<Plan, Task>;
  /** The entries of an image that `recognises` accepts. */
  extract?(image: Image): Extracted;
}
