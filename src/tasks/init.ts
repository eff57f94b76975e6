import { basename, dirname, extname, join, resolve } from 'node:path';
import { findFiles } from '../manifest/find.js';
import { openInputs } from '../manifest/inputs.js';
import { portableName } from '../manifest/places.js';
import { pathKind } from '../manifest/read-file.js';
import { isTaken } from '../manifest/taken.js';
import { attempt, InputError, type Problem, warning } from '../model/problem.js';
import { cleanTitle, titleFromFileName } from '../model/title.js';
import { counted, listed } from '../model/units.js';
import { type OptionName, ROM_OPTIONS, RUN_OPTIONS } from '../pipeline/option-names.js';
import { fails, type TrialOptions } from '../pipeline/options.js';
import { runTask, type Task, type TaskResult } from '../pipeline/task.js';
import { targetNamed } from '../targets/named.js';
import { writeFiles } from '../writers/atomic.js';
import { checkRequest } from './choose-target.js';
import { type RomOptions, romPaths, type Sized } from './given-files.js';
import { type Drafting, type Drafts, draftFolders } from './init/folders.js';
import { gather } from './init/gather.js';
import { draftProject } from './init/importers.js';
import { withOutputs } from './init/outputs.js';
import { tryDraft } from './init/rehearsal.js';
import { cartSummary, reportEntries } from './init/report.js';
import type { Initialised } from './init/result.js';
import { romFinder } from './init/system-roms.js';
import { update } from './init/update.js';
import { type DraftCart, isKept, lockFiles, manifestText } from './manifest-text.js';

interface Options extends RomOptions, Omit<TrialOptions, 'screenshots'> {
  /** The manifest to write. Default: cart.yaml. */
  output?: string;
  /** Default: chosen from the files. */
  target?: string;
  size?: number;
  /** Default: the name of the folder. */
  title?: string;
  /** Brings the manifest up to date with its folders, if it exists. */
  update?: boolean;
}

export interface InitOptions extends Sized<Options> {}

const OPTIONS: readonly OptionName[] = [
  ...ROM_OPTIONS,
  ...RUN_OPTIONS.filter((name) => name !== 'screenshots'),
  'verify',
  'output',
  'update',
  'target',
  'size',
  'title',
];

export type InitResult = TaskResult & Initialised;

const DEFAULT_MANIFESTS = ['cart.yaml', 'cart.yml', 'cart.json'];
/** So many characters fit the narrowest menu's heading. */
const HEADING_LENGTH = 24;

function checkFree(paths: readonly string[]): void {
  const taken = paths.find(isTaken);
  if (taken)
    throw new InputError(
      'file-exists',
      `${taken} exists already, and init never overwrites`,
      'bring it up to date with --update, or name another manifest with --output',
    );
}

function startDrafting(folder: string, options: Options, problems: Problem[]): Drafting {
  const { title, size } = options;
  const target = options.target === undefined ? undefined : targetNamed(options.target);
  if (target?.kinds.length === 0)
    throw new InputError(
      'wrong-target',
      `${target.id} has no menu, so it takes no entries`,
      '`cartbuild extract` writes a manifest with banks',
    );
  if (target) checkRequest(target, { size });
  else if (size !== undefined) throw new InputError('bad-size', 'a size needs a target', 'give --target too');
  const roms = romPaths(options).map(([key, path]) => [key, portableName(folder, resolve(path))]);
  return {
    inputs: openInputs(folder),
    target,
    keys: { title, size, roms: roms.length > 0 ? Object.fromEntries(roms) : undefined },
    options,
    problems,
  };
}

