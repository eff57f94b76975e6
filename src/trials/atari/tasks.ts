// What the Atari packers ask of the verifier.
import type { BasicProgram } from '../../formats/atari/basic.js';
import type { Board } from '../../formats/atari/directory.js';
import type { DiskSet } from '../../formats/atari/stored-disk.js';
import type { LoadPlan } from '../../formats/atari/stored-xex.js';
import type { Segment } from '../../formats/atari/xex.js';
import type { Check } from '../../model/build.js';

export interface AtariPlan {
  board: Board;
  /** Of the whole image. */
  carType: number;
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
  /** Why `rom`, which was read back from an image, cannot be the original. Told unless a likelier cause shows. */
  damage?: string;
}

export interface ExecutableTask {
  kind: 'executable';
  plan: LoadPlan;
  segments: Segment[];
}

export interface DiskTask extends DiskSet {
  kind: 'disk';
}

export interface BasicTask {
  kind: 'basic';
  program: BasicProgram;
}

export interface BanksTask {
  kind: 'banks';
  carType: number;
  /** The board is flashed in the computer, so SELECT should switch it off. */
  rescueKey: boolean;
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

/** The checks of a compilation as a whole. They go before those of its entries. */
export function imageChecks(entryCount: number): Check<AtariTask>[] {
  const rescueKey: Check<AtariTask> = { label: 'rescue key', task: { kind: 'rescue-key' } };
  return entryCount > 1 ? [rescueKey, { label: 'menu', task: { kind: 'menu' } }] : [rescueKey];
}
