// Files, folders and the insides of archives, as one tree.
import { readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { hasArchiveName } from '../formats/archive.js';
import { isSelfExtracting } from '../formats/zip.js';
import { filesInSet } from '../formats/zx/official-set/set.js';
import { limits } from '../model/limits.js';
import { once } from '../model/once.js';
import { attempt, InputError } from '../model/problem.js';
import { systemReason } from '../model/system-error.js';
import { readArchive, startUnpacking, type Unpacking } from './archives.js';
import { readAhead, readableSize } from './read-ahead.js';
import { pathKind, readDiskFile } from './read-file.js';

export interface Place {
  /** Relative to the tree's base, with forward slashes. */
  name: string;
  /** The last part of the name. */
  label: string;
  /** On disk: its own, or that of the archive that it is in. */
  path: string;
  inArchive: boolean;
  /** Of an archive other than a zip file on disk: in an author's banks, it is data like any other. */
  mayBeData?: boolean;
  /** Present on a file. */
  read?(): Uint8Array;
  /** Present on a folder, and on an archive. Sorted by name. */
  list?(): Place[];
  /** What a path can name inside a file that is never searched: the entries of an official ZX Dandanator set. */
  inside?(): Place[];
}

/** Letter case aside, and with numbers in their order: "bank2" before "bank10". The same in every locale. */
export function sortedByName<Item>(items: readonly Item[], nameOf: (item: Item) => string): Item[] {
  const keyed = items.map((item) => {
    const name = nameOf(item);
    const plain = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const stem = plain.replace(/\.(?=[^.]*$)/, '\0');
    return { item, key: `${stem.replace(/\d+/g, (digits) => digits.padStart(12, '0'))}\0${name.normalize('NFC')}` };
  });
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ item }) => item);
}

export function portableName(base: string, path: string): string {
  return relative(base, path).split(sep).join('/') || '.';
}

const childName = (parent: string, label: string): string => (parent === '.' ? label : `${parent}/${label}`);

interface Member {
  parts: string[];
  read(): Uint8Array;
}

/** Puts the archive's name in front of what its reader has to say. */
function inArchive<Value>(name: string, action: () => Value): Value {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    throw new InputError(thrown.problem.code, `${name}: ${thrown.message}`, thrown.problem.hint);
  }
}

interface Nesting {
  /** How many archives it lies in. */
  depth: number;
  count: Unpacking;
}

function memberPlaces(parent: Place, members: Member[], nesting: Nesting): Place[] {
  const files: Place[] = [];
  const folders = new Map<string, Member[]>();
  const placeOf = (label: string): Place => ({
    name: childName(parent.name, label),
    label,
    path: parent.path,
    inArchive: true,
  });
  for (const { parts, read } of members) {
    const [label, ...rest] = parts;
    if (rest.length === 0) files.push(fileOrArchive(placeOf(label), once(read), nesting));
    else if (folders.has(label)) folders.get(label)?.push({ parts: rest, read });
    else folders.set(label, [{ parts: rest, read }]);
  }
  const inner = [...folders].map(([label, inside]): Place => {
    return { ...placeOf(label), list: once(() => memberPlaces(placeOf(label), inside, nesting)) };
  });
  return sortedByName([...files, ...inner], ({ label }) => label);
}

function listArchive(place: Place, bytes: Uint8Array, { depth, count }: Nesting): Place[] {
  if (depth >= limits.archiveDepth)
    throw new InputError(
      'limit',
      `${place.name} lies more than ${limits.archiveDepth} archives deep`,
      'unpack the outer ones',
    );
  const members = inArchive(place.name, () => readArchive(bytes, place.label, count)).map((member) => ({
    parts: member.name.split(/[\\/]/).filter((part) => !['', '.', '..'].includes(part)),
    read: () => inArchive(place.name, () => member.read()),
  }));
  return memberPlaces(
    place,
    members.filter(({ parts }) => parts.length > 0),
    { depth: depth + 1, count },
  );
}

function placesInSet({ name: parent, path }: Place, read: () => Uint8Array): Place[] {
  return (attempt([], undefined, () => filesInSet(read())) ?? []).map(({ name: label, bytes }) => {
    return { name: childName(parent, label), label, path, inArchive: true, read: () => bytes };
  });
}

/** An archive is told by its name, so that a folder can be searched without reading it. Only "exe" leaves doubt. */
function fileOrArchive(place: Place, read: () => Uint8Array, nesting: Nesting): Place {
  const { label } = place;
  const isProgramOrArchive = /\.exe$/i.test(label);
  if (!isProgramOrArchive && !hasArchiveName(label)) return { ...place, read, inside: () => placesInSet(place, read) };
  const list = once(() => listArchive(place, read(), nesting));
  const opens = once(() => !isProgramOrArchive || attempt([], undefined, () => isSelfExtracting(read())));
  return {
    ...place,
    mayBeData: place.inArchive || !/\.zip$/i.test(label),
    read,
    get list() {
      return opens() ? list : undefined;
    },
  };
}

/** Remembers what it has read and listed, so that nothing is read twice. */
export interface FileTree {
  base: string;
  /** Undefined where nothing exists. */
  at(path: string): Place | undefined;
  parentOf(place: Place): Place | undefined;
  /** Makes the files' later reads quick, unless that would take more than `room` bytes. */
  preload(places: readonly Place[], room: number): Promise<void>;
}

export function openFileTree(base: string): FileTree {
  const known = new Map<string, Place>();
  const preloaded = new Map<string, Uint8Array>();
  const nesting = { depth: 0, count: startUnpacking() };

  const listFolder = (name: string, path: string): Place[] => {
    try {
      const items = readdirSync(path, { withFileTypes: true }).map((item) => {
        const child = join(path, item.name);
        const isFolder = item.isSymbolicLink() ? pathKind(child) === 'folder' : item.isDirectory();
        return placeAt(child, childName(name, item.name), isFolder);
      });
      return sortedByName(items, ({ label }) => label);
    } catch (thrown) {
      throw new InputError('unreadable-file', `cannot list ${name}: ${systemReason(thrown)}`);
    }
  };

  const placeAt = (path: string, name: string, isFolder: boolean): Place => {
    const seen = known.get(path);
    if (seen) return seen;
    const bare: Place = { name, label: name.slice(name.lastIndexOf('/') + 1), path, inArchive: false };
    const place = isFolder
      ? { ...bare, list: once(() => listFolder(name, path)) }
      : fileOrArchive(
          bare,
          once(() => preloaded.get(path) ?? readDiskFile(path, name)),
          nesting,
        );
    known.set(path, place);
    return place;
  };

  const at = (path: string): Place | undefined => {
    const kind = pathKind(path);
    return kind && placeAt(path, portableName(base, path), kind === 'folder');
  };

  const preload = async (places: readonly Place[], room: number): Promise<void> => {
    const unread = places.filter(({ path, inArchive }) => !inArchive && !preloaded.has(path));
    const files = unread.map(({ path }) => ({ path, size: readableSize(path) })).filter(({ size }) => size > 0);
    const sizes = [...files.map(({ size }) => size), ...[...preloaded.values()].map(({ length }) => length)];
    if (files.length > 0 && sizes.reduce((sum, size) => sum + size, 0) <= room) await readAhead(files, preloaded);
  };
  return { base, at, parentOf: ({ path }) => at(dirname(path)), preload };
}
