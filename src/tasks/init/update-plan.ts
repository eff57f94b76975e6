// What an update changes: which entries go, which come, and which carts they come into.
import { posix } from 'node:path';
import type { Job } from '../../manifest/load.js';
import { portableName } from '../../manifest/places.js';
import type { CartSpec } from '../../manifest/schema.js';
import type { Tree } from '../../manifest/tree.js';
import { groupBy } from '../../model/groups.js';
import type { CartLock } from '../../model/lock.js';
import { type DraftCart, type DraftEntry, filesOf, isKept } from '../manifest-text.js';
import { draftEntries } from './entries.js';
import { type Drafting, draftFamily, sortByFamily, tryWithRoms } from './folders.js';
import { commentedOut, entriesOf } from './listed.js';
import { type Revision, reviseEntries } from './revise.js';
import type { Family, Surveyed } from './survey.js';
import { type FindRoms, romFinder } from './system-roms.js';
import { fieldOf, itemsOf, type Manuscript } from './text-edits.js';

/** A cart of the manifest that has `entries`. */
export interface ListedCart {
  job: Job;
  spec: CartSpec;
  tree: Tree;
  lock?: CartLock;
}

export interface CartChange extends ListedCart {
  revision: Revision;
  /** The cart as it will be. */
  cart: DraftCart;
  /** Its new entries, with those that are left out. */
  added: DraftEntry[];
}

export interface UpdatePlan {
  changes: CartChange[];
  /** For new files that do not fit, or that are for another machine. */
  further: DraftCart[];
  /** New files that belong to no cart. */
  strays: DraftEntry[];
}

const foldersOf = (spec: DraftEntry['spec']): string[] => filesOf(spec).map((name) => posix.dirname(name));

/** Of the carts for one machine, a new entry goes into the last that has a file from its folder, or else the last. */
function cartChooser(carts: readonly ListedCart[]): (entry: DraftEntry) => ListedCart | undefined {
  const byFolder = new Map(
    carts.flatMap((cart) =>
      entriesOf(cart.spec)
        .flatMap(foldersOf)
        .map((folder) => [folder, cart] as const),
    ),
  );
  return ({ spec }) => byFolder.get(foldersOf(spec)[0]) ?? carts.at(-1);
}

function draftOf({ spec, job, lock }: ListedCart, all: DraftEntry[], folder: string): DraftCart {
  const { entries, banks, outputs, ...keys } = spec;
  return { keys, entries: all, outputs: job.outputs.map(({ file }) => portableName(folder, file)), lock };
}

/** The first `oldCount` entries stay in the first cart, whatever happens to them in the rehearsal. */
async function rehearseAgain(
  draft: DraftCart,
  oldCount: number,
  files: readonly Surveyed[],
  findRoms: FindRoms,
  drafting: Drafting,
): Promise<DraftCart[]> {
  if (!draft.entries.slice(oldCount).some(isKept)) return [draft];
  const keys = { ...draft.keys, roms: draft.keys.roms ?? drafting.keys.roms };
  const { carts, problems } = await tryWithRoms({ ...draft, keys }, files, findRoms, drafting);
  drafting.problems.push(...problems.filter(({ severity }) => severity === 'error'));
  const [first, ...rest] = carts;
  let { entries } = first;
  while (entries.length < oldCount) entries = entries.concat(rest.shift()?.entries ?? []);
  return [
    { ...first, entries: entries.map((entry, index) => (index < oldCount ? { ...entry, leftOut: undefined } : entry)) },
    ...rest.map((cart) => ({ ...cart, keys: { ...cart.keys, exclude: undefined } })),
  ];
}

/** `files` are all that the folders hold today, and `listed` the names of those that the manifest gives. */
export async function planUpdate(
  carts: readonly ListedCart[],
  files: readonly Surveyed[],
  listed: ReadonlySet<string>,
  manuscript: Manuscript,
  drafting: Drafting,
): Promise<UpdatePlan> {
  const { inputs, target } = drafting;
  const unwanted = commentedOut(manuscript.text);
  const unlisted = new Set(files.map(({ name }) => name).filter((name) => !listed.has(name) && !unwanted.has(name)));
  const isNew = ({ spec }: DraftEntry): boolean => filesOf(spec).every((name) => unlisted.has(name));
  const cartsOfFamily = groupBy(carts, ({ job }) => job.target.family);
  const { byFamily, strays } = sortByFamily(files, target, [...cartsOfFamily.keys()]);
  const newFiles = (family: Family): Surveyed[] => byFamily.get(family)?.filter(({ name }) => unlisted.has(name)) ?? [];

  // First the entries that are there take up the files that have moved, and the disks that they lacked.
  const revised = carts.map((cart) => {
    const { target: own } = cart.job;
    const drafts = draftEntries(byFamily.get(own.family) ?? [], own, (name) => listed.has(name));
    const items = itemsOf(fieldOf(cart.tree, 'entries')?.value);
    return {
      cart,
      drafts,
      revision: reviseEntries(entriesOf(cart.spec), items, { manuscript, inputs, unlisted, drafts }),
    };
  });

  const plan: UpdatePlan = { changes: [], further: [], strays: strays.filter(isNew) };
  const findRoms = romFinder(files);
  for (const { cart, drafts, revision } of revised) {
    const { family } = cart.job.target;
    const cartFor = cartChooser(cartsOfFamily.get(family) ?? []);
    const old = revision.entries.filter((entry) => entry !== undefined);
    const draft = draftOf(
      cart,
      [...old, ...drafts.filter((entry) => isNew(entry) && cartFor(entry) === cart)],
      inputs.tree.base,
    );
    const [changed, ...further] = await rehearseAgain(draft, old.length, newFiles(family), findRoms, drafting);
    plan.changes.push({ ...cart, revision, cart: changed, added: changed.entries.slice(old.length) });
    plan.further.push(...further);
  }
  for (const family of byFamily.keys()) {
    if (!cartsOfFamily.has(family) && newFiles(family).length > 0)
      plan.further.push(...(await draftFamily(family, newFiles(family), findRoms, drafting)));
  }
  return plan;
}
