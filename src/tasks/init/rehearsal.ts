// Runs a build's stages on a draft, leaving out what fails, so that the first real build succeeds. Nothing is written.

import { loadCart } from '../../manifest/cart.js';
import type { Inputs } from '../../manifest/inputs.js';
import { freshHistory } from '../../manifest/lock-file.js';
import type { EntrySpec } from '../../manifest/schema.js';
import type { Cart, Entry } from '../../model/cart.js';
import { type Problem, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import type { TrialOptions } from '../../pipeline/options.js';
import { layOut, type PackedCart, prepareEntries, type ReadyEntry } from '../../pipeline/pack.js';
import { listingOf, type Outcomes, verifyCart } from '../../pipeline/verify.js';
import { targetNamed } from '../../targets/named.js';
import { type DraftCart, type DraftEntry, filesOf, isKept } from '../manifest-text.js';

interface Rehearsal {
  target: Target;
  cart: Cart;
  draft: DraftCart;
  /** Why an entry is left out, by its number in the draft. */
  reasons: Map<number, string>;
  /** What else is known of each. */
  findings: Map<number, Pick<DraftEntry, 'needs' | 'isUnknown' | 'codes'>>;
}

/** A manifest takes every backslash in a path for a separator, so it has no escapes either. */
const UNWRITABLE_IN_PATH = /[\\\p{Cc}]/u;

const numberOf = ({ path }: Entry): number => Number(path[1]);
const isAboutEntry = ({ path }: Problem): boolean => path?.[0] === 'entries' && typeof path[1] === 'number';

function note(
  { findings }: Rehearsal,
  number: number,
  problems: readonly Problem[],
  more: Partial<DraftEntry> = {},
): void {
  const known = findings.get(number);
  findings.set(number, { ...known, ...more, codes: [...(known?.codes ?? []), ...problems.map(({ code }) => code)] });
}

function noteVerdicts(rehearsal: Rehearsal, cart: PackedCart, outcomes: Outcomes): void {
  for (const [index, { verdict, needs }] of listingOf(cart, outcomes).report.entries.entries())
    note(rehearsal, numberOf(cart.sources[index].entry), [], { needs, isUnknown: verdict === 'unknown' });
}

/** Notes the first error of each entry; false if no error is an entry's own. */
function blame({ reasons }: Pick<Rehearsal, 'reasons'>, problems: readonly Problem[], fallback?: number): boolean {
  const before = reasons.size;
  for (const { severity, message, hint, path } of problems) {
    const number = fallback ?? (path?.[0] === 'entries' ? path[1] : undefined);
    if (severity === 'error' && typeof number === 'number' && !reasons.has(number))
      reasons.set(number, hint ? `${message} (${hint})` : message);
  }
  return reasons.size > before;
}

function load(draft: DraftCart, inputs: Inputs, problems: Problem[]): Rehearsal {
  const reasons = new Map<number, string>();
  const entries = draft.entries.map((entry, number) => {
    const { spec } = entry;
    if (filesOf(spec).some((name) => UNWRITABLE_IN_PATH.test(name)))
      reasons.set(number, 'a manifest cannot name a file with a backslash or a control character (rename it)');
    return !isKept(entry) || reasons.has(number) ? undefined : spec;
  });
  const found: Problem[] = [];
  // Unsorted, so that the draft can be cut into carts in its own order.
  const spec = { ...draft.keys, menu: { ...draft.keys.menu, sort: false }, entries: entries as EntrySpec[] };
  const { target, cart } = loadCart(spec, targetNamed(spec.target), [], 'cart', inputs, found);
  blame({ reasons }, found);
  problems.push(...found.filter(({ path }) => path?.[0] !== 'entries'));
  return {
    target,
    cart: { ...cart, entries: cart.entries.filter((entry) => !reasons.has(numberOf(entry))) },
    draft,
    reasons,
    findings: new Map(),
  };
}

function pack({ target, cart, draft }: Rehearsal, ready: ReadyEntry[]): { packed?: PackedCart; problems: Problem[] } {
  const problems: Problem[] = [];
  const part = { ...cart, entries: ready.map(({ entry }) => entry) };
  return { packed: layOut(target, part, ready, { ...freshHistory(), lock: draft.lock }, problems), problems };
}

/** As many of the first entries as go into one cart; undefined if the very first does not, even alone. */
function fillCart(rehearsal: Rehearsal, ready: ReadyEntry[]): PackedCart | undefined {
  let best = pack(rehearsal, ready).packed;
  for (let [fits, fails] = [0, best ? 0 : ready.length]; fails - fits > 1; ) {
    const count = (fits + fails) >> 1;
    const { packed } = pack(rehearsal, ready.slice(0, count));
    if (packed) [best, fits] = [packed, count];
    else fails = count;
  }
  return best;
}

function fillCarts(rehearsal: Rehearsal, ready: ReadyEntry[]): PackedCart[] {
  const carts: PackedCart[] = [];
  for (let rest = ready; rest.length > 0; ) {
    const cart = fillCart(rehearsal, rest);
    const next = rest[cart?.sources.length ?? 0];
    // An entry that cannot be packed even alone is no reason to begin another cart.
    if (next && blame(rehearsal, pack(rehearsal, [next]).problems, numberOf(next.entry))) {
      rest = rest.filter((other) => other !== next);
    } else if (cart) {
      carts.push(cart);
      rest = rest.slice(cart.sources.length);
    } else throw new Error(`${next.entry.title} was neither packed nor refused`);
  }
  return carts;
}

async function packAndBoot(
  rehearsal: Rehearsal,
  ready: ReadyEntry[],
  options: TrialOptions,
): Promise<{ carts: PackedCart[]; errors: Problem[] }> {
  const carts = fillCarts(
    rehearsal,
    ready.filter((candidate) => !rehearsal.reasons.has(numberOf(candidate.entry))),
  );
  const found: Problem[] = [];
  for (const cart of carts) {
    const outcomes = options.verify === false ? [] : await verifyCart(cart, rehearsal.cart.roms, false, options, found);
    noteVerdicts(rehearsal, cart, outcomes);
  }
  for (const problem of found.filter(isAboutEntry)) note(rehearsal, Number(problem.path?.[1]), [problem]);
  return { carts, errors: found.filter(({ severity }) => severity === 'error') };
}

/**
 * Leaves out the entries that fail, and tries the others again in their new places. One that fails only then has
 * started before, so the fault lies with its place: it stays, or the next file would move up and fail in turn.
 */
async function settle(
  rehearsal: Rehearsal,
  ready: ReadyEntry[],
  options: TrialOptions,
  problems: Problem[],
): Promise<PackedCart[]> {
  const first = await packAndBoot(rehearsal, ready, options);
  const { carts, errors } = blame(rehearsal, first.errors) ? await packAndBoot(rehearsal, ready, options) : first;
  for (const problem of errors) {
    const hint = isAboutEntry(problem) ? 'it starts in another place, so reorder the entries' : problem.hint;
    problems.push(warning(problem.code, problem.message, hint));
  }
  return carts;
}

async function rehearse(
  draft: DraftCart,
  inputs: Inputs,
  options: TrialOptions,
  problems: Problem[],
): Promise<DraftCart[]> {
  const rehearsal = load(draft, inputs, problems);
  const ready = await prepareEntries(rehearsal.target, rehearsal.cart, options, (entry, found) => {
    note(rehearsal, numberOf(entry), found);
    blame(rehearsal, found, numberOf(entry));
  });
  const carts = await settle(rehearsal, ready, options, problems);

  const marked = draft.entries.map(
    (entry, number): DraftEntry => ({
      ...entry,
      ...rehearsal.findings.get(number),
      leftOut: entry.leftOut ?? rehearsal.reasons.get(number),
    }),
  );
  const starts = [0, ...carts.slice(1).map(({ sources }) => numberOf(sources[0].entry))];
  return starts.map((start, index) => ({
    ...draft,
    entries: marked.slice(start, starts[index + 1]),
    lock: index === 0 ? draft.lock : undefined,
  }));
}

/** The draft with its failures marked, and split into as many carts as it needs. No game is left out for its trainers. */
export async function tryDraft(
  draft: DraftCart,
  inputs: Inputs,
  options: TrialOptions,
  problems: Problem[],
): Promise<DraftCart[]> {
  const found: Problem[] = [];
  const carts = await rehearse(draft, inputs, options, found);
  const tried = carts.flatMap(({ entries }) => entries);
  const isSuspect = (number: number): boolean =>
    Boolean(draft.entries[number].spec.trainers) && isKept(draft.entries[number]) && !isKept(tried[number]);
  if (!tried.some((_, number) => isSuspect(number))) {
    problems.push(...found);
    return carts;
  }
  const entries = draft.entries.map((entry, number) =>
    isSuspect(number) ? { ...entry, spec: { ...entry.spec, trainers: undefined } } : entry,
  );
  const again = await rehearse({ ...draft, entries }, inputs, options, problems);
  for (const [number, entry] of again.flatMap((cart) => cart.entries).entries()) {
    const { spec, leftOut } = tried[number];
    if (isSuspect(number) && isKept(entry))
      problems.push(warning('left-out', `${spec.title} gets no trainers from ${spec.trainers}: ${leftOut}`));
  }
  return again;
}
