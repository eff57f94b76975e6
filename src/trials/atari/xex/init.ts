// Sits through an INIT routine, which may show a title and wait for a key.
import type { Key } from '../../../machines/atari/atari.js';
import type { AtariProbe } from '../probe.js';
import { runPressingKeys } from '../usual-keys.js';
import { returnAddress } from './direct-load.js';

/** How long an INIT may run. */
export const INIT_FRAMES = 1500;
const LOOK_FRAMES = 25;
const TAP_FRAMES = 8;

function runPressingGiven(probe: AtariProbe, back: number, withinFrames: number, keys: Key[]): boolean {
  const end = probe.frame + withinFrames;
  const returns = (frames: number): boolean => probe.runUntil([back], frames) !== undefined;
  probe.takePolled();
  while (!probe.stop && probe.frame < end) {
    if (returns(LOOK_FRAMES)) return true;
    const key = probe.takePolled().length > 0 ? keys.shift() : undefined;
    if (key === undefined) continue;
    probe.hold(key);
    const isBack = returns(TAP_FRAMES);
    probe.release();
    if (isBack) return true;
  }
  return false;
}

/**
 * Runs the INIT that the machine has just entered. False if it has not come back in time. Whenever it waits for a key,
 * it gets the next of `keys`, which is taken off that list; without the list it gets the usual ones.
 */
export function finishInit(probe: AtariProbe, withinFrames: number, keys?: Key[]): boolean {
  const back = returnAddress(probe.atari);
  if (keys) return runPressingGiven(probe, back, withinFrames, keys);
  return runPressingKeys(probe, [back], withinFrames) !== undefined;
}
