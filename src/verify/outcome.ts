// What the checks of every family share.
import type { Outcome } from '../model/build.js';

/** How many frames an entry runs on after its start, unless `--frames` says. A cartridge's banks were all compared. */
export const RUN_ON = { cartridge: 10, program: 100 } as const;

/** A cartridge is judged before it has drawn anything, so it runs on for its picture. That changes no verdict. */
export function framesForPicture({ verdict }: Outcome, frames: number | undefined): number {
  return verdict === 'ok' && frames === undefined ? RUN_ON.program - RUN_ON.cartridge : 0;
}

export function failed(reason: string, hint?: string): Outcome {
  return { verdict: 'failed', reason, hint };
}
