// The Build of a compilation, whether it was just packed or read back from an image.
import type { Directory, DirectoryEntry } from '../../../formats/atari/directory.js';
import { bankOf } from '../../../formats/atari/directory-layout.js';
import { type DiskLabel, HASH_BLOCK } from '../../../formats/atari/programming-atr.js';
import { BLOCK_SIZE } from '../../../mappers/atari/thecart.js';
import { type AtariMapper, atariMappers, isTheCart } from '../../../mappers/atari/types.js';
import type { Build, Region, StoredEntry } from '../../../model/build.js';
import type { Image } from '../../../model/image.js';
import { InputError } from '../../../model/problem.js';
import { byteCount } from '../../../model/units.js';
import { type AtariPlan, type AtariTask, imageChecks, menuOf } from '../../../trials/atari/tasks.js';
import { FIRST_OFFSET } from './allocator.js';

export interface TheCartPlan extends AtariPlan {
  label: DiskLabel;
}

export type TheCartBuild = Build<TheCartPlan, AtariTask>;

/** What the directory does not say about an entry. A line into the user space has nothing to verify. */
export interface Details extends Pick<StoredEntry, 'size' | 'carType' | 'method' | 'stub'> {
  task?: AtariTask;
}

export function boardMapper(size: number): AtariMapper {
  const mapper = atariMappers.find((candidate) => isTheCart(candidate) && candidate.size === size);
  if (mapper) return mapper;
  throw new InputError('wrong-size', `no The!Cart has ${byteCount(size)}`, 'its flash has 32M, 64M or 128M');
}

export function planOf(size: number, label: DiskLabel): TheCartPlan {
  return { board: 'thecart', carType: boardMapper(size).carType, label };
}

export function stretchesOf(entry: DirectoryEntry): { offset: number; length: number; crc: number }[] {
  const right = 'right' in entry && entry.right ? [entry.right] : [];
  return entry.kind === 'user-space' ? right : [entry, ...right];
}

function storedEntryOf(entry: DirectoryEntry, { task: _, ...details }: Details): StoredEntry {
  const { title, kind, genre, favorite, needs = [], offset } = entry;
  const stored = stretchesOf(entry).reduce((sum, { length }) => sum + length, 0);
  return { title, kind, genre, favorite, needs, bank: bankOf(offset), stored, ...details };
}

export function assembleBuild(
  image: Image,
  directory: Directory,
  firmware: readonly Region[],
  details: readonly Details[],
  label: DiskLabel,
): TheCartBuild {
  const { title, entries, userSpace = 0 } = directory;
  const contents = new Map<number, Region>();
  for (const entry of entries) {
    for (const { offset, length } of stretchesOf(entry)) {
      if (!contents.has(offset)) contents.set(offset, { offset, length, kind: 'entry', label: entry.title });
    }
  }
  const regions: Region[] = [
    ...firmware,
    { offset: HASH_BLOCK * BLOCK_SIZE, length: BLOCK_SIZE, kind: 'reserved', label: "the flasher's hashes" },
    ...contents.values(),
  ];
  if (userSpace > 0)
    regions.push({ offset: image.size - userSpace, length: userSpace, kind: 'reserved', label: 'user space' });
  const entryChecks = details.flatMap(({ task }, entry) => (task ? [{ entry, task }] : []));
  return {
    image,
    // No entry can use what is left of the first two blocks.
    used: regions.reduce((sum, { offset, length }) => sum + (offset < FIRST_OFFSET ? 0 : length), FIRST_OFFSET),
    title,
    entries: entries.map((entry, index) => storedEntryOf(entry, details[index])),
    regions: regions.sort((a, b) => a.offset - b.offset),
    plan: { ...planOf(image.size, label), menu: menuOf(directory) },
    checks: [...imageChecks(entries.length), ...entryChecks],
    notes: [],
  };
}
