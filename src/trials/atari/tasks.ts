// What the Atari packers ask of the verifier.

import type { BasicProgram } from '../../formats/atari/basic.js';
import type { Board, Directory } from '../../formats/atari/directory.js';
import type { DiskSet } from '../../formats/atari/stored-disk.js';
import type { Key } from '../../machines/atari/atari.js';
import type { Check } from '../../model/build.js';
import type { Tv } from '../../model/needs.js';
import type { DiskPlaythrough } from './disk/home.js';
import type { Executable, Home } from './xex/home.js';

export interface AtariPlan {
  board: Board;
  /** Of the whole image. */
  carType: number;
  /** What the menu of a compilation should show. */
  menu?: { heading: string; titles: string[] };
}

/** A cartridge as it was in its file. */
export interface Original {
  carType: number;
  rom: Uint8Array;
}

/** `index` is the entry's place in the menu. */
export interface CartridgeTask extends Original {
  kind: 'cartridge';
  index: number;
  right?: Original;
  ram?: boolean;
  lock?: boolean;
  /** The entry's `memory`. */
  memory?: number;
  /** Why `rom`, which was read back from an image, cannot be the original. Told unless a likelier cause shows. */
  damage?: string;
}

export interface ExecutableTask extends Executable {
  kind: 'executable';
  /** Absent where the entry was read back from an image; then the verifier plays it, with this much `memory` if given. */
  home?: Home;
  memory?: number;
}

/** The entry's `memory` and `keys`. */
export interface PlayingKeys {
  memory?: number;
  keys?: Key[];
}

export interface DiskTask extends DiskSet, PlayingKeys {
  kind: 'disk';
  /** Absent where the entry was read back from an image; then the verifier plays it. */
  home?: DiskPlaythrough;
}

export interface BasicTask extends PlayingKeys {
  kind: 'basic';
  program: BasicProgram;
}

export interface BanksTask {
  kind: 'banks';
  carType: number;
  /** The board is flashed in the computer, so SELECT should switch it off. */
  rescueKey: boolean;
  /** The other 8K banks that the board may wake in. */
  otherStarts: number[];
  tv?: Tv;
}

export interface FlasherTask {
  kind: 'flasher';
  carType: number;
  /** The chips that the board usually has. */
  family: '39sf' | '29f';
  flasher: Uint8Array;
}

export type ProgramTask = ExecutableTask | DiskTask | BasicTask;

export type AtariTask =
  | { kind: 'menu' }
  | { kind: 'rescue-key' }
  | { kind: 'program'; index: number; program: ProgramTask }
  | { kind: 'damaged'; reason: string }
  | CartridgeTask
  | BanksTask
  | FlasherTask;

export function menuOf({ title, entries }: Directory): NonNullable<AtariPlan['menu']> {
  return { heading: title, titles: entries.map((entry) => entry.title) };
}

/** The checks of a compilation as a whole. They go before those of its entries. */
export function imageChecks(entryCount: number): Check<AtariTask>[] {
  const rescueKey: Check<AtariTask> = { label: 'rescue key', task: { kind: 'rescue-key' } };
  return entryCount > 1 ? [rescueKey, { label: 'menu', task: { kind: 'menu' } }] : [rescueKey];
}
