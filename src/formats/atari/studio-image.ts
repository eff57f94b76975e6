// The tables of the extended menu in a flash image that The!Cart Studio exported.
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { theCartSizes } from '../../mappers/atari/thecart.js';
import { type AtariMapper, atariMappers, mapperOf } from '../../mappers/atari/types.js';
import type { EntryKind, Region } from '../../model/build.js';
import { asBuffer, concat, hasText, readText, readWord, writeWord } from '../../model/bytes.js';
import { type Image, readImage } from '../../model/image.js';
import { InputError } from '../../model/problem.js';
import { ATR_HEADER_SIZE } from './disk.js';

export interface StudioEntry {
  title: string;
  genre?: string;
  favorite: boolean;
  /** Absent for plain data and for music, which no menu starts. */
  kind?: EntryKind;
  mapper?: AtariMapper;
  /** It is written for The!Cart itself, and starts with the registers open. */
  native: boolean;
  bank: number;
  /** The file that was added to the workbook, as far as the image tells. */
  bytes: Uint8Array;
  /** The titles of the entry's own menu, where Studio lists those in its place. */
  items: string[];
}

export interface StudioImage {
  title: string;
  size: number;
  userSpace: number;
  entries: StudioEntry[];
  regions: Region[];
}

/** In bank 0. */
const control = {
  banks: 0x1f02,
  genres: 0x1f04,
  genreBank: 0x1f06,
  records: 0x1f08,
  recordBank: 0x1f0a,
  title: 0x1f0c,
};
const SIGNATURE = { at: 0x1fe0, text: 'The!Cart' };
const field = {
  mode: 2,
  size: 4,
  bank: 8,
  startOffset: 10,
  loader: 12,
  isItem: 14,
  title: 18,
  genre: 58,
  favorite: 59,
};
const [RECORD_SIZE, GENRE_SIZE, TITLE_SIZE] = [64, 4, 40];
const MENU_BANKS = 16;
/** Numbers that the menu uses beside the hardware's modes. */
const pseudoMode = { disk: 0xe0, executable: 0xe2, native: 0xf0, right: 0xf1 };
/** A disk's header is padded to a sector. */
const STORED_HEADER_SIZE = 128;
const [JSR, JMP] = [0x20, 0x4c];
/** The loader's entry points, as offsets, with the OS vectors that they stand in for. */
const REDIRECTED = new Map([
  [3, 0xe453],
  [6, 0xe459],
]);

export function isStudioImage(image: Image): boolean {
  if (!theCartSizes.includes(image.size)) return false;
  const boot = readImage(image, 0, BANK_SIZE);
  const hasTables = readWord(boot, control.recordBank) === readWord(boot, control.genreBank) + 1;
  return (
    hasText(boot, SIGNATURE.at, SIGNATURE.text) &&
    hasTables &&
    theCartSizes.includes(readWord(boot, control.banks) * BANK_SIZE)
  );
}

function stretch(image: Image, bank: number, length: number, what: string): Uint8Array {
  if (bank * BANK_SIZE + length <= image.size) return readImage(image, bank * BANK_SIZE, length);
  throw new InputError(
    'damaged',
    `the image is damaged: ${what} would lie past the end of the flash`,
    'export it again',
  );
}

/** Studio turns every call of the OS's disk routines into one of its loader. This turns them back. */
function restoredDisk(stored: Uint8Array, loader: number): Uint8Array {
  const disk = concat([stored.subarray(0, ATR_HEADER_SIZE), stored.subarray(STORED_HEADER_SIZE)]);
  for (let at = ATR_HEADER_SIZE; at + 2 < disk.length; at++) {
    const vector = (disk[at] === JSR || disk[at] === JMP) && REDIRECTED.get(readWord(disk, at + 1) - loader);
    if (vector) writeWord(disk, at + 1, vector);
  }
  return disk;
}

function mapperOfRecord(record: Uint8Array, size: number): AtariMapper | undefined {
  const mode = record[field.mode];
  if (mode === pseudoMode.native || mode === pseudoMode.right) return mapperOf(mode === pseudoMode.right ? 21 : 1);
  const fitting = atariMappers.filter((mapper) => mapper.mode === mode && mapper.size === size);
  const startsHigh = readWord(record, field.startOffset) > 0;
  const ranked = fitting.toSorted((a, b) => b.commonness - a.commonness);
  return ranked.find(({ startBank }) => Boolean(startBank) === startsHigh) ?? ranked[0];
}

