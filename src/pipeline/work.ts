// The work that any thread can do, described as plain data.

import { openCache } from '../cache/cache.js';
import type { CachePlace } from '../cache/place.js';
import { writePng } from '../formats/png.js';
import type { Build, Outcome, VerifyOptions } from '../model/build.js';
import type { Cache } from '../model/cache.js';
import type { Entry, Settings } from '../model/cart.js';
import { attempt, type Problem } from '../model/problem.js';
import type { Prepared, Target } from '../model/target.js';
import { findTarget } from '../targets/index.js';
import { rememberWhole } from '../verify/remembered.js';
import { Names } from './anonymous.js';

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
  /** It has no entries. */
  isBanks: boolean;
  options: VerifyOptions;
  items: unknown[];
}

export type Work = PrepareWork | VerifyWork;
export type Verified = Omit<Outcome, 'screenshot'> & { png?: Uint8Array };
export type ResultOf<W extends Work> = W extends PrepareWork ? Prepared<unknown> : Verified;

function prepare(target: Target, entry: Entry, settings: Settings): Prepared<unknown> {
  const problems: Problem[] = [];
  return attempt(problems, undefined, () => target.prepare?.(entry, settings)) ?? { problems, notes: [] };
}

/** The key is exactly what `prepare` is given, so nothing that it can read is missing there. */
function preparer(
  target: Target,
  { settings, items }: PrepareWork,
  cache?: Cache,
): (index: number) => Prepared<unknown> {
  const results = cache?.within(['prepared', target.id, new Names().hideInSettings(settings)]);
  return (index) => {
    if (target.isQuick?.(items[index])) return prepare(target, items[index], settings);
    const names = new Names();
    const common = names.hideInSettings(settings);
    const entry = names.hideInEntry(items[index]);
    const slot = results?.slot<Prepared<unknown>>(entry);
    const known = slot?.read();
    const prepared = known ?? prepare(target, entry, common);
    if (!known) slot?.write(prepared);
    return names.restore(prepared);
  };
}

function verifier(
  target: Target,
  { build, isBanks, options, items }: VerifyWork,
  cache?: Cache,
): (index: number) => Verified {
  const names = new Names();
  const given = { ...options, roms: names.hide(options.roms) };
  const verdicts = cache?.within(['verdict', target.id, given]);
  const verify = target.verifier(build, given, verdicts);
  // Without entries there is no menu to try, and every check rests on the whole image.
  const wholes = isBanks ? verdicts?.within(build) : undefined;
  return (index) => {
    const { screenshot, ...outcome } = rememberWhole(wholes, items[index], () => verify(items[index]));
    const named = names.restore(outcome);
    return screenshot ? { ...named, png: writePng(screenshot) } : named;
  };
}

/** Gives the function that does one item. */
export function startWork<W extends Work>(work: W, place?: CachePlace): (index: number) => ResultOf<W> {
  const target = findTarget(work.target);
  if (!target) throw new Error(`no target ${work.target}`);
  const cache = place && openCache(place);
  const run = work.kind === 'prepare' ? preparer(target, work, cache) : verifier(target, work, cache);
  return run as (index: number) => ResultOf<W>;
}

/** Shared between threads: the next item that nobody has taken. */
export type Counters = Int32Array;
export const NEXT = 0;

/** Takes items, in ascending order, until none is left. */
export function* takeItems(counters: Counters, total: number): Generator<number> {
  for (let index = Atomics.add(counters, NEXT, 1); index < total; index = Atomics.add(counters, NEXT, 1)) yield index;
}
