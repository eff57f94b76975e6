// Presses the keys of a playthrough again, on another run of the same program: the one from the cartridge.
import { type Branch, growsFrom, type Moment, type Probe } from './probe.js';
import { Recording } from './recording.js';

/** In frames: a run that has read nothing for so long beyond the time that it took at home will not catch up. */
const GRACE = 500;
/** The two runs are never quite in step, so what happened at home at the last moment may come so much later. */
const LATE_INCIDENT = 20;

function runTo<Key extends string>(recording: Recording<Key, Probe<Key>>, { loads, wait }: Moment, most: number): void {
  recording.run(most + GRACE, () => recording.loads < loads || !!recording.probe.medium?.isBusy);
  recording.run(wait - recording.quietFrames);
}

export interface Replayed<Key extends string, P> {
  home: Branch<Key>;
  /** What the same keys led to this time. */
  again: Branch<Key>;
  probe: P;
}

/** Goes through the branches in turn, from where `probe` stands. A branch goes on from the last that it grew from. */
export function* replay<Key extends string, P extends Probe<Key>>(
  probe: P & Probe<Key>,
  branches: readonly Branch<Key>[],
): Generator<Replayed<Key, P>> {
  const start = new Recording<Key, P>(probe);
  const done: { home: Branch<Key>; recording: Recording<Key, P> }[] = [];
  for (const home of branches) {
    const before = done.findLast(({ home: earlier }) => growsFrom(home, earlier) && endsBefore(earlier, home));
    const recording = (before?.recording ?? start).clone();
    if (before?.recording.probe.stop) continue;
    for (const press of home.presses.slice(recording.presses.length)) {
      runTo(recording, press, home.frames);
      if (!recording.probe.stop) recording.press(press.key, press.held);
    }
    runTo(recording, home.end, home.frames);
    recording.run(LATE_INCIDENT, () => recording.incidents.length < home.incidents.length);
    done.push({ home, recording });
    yield { home, again: recording.branch(home.explored), probe: recording.probe };
  }
}

/** A branch may have been watched for longer than the moment at which the next key was tried. */
function endsBefore({ presses, end }: Branch, later: Branch): boolean {
  const next = later.presses.at(presses.length);
  return next !== undefined && (end.loads < next.loads || (end.loads === next.loads && end.wait <= next.wait));
}
