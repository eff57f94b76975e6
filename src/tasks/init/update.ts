// `init --update`: adds the new files of a manifest's folders and drops those that have gone. All else stays as typed.

import { resolve } from 'node:path';
import { encodeLike } from '../../formats/text.js';
import type { Inputs } from '../../manifest/inputs.js';
import { loadProject, type Project, readSpecs } from '../../manifest/load.js';
import { openLock } from '../../manifest/lock-file.js';
import { readDiskFile } from '../../manifest/read-file.js';
import type { CartSpec } from '../../manifest/schema.js';
import { openSource, type Source } from '../../manifest/source.js';
import type { Span, Tree } from '../../manifest/tree.js';
import { hasErrors, InputError, type Problem } from '../../model/problem.js';
import { fails } from '../../pipeline/options.js';
import type { Task } from '../../pipeline/task.js';
import { writeFiles } from '../../writers/atomic.js';
import { type DraftCart, type DraftEntry, entryLines, filesOf, isKept } from '../manifest-text.js';
import { checkReadable, withMoreCarts, withoutCart } from './cart-edits.js';
import type { Drafting } from './folders.js';
import { gather } from './gather.js';
import { excludedBy, filesNamed, notesIn, sourcesOf } from './listed.js';
import { withOutputs } from './outputs.js';
import { cartSummary, reportEntries } from './report.js';
import type { Initialised } from './result.js';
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
import { type CartChange, type ListedCart, planUpdate, type UpdatePlan } from './update-plan.js';

interface Opened {
  source: Source;
  manuscript: Manuscript;
  root: Tree;
  project: Project;
  carts: ListedCart[];
}

const hasEntries = ({ entries }: DraftCart): boolean => entries.some(isKept);
const cartListOf = (root: Tree): Tree => fieldOf(root, 'carts')?.value ?? root;

/** Undefined if the manifest has errors of its own. Those of its files are for the update to mend, or for a build to tell. */
async function open(source: Source, root: Tree, problems: Problem[]): Promise<Opened | undefined> {
  const specs = readSpecs(root, problems);
  if (problems.some(({ code }) => code === 'wrong-encoding'))
    throw new InputError(
      'cannot-update',
      `${source.file} would lose the letters that are misread`,
      'save it as UTF-8 first',
    );
  if (hasErrors(problems)) return undefined;
  const project = await loadProject(source, root, []);
  const locks = openLock(source, project.jobs, false, []).carts;
  const trees = itemsOf(cartListOf(root));
  const carts = project.jobs.flatMap((job, index): ListedCart[] => {
    const { spec } = specs[index];
    return spec?.entries?.length ? [{ job, spec, tree: trees[index], lock: locks.get(job)?.lock }] : [];
  });
  return {
    source,
    root,
    project,
    carts,
    manuscript: { text: source.text.replace(/\n?$/, '\n'), isJson: source.isJson },
  };
}

