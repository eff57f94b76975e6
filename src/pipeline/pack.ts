// From a loaded cart to an image.

import { availableParallelism } from 'node:os';
import { identify } from '../formats/identify.js';
import type { Build } from '../model/build.js';
import type { Cart, Entry } from '../model/cart.js';
import { adviceFor } from '../model/foreign-kinds.js';
import type { CartLock } from '../model/lock.js';
import { attempt, hasErrors, type Problem, withHint } from '../model/problem.js';
import type { Sha512All } from '../model/sha512.js';
import type { History, Prepared, PreparedEntry, Target } from '../model/target.js';
import { MB } from '../model/units.js';
import { type TrialOptions, threadOptions } from './options.js';
import { runWork } from './parallel.js';
import { withSharedHashing } from './shared-hashing.js';

/** Less is hashed by the time that a thread has started. */
const WORTH_SHARED_HASHING = 32 * MB;

/** An image, with what its verdicts and its report need to know of its origin. */
export interface PackedCart {
  target: Target;
  build: Build;
  /** For each of the build's entries; empty for an image that was opened. */
  sources: { entry: Entry; notes: string[] }[];
  lock?: CartLock;
}

/** One line of a manifest can stand for many files, so the message has to name the file. */
function aboutEntry(problem: Problem, { file, path, title }: Entry): Problem {
  const name = file?.name ?? title;
  const message = problem.message.includes(name) ? problem.message : `${name}: ${problem.message}`;
  const placed = { ...problem, message, path: problem.path ?? [...path, 'file'] };
  if (problem.severity !== 'error') return placed;
  const advice = problem.code === 'wrong-kind' && file ? adviceFor(identify(file.bytes, file.name)) : undefined;
  return withHint({ ...placed, hint: advice ?? problem.hint }, file?.leaveOut);
}

function problemsOf({ problems, objections = [] }: Prepared<unknown>, isJudged: boolean): Problem[] {
  return [
    ...problems,
    ...objections.map((problem): Problem => (isJudged ? problem : { ...problem, severity: 'warning' })),
  ];
}

export interface ReadyEntry extends PreparedEntry<unknown> {
  notes: string[];
}

/** The slow half of packing. An entry with an error is left out. */
export async function prepareEntries(
  target: Target,
  { entries, banks, ...settings }: Cart,
  options: TrialOptions,
  problemsOfEntry: (entry: Entry, found: Problem[]) => void,
): Promise<ReadyEntry[]> {
  const results = await runWork(
    { kind: 'prepare', target: target.id, settings, items: entries },
    threadOptions('packing', options),
  );
  return results.flatMap((prepared, index) => {
    const { item, notes } = prepared;
    const entry = entries[index];
    const found = problemsOf(prepared, options.verify !== false && entry.verify !== false);
    problemsOfEntry(entry, found);
    if (hasErrors(found)) return [];
    if (item === undefined) throw new Error(`${entry.title} was neither prepared nor refused`);
    return [{ entry, item, notes }];
  });
}

/** The quick half. Undefined if `problems` has an error, then or before. */
export function layOut(
  target: Target,
  cart: Cart,
  ready: ReadyEntry[],
  history: History,
  problems: Problem[],
): PackedCart | undefined {
  if (ready.length === 0 && cart.banks.length === 0) return undefined;
  const packed = attempt(problems, undefined, () => target.pack(cart, ready, history));
  problems.push(...(packed?.problems ?? []));
  if (!packed?.build || hasErrors(problems)) return undefined;
  if (packed.build.entries.length !== ready.length)
    throw new Error(`${target.id} packed ${packed.build.entries.length} of ${ready.length} entries`);
  return {
    target,
    build: packed.build,
    sources: ready.map(({ entry, notes }) => ({ entry, notes })),
    lock: packed.lock,
  };
}

/** Undefined after an error. What can be packed is packed even so, to find the remaining problems. */
export async function packCart(
  target: Target,
  cart: Cart,
  history: History,
  options: TrialOptions,
  problems: Problem[],
): Promise<PackedCart | undefined> {
  const pack = async (sha512All?: Sha512All): Promise<PackedCart | undefined> => {
    const ready = await prepareEntries(target, cart, options, (entry, found) =>
      problems.push(...found.map((problem) => aboutEntry(problem, entry))),
    );
    return layOut(target, cart, ready, { ...history, sha512All }, problems);
  };
  const size = cart.entries.reduce((sum, { file }) => sum + (file?.bytes.length ?? 0), 0);
  const isShared = target.keepsLock && size >= WORTH_SHARED_HASHING && (options.threads ?? availableParallelism()) > 1;
  return isShared ? withSharedHashing(pack) : pack();
}
