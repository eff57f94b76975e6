// Reads the directory of an Atari compilation. docs/formats/atari-directory.md has the layout.
import { placementOf } from '../../mappers/atari/modes.js';
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK } from '../../mappers/atari/thecart.js';
import { findMapper } from '../../mappers/atari/types.js';
import type { Region } from '../../model/build.js';
import { asBuffer, hasText, readWord } from '../../model/bytes.js';
import { colors } from '../../model/cart.js';
import { type Image, readImage } from '../../model/image.js';
import { InputError } from '../../model/problem.js';
import { grouped, MB } from '../../model/units.js';
import {
  type Board,
  bankOf,
  type CartridgeEntry,
  type Directory,
  type DirectoryEntry,
  fromScreenCodes,
  joinRegions,
  KIND_SHIFT,
  layout,
  menuFirmware,
  SECOND_WINDOW_RAM,
  SIGNATURE,
  STORED_KINDS,
  VECTORS_SIZE,
  WINDOW,
} from './directory-layout.js';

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

interface Reader {
  image: Image;
  board: Board;
  header: Uint8Array;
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
  return toOffset(readWord(bytes, at + layout.POINTER_BANK), readWord(bytes, at + layout.POINTER_ADDRESS));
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

function takeStarter(reader: Reader, number: number): Uint8Array {
  const table = follow(reader.header, layout.HEADER_STARTERS);
  const row = take(reader, table + number * layout.STARTER_ROW_SIZE, layout.STARTER_ROW_SIZE);
  return take(reader, follow(row, 0), readWord(row, layout.STARTER_LENGTH), number === 0 ? uses.menu : uses.starter);
}

/** How The!Cart starts a cartridge. */
function theCartOptions(record: Buffer): Pick<CartridgeEntry, 'lock' | 'ram' | 'right'> {
  const carType = record[layout.RECORD_ADDRESS + 1];
  const offset = readWord(record, layout.RECORD_SECOND_BANK) * BANK_SIZE;
  const crc = record.readUInt32LE(layout.RECORD_SECOND_CRC);
  return {
    ...(record[layout.RECORD_OPEN] !== 0 && { lock: false }),
    ...(record[layout.RECORD_CONFIG] === SECOND_WINDOW_RAM && { ram: true }),
    ...(carType !== 0 && { right: { carType, offset, length: BANK_SIZE, crc } }),
  };
}

function readCartridgePlace(board: Board, record: Buffer, bank: number, length: number): Partial<CartridgeEntry> {
  const carType = record[layout.RECORD_ADDRESS];
  const options = board === 'thecart' ? theCartOptions(record) : {};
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
  { board, image }: Reader,
  record: Buffer,
  genres: ReadonlyMap<number, string>,
  starterOf: (number: number) => Uint8Array,
): DirectoryEntry {
  const [tag, flags] = [record[layout.RECORD_TAG], record[layout.RECORD_FLAGS]];
  const kind = STORED_KINDS[(flags & layout.FLAG_KIND) >> KIND_SHIFT];
  const genre = genres.get(tag & layout.TAG_GENRE);
  const bank = record.readUIntLE(layout.RECORD_BANK, board === 'thecart' ? 2 : 1);
  const length = record.readUIntLE(layout.RECORD_STORED, layout.RECORD_CRC - layout.RECORD_STORED);
  const starter = flags & layout.FLAG_STARTER;
  const entry = {
    title: fromScreenCodes(record.subarray(menuFirmware[board].symbols.RECORD_TITLE)),
    ...(genre !== undefined && { genre }),
    ...((tag & layout.TAG_FAVORITE) !== 0 && { favorite: true }),
    ...((flags & layout.FLAG_UNVERIFIED) !== 0 && { verify: false }),
    kind,
    length,
    crc: record.readUInt32LE(layout.RECORD_CRC),
    ...(starter
      ? { starter: starterOf(starter), offset: toOffset(bank, readWord(record, layout.RECORD_ADDRESS)) }
      : readCartridgePlace(board, record, bank, length)),
  } as DirectoryEntry;
  if (!kind) throw damaged(`"${entry.title}" is of no known kind`);
  const stretches = 'right' in entry && entry.right ? [entry, entry.right] : [entry];
  if (stretches.some(({ offset, length }) => offset < 0 || offset + length > image.size)) {
    throw damaged(`"${entry.title}" lies outside the image`);
  }
  return entry;
}

function readEntries(reader: Reader, genres: ReadonlyMap<number, string>): DirectoryEntry[] {
  const { GROUP_SIZE, POINTER_SIZE } = layout;
  const count = readWord(reader.header, layout.HEADER_ENTRIES);
  if (count === 0 || count > layout.MAX_ENTRIES) throw damaged(`it claims ${grouped(count)} entries`);
  const groupCount = Math.ceil(count / GROUP_SIZE);
  const index = take(reader, follow(reader.header, layout.HEADER_INDEX), groupCount * POINTER_SIZE);
  const starters: Uint8Array[] = count > 1 ? [takeStarter(reader, 0)] : [];
  const starterOf = (number: number): Uint8Array => (starters[number] ??= takeStarter(reader, number));
  const { RECORD_TITLE } = menuFirmware[reader.board].symbols;
  return Array.from({ length: groupCount }, (_, group) =>
    takeRecords(
      reader,
      follow(index, group * POINTER_SIZE),
      Math.min(GROUP_SIZE, count - group * GROUP_SIZE),
      RECORD_TITLE,
    ),
  )
    .flat()
    .map((record) => readEntry(reader, asBuffer(record), genres, starterOf));
}

/** The official menu as it was before our boot code went into it. */
function readExpertMenu({ image, header, regions }: Reader): Uint8Array | undefined {
  const length = header[layout.HEADER_EXPERT_BANKS] * BANK_SIZE;
  if (length === 0) return undefined;
  const rom = Uint8Array.from(readImage(image, 0, length));
  rom.fill(ERASED, layout.BOOT_START - WINDOW, layout.TRAILER_START - WINDOW + layout.TRAILER_CODE_SIZE);
  rom.set(header.subarray(layout.HEADER_EXPERT_VECTORS, layout.HEADER_SIZE), BANK_SIZE - VECTORS_SIZE);
  regions.push({ offset: 0, length, ...uses.expertMenu });
  return rom;
}

function headerOf(image: Image, board: Board): Uint8Array {
  const { BOOT_START, HEADER_SIZE } = menuFirmware[board].symbols;
  return image.size < BANK_SIZE ? new Uint8Array() : readImage(image, BOOT_START - WINDOW, HEADER_SIZE);
}

export function hasDirectory(image: Image, board: Board): boolean {
  return hasText(headerOf(image, board), layout.HEADER_SIGNATURE, SIGNATURE);
}

/** The size of The!Cart that an image of ours was built for. */
export function statedSize(image: Image): number | undefined {
  return hasDirectory(image, 'thecart') ? headerOf(image, 'thecart')[layout.HEADER_FLASH_MEGABYTES] * MB : undefined;
}

export interface FoundDirectory extends Directory {
  /** Of the firmware and its tables. */
  regions: Region[];
  /** The banks outside The!Cart's block 0 that hold tables, in the order in which they were filled. */
  furtherBanks: number[];
}

export function readDirectory(image: Image, board: Board): FoundDirectory {
  if (!hasDirectory(image, board)) throw new InputError('no-directory', 'the image has no cartbuild directory');
  const header = headerOf(image, board);
  const version = header[layout.HEADER_VERSION];
  if (version !== layout.VERSION) {
    const message = `the image's directory has version ${version}, and this cartbuild reads version ${layout.VERSION}`;
    throw new InputError('newer-directory', message, 'update cartbuild');
  }
  const reader: Reader = { image, board, header, regions: [] };
  const [heading, ...tabs] = takeRecords(
    reader,
    follow(header, layout.HEADER_NAMES),
    1 + header[layout.HEADER_TABS],
    1,
  );
  const genres = tabs
    .filter((tab) => tab[layout.TAB_MASK] === layout.TAG_GENRE)
    .map((tab) => [tab[layout.TAB_VALUE], fromScreenCodes(tab.subarray(layout.TAB_TEXT))] as const);
  const entries = readEntries(reader, new Map(genres));
  const [color, background] = [header[layout.HEADER_COLORS] & 15, header[layout.HEADER_COLORS] >> 4].map(
    (n) => colors[n - 1],
  );
  const userSpace = board === 'thecart' ? readWord(header, layout.HEADER_USER_BANKS) * BANK_SIZE : 0;
  if (userSpace > image.size) throw damaged('its user space is larger than the image');
  const expertMenu = board === 'thecart' ? readExpertMenu(reader) : undefined;
  const { BOOT_START, BOOT_SIZE } = menuFirmware[board].symbols;
  if (!expertMenu) reader.regions.push({ offset: BOOT_START - WINDOW, length: BOOT_SIZE, ...uses.boot });
  return {
    board,
    title: fromScreenCodes(heading.subarray(1)),
    menu: { ...(color && { color }), ...(background && { background }) },
    entries,
    ...(userSpace > 0 && { userSpace }),
    ...(expertMenu && { expertMenu }),
    regions: joinRegions(reader.regions),
    furtherBanks: [...new Set(reader.regions.map(({ offset }) => bankOf(offset)))].filter(
      (bank) => bank >= BANKS_PER_BLOCK,
    ),
  };
}
