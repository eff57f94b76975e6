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
}

const folded = (name: string): string => name.normalize('NFC').toLowerCase();
const isGlob = (pattern: string): boolean => /[*?]|\{.*,.*\}|\[(?!!\]).+\]/.test(pattern);

/** Hidden folders hold a program's own affairs, and macOS adds this one to archives. */
const isHiddenFolder = ({ label, read }: Place): boolean =>
  !read && (/^\.|^node_modules$/.test(label) || label === '__MACOSX');

const childIndexes = new WeakMap<Place, Map<string, Place[]>>();

function childrenLike(folder: Place, label: string): Place[] {
  let index = childIndexes.get(folder);
  if (!index) {
    index = new Map();
    for (const child of folder.list?.() ?? [])
      index.set(folded(child.label), [...(index.get(folded(child.label)) ?? []), child]);
    childIndexes.set(folder, index);
  }
  return index.get(folded(label)) ?? [];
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
    const next = places.flatMap((place) => (part === '..' ? (tree.parentOf(place) ?? []) : childrenLike(place, part)));
    if (next.length === 0) return { places, rest: parts.slice(index) };
    const exact = next.filter(({ label }) => label === part);
    places = index === parts.length - 1 && exact.length === 1 ? exact : next;
  }
  return { places, rest: [] };
}

/** Every file below `root`, down to `depth` folders, whose path from there `accepts` takes. */
function search(root: Place, depth: number, accepts: (path: string) => boolean): Found {
  const found: Found = { files: [], searched: true, folders: [] };
  const entered = new Set<string>();
  let passed = 0;
  const enter = (folder: Place, prefix: string, levels: number, takeAll: boolean): void => {
    const children = folder.list?.() ?? [];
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
      if (child.list && (taken || levels > 1)) enter(child, `${path}/`, levels - 1, taken);
      else if (taken) found.files.push(child);
    }
  };
  enter(root, '', depth, false);
  return found;
}

function searchGlob(root: Place, parts: string[]): Found {
  // In the names of dumps, round brackets and [!] are plain text.
  const pattern = parts.join('/').replace(/[()|]/g, '\\$&').replaceAll('[!]', '\\[\\!\\]');
  const accepts = picomatch(pattern, {
    nocase: true,
    dot: true,
    nonegate: true,
    noextglob: true,
    posix: true,
    windows: false,
  });
  return search(root, pattern.includes('**') ? Infinity : parts.length, accepts);
}

function notFound(tree: FileTree, name: string, folder: Place | undefined, rest: string[]): InputError {
  const siblings = folder?.list?.() ?? [];
  const near = closestName(
    rest[0] ?? '',
    siblings.map(({ label }) => label),
  );
  const meant = near && [siblings.find(({ label }) => label === near)?.name, ...rest.slice(1)].join('/');
  const elsewhere = tree.base === resolve('.') ? undefined : 'paths are relative to the manifest';
  const hint = meant ? `did you mean ${meant}?` : elsewhere;
  if (/[*?]/.test(rest.join('/'))) return new InputError('no-match', `${name} matches no file`, hint);
  return new InputError('missing-file', `${name} does not exist`, hint);
}

function whole(place: Place): Found {
  return place.list ? search(place, Infinity, () => true) : { files: [place], searched: false, folders: [] };
}

/** A file that exists is never read as a glob. */
export function findFiles(tree: FileTree, name: string): Found {
  const exact = tree.at(resolve(tree.base, name));
  if (exact) return whole(exact);
  const { places, rest } = follow(tree, name);
  if (rest.length === 0 && places.length === 1) return whole(places[0]);
  if (rest.length === 0 && places.length > 1) {
    const names = listed(places.map((place) => place.name));
    throw new InputError('ambiguous-file', `${name} could be ${names}`, 'write it in the same letter case as the file');
  }
  const matches = isGlob(rest.join('/')) ? places.map((place) => searchGlob(place, rest)) : [];
  const files = matches.flatMap((match) => match.files);
  if (files.length === 0) throw notFound(tree, name, places[0], rest);
  return { files, searched: true, folders: matches.flatMap(({ folders }) => folders) };
}
