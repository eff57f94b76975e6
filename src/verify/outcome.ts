// What the checks of every family share.
import type { Outcome } from '../model/build.js';

/** How many frames an entry runs on after its start, unless `--frames` says. A cartridge's banks were all compared. */
export const RUN_ON = { cartridge: 10, program: 100 } as const;

export function failed(reason: string, hint?: string): Outcome {
  return { verdict: 'failed', reason, hint };
}
