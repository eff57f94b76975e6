// The one table from what a program did to its verdict. docs/verification.md shows the same table.

import type { Incident } from '../machines/computer.js';
import type { Outcome } from '../model/build.js';
import { warning } from '../model/problem.js';
import { theKeys } from '../trials/keys.js';
import { type Branch, growsFrom, hasWanted, type Playthrough, type TimedIncident } from '../trials/probe.js';

type Finding = 'failed' | 'unknown' | 'warning' | 'note' | 'nothing';

const TABLE: Record<Incident['kind'], { alone: Finding; afterKey: Finding }> = {
  departure: { alone: 'failed', afterKey: 'failed' },
  want: { alone: 'unknown', afterKey: 'unknown' },
  'beyond-model': { alone: 'unknown', afterKey: 'note' },
  // Its home is only our emulator, which may be the cause.
  jam: { alone: 'unknown', afterKey: 'note' },
  crash: { alone: 'unknown', afterKey: 'note' },
  // A key may well be there to quit.
  end: { alone: 'unknown', afterKey: 'nothing' },
};

/** A program that jams so soon never started. */
const START_FRAMES = 100;
const FRAMES_PER_SECOND = 50;
const TRY_IT = 'try it in a full emulator; if it works there, give the entry "verify: false"';

export interface JudgeOptions {
  /** An author's own program has no other home, so its crash is a failure. */
  isBanks?: boolean;
  /** `--frames`: what happens later with no key pressed is not looked at. */
  frames?: number;
}

/** Whether some key took the program on to where no further key led to a want. */
function hasWayWithoutWants(branches: readonly Branch[]): boolean {
  const wanting = branches.filter(hasWanted);
  return branches.some(
    (branch) =>
      branch.presses.length > 0 &&
      branch.explored &&
      !branch.stopped &&
      !wanting.some((other) => growsFrom(other, branch) || growsFrom(branch, other)),
  );
}

function findingOf({ kind, frame }: TimedIncident, branch: Branch, all: readonly Branch[], isBanks?: boolean): Finding {
  if (branch.presses.length > 0) return kind === 'want' && hasWayWithoutWants(all) ? 'warning' : TABLE[kind].afterKey;
  const neverRan = (kind === 'jam' && frame <= START_FRAMES) || (isBanks && (kind === 'jam' || kind === 'crash'));
  return neverRan ? 'failed' : TABLE[kind].alone;
}

/** "after the keys 1, then FIRE, it waits for a tape". */
function describe({ message, frame }: TimedIncident, { presses }: Branch): string {
  if (presses.length > 0) return `after ${theKeys(presses.map(({ key }) => key))}, ${message}`;
  return frame > START_FRAMES
    ? `after ${Math.round(frame / FRAMES_PER_SECOND)} s with no key pressed, ${message}`
    : message;
}

export function judge(branches: readonly Branch[], { isBanks, frames = Infinity }: JudgeOptions = {}): Outcome {
  const found = branches
    .toSorted((a, b) => a.presses.length - b.presses.length)
    .flatMap((branch) =>
      branch.incidents
        .filter(({ frame, kind }) => branch.presses.length > 0 || frame <= frames || kind === 'departure')
        .map((incident) => ({
          finding: findingOf(incident, branch, branches, isBanks),
          reason: describe(incident, branch),
          hint: incident.hint,
          code: incident.code,
        })),
    );
  // Many keys may lead to the same end, so the first of each finding speaks for all.
  const [failure, doubt, caution, remark] = (['failed', 'unknown', 'warning', 'note'] as const).map((wanted) =>
    found.find(({ finding }) => finding === wanted),
  );
  if (failure) return { verdict: 'failed', reason: failure.reason, hint: failure.hint };
  if (doubt) {
    const { reason, hint = isBanks ? undefined : TRY_IT, code } = doubt;
    return { verdict: 'unknown', reason, hint, ...(code && { code }) };
  }
  const message = caution && `${caution.reason}; other keys lead on without that`;
  return {
    verdict: 'ok',
    ...(message && { warnings: [warning(caution.code ?? 'wants-after-key', message, caution.hint)] }),
    ...(remark && { notes: [remark.reason] }),
  };
}

/** A run with no key pressed, for a program that is not played. `frames` is how long it ran. */
export function unplayed(stop: Incident | undefined, frames: number): Playthrough {
  const incidents = stop ? [{ ...stop, frame: frames }] : [];
  const end = { loads: 0, wait: frames };
  return [{ presses: [], end, frames, incidents, stopped: !!stop, polled: [], explored: false }];
}

/**
 * A branch as it went on the cartridge, fit to be judged. A crash or an end that the program's home did not show in
 * as much time is our doing.
 */
export function againstHome<Key extends string>(again: Branch<Key>, home: Branch<Key>): Branch<Key> {
  const isFatal = ({ kind }: Incident): boolean => kind === 'jam' || kind === 'crash' || kind === 'end';
  if (home.incidents.some(isFatal)) return again;
  const incidents = again.incidents.map((incident): TimedIncident => {
    if (!isFatal(incident)) return incident;
    return { ...incident, kind: 'departure', message: `${incident.message}, but only when the cartridge starts it` };
  });
  return { ...again, incidents };
}