function readRecord(image: Image, record: Uint8Array, genres: readonly string[]): StudioEntry {
  const [mode, size, bank] = [
    record[field.mode],
    asBuffer(record).readUInt32LE(field.size),
    readWord(record, field.bank),
  ];
  const title = readText(record, field.title, TITLE_SIZE).trim();
  const isDisk = mode === pseudoMode.disk && size > 0;
  const stored = stretch(image, bank, isDisk ? size - ATR_HEADER_SIZE + STORED_HEADER_SIZE : size, `"${title}"`);
  const mapper = size > 0 ? mapperOfRecord(record, size) : undefined;
  const program = isDisk ? 'disk' : mode === pseudoMode.executable ? 'executable' : undefined;
  return {
    title,
    // Genre 0 is "All".
    genre: record[field.genre] > 0 ? genres[record[field.genre]] : undefined,
    favorite: record[field.favorite] !== 0,
    kind: size === 0 ? 'user-space' : mapper ? 'cartridge' : program,
    mapper,
    native: mode === pseudoMode.native,
    bank,
    bytes: isDisk ? restoredDisk(stored, readWord(record, field.loader)) : stored,
    items: record[field.isItem] ? [title] : [],
  };
}

function readGenres(bank: Uint8Array, count: number): string[] {
  return Array.from({ length: Math.min(count, 256) }, (_, index) => {
    const nameAt = readWord(bank, index * GENRE_SIZE + 2) % BANK_SIZE;
    return readText(bank, nameAt, TITLE_SIZE).split('\0')[0].trim();
  });
}

function readEntries(image: Image, records: Uint8Array, genres: readonly string[]): StudioEntry[] {
  const byBank = new Map<number, StudioEntry>();
  let total = 0;
  for (let at = 0; at < records.length; at += RECORD_SIZE) {
    const record = records.subarray(at, at + RECORD_SIZE);
    const owner = byBank.get(readWord(record, field.bank));
    if (owner) {
      owner.items.push(readText(record, field.title, TITLE_SIZE).trim());
      continue;
    }
    const entry = readRecord(image, record, genres);
    byBank.set(entry.bank, entry);
    total += entry.bytes.length;
    if (total > image.size)
      throw new InputError('damaged', 'the image is damaged: its entries overlap', 'export it again');
  }
  return [...byBank.values()];
}

/** For an image that `isStudioImage` accepts. */
export function readStudioImage(image: Image): StudioImage {
  const boot = readImage(image, 0, BANK_SIZE);
  const word = (name: keyof typeof control): number => readWord(boot, control[name]);
  const genres = readGenres(stretch(image, word('genreBank'), BANK_SIZE, 'the genres'), word('genres'));
  const entries = readEntries(
    image,
    stretch(image, word('recordBank'), word('records') * RECORD_SIZE, 'the list of entries'),
    genres,
  );
  // The tables have room for a record for each bank, and the user space follows them.
  const size = word('banks') * BANK_SIZE;
  const tables = { offset: word('genreBank') * BANK_SIZE, length: BANK_SIZE + word('banks') * RECORD_SIZE };
  const userSpace = Math.max(0, size - tables.offset - tables.length);
  const regions: Region[] = [
    { offset: 0, length: MENU_BANKS * BANK_SIZE, kind: 'firmware', label: "Studio's menu" },
    ...entries.map(
      ({ bank, bytes, title }): Region => ({
        offset: bank * BANK_SIZE,
        length: bytes.length,
        kind: 'entry',
        label: title,
      }),
    ),
    { ...tables, kind: 'directory', label: "Studio's tables" },
    { offset: size - userSpace, length: userSpace, kind: 'reserved', label: 'user space' },
  ];
  const title = readText(boot, control.title, TITLE_SIZE).trim();
  return { title, size, userSpace, entries, regions: regions.filter(({ length }) => length > 0) };
}
