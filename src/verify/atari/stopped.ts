import type { Incident } from '../../machines/computer.js';
import type { Outcome } from '../../model/build.js';

/** For a stop on the way to a program's start, where a crash is our firmware's doing. */
export function stopped(stop: Incident, when: string): Outcome {
  return {
    verdict: stop.kind === 'want' || stop.kind === 'beyond-model' ? 'unknown' : 'failed',
    reason: `${when}, ${stop.message}`,
    hint: stop.hint,
  };
}
