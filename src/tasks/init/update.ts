// `init --update`: adds the new files of a manifest's folders and drops those that have gone. All else stays as typed.
import { posix, resolve } from 'node:path';
import { encodeLike } from '../../formats/text.js';
import { type Job, loadProject, readSpecs } from '../../manifest/load.js';
import { openLock } from '../../manifest/lock-file.js';
import { portableName } from '../../manifest/places.js';
import { readDiskFile } from '../../manifest/read-file.js';
import type { CartSpec } from '../../manifest/schema.js';
import { openSource } from '../../manifest/source.js';
import type { Tree } from '../../manifest/tree.js';
import type { CartLock } from '../../model/lock.js';
import { hasErrors, InputError } from '../../model/problem.js';
import { fails } from '../../pipeline/options.js';
import type { Task } from '../../pipeline/task.js';
import { writeFiles } from '../../writers/atomic.js';
import { type DraftCart, type DraftEntry, entryLines, filesOf, isKept } from '../manifest-text.js';
import { checkReadable, withMoreCarts, withoutCart } from './cart-edits.js';
import { draftEntries } from './entries.js';
import { type Drafting, draftFamily, sortByFamily, tryWithRoms } from './folders.js';
import { gather } from './gather.js';
import { commentedOut, entriesOf, excludedBy, filesNamed, notesIn, sourcesOf } from './listed.js';
import { withOutputs } from './outputs.js';
import { cartSummary, type Initialised, reportEntries } from './report.js';
import { type Revision, reviseEntries } from './revise.js';
import type { Surveyed } from './survey.js';
import { type FindRoms, romFinder } from './system-roms.js';
import {
  applyEdits,
  type Edit,
  editList,
  fieldOf,
  insertField,
  isInBrackets,
  itemsOf,
  type Manuscript,
} from './text-edits.js';

/** A cart of the manifest that has `entries`. */
interface Listed {
  job: Job;
  spec: CartSpec;
  tree: Tree;
  lock?: CartLock;
}

interface Revised extends Listed {
  revision: Revision;
  /** The entries that would be new in it. */
  candidates: DraftEntry[];
}

interface Change {
  /** The cart as it will be. */
  cart: DraftCart;
  added: DraftEntry[];
  /** For the new entries that do not fit. */
  further: DraftCart[];
}

const familyOf = ({ job }: Listed): string => job.target.family;
const foldersOf = (spec: DraftEntry['spec']): string[] => filesOf(spec).map((name) => posix.dirname(name));

/** Of the carts for its machine, the last that has a file from its folder, or else the last. */
function cartFor({ spec }: DraftEntry, carts: readonly Revised[]): Revised {
  const [folder] = foldersOf(spec);
  return carts.findLast((cart) => entriesOf(cart.spec).flatMap(foldersOf).includes(folder)) ?? carts[carts.length - 1];
}

/** Rehearses the cart with its new entries. Those that were there stay, whatever happens to them. */
async function changeOf(
  { spec, job, lock, revision, candidates }: Revised,
  files: readonly Surveyed[],
  findRoms: FindRoms,
  drafting: Drafting,
): Promise<Change> {
  const { entries, banks, outputs, ...keys } = spec;
  const kept = revision.entries.filter((entry) => entry !== undefined);
  const names = job.outputs.map(({ file }) => portableName(drafting.inputs.tree.base, file));
  const draft = {
    keys: { ...keys, roms: keys.roms ?? drafting.keys.roms },
    entries: [...kept, ...candidates],
    outputs: names,
    lock,
  };
  if (!candidates.some(isKept)) return { cart: { ...draft, keys }, added: candidates, further: [] };
  const { carts, problems } = await tryWithRoms(draft, files, findRoms, drafting);
  drafting.problems.push(...problems.filter(({ severity }) => severity === 'error'));
  let [own, count] = [0, 0];
  while (own === 0 || count < kept.length) count += carts[own++].entries.length;
  const tried = carts.slice(0, own).flatMap((cart) => cart.entries);
  const all = tried.map((entry, index) => (index < kept.length ? { ...entry, leftOut: undefined } : entry));
  const further = carts.slice(own).map((cart) => ({ ...cart, keys: { ...cart.keys, exclude: undefined } }));
  return { cart: { ...carts[0], entries: all }, added: all.slice(kept.length), further };
}

