// The work that any thread can do, described as plain data.
import { encode } from 'fast-png';
import type { Build, Outcome, VerifyOptions } from '../model/build.js';
import type { Entry, Settings } from '../model/cart.js';
import type { Picture } from '../model/picture.js';
import { attempt, type Problem } from '../model/problem.js';
import type { Prepared, Target } from '../model/target.js';
import { findTarget } from '../targets/index.js';

export interface PrepareWork {
  kind: 'prepare';
  target: string;
  settings: Settings;
  items: Entry[];
}

export interface VerifyWork {
  kind: 'verify';
  target: string;
  build: Pick<Build, 'image' | 'plan'>;
  options: VerifyOptions;
  items: unknown[];
}

export type Work = PrepareWork | VerifyWork;
export type Verified = Omit<Outcome, 'screenshot'> & { png?: Uint8Array };
export type ResultOf<W extends Work> = W extends PrepareWork ? Prepared<unknown> : Verified;

function encodePng({ width, height, palette, pixels }: Picture): Uint8Array {
  const colors = palette.map((rgb) => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff]);
  return encode({ width, height, data: pixels, depth: 8, channels: 1, palette: colors });
}

function preparer(target: Target, { settings, items }: PrepareWork): (index: number) => Prepared<unknown> {
  return (index) => {
    const problems: Problem[] = [];
    return attempt(problems, undefined, () => target.prepare?.(items[index], settings)) ?? { problems, notes: [] };
  };
}

function verifier(target: Target, { build, options, items }: VerifyWork): (index: number) => Verified {
  const verify = target.verifier(build, options);
  return (index) => {
    const { screenshot, ...outcome } = verify(items[index]);
    return screenshot ? { ...outcome, png: encodePng(screenshot) } : outcome;
  };
}

/** Gives the function that does one item. */
export function startWork<W extends Work>(work: W): (index: number) => ResultOf<W> {
  const target = findTarget(work.target);
  if (!target) throw new Error(`no target ${work.target}`);
  const run = work.kind === 'prepare' ? preparer(target, work) : verifier(target, work);
  return run as (index: number) => ResultOf<W>;
}

/** Shared between threads: the next item that nobody has taken, and how many are done. */
export type Counters = Int32Array;
export const NEXT = 0;
export const DONE = 1;

/** Takes items, in ascending order, until none is left. */
export function* takeItems(counters: Counters, total: number): Generator<number> {
  for (let index = Atomics.add(counters, NEXT, 1); index < total; index = Atomics.add(counters, NEXT, 1)) {
    yield index;
    Atomics.add(counters, DONE, 1);
  }
}
