// The files that a command is given.
import { dirname, resolve } from 'node:path';
import { findFiles } from '../manifest/find.js';
import { isClutter } from '../manifest/inputs.js';
import { openFileTree, type Place } from '../manifest/places.js';
import { pathKind, readDiskFile } from '../manifest/read-file.js';
import type { InputFile, SystemRoms } from '../model/cart.js';
import { InputError } from '../model/problem.js';
import { counted } from '../model/units.js';

/** Paths of the user's own system ROMs, as under `roms` in a manifest. */
export type RomOptions = Partial<Record<keyof SystemRoms, string>>;

/** Options as a caller may give them: a size is a number of bytes, or text such as "256K". */
export type Sized<Options extends { size?: number }> = Omit<Options, 'size'> & { size?: number | string };

export interface GivenFile extends InputFile {
  /** On disk: its own, or that of the archive that it is in. */
  path: string;
  /** The files beside it that are named as its parts, NAME_1 and so on, itself included. */
  parts(): InputFile[];
  partPaths(): string[];
}

const PART_NUMBER = /_[1-9](?=\.[^./]+$)/;

function contentOf({ name, read }: Place): InputFile {
  const bytes = read?.();
  if (!bytes?.length) throw new InputError('empty-file', `${name} is empty`, 'copy or download it again');
  return { name, bytes };
}

const isPartOf = (name: string, other: string): boolean =>
  PART_NUMBER.test(name) &&
  PART_NUMBER.test(other) &&
  name.replace(PART_NUMBER, '').toLowerCase() === other.replace(PART_NUMBER, '').toLowerCase();

/** A file, one inside a zip archive, or an archive that holds just one. */
export function readGivenFile(path: string): GivenFile {
  // This gives the error for a folder, before its whole tree is searched.
  if (pathKind(path) === 'folder') readDiskFile(path);
  const tree = openFileTree(resolve('.'));
  const { files, searched } = findFiles(tree, path);
  const programs = searched ? files.filter((place) => !isClutter(place)) : files;
  const [place] = programs;
  if (!place || programs.slice(1).some(({ name }) => !isPartOf(place.name, name))) {
    throw new InputError(
      'ambiguous-file',
      `${path} holds ${counted(programs.length, 'program')}, and one is wanted here`,
      place && `name one, such as ${place.name}`,
    );
  }
  const neighbours = (): Place[] =>
    place.inArchive ? findFiles(tree, place.path).files : (tree.at(dirname(place.path))?.list?.() ?? []);
  const parts = (): Place[] =>
    (PART_NUMBER.test(place.name) ? neighbours() : []).filter(({ name, read }) => read && isPartOf(place.name, name));
  return {
    ...contentOf(place),
    path: place.path,
    parts: () => parts().map(contentOf),
    partPaths: () => parts().map((part) => part.path),
  };
}

export function romPaths({ os, basic, amsdos }: RomOptions): [keyof SystemRoms, string][] {
  return Object.entries({ os, basic, amsdos }).filter(
    (pair): pair is [keyof SystemRoms, string] => pair[1] !== undefined,
  );
}

export function readGivenRoms(options: RomOptions): SystemRoms {
  const files = romPaths(options).map(([key, path]) => ({ key, file: readGivenFile(path) }));
  return Object.fromEntries(files.map(({ key, file: { name, bytes } }) => [key, { name, bytes }]));
}
