// Files of installed programs: the ROMs of emulators, and our own schema.
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { crc32 } from '../model/bytes.js';
import { systemRomSizes } from '../model/known-roms.js';
import { attempt } from '../model/problem.js';
import { openFileTree, type Place, portableName } from './places.js';
import { readableSize } from './read-ahead.js';
import { pathKind } from './read-file.js';

const SCHEMA = 'cartbuild.schema.json';
/** MAME keeps thousands of sets in one folder, of which these have our machines' ROMs. */
const MAME_SETS = ['spectrum', 'spec128', 'cpc6128', 'cpc664', 'cpc464', 'a130xe', 'a800xl', 'xegs'];
/** Under each of the system's folders for programs and their data, and with a dot in front in the home folder. */
const EMULATOR_FOLDERS = [
  'spectrum-roms',
  'fuse',
  'Fuse',
  'fuse-emulator',
  'zesarux',
  'ZEsarUX',
  'fbzx',
  'Spectaculator',
  'caprice32',
  'cap32',
  'cpcec',
  'WinAPE',
  'atari800',
  'Atari800',
  'Atari800MacX',
  'Altirra',
  'retroarch/system',
  'RetroArch/system',
  ...['Fuse', 'zesarux', 'Caprice32', 'Atari800MacX'].map((name) => `${name}.app/Contents/Resources`),
];
const MAME_FOLDERS = ['mame/roms', 'games/mame/roms'];
/** An emulator's ROMs are in its folder, or in one of these below it. */
const ROM_FOLDER = /^(roms?|osroms|firmware|bios|fuse|spectrum-roms)$/i;

function dataFolders(): string[] {
  const { XDG_DATA_HOME, XDG_DATA_DIRS, XDG_CONFIG_HOME, ...env } = process.env;
  const home = homedir();
  return [
    XDG_DATA_HOME || join(home, '.local/share'),
    XDG_CONFIG_HOME || join(home, '.config'),
    home,
    join(home, 'Library/Application Support'),
    join(home, 'Applications'),
    ...(XDG_DATA_DIRS
      ? XDG_DATA_DIRS.split(delimiter)
      : ['/usr/local/share', '/usr/share', '/opt/homebrew/share', '/opt']),
    '/Applications',
    ...['APPDATA', 'LOCALAPPDATA', 'ProgramFiles', 'ProgramFiles(x86)'].flatMap((name) => env[name] || []),
  ];
}

function romsIn(folder: Place): Place[] {
  return (attempt([], undefined, () => folder.list?.()) ?? []).flatMap((place) => {
    if (!place.read) return ROM_FOLDER.test(place.label) ? romsIn(place) : [];
    return place.inArchive || systemRomSizes.includes(readableSize(place.path)) ? [place] : [];
  });
}

/** The files of a system ROM's size in the usual folders of emulators, by CRC-32. Their paths are absolute. */
export function installedRoms(): Map<number, string> {
  const tree = openFileTree(homedir());
  const sets = MAME_FOLDERS.flatMap((folder) =>
    MAME_SETS.flatMap((set) => [`${folder}/${set}`, `${folder}/${set}.zip`, `${folder}/${set}.7z`]),
  );
  const names = [...EMULATOR_FOLDERS, ...sets];
  const paths = [
    ...names.map((name) => join(homedir(), `.${name}`)),
    ...dataFolders().flatMap((base) => names.map((name) => join(base, name))),
  ];
  const found = new Map<number, string>();
  for (const place of paths.flatMap((path) => tree.at(path) ?? []).flatMap(romsIn)) {
    const bytes = attempt([], undefined, () => place.read?.());
    const crc = bytes && crc32(bytes);
    if (crc !== undefined && !found.has(crc)) found.set(crc, join(tree.base, place.name).replaceAll('\\', '/'));
  }
  return found;
}

/** The first of `folder` and those above it that has a file of this name. */
function nearest(folder: string, name: string): string | undefined {
  if (pathKind(join(folder, name))) return join(folder, name);
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), name);
}

/** For a manifest in `folder`: the project's own copy, which others who check it out have too, or else the running one. */
export function schemaLocation(folder: string): string | undefined {
  const local = nearest(folder, `node_modules/cartbuild/${SCHEMA}`);
  if (local) return portableName(folder, local).replace(/^(?!\.)/, './');
  const own = nearest(dirname(fileURLToPath(import.meta.url)), SCHEMA);
  // An editor reads the line up to a space, and takes a drive letter for the start of a URL.
  return own && (/^\/[^\s%#]*$/.test(own) ? own : pathToFileURL(own).href);
}
