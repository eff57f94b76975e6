// Whether a program can be played only with a Kempston joystick. Many look for one, and take keys as well.
import { KEY_ROWS } from '../../machines/zx/keyboard.js';
import type { Played } from '../player.js';
import type { ZxProbe } from './probe.js';

/** For each key, in frames. */
const HELD = 8;

function codeAfter(start: ZxProbe, key?: string): Uint8Array {
  const probe = start.clone();
  if (key) probe.hold(key);
  probe.run(HELD);
  return probe.executed();
}

/** It does if only fire led on from where it waits, and no key of the whole keyboard reaches any of the same code. */
export function needsKempston({ branches, ends: [waiting] }: Played<string, ZxProbe>): boolean {
  const firstKeys = branches.flatMap(({ presses }) => presses.at(0)?.key ?? []);
  if (firstKeys.length === 0 || firstKeys.some((key) => key !== 'FIRE')) return false;
  const [idle, fired] = [codeAfter(waiting), codeAfter(waiting, 'FIRE')];
  const reachedByFire = [...fired.keys()].filter((at) => fired[at] && !idle[at]);
  const doesLikewise = (key: string): boolean => {
    const code = codeAfter(waiting, key);
    return reachedByFire.some((at) => code[at]);
  };
  return reachedByFire.length > 0 && !KEY_ROWS.flat().some(doesLikewise);
}
