// A person in front of a title screen, who tries the usual keys until the program goes on.
import type { Key } from '../../machines/atari/atari.js';
import type { AtariProbe } from './probe.js';

/** An Atari, with or without a probe. */
export type Runner = Pick<AtariProbe, 'runUntil' | 'hold' | 'release' | 'stop' | 'frame'>;

/** The likeliest first. */
const USUAL_KEYS: readonly Key[] = ['START', 'FIRE', 'SPACE', 'RETURN', 'ESC', 'Y', 'N', '1', 'SELECT', 'OPTION'];
const OTHER_KEYS = ['JUP', 'JDOWN', 'JLEFT', 'JRIGHT', 'HELP', 'TAB', ...'234567890ABCDEFGHIJKLMOPQRSTUVWXZ'] as Key[];
/** One title screen may follow another, so the usual keys get several goes before the others are tried. */
const KEYS = [...USUAL_KEYS, ...USUAL_KEYS, ...USUAL_KEYS, ...OTHER_KEYS];
/** Most INITs are over before anyone would touch a key. */
const PATIENCE_FRAMES = 25;
const TAP_FRAMES = 5;

/** As `runUntil`, but taps one key after another while it waits. None is left held. */
export function runPressingKeys(atari: Runner, addresses: readonly number[], withinFrames: number): number | undefined {
  const end = atari.frame + withinFrames;
  let reached = atari.runUntil(addresses, Math.min(PATIENCE_FRAMES, withinFrames));
  for (let tap = 0; reached === undefined && !atari.stop && atari.frame < end; tap++) {
    atari.hold(KEYS[tap % KEYS.length]);
    reached = atari.runUntil(addresses, TAP_FRAMES);
    atari.release();
    reached ??= atari.runUntil(addresses, TAP_FRAMES);
  }
  return reached;
}
