import { isCrash } from '../../machines/atari/rules.js';
import type { Incident } from '../../machines/computer.js';
import type { Outcome } from '../../model/build.js';

/** For a stop on the way to a program's start, where a crash is our firmware's doing. */
export function stopped(stop: Incident, when: string): Outcome {
  return { verdict: isCrash(stop) ? 'failed' : 'unknown', reason: `${when}, ${stop.message}`, hint: stop.hint };
}
