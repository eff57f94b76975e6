// What a manifest says of the files already: which it lists, which have gone, and which it has as comments.
import { posix, resolve } from 'node:path';
import { readExclusion } from '../../manifest/exclude.js';
import { findFiles } from '../../manifest/find.js';
import type { Inputs } from '../../manifest/inputs.js';
import type { Place } from '../../manifest/places.js';
import type { CartSpec, EntrySpec } from '../../manifest/schema.js';
import { problemsIn, type Span, type Tree } from '../../manifest/tree.js';
import { parseYaml } from '../../manifest/yaml.js';
import { attempt, type Problem } from '../../model/problem.js';
import { filesOf, NOTED_ENTRY, SOURCES_LINE } from '../manifest-text.js';
import { SET_KEYS } from './entries.js';
import { fieldOf, itemsOf } from './text-edits.js';

export const entriesOf = ({ entries = [] }: CartSpec): EntrySpec[] =>
  entries.map((item) => (typeof item === 'string' ? { file: item } : item));

/** The files that a name in a manifest gives; undefined if it has gone. */
export function filesNamed({ tree }: Inputs, name: string): string[] | undefined {
  const faults: Problem[] = [];
  const found = attempt(faults, undefined, () => findFiles(tree, name));
  const isGone = faults.some(({ code }) => code === 'missing-file' || code === 'no-match');
  return isGone ? undefined : (found?.files.map((place) => place.name.normalize('NFC')) ?? [name]);
}

const textsOf = (tree: Tree | undefined): string[] =>
  itemsOf(tree).flatMap((item) => (item.kind === 'scalar' ? item.text : []));

/** The names in a line that was an item of a list, or its key `file`, until it became a comment. */
function namesInComment(line: string): string[] {
  try {
    const item = itemsOf(parseYaml(line.replace(/,\s*$/, '')))[0];
    return ['file', ...SET_KEYS.map(({ key }) => key)]
      .flatMap((key) => textsOf(fieldOf(item, key)?.value))
      .concat(textsOf(item));
  } catch (thrown) {
    problemsIn(thrown);
    return [];
  }
}

/** The two comment lines with which `init` has left an entry out. */
export interface Note extends Span {
  names: string[];
}

export function notesIn(text: string): Note[] {
  return [...text.matchAll(NOTED_ENTRY)].map(({ index, 0: lines, 1: item }) => ({
    start: index,
    end: index + lines.length,
    names: namesInComment(item),
  }));
}

/** The files whose lines the user has turned into comments. */
export function commentedOut(text: string): Set<string> {
  const comments = text.replace(NOTED_ENTRY, '').matchAll(/^\s*(?:#+|\/\/)\s*((?:- |file:|[{"]).*)$/gm);
  return new Set(
    [...comments]
      .flatMap(([, line]) => namesInComment(line))
      .map((name) => posix.normalize(name.replaceAll('\\', '/'))),
  );
}

/** Whether any cart excludes it. */
export function excludedBy(specs: readonly CartSpec[], { tree }: Inputs): (place: Place) => boolean {
  const exclusions = specs.map(({ exclude }) => readExclusion(exclude, tree, []));
  return (place) => exclusions.some(({ covers }) => covers(place));
}

/** The folders that `init` was given, or else the topmost that the entries lie in. Relative to the manifest. */
export function sourcesOf(text: string, specs: readonly CartSpec[], { tree }: Inputs): string[] {
  const line = text.split('\n').find((each) => each.startsWith(SOURCES_LINE));
  if (line) return textsOf(parseYaml(line.slice(SOURCES_LINE.length)));
  const names = specs
    .flatMap(entriesOf)
    .flatMap(filesOf)
    .map((name) => posix.normalize(name));
  const isFolder = (name: string): boolean => tree.at(resolve(tree.base, name))?.list !== undefined;
  const folders = new Set(
    names.map((name) => {
      const folder = isFolder(name) ? name : posix.dirname(name.replace(/[*?{].*/, '*'));
      // Outside the project, the topmost folder could be the whole disk.
      return /^(\.\.|\/|\w:)/.test(folder) ? folder : folder.split('/')[0];
    }),
  );
  const isInside = (folder: string, other: string): boolean =>
    other !== folder && !posix.relative(other, folder).startsWith('..');
  return [...folders].filter((folder) => ![...folders].some((other) => isInside(folder, other)));
}
