// TZX and CDT are one format, and files bear either name. A target takes any such file as its own machine's; this
// tells the machine where no target is named.
import { attempt } from '../../model/problem.js';
import { isFirmwareRecord } from '../cpc/tape-records.js';
import { readHeader } from '../zx/tap.js';
import type { Tape } from './blocks.js';
import { readTzx } from './tzx.js';

export type TapeFamily = 'zx' | 'cpc';

/** By the first block that either machine's ROM has saved. Later ones prove nothing: CPC games use Spectrum loaders. */
export function familyOfBlocks({ blocks }: Tape): TapeFamily | undefined {
  for (const block of blocks) {
    if (block.kind !== 'data') continue;
    if (isFirmwareRecord(block.bytes)) return 'cpc';
    if (readHeader(block.bytes)) return 'zx';
  }
  return undefined;
}

/** The name counts only where the content does not tell. */
export function tapeFamily(file: Uint8Array, name: string): TapeFamily {
  const tape = attempt([], undefined, () => readTzx(file));
  return (tape && familyOfBlocks(tape)) ?? (/\.cdt$/i.test(name) ? 'cpc' : 'zx');
}
