// The player spreads its time over many keys, and so misses a load that follows a long scene, a slow answer or a row of
// questions. A program that leaves much unread gets a second minute, with one likely key after another.
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import type { Budget } from '../player.js';
import type { Playthrough } from '../probe.js';

const STOCK_KEYS: readonly CpcKey[] = ['Space', 'Fire1', '1', 'Return', 'Space', 'Fire1', '1', 'Return'];
export const PATIENT_BUDGET: Partial<Budget> = { rest: 375 };

/** Keys after which it stops looking at the keyboard have most likely started the game, so those come first. */
export function patientKeys(branches: Playthrough<CpcKey>): CpcKey[] {
  const deaf = branches.find(({ polled, stopped }) => polled.length === 0 && !stopped);
  return [...(deaf?.presses ?? []).map(({ key }) => key), ...STOCK_KEYS].slice(0, STOCK_KEYS.length);
}
