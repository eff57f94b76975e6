import { systemRoms } from '../../machines/atari/roms.js';
import type { SystemRoms } from '../../model/cart.js';
import { attempt, type Problem } from '../../model/problem.js';

/** Refuses a ROM of the wrong size once, at its key, before every entry's verification would trip over it. */
export function checkSystemRoms({ os, basic }: SystemRoms, problems: Problem[]): void {
  if (os) attempt(problems, undefined, () => systemRoms(os.bytes, undefined));
  if (basic) attempt(problems, undefined, () => systemRoms(undefined, basic.bytes));
}
