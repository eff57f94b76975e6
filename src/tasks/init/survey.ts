// Sorts people's files by the machine that they are for, and gives each a title and a genre.
import { isMaxflashDisk } from '../../formats/atari/maxflash-disk.js';
import { identify } from '../../formats/identify.js';
import { romFamily } from '../../formats/rom-family.js';
import { tapeFamily } from '../../formats/tape/family.js';
import type { Place } from '../../manifest/places.js';
import type { EntrySpec } from '../../manifest/schema.js';
import { hasText } from '../../model/bytes.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { attempt, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { cleanTitle, distinctTitles, titleFromFileName } from '../../model/title.js';
import { KB } from '../../model/units.js';
import { isOwnImage } from '../../targets/find-image.js';
import { targets } from '../../targets/index.js';

export type Family = Target['family'];

export interface Surveyed {
  name: string;
  /** The folders between the one that was given and the file. */
  folders: string[];
  kind: FileKind;
  size: number;
  /** Absent where the content does not tell. */
  family?: Family;
  /** Why no cart can take it. */
  unfit?: string;
  isSpectrumBasic?: boolean;
}

const WHOLE_CARTRIDGE = 'it is a whole cartridge already; `cartbuild convert` and `cartbuild extract` take it';
/** The end of a Spectrum BASIC's font: the copyright sign. */
const LAST_GLYPH = { at: 0x3ff8, text: '\x3c\x42\x99\xa1\xa1\x99\x42\x3c' };
/** "(Disk 1 of 2)", "[side B]". */
const DISK_TAG = /\s*[([](?:dis[ck]|side) ?(?:\d+|[a-h])(?: of \d+)?(?:,? side ?[ab12])?[)\]]/gi;
/** With more folders than this and one file in each, they are folders of games, not of genres. */
const FEW_FOLDERS = 8;

function judge(bytes: Uint8Array, name: string, kind: FileKind): Partial<Surveyed> {
  if (bytes.length === 0) return { unfit: 'it is empty' };
  if (kind === 'cpr' || isOwnImage({ name, bytes })) return { unfit: WHOLE_CARTRIDGE };
  // It stands for the cartridge on it.
  if (isMaxflashDisk(bytes)) return { family: 'atari', kind: 'car' };
  if (kind === 'zip') return { unfit: 'it is an archive inside another, or not named .zip (unpack it)' };
  if (kind === 'tzx') return { family: tapeFamily(bytes, name) };
  if (kind !== 'rom') {
    const family = targets.find(({ kinds }) => kinds.includes(kind))?.family;
    return family ? { family } : { unfit: `it is ${fileKinds[kind]}, which no cartridge can start` };
  }
  if (bytes.length === 16 * KB && hasText(bytes, LAST_GLYPH.at, LAST_GLYPH.text) && hasText(bytes, 0, '\xf3\xaf')) {
    return { family: 'zx', isSpectrumBasic: true };
  }
  const family = romFamily(bytes);
  return family === 'cpc' || family === 'dandanator' || family === 'zx-dandanator'
    ? { unfit: WHOLE_CARTRIDGE }
    : { family };
}

export function survey({ name, read }: Place, folders: string[]): Surveyed {
  const problems: Problem[] = [];
  const bytes = attempt(problems, undefined, () => read?.());
  if (!bytes) return { name, folders, kind: 'unknown', size: 0, unfit: problems[0].message };
  const kind = identify(bytes, name);
  return { name, folders, kind, size: bytes.length, ...judge(bytes, name, kind) };
}

/** The topmost subfolder that sets files apart. */
function genresOf(files: readonly Surveyed[]): (string | undefined)[] {
  let depth = 0;
  const isWrapper = (): boolean =>
    files.every(({ folders }) => folders[depth] === files[0].folders[depth]) &&
    files.some(({ folders }) => folders.length > depth + 1);
  while (isWrapper()) depth++;
  const genres = files.map(({ folders }) => folders[depth] && cleanTitle(folders[depth]));
  const named = genres.filter(Boolean);
  return named.length > FEW_FOLDERS && new Set(named).size === named.length ? [] : genres;
}

/** The disks of one program, which are one entry. */
function diskSets(files: readonly Surveyed[]): Surveyed[][] {
  const sets = new Map<string, Surveyed[]>();
  for (const file of files) {
    const shared = ['atr', 'xfd'].includes(file.kind)
      ? file.name.replace(DISK_TAG, '\0').replace(/\0+/, '\0')
      : file.name;
    sets.set(shared, [...(sets.get(shared) ?? []), file]);
  }
  return [...sets.values()];
}

export function entrySpecs(files: readonly Surveyed[], { entryKeys }: Target): EntrySpec[] {
  const sets = entryKeys.includes('disks') ? diskSets(files) : files.map((file) => [file]);
  const firsts = sets.map(([first]) => first);
  const titles = distinctTitles(firsts.map(({ name }) => ({ name, title: titleFromFileName(name) })));
  const genres = entryKeys.includes('genre') ? genresOf(firsts) : [];
  return sets.map((set, index) => ({
    ...(set.length > 1 ? { disks: set.map(({ name }) => name) } : { file: set[0].name }),
    title: titles[index],
    genre: genres[index],
  }));
}
