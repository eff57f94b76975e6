// Plays a program as a curious person would: lets it run, tries on copies of the machine each key that it looks at,
// and follows those that load something or reach new code. All budgets are in frames, so no result depends on the host.
import { type Branch, hasWanted, type Playthrough, type Probe } from './probe.js';
import { Recording } from './recording.js';

/** All in frames, of which a second has 50. */
export interface Budget {
  /** How long it runs before the first key, at least. */
  alone: number;
  /** A medium that has not been read for so long is at rest. */
  rest: number;
  /** How long a program without a medium is watched after a key. */
  afterKey: number;
  /** The most that one branch may spend reading its medium. Reading counts against no other budget. */
  loading: number;
  /** For all keys together, once the likeliest branch has been followed three presses deep. */
  keys: number;
  /** The same for a program that has unread media, or has wanted something. */
  keysWithMedium: number;
}

export const usualBudget: Budget = {
  alone: 500,
  rest: 100,
  afterKey: 40,
  loading: 6000,
  keys: 250,
  keysWithMedium: 3000,
};

/** The budget that `--frames` asks for, where it is given. */
export const runningAlone = (frames: number | undefined): Partial<Budget> =>
  frames === undefined ? {} : { alone: frames };

export interface PlayOptions<Key extends string> {
  budget?: Partial<Budget>;
  /** Press these, one at each rest, and no others. */
  keys?: readonly Key[];
}

export interface Played<Key extends string, P> {
  branches: Playthrough<Key>;
  /** The probe at the end of each branch. */
  ends: P[];
}

/** Firmware takes a key for pressed once it has seen it in two or three frames running. */
const TAP = 4;
/** For a program that looks at its keys only now and then. */
const LONGEST_TAP = 32;
const ASSURED_DEPTH = 3;
/** Beyond the assured depth, only while the medium has more to give. */
const MAX_DEPTH = 10;

/** What a key did that no key would not have done. */
interface Response<R> {
  recording: R;
  loaded: boolean;
  newCode: number;
  /** Equal where two keys reached the same code. */
  fingerprint: number;
}

function codeBeyond(executed: Uint8Array, known: Uint8Array): { newCode: number; fingerprint: number } {
  let [newCode, fingerprint] = [0, 0];
  for (let at = 0; at < executed.length; at++) {
    if (executed[at] === 0 || known[at] !== 0) continue;
    newCode++;
    fingerprint = (Math.imul(fingerprint, 31) + at) | 0;
  }
  return { newCode, fingerprint };
}

class Player<Key extends string, P extends Probe<Key>> {
  readonly played: Played<Key, P> = { branches: [], ends: [] };
  private spent = 0;
  /** Keys that have led to a want. They go first elsewhere, to see whether any way avoids it. */
  private readonly wantingKeys = new Set<Key | undefined>();

  constructor(private readonly budget: Budget) {}

  /** Runs for `least` frames, and on until the medium rests. */
  settle(recording: Recording<Key, P>, least: number): void {
    const { rest, loading } = this.budget;
    const { loadingFrames } = recording;
    recording.run(least);
    const { medium } = recording.probe;
    if (!medium?.hasUnread && !medium?.isBusy && recording.loadingFrames === loadingFrames) return;
    recording.run(Infinity, () => recording.quietFrames < rest && recording.loadingFrames < loading);
  }

  keep(recording: Recording<Key, P>, at: number = this.played.branches.length): number {
    this.played.branches[at] = recording.branch();
    this.played.ends[at] = recording.probe;
    if (hasWanted(recording)) this.wantingKeys.add(recording.presses.at(-1)?.key);
    return at;
  }

  /** Tries the keys at the end of a branch, and follows them. `isLikeliest` holds for one branch at each depth. */
  explore(recording: Recording<Key, P>, index: number, isLikeliest: boolean): void {
    const depth = recording.presses.length;
    const maxDepth = recording.probe.medium?.hasUnread ? MAX_DEPTH : ASSURED_DEPTH;
    const isAssured = isLikeliest && depth < ASSURED_DEPTH;
    if (recording.probe.stop || depth >= maxDepth || (!isAssured && this.framesLeft(recording) <= 0)) return;
    const responses = this.tryKeys(recording, index);
    this.played.branches[index].explored = true;

    // Each gets its look before any is explored, so that one deep branch cannot hide the rest of a menu.
    const followed = responses.flatMap(({ recording: next, loaded }, rank) => {
      // A key that led to a want elsewhere may do so here, and `explored` says that none does.
      const isSuspect = this.wantingKeys.has(next.presses.at(-1)?.key);
      const mustFollow = loaded || isSuspect || next.incidents.length > 0 || (isAssured && rank === 0);
      if (!mustFollow && this.framesLeft(recording) <= 0) return [];
      this.charging(next, () => this.settle(next, this.budget.afterKey));
      return [{ next, at: this.keep(next) }];
    });
    const alive = followed.filter(({ next }) => !next.probe.stop).sort((a, b) => b.next.loads - a.next.loads);
    for (const [rank, { next, at }] of alive.entries()) this.explore(next, at, isLikeliest && rank === 0);
  }

