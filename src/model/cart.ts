// One cart of a manifest, with its globs expanded and its files read.
import type { Tv } from './needs.js';
import type { ManifestPath } from './problem.js';

export interface InputFile {
  /** Relative to the manifest, with forward slashes. */
  name: string;
  /** Never empty, and never to be changed. */
  bytes: Uint8Array;
  /** For a file that a search has found: how to leave it out, as a hint. */
  leaveOut?: string;
}

export const colors = ['black', 'blue', 'red', 'magenta', 'green', 'cyan', 'yellow', 'white'] as const;
export type Color = (typeof colors)[number];

/** Ways to serve an Atari disk, in the order that they are tried. */
export const diskMethods = ['executable', 'patch', 'os-copy'] as const;
export type DiskMethod = (typeof diskMethods)[number];

export type Poke = { path: ManifestPath } & (
  | { address: number; value: number; bank?: number }
  | { file: InputFile; trainer?: string; value?: number }
);

/** Pokes that the menu switches on or leaves off. */
export interface Trainer {
  name: string;
  path: ManifestPath;
  pokes: Poke[];
}

/** The plain keys of an entry. The schema describes each. */
export interface EntryOptions {
  genre?: string;
  favorite?: boolean;
  /** An Atari mapper's name or CAR number. */
  type?: string | number;
  bank?: number;
  ram?: boolean;
  /** False leaves The!Cart's registers open. */
  lock?: boolean;
  basic?: boolean;
  compress?: boolean;
  method?: DiskMethod;
  /** Where our code may stay in RAM: a disk's stub, a CPR snapshot's tail. */
  stub?: number;
  load?: number;
  run?: number;
  verify?: boolean;
  /** Bytes of RAM to load and verify it with: one of its family's `memorySizes`. */
  memory?: number;
  /** To press, one at each rest of its loading, as the user spelled them. */
  keys?: string[];
  /** The line that starts a CPC disc or tape. */
  command?: string;
}

export interface Entry extends EntryOptions {
  /** Of the item in `entries`. Append a key to point at it; the nearest part that exists is shown. */
  path: ManifestPath;
  /** As the user wrote it; packers fold it into the machine's characters. */
  title: string;
  /** With `disks` or `tapes`, the first of them. Absent only for a menu line that points into `userSpace`. */
  file?: InputFile;
  right?: InputFile;
  disks?: InputFile[];
  tapes?: InputFile[];
  pokes?: Poke[];
  trainers?: Trainer[];
}

export interface BankItem {
  path: ManifestPath;
  file: InputFile;
  bank?: number;
  offset?: number;
}

export interface SystemRoms {
  os?: InputFile;
  basic?: InputFile;
  amsdos?: InputFile;
}

/** All of a cart but its content. */
export interface Settings {
  target: string;
  /** One of the target's sizes, if the manifest gives it. */
  size?: number;
  title: string;
  /** `color` is for the heading and the selection. */
  menu: { color?: Color; background?: Color; picture?: InputFile };
  roms: SystemRoms;
  /** The owner's computer: bytes of RAM, and its television system. */
  memory?: number;
  tv?: Tv;
  type?: string | number;
  carType?: number;
  userSpace?: number;
  expertMenu?: InputFile;
  /** The formats that will be written. */
  formats: string[];
}

/** Exactly one of `entries`, in menu order, and `banks` has items. */
export interface Cart extends Settings {
  entries: Entry[];
  banks: BankItem[];
}