/** A folder that holds one workbook stands for it, as does one whose only program is an official ZX Dandanator set. */
async function draftAll(
  paths: readonly string[],
  drafting: Drafting,
): Promise<Drafts & { passedOver: number; sources?: string[] }> {
  const { inputs, options, problems, keys } = drafting;
  const only = paths.length === 1 ? inputs.tree.at(resolve(paths[0])) : undefined;
  const workbooks = attempt([], undefined, () => only?.list?.())?.filter(({ label }) => /\.tcw$/i.test(label)) ?? [];
  const place = workbooks.length === 1 ? workbooks[0] : only;
  if (place && place !== only) {
    problems.push(
      warning(
        'workbook-found',
        `only the workbook ${place.name} is imported`,
        'name files or subfolders to take those instead',
      ),
    );
  }
  const project = place && draftProject(place, drafting);
  if (project) return { carts: await tryDraft(project, inputs, options, problems), strays: [], passedOver: 0 };
  const source = only ? only.path : inputs.tree.base;
  const name = pathKind(source) === 'file' ? titleFromFileName(source) : cleanTitle(basename(source));
  const { files, passedOver } = gather(paths, inputs);
  const set = files.length === 1 && files[0].isOfficialSet ? findFiles(inputs.tree, files[0].name).files[0] : undefined;
  const fromSet = set && draftProject(set, drafting);
  if (fromSet) return { carts: await tryDraft(fromSet, inputs, options, problems), strays: [], passedOver };
  const title = keys.title ?? (name.slice(0, HEADING_LENGTH).trim() || undefined);
  const drafts = await draftFolders(files, romFinder(files), { ...drafting, keys: { ...keys, title } });
  const places = paths.map((path) => inputs.tree.at(resolve(path)));
  return {
    ...drafts,
    passedOver,
    sources: places.every((each) => each?.list) ? places.flatMap((each) => each?.name ?? []) : [],
  };
}

async function create(
  manifest: string,
  paths: readonly string[],
  drafting: Drafting,
  result: Initialised,
): Promise<void> {
  const { problems, options, inputs } = drafting;
  const [folder, stem] = [inputs.tree.base, basename(manifest, extname(manifest))];
  const drafts = await draftAll(paths, drafting);
  const isMade = ({ entries }: DraftCart): boolean => entries.some(isKept);
  const carts = withOutputs(drafts.carts.filter(isMade), folder, stem);
  const strays = [...drafts.carts.filter((cart) => !isMade(cart)).flatMap(({ entries }) => entries), ...drafts.strays];
  result.passedOver = drafts.passedOver;
  result.carts = carts.map(cartSummary);
  reportEntries([...carts.flatMap(({ entries }) => entries), ...strays], result, problems);
  if (carts.length === 0) {
    const others = drafts.passedOver > 0 ? `, only ${counted(drafts.passedOver, 'other file')}` : '';
    throw new InputError(
      'no-match',
      `found no program for a cartridge in ${listed(
        paths.map((path) => (path === '.' ? 'this folder' : path)),
        'and',
      )}${others}`,
      'name files, a folder, an archive, a workbook or a menu4car list',
    );
  }
  if (fails(problems, options)) return;

  const origin = 'Change titles and reorder lines as you like; a # in front leaves a line out.';
  const text = manifestText(carts, { folder, origin, sources: drafts.sources }, strays);
  const files = [
    { path: manifest, chunks: [Buffer.from(text)] },
    ...lockFiles(carts, join(dirname(manifest), `${stem}.lock`)),
  ];
  checkFree(files.map(({ path }) => path));
  await writeFiles(files);
  result.written = files.map(({ path }) => path);
}

async function run(paths: readonly string[], task: Task<Initialised, Options>): Promise<void> {
  const { options, result, problems } = task;
  const candidates = options.output === undefined ? DEFAULT_MANIFESTS : [options.output];
  const existing = options.update ? candidates.find(pathKind) : undefined;
  const manifest = existing ?? candidates[0];
  const drafting = startDrafting(dirname(resolve(manifest)), options, problems);
  if (existing) return update(existing, paths, drafting, task);
  if (!/\.ya?ml$/i.test(manifest))
    throw new InputError('bad-format', `init writes YAML, so ${manifest} will not do`, 'let the name end in .yaml');
  checkFree(candidates);
  return create(manifest, paths.length > 0 ? paths : ['.'], drafting, result);
}

/**
 * Writes a manifest for files, folders and archives, or for one The!Cart Studio workbook or menu4car list.
 * Each file is packed and booted first; one that fails stands in the manifest as a comment, with the reason.
 */
export function init(paths: string | readonly string[] = [], options: InitOptions = {}): Promise<InitResult> {
  const empty: Initialised = { written: [], carts: [], leftOut: [], duplicates: [], passedOver: 0 };
  const list = [paths].flat();
  const call = { paths: list.map((path) => ['each path', path] as const), options, known: OPTIONS };
  return runTask(call, empty, (task) => run(list, task));
}
