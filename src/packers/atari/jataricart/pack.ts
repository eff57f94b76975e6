// Lays out a compilation on J(atari)Cart or MaxFlash: the firmware, small cartridges in banks of their own, and all
// else byte-tight in what is left.
import type { Directory, DirectoryEntry } from '../../../formats/atari/directory.js';
import { headBeforeTrailer } from '../../../formats/atari/stored-xex.js';
import { spansOfEntry, trailerBlock } from '../../../formats/atari/trailer-block.js';
import { cartExtras } from '../../../formats/extras.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import type { Build, Region, StoredEntry } from '../../../model/build.js';
import { crc32, sameBytes } from '../../../model/bytes.js';
import type { Cart } from '../../../model/cart.js';
import { createImage, type Range } from '../../../model/image.js';
import { error, hasErrors, type Problem } from '../../../model/problem.js';
import type { Packed, PreparedEntry } from '../../../model/target.js';
import { byteCount, listed, sizeName } from '../../../model/units.js';
import { type AtariPlan, type AtariTask, imageChecks, menuOf } from '../../../trials/atari/tasks.js';
import { layOutFirmware } from '../firmware.js';
import { listEntries } from '../labels.js';
import { checkSystemRoms } from '../system-roms.js';
import { type Allocation, allocate, type Block, freeSpans } from './allocate.js';
import { type BoardItem, isProgram } from './prepare.js';

export interface BoardChoice {
  size: number;
  carType: number;
  /** The target's sizes, for the hint when it does not fit. */
  sizes: readonly number[];
}

/** Stored bytes, which equal entries share. */
interface Content extends Block {
  bytes: Uint8Array;
  crc: number;
  title: string;
}

const LARGEST_NAMED = 3;

function contentsOf(entries: readonly PreparedEntry<BoardItem>[]): Content[] {
  const byCrc = new Map<number, Content[]>();
  return entries.map(({ entry, item }) => {
    const crc = crc32(item.data);
    const alike = byCrc.get(crc) ?? [];
    const same = alike.find(({ bytes }) => sameBytes(bytes, item.data));
    if (same) return same;
    const alignment = isProgram(item) ? (item.alignment ?? 1) : BANK_SIZE;
    const head = isProgram(item) ? headBeforeTrailer(item.data) : undefined;
    const content = { bytes: item.data, crc, title: entry.title, length: item.data.length, alignment, head };
    byCrc.set(crc, [...alike, content]);
    return content;
  });
}

const totalLength = (parts: readonly { length: number }[]): number =>
  parts.reduce((sum, { length }) => sum + length, 0);

/** The directory's layout does not depend on the offsets in it, so a draft tells what the firmware takes. */
function place(draft: Directory, contents: readonly Content[], size: number): Allocation {
  const { ranges } = layOutFirmware(draft, size);
  const taken = ranges.map(({ offset, bytes }) => ({ start: offset, end: offset + bytes.length }));
  const overflow = totalLength(ranges.filter(({ offset }) => offset >= size).map(({ bytes }) => bytes));
  const { offsets, excess } = allocate(contents, freeSpans(size, [...taken, trailerBlock]));
  return { offsets, excess: excess + overflow };
}

function doesNotFit(draft: Directory, contents: readonly Content[], excess: number, board: BoardChoice): Problem {
  const largest = contents
    .toSorted((a, b) => b.length - a.length)
    .slice(0, LARGEST_NAMED)
    .map(({ title, length }) => `${title} (${byteCount(length)})`);
  const message =
    `the entries take ${byteCount(totalLength(contents))} as stored, and with our firmware that is ${byteCount(excess)} too many for ${sizeName(board.size)}; ` +
    `the largest ${largest.length === 1 ? 'is' : 'are'} ${listed(largest, 'and')}`;
  const larger = board.sizes.find((size) => size > board.size && place(draft, contents, size).excess === 0);
  const hint = larger
    ? `size: ${sizeName(larger)} would hold everything`
    : `remove at least ${byteCount(excess)}, or split the entries over several carts`;
  return error('does-not-fit', message, hint, ['entries']);
}