function editsOf(
  manuscript: Manuscript,
  { spec, tree, revision }: Revised,
  { cart, added }: Change,
  isNoted: (entry: DraftEntry) => boolean,
): Edit[] {
  const list = fieldOf(tree, 'entries');
  if (!list) return [];
  const dropped = new Set(revision.entries.flatMap((entry, index) => (entry ? [] : index)));
  const roms = cart.keys.roms && !spec.roms ? [insertField(manuscript, tree, list, 'roms', cart.keys.roms)] : [];
  return [
    ...roms,
    ...revision.edits,
    ...editList(
      manuscript,
      list.value,
      dropped,
      added.filter((entry) => !isNoted(entry)),
    ),
  ];
}

/** A folder that is not there may be on a drive that is not plugged in, so its entries are not dropped unasked. */
function sourcePaths(text: string, specs: readonly CartSpec[], { inputs }: Drafting): string[] {
  const sources = sourcesOf(text, specs, inputs);
  const absent = sources.find((name) => !filesNamed(inputs, name));
  if (absent)
    throw new InputError(
      'missing-file',
      `${absent} does not exist`,
      'if it has gone for good, name the folders that remain',
    );
  return sources.map((name) => resolve(inputs.tree.base, name));
}

export async function update(
  manifest: string,
  given: readonly string[],
  start: Drafting,
  task: Task<Initialised, object>,
): Promise<void> {
  const { result, problems } = task;
  const source = openSource(manifest);
  task.source = source;
  task.tree = source.parse(problems);
  const root = task.tree;
  const read = readSpecs(root, problems);
  if (problems.some(({ code }) => code === 'wrong-encoding'))
    throw new InputError(
      'cannot-update',
      `${manifest} would lose the letters that are misread`,
      'save it as UTF-8 first',
    );
  if (hasErrors(problems)) return;
  const project = await loadProject(source, root, []);
  const locks = openLock(source, project.jobs, false, []).carts;
  const trees = itemsOf(fieldOf(root, 'carts')?.value ?? root);
  const listed = project.jobs.flatMap((job, index): Listed[] => {
    const { spec } = read[index];
    return spec?.entries?.length ? [{ job, spec, tree: trees[index], lock: locks.get(job)?.lock }] : [];
  });

  const { inputs } = project;
  const drafting = { ...start, inputs };
  const manuscript = { text: source.text.replace(/\n?$/, '\n'), isJson: source.isJson };
  const specs = listed.map(({ spec }) => spec);
  const inManifest = new Set([...inputs.read].map(({ name }) => name.normalize('NFC')));
  const isExcluded = excludedBy(specs, inputs);
  const { files, passedOver } = gather(
    given.length > 0 ? given : sourcePaths(manuscript.text, specs, drafting),
    inputs,
    (place) => isExcluded(place) || inputs.isOwnOutput(place),
  );
  const unwanted = commentedOut(manuscript.text);
  const unlisted = new Set(
    files.map(({ name }) => name).filter((name) => !inManifest.has(name) && !unwanted.has(name)),
  );
  const isNew = ({ spec }: DraftEntry): boolean => filesOf(spec).every((name) => unlisted.has(name));
  const { byFamily, strays } = sortByFamily(
    files,
    drafting.target,
    listed.map(({ job }) => job.target.family),
  );
  const findRoms = romFinder(files);

  const revised = listed.map((cart): Revised => {
    const drafts = draftEntries(byFamily.get(cart.job.target.family) ?? [], cart.job.target, (name) =>
      inManifest.has(name),
    );
    const byFile = new Map(
      drafts.filter(isKept).flatMap((draft) => filesOf(draft.spec).map((name) => [name, draft] as const)),
    );
    const items = itemsOf(fieldOf(cart.tree, 'entries')?.value);
    return {
      ...cart,
      candidates: drafts,
      revision: reviseEntries(entriesOf(cart.spec), items, { manuscript, inputs, unlisted, drafts: byFile }),
    };
  });
  const newFiles = (family: Surveyed['family']): Surveyed[] =>
    (family && byFamily.get(family)?.filter(({ name }) => unlisted.has(name))) || [];
  const changes: Change[] = [];
  for (const cart of revised) {
    const rivals = revised.filter((other) => familyOf(other) === familyOf(cart));
    const candidates = cart.candidates.filter((entry) => isNew(entry) && cartFor(entry, rivals) === cart);
    changes.push(await changeOf({ ...cart, candidates }, newFiles(cart.job.target.family), findRoms, drafting));
  }
  const others = changes.flatMap(({ further }) => further);
  for (const family of byFamily.keys()) {
    if (newFiles(family).length > 0 && !listed.some((cart) => familyOf(cart) === family))
      others.push(...(await draftFamily(family, newFiles(family), findRoms, drafting)));
  }

  const canGrow = !isInBrackets(manuscript.text, fieldOf(root, 'carts')?.value ?? root);
  const isMade = (cart: DraftCart): boolean => canGrow && cart.entries.some(isKept);
  const taken = project.jobs.flatMap(({ outputs }) => outputs.map(({ file }) => file));
  const made = withOutputs(others.filter(isMade), source.folder, source.name, taken);
  const homeless = others
    .filter((cart) => !isMade(cart))
    .flatMap(({ keys, entries }) =>
      entries.map((entry) =>
        isKept(entry) ? { ...entry, leftOut: `it needs a further cart, for ${keys.target} (add one)` } : entry,
      ),
    );
  const outside = [...homeless, ...strays.filter(isNew)];
  const fresh = [...changes.flatMap(({ added }) => added), ...made.flatMap(({ entries }) => entries), ...outside];

  const alive = changes.filter(({ cart }) => cart.entries.some(isKept));
  if (alive.length + made.length === 0 && listed.length === project.jobs.length)
    throw new InputError('no-content', `no file of ${manifest} is left, so it stays as it is`);
  result.passedOver = passedOver;
  result.carts = [...alive.map(({ cart }) => cart), ...made].map(cartSummary);
  result.added = [
    ...revised.flatMap(({ revision }) => revision.added),
    ...fresh.filter(isKept).flatMap(({ spec }) => filesOf(spec)),
  ];
  result.dropped = revised.flatMap(({ revision }) => revision.dropped);
  reportEntries(
    [...revised.flatMap(({ revision }) => revision.entries.flatMap((entry) => entry ?? [])), ...fresh],
    result,
    problems,
  );
  if (fails(problems, drafting.options)) return;

  const notes = notesIn(manuscript.text);
  const noted = new Set(notes.flatMap(({ names }) => names));
  const isNoted = (entry: DraftEntry): boolean => !isKept(entry) && noted.has(filesOf(entry.spec)[0]);
  const nowIn = new Set([...inManifest, ...result.added]);
  const outdated = notes.filter(({ names }) => names.some((name) => nowIn.has(name) || !filesNamed(inputs, name)));
  const edits = [
    ...outdated.map((note) => ({ ...note, text: '' })),
    ...revised.flatMap((cart, index) =>
      alive.includes(changes[index])
        ? editsOf(manuscript, cart, changes[index], isNoted)
        : withoutCart(manuscript, root, cart.tree),
    ),
  ];
  const trailer = source.isJson ? [] : outside.filter((entry) => !isNoted(entry)).flatMap(entryLines);
  const text = withMoreCarts(applyEdits(manuscript.text, edits), made) + trailer.map((line) => `${line}\n`).join('');
  if (text === manuscript.text) return;
  checkReadable(text, source.isJson);
  await writeFiles([{ path: manifest, chunks: [encodeLike(text, readDiskFile(manifest))], durable: true }]);
  result.written = [manifest];
}
