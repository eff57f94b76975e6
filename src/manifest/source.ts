// Finds a manifest, reads it, and gives problems their place in it.
import { basename, dirname, extname, join, resolve } from 'node:path';
import { decodeText, misreading } from '../formats/text.js';
import { limits } from '../model/limits.js';
import { type Diagnostic, InputError } from '../model/problem.js';
import { listed } from '../model/units.js';
import { encodingWarning } from './encoding.js';
import type { Manifest } from './generated/manifest.js';
import { parseJson } from './json.js';
import { pathKind, readDiskFile } from './read-file.js';
import { locate, type TextProblem, type Tree, treeOfObject } from './tree.js';
import { parseYaml } from './yaml.js';

const DEFAULT_NAME = 'cart';
const DEFAULT_FILES = ['.yaml', '.yml', '.json'].map((extension) => DEFAULT_NAME + extension);
const EXCERPT_LENGTH = 300;

export interface Source {
  /** As the user gave it; absent for an object. */
  file?: string;
  /** What paths in the manifest are relative to. */
  folder: string;
  /** What the lock and the default output are named after. */
  name: string;
  text: string;
  isJson: boolean;
  /** Warnings go to `problems`. */
  parse(problems: TextProblem[]): Tree;
}

export function defaultManifestIn(folder: string): string | undefined {
  return DEFAULT_FILES.map((name) => join(folder, name)).find(pathKind);
}

export function lockPathOf({ folder, name }: Source): string {
  return join(folder, `${name}.lock`);
}

/** The warning about a manifest's encoding points at the line. */
function encodingWarnings(name: string, bytes: Uint8Array, text: string): TextProblem[] {
  const found = misreading(bytes);
  if (!found) return [];
  const lines = text.split('\n', found.line);
  const end = lines.join('\n').length;
  return [{ ...encodingWarning(name, found), span: { start: end - lines[found.line - 1].trimStart().length, end } }];
}

export function parseText(text: string, isJson: boolean): Tree {
  return isJson ? parseJson(text) : parseYaml(text);
}

function findManifest(given: string): string {
  if (pathKind(given) !== 'folder') return given;
  const found = defaultManifestIn(given);
  if (found) return found;
  const where = given === '.' ? 'this folder' : given;
  throw new InputError(
    'no-manifest',
    `there is no ${listed(DEFAULT_FILES)} in ${where}`,
    '`cartbuild init` writes one',
  );
}

/** `manifest` is a file, a folder with a cart.yaml, or an object whose paths are relative to `folder`. */
export function openSource(manifest: string | Manifest, folder: string = '.'): Source {
  if (typeof manifest !== 'string') {
    return {
      folder: resolve(folder),
      name: DEFAULT_NAME,
      text: '',
      isJson: false,
      parse: () => treeOfObject(manifest),
    };
  }
  const file = findManifest(manifest);
  const bytes = readDiskFile(file, file, limits.manifestBytes);
  // An example copied with its Markdown fences still builds.
  const text = decodeText(bytes).replace(/^```\w* *$/gm, '');
  if (text.includes('\0')) {
    throw new InputError(
      'not-a-manifest',
      `${file} is no text file, so it is no manifest`,
      '`cartbuild init` and `cartbuild convert` take programs and images',
    );
  }
  const extension = extname(file);
  const isJson = /^\.jsonc?$/i.test(extension) || (!/^\.ya?ml$/i.test(extension) && /^\s*[{/]/.test(text));
  const parse = (problems: TextProblem[]): Tree => {
    problems.push(...encodingWarnings(basename(file), bytes, text));
    return parseText(text, isJson);
  };
  return { file, folder: dirname(resolve(file)), name: basename(file, extension), text, isJson, parse };
}

/** In the order of the text; those without a place come last. */
export function diagnose(problems: readonly TextProblem[], source?: Source, tree?: Tree): Diagnostic[] {
  const placed = problems.map(({ path, span, ...problem }) => ({
    problem,
    span: span ?? (tree && path && locate(tree, path)),
  }));
  const { text = '', file } = source ?? {};
  placed.sort((a, b) => (a.span?.start ?? text.length) - (b.span?.start ?? text.length));
  const lines = text.split('\n');
  let [index, lineStart] = [0, 0];
  return placed.map(({ problem, span }) => {
    if (!span) return { ...problem, file };
    while (index < lines.length - 1 && lineStart + lines[index].length < span.start)
      lineStart += lines[index++].length + 1;
    const column = span.start - lineStart + 1;
    const length = Math.max(1, Math.min(span.end - span.start, lines[index].length - column + 1));
    const excerpt = lines[index].length <= EXCERPT_LENGTH ? lines[index] : undefined;
    return { ...problem, file, line: index + 1, column, length, excerpt };
  });
}
