// What the Atari packers ask of the verifier.
import type { Board } from '../../formats/atari/directory.js';
import type { Check } from '../../model/build.js';
import type { BanksTask } from './banks.js';
import type { FlasherTask } from './flasher.js';
import type { ProgramTask } from './program.js';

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
