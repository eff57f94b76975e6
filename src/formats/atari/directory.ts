// Reads the directory of an Atari compilation. docs/formats/atari-directory.md has the layout.

import { placementOf } from '../../mappers/atari/modes.js';
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK } from '../../mappers/atari/thecart.js';
import { findMapper } from '../../mappers/atari/types.js';
import type { Region } from '../../model/build.js';
import { asBuffer, hasText, readWord } from '../../model/bytes.js';
import { colors } from '../../model/cart.js';
import { type Image, readImage } from '../../model/image.js';
import { needsInMask } from '../../model/needs.js';
import { InputError } from '../../model/problem.js';
import { grouped, MB } from '../../model/units.js';
import { checkChecksumTable, hasSignature, type Stretch } from '../checksum.js';
import { type Extras, readExtras } from '../extras.js';
import {
  type Board,
  bankOf,
  type CartridgeEntry,
  layout as current,
  type Directory,
  type DirectoryEntry,
  fromScreenCodes,
  joinRegions,
  KIND_SHIFT,
  LOOK_HAS_PICTURE,
  menuFirmware,
  SECOND_WINDOW_RAM,
  SIGNATURE,
  STORED_KINDS,
  VECTORS_SIZE,
  WINDOW,
} from './directory-layout.js';
import { FLAG_UNVERIFIED, version1 } from './directory-v1.js';
import { type MenuPicture, PICTURE_SIZE, readMenuPicture } from './menu-picture.js';

export type { Board, CartridgeEntry, Directory, DirectoryEntry, Label, ProgramEntry } from './directory-layout.js';

type Use = Pick<Region, 'kind' | 'label'>;

/** What each part of an image is called in maps. */
export const uses = {
  boot: { kind: 'firmware', label: 'boot code' },
  menu: { kind: 'firmware', label: 'menu' },
  starter: { kind: 'firmware', label: 'loaders' },
  expertMenu: { kind: 'firmware', label: 'expert menu' },
  directory: { kind: 'directory', label: 'directory' },
} as const satisfies Record<string, Use>;

type Layout = typeof current;

interface Reader {
  image: Image;
  board: Board;
  version: number;
  /** That of this board and version. */
  layout: Layout;
  header: Uint8Array;
  /** The accented ones, once they have been read. */
  letters: string;
  /** All that has been read. */
  regions: Region[];
}

function damaged(why: string): InputError {
  return new InputError('bad-directory', `the image's directory is damaged: ${why}`, 'build or copy the image again');
}

function take({ image, regions }: Reader, offset: number, length: number, use: Use = uses.directory): Uint8Array {
  if (offset + length > image.size) throw damaged('a table lies outside the image');
  regions.push({ offset, length, ...use });
  return readImage(image, offset, length);
}

function toOffset(bank: number, address: number): number {
  if (address < WINDOW || address >= WINDOW + BANK_SIZE) throw damaged('a pointer leads out of the cartridge');
  return bank * BANK_SIZE + address - WINDOW;
}

function follow(bytes: Uint8Array, at: number): number {
  return toOffset(readWord(bytes, at + current.POINTER_BANK), readWord(bytes, at + current.POINTER_ADDRESS));
}

/** Records that each open with their own length. */
function takeRecords(reader: Reader, offset: number, count: number, shortest: number): Uint8Array[] {
  let at = offset;
  return Array.from({ length: count }, () => {
    const length = at < reader.image.size ? readImage(reader.image, at, 1)[0] : 0;
    if (length < shortest) throw damaged('a record is too short');
    at += length;
    return take(reader, at - length, length);
  });
}

/** The lists of extras that follow what was taken last. Version 1 has none. */
function takeExtras(reader: Reader, count: number): Extras[] {
  return Array.from({ length: count }, () => {
    if (reader.version === 1) return {};
    const { offset, length } = reader.regions[reader.regions.length - 1];
    const at = offset + length;
    const found = readExtras(readImage(reader.image, at, BANK_SIZE - (at % BANK_SIZE)));
    take(reader, at, found.length);
    return found.extras;
  });
}

/** The record that follows what was taken last. Version 1 has none. */
function takeLook(reader: Reader): { letters: string; hasPicture: boolean } {
  if (reader.version === 1) return { letters: '', hasPicture: false };
  const { offset, length } = reader.regions[reader.regions.length - 1];
  const [look] = takeRecords(reader, offset + length, 1, 2);
  return { letters: asBuffer(look).toString('utf8', 2), hasPicture: (look[1] & LOOK_HAS_PICTURE) !== 0 };
}

/** Without adding to the regions, which have the menu already. */
function readPicture(reader: Reader): MenuPicture {
  const menu = takeStarter({ ...reader, regions: [] }, 0);
  if (menu.length < PICTURE_SIZE) throw damaged('its menu is too short for a picture');
  return readMenuPicture(menu.subarray(-PICTURE_SIZE));
}

const isEmpty = (extras: Extras): boolean => Object.keys(extras).length === 0;