  /** A title screen may give way by itself, long after the keys were tried. */
  waitForMore(recording: Recording<Key, P>): void {
    const { loads } = recording;
    const keysLoad = this.played.branches.some(({ end }) => end.loads > loads);
    if (keysLoad || !recording.probe.medium?.hasUnread) return;
    const later = recording.clone();
    this.charging(later, () => later.run(this.framesLeft(later), () => later.loads === loads));
    if (later.loads === loads && later.incidents.length === recording.incidents.length) return;
    this.settle(later, this.budget.afterKey);
    this.explore(later, this.keep(later, 0), true);
    this.waitForMore(later);
  }

  private framesLeft({ probe }: Recording<Key, P>): number {
    const { keys, keysWithMedium } = this.budget;
    return (probe.medium?.hasUnread || this.wantingKeys.size > 0 ? keysWithMedium : keys) - this.spent;
  }

  private charging(recording: Recording<Key, P>, action: () => void): void {
    const charged = (): number => recording.frames - recording.loadingFrames;
    const before = charged();
    action();
    this.spent += charged() - before;
  }

  /** The keys that did something, the most promising first. */
  private tryKeys(recording: Recording<Key, P>, index: number): Response<Recording<Key, P>>[] {
    const tried = recording.polled.map((key) => {
      const next = recording.clone();
      this.charging(next, () => {
        next.press(key, TAP, LONGEST_TAP);
        next.run(TAP);
      });
      return next;
    });
    if (tried.length === 0) return [];

    // What happens in the same time with no key is not the keys' doing.
    const control = recording.clone();
    this.charging(control, () => control.run(Math.max(...tried.map(({ frames }) => frames)) - control.frames));
    if (control.incidents.length > recording.incidents.length) this.keep(control, index);
    if (control.probe.stop) return [];

    const known = control.probe.executed();
    const responses = tried
      .map((next) => ({
        recording: next,
        loaded: next.loads > control.loads || (!!next.probe.medium?.isBusy && !control.probe.medium?.isBusy),
        ...codeBeyond(next.probe.executed(), known),
      }))
      .filter(({ recording: next, loaded, newCode }) => loaded || newCode > 0 || next.incidents.length > 0);
    return this.ranked(responses, !!recording.probe.medium?.hasUnread);
  }

  /** Where any key will do, one stands for all; but the same code may load another file for each. */
  private ranked(responses: Response<Recording<Key, P>>[], keepsAlike: boolean): Response<Recording<Key, P>>[] {
    const isFirst = (response: Response<Recording<Key, P>>): boolean =>
      responses.find(({ fingerprint }) => fingerprint === response.fingerprint) === response;
    const isSuspect = ({ recording }: Response<Recording<Key, P>>): number =>
      Number(this.wantingKeys.has(recording.presses.at(-1)?.key));
    const firsts = responses
      .filter(isFirst)
      .sort((a, b) => isSuspect(b) - isSuspect(a) || Number(b.loaded) - Number(a.loaded) || b.newCode - a.newCode);
    const alike = responses.filter((response) => !isFirst(response));
    const depth = responses.at(0)?.recording.presses.length;
    const mayDiffer = keepsAlike && (depth === 1 || alike.length < 4);
    return [...firsts, ...(mayDiffer ? alike.map((response) => ({ ...response, loaded: false })) : [])];
  }
}

/** Plays the program from where `probe` stands. That probe runs on; every key is pressed on a copy. */
export function play<Key extends string, P extends Probe<Key>>(
  probe: P & Probe<Key>,
  { budget, keys }: PlayOptions<Key> = {},
): Played<Key, P> {
  const limits = { ...usualBudget, ...budget };
  const player = new Player<Key, P>(limits);
  let recording = new Recording<Key, P>(probe);
  player.settle(recording, limits.alone);
  player.keep(recording);
  if (!keys) {
    player.explore(recording, 0, true);
    player.waitForMore(recording);
  }
  for (const key of keys ?? []) {
    if (recording.probe.stop) break;
    recording = recording.clone();
    recording.press(key, 2 * TAP, probe.keys.includes(key) ? LONGEST_TAP : undefined);
    player.settle(recording, limits.rest);
    player.keep(recording);
  }
  return player.played;
}

/** The branch that read the most, and of those the one with the fewest keys. */
export function furthestBranch(branches: readonly Branch[]): number {
  const isBetter = (a: Branch, b: Branch): boolean =>
    a.end.loads > b.end.loads || (a.end.loads === b.end.loads && a.presses.length < b.presses.length);
  return branches.reduce((best, branch, at) => (isBetter(branch, branches[best]) ? at : best), 0);
}
