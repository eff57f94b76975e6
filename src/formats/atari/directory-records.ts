// The bytes of the directory's parts. packers/atari/firmware.ts decides where they lie.
import { placementOf } from '../../mappers/atari/modes.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { FLEXI_MODE, mapperOf } from '../../mappers/atari/types.js';
import { asBuffer, ascii, concat, writeWord } from '../../model/bytes.js';
import { type Color, colors } from '../../model/cart.js';
import { needsMask } from '../../model/needs.js';
import { MB } from '../../model/units.js';
import {
  type Board,
  bankOf,
  type CartridgeEntry,
  type Directory,
  type DirectoryEntry,
  KIND_SHIFT,
  LOOK_HAS_PICTURE,
  layout,
  menuFirmware,
  SECOND_WINDOW_RAM,
  SIGNATURE,
  STORED_KINDS,
  toScreenCodes,
  VECTORS_SIZE,
  WINDOW,
} from './directory-layout.js';

export function pointerTo(offset: number): Uint8Array {
  const pointer = new Uint8Array(layout.POINTER_SIZE);
  writeWord(pointer, layout.POINTER_ADDRESS, WINDOW + (offset % BANK_SIZE));
  writeWord(pointer, layout.POINTER_BANK, bankOf(offset));
  return pointer;
}

export function starterRow(offset: number, length: number): Uint8Array {
  return Uint8Array.of(...pointerTo(offset), length & 0xff, length >> 8);
}

export interface Tab {
  text: string;
  mask: number;
  value: number;
}

/** "All", the favourites if there are any, then the genres from A to Z. A genre's number is its tab's value. */
export function tabsOf(entries: readonly DirectoryEntry[]): Tab[] {
  const { TAG_FAVORITE, TAG_GENRE } = layout;
  const genres = [...new Set(entries.flatMap(({ genre }) => genre ?? []))];
  genres.sort((a, b) => (a.toLowerCase().normalize('NFD') < b.toLowerCase().normalize('NFD') ? -1 : 1));
  const hasFavorites = entries.some(({ favorite }) => favorite);
  return [
    { text: 'All', mask: 0, value: 0 },
    ...(hasFavorites ? [{ text: 'Favourites', mask: TAG_FAVORITE, value: TAG_FAVORITE }] : []),
    ...genres.map((text, index) => ({ text, mask: TAG_GENRE, value: index + 1 })),
  ];
}

export function writeNames({ title, letters = '', picture }: Directory, tabs: readonly Tab[]): Uint8Array {
  const withLength = (...bytes: number[]): Uint8Array => Uint8Array.of(bytes.length + 1, ...bytes);
  return concat([
    withLength(...toScreenCodes(title, letters)),
    ...tabs.map(({ mask, value, text }) => withLength(mask, value, ...toScreenCodes(text, letters))),
    withLength(picture ? LOOK_HAS_PICTURE : 0, ...Buffer.from(letters)),
  ]);
}

/** What The!Cart's registers must hold when the cartridge starts. */
function writeRegisters(record: Buffer, { carType, offset, lock, ram, right }: CartridgeEntry): void {
  const placement = placementOf(mapperOf(carType));
  if (!placement) throw new Error(`no mode for CAR type ${carType}`);
  const second = right ? right.offset : placement.right ? offset : undefined;
  writeWord(record, layout.RECORD_BANK, bankOf(offset) + placement.startOffset);
  record[layout.RECORD_ENABLE] = Number(!placement.right);
  writeWord(record, layout.RECORD_SECOND_BANK, bankOf(second ?? 0));
  record[layout.RECORD_SECOND_ENABLE] = Number(ram === true || second !== undefined);
  record[layout.RECORD_MODE] = ram || right ? FLEXI_MODE : placement.mode;
  record[layout.RECORD_CONFIG] = ram ? SECOND_WINDOW_RAM : 0;
  record[layout.RECORD_EXTRA_WRITE] = placement.extraWrite ?? layout.NO_EXTRA_WRITE;
  record[layout.RECORD_OPEN] = Number(lock === false);
  record.writeUInt32LE(right?.crc ?? 0, layout.RECORD_SECOND_CRC);
}