function takeStarter(reader: Reader, number: number): Uint8Array {
  const { layout } = reader;
  const table = follow(reader.header, layout.HEADER_STARTERS);
  const row = take(reader, table + number * layout.STARTER_ROW_SIZE, layout.STARTER_ROW_SIZE);
  return take(reader, follow(row, 0), readWord(row, layout.STARTER_LENGTH), number === 0 ? uses.menu : uses.starter);
}

/** How The!Cart starts a cartridge. */
function theCartOptions(layout: Layout, record: Buffer): Pick<CartridgeEntry, 'lock' | 'ram' | 'right'> {
  const carType = record[layout.RECORD_ADDRESS + 1];
  const offset = readWord(record, layout.RECORD_SECOND_BANK) * BANK_SIZE;
  const crc = record.readUInt32LE(layout.RECORD_SECOND_CRC);
  return {
    ...(record[layout.RECORD_OPEN] !== 0 && { lock: false }),
    ...(record[layout.RECORD_CONFIG] === SECOND_WINDOW_RAM && { ram: true }),
    ...(carType !== 0 && { right: { carType, offset, length: BANK_SIZE, crc } }),
  };
}

function readCartridgePlace(
  { board, layout }: Reader,
  record: Buffer,
  bank: number,
  length: number,
): Partial<CartridgeEntry> {
  const carType = record[layout.RECORD_ADDRESS];
  const options = board === 'thecart' ? theCartOptions(layout, record) : {};
  const [placement, rightPlacement] = [carType, options.right?.carType ?? carType].map((type) => {
    const mapper = findMapper(type);
    return mapper && placementOf(mapper);
  });
  if (!placement || placement.banks * BANK_SIZE !== length || (options.right && rightPlacement?.banks !== 1)) {
    throw damaged(`an entry cannot be of CAR type ${carType}`);
  }
  return { carType, offset: (bank - placement.startOffset) * BANK_SIZE, ...options };
}

function readEntry(
  reader: Reader,
  record: Buffer,
  extras: Extras,
  genres: ReadonlyMap<number, string>,
  starterOf: (number: number) => Uint8Array,
): DirectoryEntry {
  const { board, image, layout, version } = reader;
  const [tag, flags] = [record[layout.RECORD_TAG], record[layout.RECORD_FLAGS]];
  const kind = STORED_KINDS[(flags & layout.FLAG_KIND) >> KIND_SHIFT];
  const genre = genres.get(tag & layout.TAG_GENRE);
  const bank = record.readUIntLE(layout.RECORD_BANK, board === 'thecart' ? 2 : 1);
  const length = record.readUIntLE(layout.RECORD_STORED, layout.RECORD_CRC - layout.RECORD_STORED);
  const starter = flags & layout.FLAG_STARTER;
  const needs = version === 1 ? [] : needsInMask(readWord(record, layout.RECORD_NEEDS));
  const entry = {
    title: fromScreenCodes(record.subarray(layout.RECORD_TITLE), reader.letters),
    ...(genre !== undefined && { genre }),
    ...((tag & layout.TAG_FAVORITE) !== 0 && { favorite: true }),
    ...(needs.length > 0 && { needs }),
    ...(!isEmpty(extras) && { extras }),
    ...(version === 1 && (flags & FLAG_UNVERIFIED) !== 0 && { extras: { verify: false } }),
    kind,
    length,
    crc: record.readUInt32LE(layout.RECORD_CRC),
    ...(starter
      ? { starter: starterOf(starter), offset: toOffset(bank, readWord(record, layout.RECORD_ADDRESS)) }
      : readCartridgePlace(reader, record, bank, length)),
  } as DirectoryEntry;
  if (!kind) throw damaged(`"${entry.title}" is of no known kind`);
  const stretches = 'right' in entry && entry.right ? [entry, entry.right] : [entry];
  if (stretches.some(({ offset, length }) => offset < 0 || offset + length > image.size)) {
    throw damaged(`"${entry.title}" lies outside the image`);
  }
  return entry;
}

function readEntries(reader: Reader, genres: ReadonlyMap<number, string>): DirectoryEntry[] {
  const { layout } = reader;
  const { GROUP_SIZE, POINTER_SIZE } = layout;
  const count = readWord(reader.header, layout.HEADER_ENTRIES);
  if (count === 0 || count > layout.MAX_ENTRIES) throw damaged(`it claims ${grouped(count)} entries`);
  const groupCount = Math.ceil(count / GROUP_SIZE);
  const index = take(reader, follow(reader.header, layout.HEADER_INDEX), groupCount * POINTER_SIZE);
  const starters: Uint8Array[] = count > 1 ? [takeStarter(reader, 0)] : [];
  const starterOf = (number: number): Uint8Array => (starters[number] ??= takeStarter(reader, number));
  const groups = Array.from({ length: groupCount }, (_, group) => {
    const size = Math.min(GROUP_SIZE, count - group * GROUP_SIZE);
    const records = takeRecords(reader, follow(index, group * POINTER_SIZE), size, layout.RECORD_TITLE);
    return { records, extras: takeExtras(reader, size) };
  });
  return groups.flatMap(({ records, extras }) =>
    records.map((record, slot) => readEntry(reader, asBuffer(record), extras[slot], genres, starterOf)),
  );
}

