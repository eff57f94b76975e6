// Files, folders and the insides of zip archives, as one tree.
import { readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { readZip } from '../formats/zip.js';
import { once } from '../model/once.js';
import { InputError } from '../model/problem.js';
import { systemReason } from '../model/system-error.js';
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
  /** Present on a file. */
  read?(): Uint8Array;
  /** Present on a folder, and on an archive. Sorted by name. */
  list?(): Place[];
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

function archivePlaces(parent: string, path: string, members: Member[]): Place[] {
  const files: Place[] = [];
  const folders = new Map<string, Member[]>();
  const placeOf = (label: string): Place => ({ name: childName(parent, label), label, path, inArchive: true });
  for (const { parts, read } of members) {
    const [label, ...rest] = parts;
    if (rest.length === 0) files.push({ ...placeOf(label), read: once(read) });
    else if (folders.has(label)) folders.get(label)?.push({ parts: rest, read });
    else folders.set(label, [{ parts: rest, read }]);
  }
  const inner = [...folders].map(([label, inside]): Place => {
    return { ...placeOf(label), list: once(() => archivePlaces(childName(parent, label), path, inside)) };
  });
  return sortedByName([...files, ...inner], ({ label }) => label);
}

/** Puts the archive's name in front of what the zip reader has to say. */
function inArchive<Value>(name: string, action: () => Value): Value {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    throw new InputError(thrown.problem.code, `${name}: ${thrown.message}`, thrown.problem.hint);
  }
}

function listArchive(name: string, path: string, bytes: Uint8Array): Place[] {
  const members = inArchive(name, () => readZip(bytes)).map((member) => ({
    parts: member.name.split(/[\\/]/).filter((part) => !['', '.', '..'].includes(part)),
    read: () => inArchive(name, () => member.read()),
  }));
  return archivePlaces(
    name,
    path,
    members.filter(({ parts }) => parts.length > 0),
  );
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
    const place: Place = { name, label: name.slice(name.lastIndexOf('/') + 1), path, inArchive: false };
    const read = once(() => preloaded.get(path) ?? readDiskFile(path, name));
    if (isFolder) place.list = once(() => listFolder(name, path));
    else place.read = read;
    if (!isFolder && /\.zip$/i.test(name)) place.list = once(() => listArchive(name, path, read()));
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
    if (files.reduce((sum, { size }) => sum + size, 0) <= room) await readAhead(files, preloaded);
  };
  return { base, at, parentOf: ({ path }) => at(dirname(path)), preload };
}
