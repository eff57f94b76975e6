// Reads the files of one build, and keeps account of them.
import { identify } from '../formats/identify.js';
import type { InputFile } from '../model/cart.js';
import type { FileKind } from '../model/file-kind.js';
import { limits } from '../model/limits.js';
import { attempt, error, InputError, type ManifestPath, type Problem, withHint } from '../model/problem.js';
import { counted, sizeName } from '../model/units.js';
import type { Exclusion } from './exclude.js';
import { type Finding, type Found, findFiles } from './find.js';
import { type FileTree, openFileTree, type Place } from './places.js';

const CLUTTER_NAME =
  /^\.|^(thumbs\.db|desktop\.ini|read[ _-]?me(\.1st|\.me)?|licen[cs]e|makefile)$|\.(md|nfo|diz|pdf|docx?|rtf|html?|url|png|jpe?g|gif|bmp|webp|lock|ya?ml|json)$/i;
const CLUTTER_KINDS: readonly FileKind[] = ['text', 'picture', 'pok'];

/** Read-me files, pictures, and what operating systems leave in folders. */
export function isClutter({ label, read }: Place): boolean {
  if (CLUTTER_NAME.test(label)) return true;
  // What cannot be read is no clutter: it is reported when it is read again.
  const bytes = attempt([], undefined, () => read?.());
  if (!bytes || bytes.length === 0) return bytes !== undefined && /\.txt$/i.test(label);
  return CLUTTER_KINDS.includes(identify(bytes, label));
}

export interface Inputs {
  tree: FileTree;
  /** The files on disk that were read. */
  files: Set<string>;
  /** Folders whose listing counts. */
  folders: Set<string>;
  found: Map<string, Found>;
  read: Set<Place>;
  totalBytes: number;
  /** Whether a search has come upon something that an earlier run of this build wrote. */
  isOwnOutput(place: Place): boolean;
}

export function openInputs(folder: string, isOwnOutput: Inputs['isOwnOutput'] = () => false): Inputs {
  return {
    tree: openFileTree(folder),
    files: new Set(),
    folders: new Set(),
    found: new Map(),
    read: new Set(),
    totalBytes: 0,
    isOwnOutput,
  };
}

/** How a key looks for its files. */
export interface Search extends Pick<Finding, 'keepsPacked'> {
  /** An author's data may look like text. */
  keepsText?: boolean;
  exclusion?: Exclusion;
}

export const FOR_BANKS: Search = { keepsText: true, keepsPacked: true };

function find({ tree, found }: Inputs, name: string, { keepsPacked, exclusion }: Search): Found {
  const key = [keepsPacked, exclusion?.digest, name].join('\0');
  const files = found.get(key) ?? findFiles(tree, name, { keepsPacked, passesOver: exclusion?.covers });
  found.set(key, files);
  return files;
}

/** Reads a file, and throws once the build has read too much. */
function count(inputs: Inputs, place: Place): void {
  if (!inputs.read.has(place)) inputs.totalBytes += attempt([], undefined, () => place.read?.().length) ?? 0;
  inputs.read.add(place);
  if (inputs.totalBytes > limits.inputBytes) {
    throw new InputError(
      'limit',
      `the input files come to more than ${sizeName(limits.inputBytes)}`,
      'no cartridge holds that much; name fewer files',
    );
  }
}

function readPlace(inputs: Inputs, place: Place): InputFile {
  inputs.files.add(place.path);
  const bytes = place.read?.() ?? new Uint8Array();
  const name = place.name.normalize('NFC');
  if (bytes.length === 0) throw new InputError('empty-file', `${name} is empty`, 'copy or download it again');
  return { name, bytes };
}

/** Reads ahead what the names will give. Their problems are left for `readMatches` to report. */
export async function preload(inputs: Inputs, names: readonly string[], search: Search): Promise<void> {
  const places = new Set<Place>();
  for (const name of new Set(names)) {
    const found = attempt([], undefined, () => find(inputs, name, search).files) ?? [];
    for (const place of found) if (!CLUTTER_NAME.test(place.label)) places.add(place);
    if (places.size > limits.entries) return;
  }
  await inputs.tree.preload([...places], limits.inputBytes);
}

export interface Matches {
  files: InputFile[];
  passedOver: number;
}

/** Every file that a name, folder, archive or glob gives. */
export function readMatches(
  inputs: Inputs,
  name: string,
  path: ManifestPath,
  problems: Problem[],
  search: Search = {},
): Matches {
  const matches = attempt(problems, path, (): Matches => {
    const { files, folders, searched, excluded } = find(inputs, name, search);
    for (const folder of folders) inputs.folders.add(folder);
    const named = searched
      ? files.filter((place) => !CLUTTER_NAME.test(place.label) && !inputs.isOwnOutput(place))
      : files;
    if (named.length > limits.entries) {
      throw new InputError(
        'limit',
        `${name} gives ${counted(named.length, 'file')}, over the limit of ${counted(limits.entries, 'entry', 'entries')}`,
      );
    }
    for (const place of named) count(inputs, place);
    const wanted = searched && !search.keepsText ? named.filter((place) => !isClutter(place)) : named;
    const passedOver = files.length - wanted.length;
    if (wanted.length + excluded === 0) {
      throw new InputError(
        'no-match',
        `${name} holds no program${passedOver > 0 ? `, only ${counted(passedOver, 'other file')}` : ''}`,
      );
    }
    const read = (place: Place): InputFile[] => {
      const leaveOut = searched ? search.exclusion?.hintFor(place.name) : undefined;
      const faults: Problem[] = [];
      const file = attempt(faults, path, () => readPlace(inputs, place));
      problems.push(...faults.map((fault) => withHint(fault, leaveOut)));
      return file ? [leaveOut ? { ...file, leaveOut } : file] : [];
    };
    return { files: wanted.flatMap(read), passedOver };
  });
  return matches ?? { files: [], passedOver: 0 };
}

/** For a key that takes exactly one file. An archive or a glob will do if it holds just one. */
export function readOne(
  inputs: Inputs,
  name: string | undefined,
  path: ManifestPath,
  problems: Problem[],
): InputFile | undefined {
  if (name === undefined) return undefined;
  const { files } = readMatches(inputs, name, path, problems, { keepsText: true });
  if (files.length <= 1) return files[0];
  problems.push(
    error(
      'ambiguous-file',
      `${name} gives ${counted(files.length, 'file')}, and one is wanted here`,
      `name one, such as ${files[0].name}`,
      path,
    ),
  );
  return undefined;
}