/** A folder that is not there may be on a drive that is not plugged in, so its entries are not dropped unasked. */
function sourcePaths(text: string, specs: readonly CartSpec[], inputs: Inputs): string[] {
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

/** Gives the further carts their outputs. Carts cannot be added between brackets, so there their files are left out. */
function withCartsNamed(
  { changes, further, strays }: UpdatePlan,
  { source, manuscript, root, project }: Opened,
): UpdatePlan {
  const isMade = (cart: DraftCart): boolean => hasEntries(cart) && !isInBrackets(manuscript.text, cartListOf(root));
  const taken = project.jobs.flatMap(({ outputs }) => outputs.map(({ file }) => file));
  const homeless = further
    .filter((cart) => !isMade(cart))
    .flatMap(({ keys, entries }) =>
      entries.map((entry) =>
        isKept(entry) ? { ...entry, leftOut: `it needs a further cart, for ${keys.target} (add one)` } : entry,
      ),
    );
  return {
    changes,
    further: withOutputs(further.filter(isMade), source.folder, source.name, taken),
    strays: [...homeless, ...strays],
  };
}

function report({ changes, further, strays }: UpdatePlan, result: Initialised, problems: Problem[]): void {
  const fresh = [...changes.flatMap(({ added }) => added), ...further.flatMap(({ entries }) => entries), ...strays];
  const revisions = changes.map(({ revision }) => revision);
  result.carts = [...changes.map(({ cart }) => cart), ...further].filter(hasEntries).map(cartSummary);
  result.added = [
    ...revisions.flatMap(({ added }) => added),
    ...fresh.filter(isKept).flatMap(({ spec }) => filesOf(spec)),
  ];
  result.dropped = revisions.flatMap(({ dropped }) => dropped);
  reportEntries(
    [...revisions.flatMap(({ entries }) => entries.flatMap((entry) => entry ?? [])), ...fresh],
    result,
    problems,
  );
}

function editsOf({ manuscript, root }: Opened, change: CartChange, isUnnoted: (entry: DraftEntry) => boolean): Edit[] {
  const { spec, tree, revision, cart, added } = change;
  const list = fieldOf(tree, 'entries');
  if (!list || !hasEntries(cart)) return withoutCart(manuscript, root, tree);
  const dropped = new Set(revision.entries.flatMap((entry, index) => (entry ? [] : index)));
  const roms = cart.keys.roms && !spec.roms ? [insertField(manuscript, tree, list, 'roms', cart.keys.roms)] : [];
  return [...roms, ...revision.edits, ...editList(manuscript, list.value, dropped, added.filter(isUnnoted))];
}

/** Our comment on a file that is left out stays as long as that holds. `listed` are the files that will be in. */
function updatedText({ changes, further, strays }: UpdatePlan, opened: Opened, listed: ReadonlySet<string>): string {
  const { text, isJson } = opened.manuscript;
  const notes = notesIn(text);
  const noted = new Set(notes.flatMap(({ names }) => names));
  const isUnnoted = (entry: DraftEntry): boolean => isKept(entry) || !noted.has(filesOf(entry.spec)[0]);
  const isOutdated = (name: string): boolean => listed.has(name) || !filesNamed(opened.project.inputs, name);
  const edits = changes.flatMap((change) => editsOf(opened, change, isUnnoted));
  const isUntouched = (note: Span): boolean => !edits.some(({ start, end }) => start < note.end && note.start < end);
  const removals = notes
    .filter((note) => note.names.some(isOutdated) && isUntouched(note))
    .map((note) => ({ ...note, text: '' }));
  const trailer = isJson ? [] : strays.filter(isUnnoted).flatMap(entryLines);
  return (
    withMoreCarts(applyEdits(text, [...removals, ...edits]), further) + trailer.map((line) => `${line}\n`).join('')
  );
}

async function rewrite(manifest: string, source: Source, text: string): Promise<void> {
  checkReadable(text, source.isJson);
  if (openSource(manifest).text !== source.text)
    throw new InputError(
      'cannot-update',
      `${manifest} was changed while its files were being tried`,
      'run the update again',
    );
  await writeFiles([{ path: manifest, chunks: [encodeLike(text, readDiskFile(manifest))], durable: true }]);
}

export async function update(
  manifest: string,
  given: readonly string[],
  drafting: Drafting,
  task: Task<Initialised, object>,
): Promise<void> {
  const { result, problems } = task;
  task.source = openSource(manifest);
  task.tree = task.source.parse(problems);
  const opened = await open(task.source, task.tree, problems);
  if (!opened) return;
  const { manuscript, carts, project } = opened;
  const { inputs } = project;
  const listed = new Set([...inputs.read].map(({ name }) => name.normalize('NFC')));
  const specs = carts.map(({ spec }) => spec);
  const isExcluded = excludedBy(specs, inputs);
  const paths = given.length > 0 ? given : sourcePaths(manuscript.text, specs, inputs);
  const { files, passedOver } = gather(paths, inputs, (place) => isExcluded(place) || inputs.isOwnOutput(place));
  result.passedOver = passedOver;

  const plan = withCartsNamed(await planUpdate(carts, files, listed, manuscript, { ...drafting, inputs }), opened);
  report(plan, result, problems);
  if (result.carts.length === 0 && carts.length === project.jobs.length)
    throw new InputError('no-content', `no file of ${manifest} is left, so it stays as it is`);
  if (fails(problems, drafting.options)) return;

  const text = updatedText(plan, opened, new Set([...listed, ...(result.added ?? [])]));
  if (text === manuscript.text) return;
  await rewrite(manifest, opened.source, text);
  result.written = [manifest];
}