function rangesOf(offset: number, bytes: Uint8Array): Range[] {
  const [first, second] = spansOfEntry(offset, bytes.length);
  const head = { offset, bytes: bytes.subarray(0, first.end - offset) };
  return second ? [head, { offset: second.start, bytes: bytes.subarray(head.bytes.length) }] : [head];
}

function taskOf({ item, entry: { memory } }: PreparedEntry<BoardItem>, index: number): AtariTask {
  if (isProgram(item)) return { kind: 'program', index, program: item.task };
  return { kind: 'cartridge', index, carType: item.carType, rom: item.data.subarray(-item.size), memory };
}

export function storedEntryOf(
  { title, kind, genre, favorite, needs = [], offset, length }: DirectoryEntry,
  { size, carType, method, stub }: Pick<StoredEntry, 'size' | 'carType' | 'method' | 'stub'>,
): StoredEntry {
  return {
    title,
    kind,
    genre,
    favorite,
    needs,
    carType,
    bank: Math.floor(offset / BANK_SIZE),
    size,
    stored: length,
    method,
    stub,
  };
}

/** What packing and opening an image both end with. */
export function boardBuild(
  directory: Directory,
  firmwareRegions: readonly Region[],
  parts: Pick<Build<AtariPlan, AtariTask>, 'image' | 'plan' | 'entries'> & { tasks: readonly AtariTask[] },
): Build<AtariPlan, AtariTask> {
  const { title, entries } = directory;
  const entryRegions = entries.flatMap(({ offset, length, title: label }) =>
    spansOfEntry(offset, length).map(
      ({ start, end }): Region => ({ offset: start, length: end - start, kind: 'entry', label }),
    ),
  );
  const regions = [...firmwareRegions, ...entryRegions].sort((a, b) => a.offset - b.offset);
  const distinct = new Map(regions.map(({ offset, length }) => [offset, length]));
  const { tasks, ...rest } = parts;
  return {
    ...rest,
    plan: { ...rest.plan, menu: menuOf(directory) },
    used: [...distinct.values()].reduce((sum, length) => sum + length, 0),
    title,
    regions,
    checks: [...imageChecks(entries.length), ...tasks.map((task, entry) => ({ entry, task }))],
    notes: [],
  };
}

export function packEntries(
  cart: Cart,
  entries: readonly PreparedEntry<BoardItem>[],
  board: BoardChoice,
): Packed<AtariPlan, AtariTask> {
  const problems: Problem[] = [];
  const { look, labels } = listEntries(
    cart,
    entries.map(({ entry }) => entry),
    problems,
  );
  checkSystemRoms(cart.roms, problems);
  if (hasErrors(problems)) return { problems };
  const contents = contentsOf(entries);
  const distinct = [...new Set(contents)];
  const directoryWith = (offsets: ReadonlyMap<Block, number>): Directory => ({
    board: 'jataricart',
    ...look,
    extras: cartExtras(cart),
    entries: entries.map(({ item }, index) => ({
      ...labels[index],
      kind: item.kind,
      offset: offsets.get(contents[index]) ?? 0,
      length: item.data.length,
      crc: contents[index].crc,
      ...(isProgram(item) ? { starter: item.starter, needs: item.needs } : { carType: item.carType }),
    })),
  });

  const draft = directoryWith(new Map());
  const { offsets, excess } = place(draft, distinct, board.size);
  if (excess > 0) return { problems: [...problems, doesNotFit(draft, distinct, excess, board)] };
  const directory = directoryWith(offsets);
  const firmware = layOutFirmware(directory, board.size);
  const data = distinct.flatMap((content) => rangesOf(offsets.get(content) ?? 0, content.bytes));
  const build = boardBuild(directory, firmware.regions, {
    image: createImage(board.size, [...firmware.ranges, ...data]),
    plan: { board: 'jataricart', carType: board.carType },
    entries: entries.map(({ item }, index) => storedEntryOf(directory.entries[index], item)),
    tasks: entries.map(taskOf),
  });
  return { build, problems };
}
