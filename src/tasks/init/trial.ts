// Tries a draft's entries as a build would, so that the first real build succeeds. Nothing is written.

import { loadEntries } from '../../manifest/entries.js';
import { type Inputs, readOne } from '../../manifest/inputs.js';
import { freshHistory } from '../../manifest/lock-file.js';
import type { Entry, Settings } from '../../model/cart.js';
import { attempt, hasErrors, type Problem, warning } from '../../model/problem.js';
import type { PreparedEntry, Target } from '../../model/target.js';
import { type RunOptions, type TrialOptions, threadOptions } from '../../pipeline/options.js';
import type { PackedCart } from '../../pipeline/pack.js';
import { runWork } from '../../pipeline/parallel.js';
import { verifyCart } from '../../pipeline/verify.js';
import { targetNamed } from '../../targets/named.js';
import type { DraftCart, DraftEntry } from '../manifest-text.js';

/** Its entry's path is ['entries', n], where n counts in the draft. */
type Ready = PreparedEntry<unknown>;

interface Trial {
  target: Target;
  settings: Settings;
  draft: DraftCart;
  /** By the entry's number. */
  reasons: Map<number, string>;
}

/** A manifest takes every backslash in a path for a separator, so it has no escapes either. */
const UNWRITABLE_IN_PATH = /[\\\p{Cc}]/u;

const numberOf = ({ entry }: Ready): number => Number(entry.path[1]);

/** Notes the first error of each entry; false if no error is an entry's own. */
function blame({ reasons }: Trial, problems: readonly Problem[], fallback?: number): boolean {
  const before = reasons.size;
  for (const { severity, message, hint, path } of problems) {
    const number = fallback ?? (path?.[0] === 'entries' ? path[1] : undefined);
    if (severity === 'error' && typeof number === 'number' && !reasons.has(number))
      reasons.set(number, hint ? `${message} (${hint})` : message);
  }
  return reasons.size > before;
}

async function prepareAll(trial: Trial, inputs: Inputs, options: RunOptions): Promise<Ready[]> {
  const { target, settings, draft } = trial;
  const problems: Problem[] = [];
  const specs = draft.entries.map(({ spec, leftOut }, number) => {
    if ([spec.file, ...(spec.disks ?? [])].some((name) => name && UNWRITABLE_IN_PATH.test(name)))
      trial.reasons.set(number, 'a manifest cannot name a file with a backslash or a control character (rename it)');
    return leftOut || trial.reasons.has(number) ? undefined : spec;
  });
  const loaded: Entry[] = loadEntries(specs, inputs, undefined, problems).entries;
  blame(trial, problems);
  const entries = loaded.filter(({ path }) => !trial.reasons.has(Number(path[1])));
  const results = await runWork(
    { kind: 'prepare', target: target.id, settings, items: entries },
    threadOptions('packing', options),
  );
  return results.flatMap(({ item, problems: found }, index) => {
    const ready = { entry: entries[index], item };
    return blame(trial, found, numberOf(ready)) ? [] : [ready];
  });
}

function pack({ target, settings, draft }: Trial, ready: Ready[]): { packed?: PackedCart; problems: Problem[] } {
  const problems: Problem[] = [];
  const cart = { ...settings, entries: ready.map(({ entry }) => entry), banks: [] };
  const result = attempt(problems, undefined, () => target.pack(cart, ready, { ...freshHistory(), lock: draft.lock }));
  problems.push(...(result?.problems ?? []));
  if (!result?.build || hasErrors(problems)) return { problems };
  return {
    packed: { target, build: result.build, sources: ready.map(({ entry }) => ({ entry, notes: [] })) },
    problems,
  };
}

/** As many of the first entries as go into one cart; undefined if the very first does not, even alone. */
function fillCart(trial: Trial, ready: Ready[]): PackedCart | undefined {
  let best = pack(trial, ready).packed;
  for (let [fits, fails] = [0, best ? 0 : ready.length]; fails - fits > 1; ) {
    const count = (fits + fails) >> 1;
    const { packed } = pack(trial, ready.slice(0, count));
    if (packed) [best, fits] = [packed, count];
    else fails = count;
  }
  return best;
}

function fillCarts(trial: Trial, ready: Ready[]): PackedCart[] {
  const carts: PackedCart[] = [];
  for (let rest = ready; rest.length > 0; ) {
    const cart = fillCart(trial, rest);
    const next = rest[cart?.sources.length ?? 0];
    // An entry that cannot be packed even alone is no reason to begin another cart.
    if (next && blame(trial, pack(trial, [next]).problems, numberOf(next))) {
      rest = rest.filter((other) => other !== next);
    } else if (cart) {
      carts.push(cart);
      rest = rest.slice(cart.sources.length);
    } else throw new Error(`${next.entry.title} was neither packed nor refused`);
  }
  return carts;
}

async function packAndBoot(
  trial: Trial,
  ready: Ready[],
  options: TrialOptions,
): Promise<{ carts: PackedCart[]; errors: Problem[] }> {
  const carts = fillCarts(
    trial,
    ready.filter((candidate) => !trial.reasons.has(numberOf(candidate))),
  );
  const found: Problem[] = [];
  if (options.verify !== false)
    for (const cart of carts) await verifyCart(cart, trial.settings.roms, false, options, found);
  return { carts, errors: found.filter(({ severity }) => severity === 'error') };
}

/**
 * Leaves out the entries that fail, and tries the others again in their new places. One that fails only then has
 * started before, so the fault lies with its place: it stays, or the next file would move up and fail in turn.
 */
async function settle(trial: Trial, ready: Ready[], options: TrialOptions, problems: Problem[]): Promise<PackedCart[]> {
  const first = await packAndBoot(trial, ready, options);
  const { carts, errors } = blame(trial, first.errors) ? await packAndBoot(trial, ready, options) : first;
  for (const { code, message, hint, path } of errors) {
    const hasMoved = path?.[0] === 'entries' && typeof path[1] === 'number';
    problems.push(warning(code, message, hasMoved ? 'it starts in another place, so reorder the entries' : hint));
  }
  return carts;
}

/** The draft with its failures marked, and split into as many carts as it needs. */
export async function tryDraft(
  draft: DraftCart,
  inputs: Inputs,
  options: TrialOptions,
  problems: Problem[],
): Promise<DraftCart[]> {
  const { target: id, size, title = '', userSpace, roms: romNames = {} } = draft.keys;
  const roms = Object.fromEntries(
    Object.entries(romNames).map(([key, name]) => [key, readOne(inputs, name, [], problems)]),
  );
  const trial: Trial = {
    target: targetNamed(id),
    settings: { target: id, size, title, userSpace, menu: {}, roms, formats: [] },
    draft,
    reasons: new Map(),
  };
  const carts = await settle(trial, await prepareAll(trial, inputs, options), options, problems);

  const marked = draft.entries.map(
    (entry, number): DraftEntry => ({ ...entry, leftOut: entry.leftOut ?? trial.reasons.get(number) }),
  );
  const starts = [0, ...carts.slice(1).map(({ sources }) => Number(sources[0].entry.path[1]))];
  return starts.map((start, index) => ({
    ...draft,
    entries: marked.slice(start, starts[index + 1]),
    lock: index === 0 ? draft.lock : undefined,
  }));
}
