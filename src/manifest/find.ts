// From a name in a manifest to the files that it means.
import { realpathSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import picomatch from 'picomatch';
import { limits } from '../model/limits.js';
import { InputError } from '../model/problem.js';
import { closestName } from '../model/spelling.js';
import { grouped, listed } from '../model/units.js';
import type { FileTree, Place } from './places.js';

export interface Found {
  files: Place[];
  /** Whether the files came from a folder, an archive or a glob, and were not named. */
  searched: boolean;
  /** The folders and archives that were looked through: a file added to one changes the result. */
  folders: string[];
  /** Whether no file has the name, so that it was read as a glob. */
  isGlob?: boolean;
  /** How many files and folders `passesOver` has kept out. */
  excluded: number;
}

export interface Finding {
  /** For an author's data: only a zip file on disk is opened. */
  keepsPacked?: boolean;
  passesOver?(place: Place): boolean;
}

export const folded = (name: string): string => name.normalize('NFC').toLowerCase();
const isGlob = (pattern: string): boolean => /[*?]|\{.*,.*\}|\[(?!!\]).+\]/.test(pattern);

/** Hidden folders hold a program's own affairs, and macOS adds this one to archives. */
const isHiddenFolder = ({ label, read }: Place): boolean =>
  !read && (/^\.|^node_modules$/.test(label) || label === '__MACOSX');

/** A folder's children by their folded names, in order, so that any name or start of one is found quickly. */
type ChildIndex = { key: string; child: Place; position: number }[];

const childIndexes = new WeakMap<Place, ChildIndex>();

function indexOf(folder: Place): ChildIndex {
  const index =
    childIndexes.get(folder) ??
    (folder.list?.() ?? folder.inside?.() ?? [])
      .map((child, position) => ({ key: folded(child.label), child, position }))
      .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  childIndexes.set(folder, index);
  return index;
}

/** The children whose names begin with `start`, or with `whole` are just that, in any letter case. */
function childrenLike(folder: Place, start: string, whole: boolean): Place[] {
  const [index, wanted] = [indexOf(folder), folded(start)];
  let first = 0;
  for (let end = index.length; first < end; ) {
    const middle = (first + end) >> 1;
    if (index[middle].key < wanted) first = middle + 1;
    else end = middle;
  }
  let last = first;
  while (last < index.length && (whole ? index[last].key === wanted : index[last].key.startsWith(wanted))) last++;
  return index
    .slice(first, last)
    .sort((a, b) => a.position - b.position)
    .map(({ child }) => child);
}

/** Follows as many parts of a path as exist, in any letter case. Several places may fit. */
function follow(tree: FileTree, name: string): { places: Place[]; rest: string[] } {
  const { root } = parse(name);
  const start = tree.at(root || tree.base);
  let places = start ? [start] : [];
  const parts = name
    .slice(root.length)
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  for (const [index, part] of parts.entries()) {
    const next = places.flatMap((place) =>
      part === '..' ? (tree.parentOf(place) ?? []) : childrenLike(place, part, true),
    );
    if (next.length === 0) return { places, rest: parts.slice(index) };
    const exact = next.filter(({ label }) => label === part);
    places = index === parts.length - 1 && exact.length === 1 ? exact : next;
  }
  return { places, rest: [] };
}

const opens = (place: Place, { keepsPacked }: Finding): boolean =>
  !(keepsPacked && place.mayBeData) && place.list !== undefined;

/** A folder or an archive that cannot be listed becomes one file that cannot be read, so that the search goes on. */
function unlistable(place: Place): Place | undefined {
  try {
    place.list?.();
    return undefined;
  } catch (thrown) {
    const read = (): never => {
      throw thrown;
    };
    return { ...place, list: undefined, read };
  }
}

/** Which files below a folder are wanted: those down to `depth` whose path from there has `start` and is accepted. */
interface Pattern {
  depth: number;
  start: string;
  accepts(path: string): boolean;
}

const EVERYTHING: Pattern = { depth: Infinity, start: '', accepts: () => true };

