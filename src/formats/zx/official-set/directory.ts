// Page 0 of a ROM set made by the ZX Dandanator's official generator, in versions 6 to 10: what its entries are, and
// their trainers.
import { readText, readWord } from '../../../model/bytes.js';
import { InputError } from '../../../model/problem.js';
import { KB } from '../../../model/units.js';
import { unpackZx7 } from '../../zx7.js';
import type { Trainer } from '../pok.js';

export const SET_SIZE = 512 * KB;
const [OLDEST, NEWEST] = [6, 10];
const AT = { entryCount: 0x0e00, records: 0x0e01, version: 0x3fe0, pokes: 0x3ff0 };
const MOST_ENTRIES = 25;
const RECORD_SIZE = 131;
/** Before each name stand its number in the menu and two more characters. */
const NAME_PREFIX = 3;
const TITLE = { at: 31, size: 33 };
const TRAINER_NAME_SIZE = 24;
/** Far above what the generator allows. */
const LARGEST_POKES = 16 * KB;

export function damagedSet(why: string): InputError {
  return new InputError('bad-rom-set', why, 'copy or download the set again');
}

/** "6.9". The text is a set's only signature. */
export function officialSetVersion(rom: Uint8Array): string | undefined {
  if (rom.length !== SET_SIZE) return undefined;
  return /^v(\d{1,2}(?:\.\d+)*)/.exec(readText(rom, AT.version, 8))?.[1];
}

const isReadable = (version: string): boolean =>
  Number.parseInt(version, 10) >= OLDEST && Number.parseInt(version, 10) <= NEWEST;

/** Whether the image is a set of a version that we read. */
export function isOfficialSet(rom: Uint8Array): boolean {
  return isReadable(officialSetVersion(rom) ?? '') && rom[AT.entryCount] <= MOST_ENTRIES;
}

/** The menu's font is the Spectrum's. Its other characters are icons, and pictures of the user's own. */
function nameAt(bytes: Uint8Array, at: number, size: number): string {
  const [text] = readText(bytes, at + NAME_PREFIX, size - NAME_PREFIX).split('\0');
  return text
    .replaceAll('`', '£')
    .replaceAll('\x7f', '©')
    .replace(/[^ -~£©]/g, ' ')
    .trim();
}

export function recordsOf(set: Uint8Array): { title: string; record: Uint8Array }[] {
  return Array.from({ length: set[AT.entryCount] }, (_, index) => {
    const record = set.subarray(AT.records + index * RECORD_SIZE).subarray(0, RECORD_SIZE);
    return { title: nameAt(record, TITLE.at, TITLE.size) || `Entry ${index + 1}`, record };
  });
}

/** For each entry. Unpacked, they are 25 counts, 25 addresses, and then the trainers in their order. */
export function trainersOf(set: Uint8Array): Trainer[][] {
  const start = readWord(set, AT.pokes);
  const table = unpackZx7(set.subarray(start, start + readWord(set, AT.pokes + 2)), LARGEST_POKES);
  let at = 3 * MOST_ENTRIES;
  const nextTrainer = (): Trainer => {
    const [name, first] = [nameAt(table, at + 1, TRAINER_NAME_SIZE), at + 1 + TRAINER_NAME_SIZE];
    const places = Array.from({ length: table[at] }, (_, index) => first + 3 * index);
    at = first + 3 * places.length;
    if (at > table.length) throw damagedSet('the table of pokes is cut short');
    return { name, pokes: places.map((place) => ({ address: readWord(table, place), value: table[place + 2] })) };
  };
  return Array.from(table.subarray(0, set[AT.entryCount]), (count) =>
    Array.from({ length: count }, nextTrainer).filter(({ pokes }) => pokes.length > 0),
  );
}
