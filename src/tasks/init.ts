import { basename, dirname, extname, join, resolve } from 'node:path';
import { openInputs } from '../manifest/inputs.js';
import { portableName } from '../manifest/places.js';
import { pathKind } from '../manifest/read-file.js';
import { isTaken } from '../manifest/taken.js';
import { attempt, InputError, type Problem, warning } from '../model/problem.js';
import { cleanTitle, titleFromFileName } from '../model/title.js';
import { counted, listed } from '../model/units.js';
import { type OptionName, ROM_OPTIONS, RUN_OPTIONS } from '../pipeline/arguments.js';
import { fails, type TrialOptions } from '../pipeline/options.js';
import { runTask, type TaskResult } from '../pipeline/task.js';
import { targetNamed } from '../targets/named.js';
import { writeFiles } from '../writers/atomic.js';
import { checkRequest } from './choose-target.js';
import { type RomOptions, romPaths, type Sized } from './given-files.js';
import { type Drafting, type Drafts, draftFolders } from './init/folders.js';
import { draftProject } from './init/importers.js';
import { tryDraft } from './init/rehearsal.js';
import { type DraftCart, type DraftEntry, lockFiles, manifestText } from './manifest-text.js';

interface Options extends RomOptions, Omit<TrialOptions, 'screenshots'> {
  /** The manifest to write. Default: cart.yaml. */
  output?: string;
  /** Default: chosen from the files. */
  target?: string;
  size?: number;
  /** Default: the name of the folder. */
  title?: string;
}

export interface InitOptions extends Sized<Options> {}

const OPTIONS: readonly OptionName[] = [
  ...ROM_OPTIONS,
  ...RUN_OPTIONS.filter((name) => name !== 'screenshots'),
  'verify',
  'output',
  'target',
  'size',
  'title',
];

interface Initialised {
  /** The manifest, and its lock if it has one. */
  written: string[];
  carts: { target: string; entries: number }[];
  /** These stand in the manifest as comments. */
  leftOut: { file: string; reason: string }[];
  /** Read-me files, pictures and the like. */
  passedOver: number;
}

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
      'name another manifest with --output, or delete this file',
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

/** A folder that holds one workbook stands for it. */
async function draftAll(paths: readonly string[], drafting: Drafting): Promise<Drafts> {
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
  return draftFolders(paths, {
    ...drafting,
    keys: { ...keys, title: keys.title ?? (name.slice(0, HEADING_LENGTH).trim() || undefined) },
  });
}

/** Outputs are named after the manifest, and never after a file that is there. */
function withOutputs(carts: readonly DraftCart[], folder: string, stem: string): DraftCart[] {
  const used = new Set<string>();
  return carts.map((cart) => {
    const { id, formats } = targetNamed(cart.keys.target);
    const nameFor = (number: number): string =>
      `${stem}${carts.length > 1 ? `-${id}` : ''}${number > 1 ? `-${number}` : ''}${formats[0].extensions[0]}`;
    let number = 1;
    while (used.has(nameFor(number)) || isTaken(join(folder, nameFor(number)))) number++;
    used.add(nameFor(number));
    return { ...cart, outputs: [nameFor(number)] };
  });
}

const fileOf = ({ spec }: DraftEntry): string => spec.file ?? spec.disks?.[0] ?? spec.title ?? '';
const keptOf = ({ entries }: DraftCart): number => entries.filter(({ leftOut }) => !leftOut).length;

async function run(
  paths: readonly string[],
  options: Options,
  result: Initialised,
  problems: Problem[],
): Promise<void> {
  const manifest = options.output ?? DEFAULT_MANIFESTS[0];
  if (!/\.ya?ml$/i.test(manifest))
    throw new InputError('bad-format', `init writes YAML, so ${manifest} will not do`, 'let the name end in .yaml');
  checkFree(options.output === undefined ? DEFAULT_MANIFESTS : [manifest]);
  const [folder, stem] = [dirname(resolve(manifest)), basename(manifest, extname(manifest))];
  const drafts = await draftAll(paths, startDrafting(folder, options, problems));

  const carts = withOutputs(drafts.carts.filter(keptOf), folder, stem);
  const strays = [...drafts.carts.filter((cart) => !keptOf(cart)).flatMap(({ entries }) => entries), ...drafts.strays];
  result.passedOver = drafts.passedOver;
  result.carts = carts.map((cart) => ({ target: cart.keys.target, entries: keptOf(cart) }));
  result.leftOut = [...carts.flatMap(({ entries }) => entries), ...strays].flatMap((entry) =>
    entry.leftOut ? [{ file: fileOf(entry), reason: entry.leftOut }] : [],
  );
  for (const { file, reason } of result.leftOut)
    problems.push(warning('left-out', reason.includes(file) ? reason : `${file}: ${reason}`));
  if (carts.length === 0) {
    const others = drafts.passedOver > 0 ? `, only ${counted(drafts.passedOver, 'other file')}` : '';
    throw new InputError(
      'no-match',
      `found no program for a cartridge in ${listed(
        paths.map((path) => (path === '.' ? 'this folder' : path)),
        'and',
      )}${others}`,
      'name files, a folder, a zip archive, a workbook or a menu4car list',
    );
  }
  if (fails(problems, options)) return;

  const text = manifestText(carts, 'Change titles, reorder lines or drop them as you like.', strays);
  const files = [
    { path: manifest, chunks: [Buffer.from(text)] },
    ...lockFiles(carts, join(dirname(manifest), `${stem}.lock`)),
  ];
  checkFree(files.map(({ path }) => path));
  await writeFiles(files);
  result.written = files.map(({ path }) => path);
}

/**
 * Writes a manifest for files, folders and zip archives, or for one The!Cart Studio workbook or menu4car list.
 * Each file is packed and booted first; one that fails stands in the manifest as a comment, with the reason.
 */
export function init(paths: string | readonly string[] = [], options: InitOptions = {}): Promise<InitResult> {
  const empty: Initialised = { written: [], carts: [], leftOut: [], passedOver: 0 };
  const list = [paths].flat();
  const call = { paths: list.map((path) => ['each path', path] as const), options, known: OPTIONS };
  return runTask(call, empty, (task) => run(list.length > 0 ? list : ['.'], task.options, task.result, task.problems));
}
