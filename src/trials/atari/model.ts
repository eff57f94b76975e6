// The kinds of Atari that a program is tried on.
import type { RamSize } from '../../machines/atari/memory.js';
import type { Tv } from '../../model/needs.js';
import { KB } from '../../model/units.js';

export interface Model {
  ramSize: RamSize;
  tv: Tv;
  /** Whether BASIC is left on. */
  basic: boolean;
}

export const plainestModel: Model = { ramSize: 64, tv: 'pal', basic: false };
/** A 130XE, for all that is not played. */
export const usualModel: Model = { ...plainestModel, ramSize: 128 };

export const modelName = ({ ramSize, tv, basic }: Model): string => `${ramSize}K ${tv}${basic ? ' basic' : ''}`;

/** For one of the Atari's `memorySizes`. */
export const ramSizeOf = (bytes: number): RamSize => (bytes / KB) as RamSize;
