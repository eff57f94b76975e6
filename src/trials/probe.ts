// What the player drives, and what it reports. Each family makes a probe for each kind of program.
import type { Incident } from '../machines/computer.js';

/** A program on a computer, with its medium and whatever watches them. All of that is cloned together. */
export interface Probe<Key extends string = string> {
  /** The keys worth trying on this computer, the likeliest first: fire, START, Return, space, the digits, Y and N. */
  readonly keys: readonly Key[];
  /** Runs for this many frames, or until there is a `stop`. */
  run(frames: number): unknown;
  hold(key: Key): void;
  release(): void;
  clone(): this;
  /** Why it does not run on. */
  readonly stop: Incident | undefined;
  /** What it has run on after, such as a write that was refused. Each once, the oldest first. */
  readonly incidents: readonly Incident[];
  /** Those of `keys` that the program has looked at since the last call. */
  takePolled(): readonly Key[];
  /** Not 0 at each place where the program's own code has run. Leave out the system's ROMs, which handle every key. */
  executed(): Uint8Array;
  /** Absent for a program that is all in memory. */
  readonly medium?: MediumState;
}

export interface MediumState {
  /** How many different sectors or blocks have been read so far. */
  readonly loads: number;
  /** Whether it is being read right now, as a tape is for minutes. */
  readonly isBusy: boolean;
  /** Whether it holds data that has not been read. */
  readonly hasUnread: boolean;
}

/** A moment in a run, told so that it can be found again on a medium of another speed. */
export interface Moment {
  /** So much had been read... */
  loads: number;
  /** ...and then this many frames went by, counted from the last read, or else from the last key or the start. */
  wait: number;
}

export interface Press<Key extends string = string> extends Moment {
  key: Key;
  /** For how many frames it was down. */
  held: number;
}

export interface TimedIncident extends Incident {
  /** Since the start. */
  frame: number;
}

/** One way through a program: some keys, and what came of the last one. */
export interface Branch<Key extends string = string> {
  presses: Press<Key>[];
  /** Where the player stopped watching. */
  end: Moment;
  /** From the start to there. */
  frames: number;
  /** Those since the last press, with the stop at the end if there is one. */
  incidents: TimedIncident[];
  stopped: boolean;
  /** The keys that the program was looking at, towards the end. */
  polled: Key[];
  /** Whether those keys were tried from here. */
  explored: boolean;
}

/** The branch with no key pressed, then each one where a key did something, after the branch that it grew from. */
export type Playthrough<Key extends string = string> = Branch<Key>[];

/** Whether `later` is `earlier`, or goes on from it. */
export function growsFrom(later: Pick<Branch, 'presses'>, earlier: Pick<Branch, 'presses'>): boolean {
  return earlier.presses.every(({ key, loads, wait }, at) => {
    const other = later.presses.at(at);
    return other?.key === key && other.loads === loads && other.wait === wait;
  });
}

/** Whether the program asked for something that it cannot have. */
export function hasWanted({ incidents }: { incidents: readonly Incident[] }): boolean {
  return incidents.some(({ kind }) => kind === 'want');
}

/** The same branches, with none standing as proof that other keys lead on without a want. */
export function withNoWayAround<Key extends string>(branches: Playthrough<Key>): Branch<Key>[] {
  return branches.map((branch) => ({ ...branch, explored: false }));
}