/** The official menu as it was before our boot code went into it. */
function readExpertMenu({ image, layout, header, regions }: Reader): Uint8Array | undefined {
  const length = header[layout.HEADER_EXPERT_BANKS] * BANK_SIZE;
  if (length === 0) return undefined;
  const rom = Uint8Array.from(readImage(image, 0, length));
  rom.fill(ERASED, layout.BOOT_START - WINDOW, layout.TRAILER_START - WINDOW + layout.TRAILER_CODE_SIZE);
  rom.set(header.subarray(layout.HEADER_EXPERT_VECTORS).subarray(0, VECTORS_SIZE), BANK_SIZE - VECTORS_SIZE);
  regions.push({ offset: 0, length, ...uses.expertMenu });
  return rom;
}

function startReading(image: Image, board: Board): Reader {
  const { symbols } = menuFirmware[board];
  const start = symbols.BOOT_START - WINDOW;
  const header = image.size < BANK_SIZE ? new Uint8Array() : readImage(image, start, symbols.HEADER_SIZE);
  const version = header[current.HEADER_VERSION];
  const layout = { ...current, ...symbols, ...(version === 1 && version1[board]) };
  return { image, board, version, layout, header, letters: '', regions: [] };
}

export function hasDirectory(image: Image, board: Board): boolean {
  return hasSignature(startReading(image, board).header, current.HEADER_SIGNATURE, SIGNATURE);
}

/** The size of The!Cart that an image of ours was built for. */
export function statedSize(image: Image): number | undefined {
  const { header, layout } = startReading(image, 'thecart');
  return hasDirectory(image, 'thecart') ? header[layout.HEADER_FLASH_MEGABYTES] * MB : undefined;
}

/** Refuses a directory that is newer or damaged. Gives the place of the checksum's table, which version 1 lacks. */
function checkDirectory({ image, version, layout, header }: Reader): Stretch | undefined {
  if (version > current.VERSION) {
    const message = `the image's directory has version ${version}, and this cartbuild reads up to version ${current.VERSION}`;
    throw new InputError('newer-directory', message, 'update cartbuild');
  }
  if (!hasText(header, layout.HEADER_SIGNATURE, SIGNATURE)) throw damaged('its signature is wrong');
  if (version === 1) return undefined;
  const table = checkChecksumTable(image, follow(header, layout.HEADER_CHECKSUM));
  if (table) return table;
  const message = 'the image is damaged: its menu, loaders and directory do not match their checksum';
  throw new InputError('damaged-image', message, 'build, copy or dump the image again');
}

export interface FoundDirectory extends Directory {
  /** Of the firmware and its tables. */
  regions: Region[];
  /** The banks outside The!Cart's block 0 that hold tables, in the order in which they were filled. */
  furtherBanks: number[];
}

export function readDirectory(image: Image, board: Board): FoundDirectory {
  if (!hasDirectory(image, board)) throw new InputError('no-directory', 'the image has no cartbuild directory');
  const reader = startReading(image, board);
  const { header, layout } = reader;
  const checksumTable = checkDirectory(reader);
  const [heading, ...tabs] = takeRecords(
    reader,
    follow(header, layout.HEADER_NAMES),
    1 + header[layout.HEADER_TABS],
    1,
  );
  const { letters, hasPicture } = takeLook(reader);
  reader.letters = letters;
  const genres = tabs
    .filter((tab) => tab[layout.TAB_MASK] === layout.TAG_GENRE)
    .map((tab) => [tab[layout.TAB_VALUE], fromScreenCodes(tab.subarray(layout.TAB_TEXT), letters)] as const);
  const [extras] = takeExtras(reader, 1);
  const entries = readEntries(reader, new Map(genres));
  const [color, background] = [header[layout.HEADER_COLORS] & 15, header[layout.HEADER_COLORS] >> 4].map(
    (n) => colors[n - 1],
  );
  const userSpace = board === 'thecart' ? readWord(header, layout.HEADER_USER_BANKS) * BANK_SIZE : 0;
  if (userSpace > image.size) throw damaged('its user space is larger than the image');
  const expertMenu = board === 'thecart' ? readExpertMenu(reader) : undefined;
  if (!expertMenu) reader.regions.push({ offset: layout.BOOT_START - WINDOW, length: layout.BOOT_SIZE, ...uses.boot });
  if (checksumTable) reader.regions.push({ ...checksumTable, ...uses.directory });
  return {
    board,
    title: fromScreenCodes(heading.subarray(1), letters),
    menu: { ...(color && { color }), ...(background && { background }) },
    ...(letters && { letters }),
    ...(hasPicture && { picture: readPicture(reader) }),
    ...(!isEmpty(extras) && { extras }),
    entries,
    ...(userSpace > 0 && { userSpace }),
    ...(expertMenu && { expertMenu }),
    regions: joinRegions(reader.regions),
    furtherBanks: [...new Set(reader.regions.map(({ offset }) => bankOf(offset)))].filter(
      (bank) => bank >= BANKS_PER_BLOCK,
    ),
  };
}