function search(root: Place, { depth, start, accepts }: Pattern, finding: Finding): Found {
  const found: Found = { files: [], searched: true, folders: [], excluded: 0 };
  const entered = new Set<string>();
  let passed = 0;
  const enter = (folder: Place, prefix: string, levels: number, takeAll: boolean): void => {
    const children = folder === root && start ? childrenLike(root, start, false) : (folder.list?.() ?? []);
    if (!folder.inArchive) {
      // A link may lead back to a folder above it.
      const real = realpathSync(folder.path);
      if (entered.has(real)) return;
      entered.add(real);
      found.folders.push(folder.path);
    }
    for (const child of children.filter((place) => !isHiddenFolder(place))) {
      if (++passed > limits.searchedPlaces) {
        throw new InputError(
          'limit',
          `${root.name} holds more than ${grouped(limits.searchedPlaces)} files`,
          'name a folder further down',
        );
      }
      const path = prefix + child.label.normalize('NFC');
      const taken = takeAll || accepts(path);
      if (finding.passesOver?.(child)) found.excluded += Number(taken);
      else if ((taken || levels > 1) && opens(child, finding)) {
        const broken = unlistable(child);
        // A glob that merely passes by has no quarrel with an archive that may not even be one.
        if (!broken) enter(child, `${path}/`, levels - 1, taken);
        else if (taken || !child.mayBeData) found.files.push(broken);
      } else if (taken) found.files.push(child);
    }
  };
  enter(root, '', depth, false);
  return found;
}

export function globMatcher(glob: string): (path: string) => boolean {
  // In the names of dumps, round brackets and [!] are plain text.
  const pattern = glob.replace(/[()|]/g, '\\$&').replaceAll('[!]', '\\[\\!\\]');
  return picomatch(pattern, { nocase: true, dot: true, nonegate: true, noextglob: true, posix: true, windows: false });
}

function patternOf(parts: readonly string[]): Pattern {
  const glob = parts.join('/');
  const start = /^[^*?[{"\\]*/.exec(parts[0])?.[0] ?? '';
  return { depth: glob.includes('**') ? Infinity : parts.length, start, accepts: globMatcher(glob) };
}

/** Each suggestion costs a look at every name in the folder, so only the first missing names get one. */
const MOST_SUGGESTIONS = 20;
const suggestions = new WeakMap<FileTree, Map<string, string | undefined>>();

function nameMeant(tree: FileTree, name: string, folder: Place | undefined, rest: string[]): string | undefined {
  const made = suggestions.get(tree) ?? new Map<string, string | undefined>();
  suggestions.set(tree, made);
  if (!made.has(name) && made.size < MOST_SUGGESTIONS) {
    const siblings = folder?.list?.() ?? folder?.inside?.() ?? [];
    const near = closestName(
      rest[0] ?? '',
      siblings.map(({ label }) => label),
    );
    made.set(name, near && [siblings.find(({ label }) => label === near)?.name, ...rest.slice(1)].join('/'));
  }
  return made.get(name);
}

function notFound(tree: FileTree, name: string, folder: Place | undefined, rest: string[]): InputError {
  const meant = nameMeant(tree, name, folder, rest);
  const elsewhere = tree.base === resolve('.') ? undefined : 'paths are relative to the manifest';
  const hint = meant ? `did you mean ${meant}?` : elsewhere;
  if (/[*?]/.test(rest.join('/'))) return new InputError('no-match', `${name} matches no file`, hint);
  return new InputError('missing-file', `${name} does not exist`, hint);
}

function whole(place: Place, finding: Finding): Found {
  return opens(place, finding)
    ? search(place, EVERYTHING, finding)
    : { files: [place], searched: false, folders: [], excluded: 0 };
}

/** A file that exists is never read as a glob. */
export function findFiles(tree: FileTree, name: string, finding: Finding = {}): Found {
  const exact = tree.at(resolve(tree.base, name));
  if (exact) return whole(exact, finding);
  const { places, rest } = follow(tree, name);
  if (rest.length === 0 && places.length === 1) return whole(places[0], finding);
  if (rest.length === 0 && places.length > 1) {
    const names = listed(places.map((place) => place.name));
    throw new InputError('ambiguous-file', `${name} could be ${names}`, 'write it in the same letter case as the file');
  }
  const matches = isGlob(rest.join('/')) ? places.map((place) => search(place, patternOf(rest), finding)) : [];
  const files = matches.flatMap((match) => match.files);
  const excluded = matches.reduce((sum, match) => sum + match.excluded, 0);
  if (files.length + excluded === 0) throw notFound(tree, name, places[0], rest);
  return { files, searched: true, folders: matches.flatMap(({ folders }) => folders), isGlob: true, excluded };
}