export function recordSize(board: Board, { title }: DirectoryEntry): number {
  return menuFirmware[board].symbols.RECORD_TITLE + title.length;
}

/** `genre` and `starter` are the numbers of the entry's, or 0. `folds` gives the plain letter's code for an accented one's. */
export function writeRecord(
  { board, letters }: Directory,
  entry: DirectoryEntry,
  genre: number,
  starter: number,
  folds: ReadonlyMap<number, number>,
): Uint8Array {
  const title = toScreenCodes(entry.title, letters);
  const record = asBuffer(new Uint8Array(recordSize(board, entry)));
  record[layout.RECORD_LENGTH] = record.length;
  record[layout.RECORD_TAG] = genre | (entry.favorite ? layout.TAG_FAVORITE : 0);
  record[layout.RECORD_FLAGS] = starter | (STORED_KINDS.indexOf(entry.kind) << KIND_SHIFT);
  writeWord(record, layout.RECORD_NEEDS, needsMask(entry.needs));
  record.writeUIntLE(entry.length, layout.RECORD_STORED, layout.RECORD_CRC - layout.RECORD_STORED);
  record.writeUInt32LE(entry.crc, layout.RECORD_CRC);
  record.writeUIntLE(bankOf(entry.offset), layout.RECORD_BANK, board === 'thecart' ? 2 : 1);
  if ('starter' in entry) writeWord(record, layout.RECORD_ADDRESS, WINDOW + (entry.offset % BANK_SIZE));
  else record.set([entry.carType, entry.right?.carType ?? 0], layout.RECORD_ADDRESS);
  if (board === 'thecart') {
    if (!('starter' in entry)) writeRegisters(record, entry);
    for (const code of title.map((shown) => folds.get(shown) ?? shown))
      record[layout.RECORD_LETTERS + ((code & 63) >> 3)] |= 1 << (code & 7);
  }
  record.set(title, record.length - title.length);
  return record;
}

/** The flash offsets of the tables that the header points at. */
export interface TablePlaces {
  index: number;
  starters: number;
  names: number;
  checksum: number;
}

export function writeHeader(
  directory: Directory,
  flashSize: number,
  tabCount: number,
  places: TablePlaces,
): Uint8Array {
  const { board, entries, menu, userSpace = 0, expertMenu } = directory;
  const header = new Uint8Array(menuFirmware[board].symbols.HEADER_SIZE);
  const numberOf = (color: Color | undefined): number => (color ? colors.indexOf(color) + 1 : 0);
  header.set(ascii(SIGNATURE), layout.HEADER_SIGNATURE);
  header[layout.HEADER_VERSION] = layout.VERSION;
  writeWord(header, layout.HEADER_ENTRIES, entries.length);
  header.set(pointerTo(places.index), layout.HEADER_INDEX);
  header.set(pointerTo(places.starters), layout.HEADER_STARTERS);
  header.set(pointerTo(places.names), layout.HEADER_NAMES);
  header.set(pointerTo(places.checksum), layout.HEADER_CHECKSUM);
  header[layout.HEADER_TABS] = tabCount;
  header[layout.HEADER_COLORS] = numberOf(menu.color) | (numberOf(menu.background) << 4);
  if (board === 'thecart') {
    header[layout.HEADER_FLASH_MEGABYTES] = flashSize / MB;
    writeWord(header, layout.HEADER_USER_BANKS, userSpace / BANK_SIZE);
  }
  if (expertMenu) {
    header[layout.HEADER_EXPERT_BANKS] = expertMenu.length / BANK_SIZE;
    header.set(expertMenu.subarray(BANK_SIZE - VECTORS_SIZE, BANK_SIZE), layout.HEADER_EXPERT_VECTORS);
  }
  return header;
}
