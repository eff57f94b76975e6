// The directory in page 0 of a Kartusho or a Dandanator. firmware/zx/layout.inc gives its fields.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import { KARTUSHO_SIZE, ONE_SHIFT_PAGE, PAGE_SIZE, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import { asBuffer, ascii, concat, crc32, readText, readWord, writeWord } from '../../model/bytes.js';
import { type Color, colors } from '../../model/cart.js';
import { type Image, imageOf, type Range, readImage } from '../../model/image.js';
import { type Need, needsInMask, needsMask } from '../../model/needs.js';
import { InputError } from '../../model/problem.js';
import { AY_SOUND_REGISTERS } from '../ay-state.js';
import { checksumOf, hasSignature } from '../checksum.js';
import { type Extras, readExtras, writeExtras } from '../extras.js';
import type { ZxMemory } from './snapshot.js';
import { stateSize } from './stored-snapshot.js';
import { readTrainers, type StoredTrainer } from './stored-trainers.js';

const SIGNATURE = 'cartbuild';
const VERSION = 2;
/** Where version 1 keeps the fields that are read. It has no needs or extras. */
const VERSION_1 = {
  H_BASIC: 0x390e,
  H_BASIC_CRC: 0x390f,
  H_STUBS: 0x3913,
  H_COUNT: 0x3915,
  H_TABLE: 0x3916,
  H_COLOR: 0x391c,
  H_BACKGROUND: 0x391d,
  H_HEADING: 0x3926,
  R_MEMORY: 0,
  R_PAGE: 1,
  R_ADDRESS: 2,
  R_LENGTH: 4,
  R_CRC: 7,
  R_STATE: 11,
  R_TITLE: 13,
};
export const MAX_ENTRIES = 255;

/** Nine bytes for each of its cells. */
const PICTURE_SIZE = layout.PICTURE_ROWS * 32 * 9;

const BOARDS: readonly ZxBoard[] = ['kartusho', 'dandanator'];
const basicKinds = ['none', 'stand-in', 'user'] as const;
export type BasicKind = (typeof basicKinds)[number];

/** Stubs are put in erased bytes of the BASIC page that end here, just below the table that IM 2 games use. */
export const STUBS_END = 0x38ff;

export interface Header {
  board: ZxBoard;
  /** The accented letters of the font, which all texts here may have. */
  letters: string;
  heading: string;
  color: Color;
  background: Color;
  basic: BasicKind;
  /** Where the stubs start; `STUBS_END` without any. */
  stubs: number;
}

export interface EntryRecord {
  title: string;
  /** Absent for a ROM. */
  memory?: ZxMemory;
  /** Of its bytes in the image. */
  offset: number;
  length: number;
  crc: number;
  /** On a Dandanator: a program of several pages, which pages for itself. */
  isMld?: boolean;
  /** On a Dandanator: where a multi-load's own BASIC and its levels start. */
  basicPage?: number;
  trainers?: StoredTrainer[];
  needs?: Need[];
  extras?: Extras;
}

export interface DirectoryEntry extends EntryRecord {
  bytes: Uint8Array;
  /** Empty for a ROM. */
  state: Uint8Array;
}

export interface Directory extends Header {
  /** The top third of the screen, and then its attributes. */
  picture?: Uint8Array;
  extras: Extras;
  entries: DirectoryEntry[];
}

export function pageOf(image: Image, page: number): Uint8Array {
  return readImage(image, page * PAGE_SIZE, PAGE_SIZE);
}

/** The stretches that `length` bytes of a snapshot's data take: they skip the paging addresses of each page. */
export function stretchesOf(offset: number, length: number): { offset: number; length: number }[] {
  const stretches = [];
  for (let [at, left] = [offset, length]; left > 0; at += PAGE_SIZE - (at % PAGE_SIZE)) {
    const size = Math.min(left, PAGING_ADDRESS - (at % PAGE_SIZE));
    stretches.push({ offset: at, length: size });
    left -= size;
  }
  return stretches;
}

export function spread(offset: number, bytes: Uint8Array): Range[] {
  let done = 0;
  return stretchesOf(offset, bytes.length).map((stretch) => {
    done += stretch.length;
    return { offset: stretch.offset, bytes: bytes.subarray(done - stretch.length, done) };
  });
}

/** The text with the menu's codes in place of its accented letters. */
export function encodeLetters(text: string, letters: string): string {
  return text.replace(/[^ -~]/g, (letter) => String.fromCharCode(layout.FIRST_LETTER + letters.indexOf(letter)));
}

function decodeLetters(text: string, letters: string): string {
  return text.replace(/[\x80-\xff]/g, (code) => letters[code.charCodeAt(0) - layout.FIRST_LETTER] ?? '?');
}

export function writeLetters(letters: string): Uint8Array {
  return concat([Uint8Array.of(letters.length), Buffer.from(letters, 'utf16le')]);
}

function readLetters(page: Uint8Array): string {
  const at = readWord(page, layout.H_LETTERS);
  return isVersion1(page) ? '' : asBuffer(page).toString('utf16le', at + 1, at + 1 + 2 * page[at]);
}

export function recordSize({ title, extras }: Pick<EntryRecord, 'title' | 'extras'>): number {
  return layout.R_TITLE + title.length + 1 + writeExtras(extras).length;
}

export function writeRecord(entry: EntryRecord, stateAt: number, trainersAt: number): Uint8Array {
  const { title, memory, offset, length, crc, isMld, basicPage = 0, needs, extras } = entry;
  const record = Buffer.alloc(recordSize(entry));
  record[layout.R_MEMORY] = memory ?? 0;
  record[layout.R_PAGE] = offset / PAGE_SIZE;
  writeWord(record, layout.R_ADDRESS, offset % PAGE_SIZE);
  record.writeUIntLE(length, layout.R_LENGTH, 3);
  record.writeUInt32LE(crc, layout.R_CRC);
  writeWord(record, layout.R_STATE, stateAt);
  writeWord(record, layout.R_NEEDS, needsMask(needs));
  writeWord(record, layout.R_TRAINERS, trainersAt);
  record[layout.R_IS_MLD] = Number(isMld === true);
  record[layout.R_BASIC_PAGE] = basicPage;
  record.set(ascii(title), layout.R_TITLE);
  record.set(writeExtras(extras), layout.R_TITLE + title.length + 1);
  return record;
}

function pageCrc(page: Uint8Array): number {
  return checksumOf(imageOf(page), [{ offset: 0, length: PAGE_SIZE }], layout.H_CRC);
}

/** Comes last, since it takes the CRC of the whole page. */
export function writeHeader(page: Uint8Array, header: Header, basicPage?: Uint8Array): void {
  page.set(ascii(SIGNATURE), layout.H_SIGNATURE);
  page[layout.H_VERSION] = VERSION;
  page[layout.H_BOARD] = BOARDS.indexOf(header.board);
  page[layout.H_BASIC] = basicKinds.indexOf(header.basic);
  asBuffer(page).writeUInt32LE(basicPage ? crc32(basicPage) : 0, layout.H_BASIC_CRC);
  writeWord(page, layout.H_STUBS, header.stubs);
  page[layout.H_COLOR] = colors.indexOf(header.color);
  page[layout.H_BACKGROUND] = colors.indexOf(header.background);
  page.set(ascii(encodeLetters(header.heading, header.letters)), layout.H_HEADING);
  asBuffer(page).writeUInt32LE(pageCrc(page), layout.H_CRC);
}

const isVersion1 = (page: Uint8Array): boolean => page[layout.H_VERSION] === 1;
const boardOf = (page: Uint8Array): ZxBoard => (isVersion1(page) ? 'kartusho' : BOARDS[page[layout.H_BOARD] & 1]);

/** A damaged directory counts for either cartridge, since the damage may be in the byte that names it. */
export function hasDirectory(image: Image, board: ZxBoard): boolean {
  if (image.size !== KARTUSHO_SIZE) return false;
  const page = asBuffer(pageOf(image, 0));
  if (!hasSignature(page, layout.H_SIGNATURE, SIGNATURE)) return false;
  return boardOf(page) === board || pageCrc(page) !== page.readUInt32LE(layout.H_CRC);
}

export function damagedImage(part: string): InputError {
  return new InputError('damaged-image', `the image is damaged: ${part}`, 'copy it again, or build it anew');
}

function readTitle(page: Uint8Array, at: number, width: number): string {
  return decodeLetters(readText(page, at, width).split('\0')[0], readLetters(page));
}

const layoutOf = (page: Uint8Array): typeof layout => ({ ...layout, ...(isVersion1(page) && VERSION_1) });

function readEntry(image: Image, page: Uint8Array, at: number): DirectoryEntry {
  const layout = layoutOf(page);
  if (at + layout.R_TITLE >= PAGING_ADDRESS) throw damagedImage('a record lies outside its directory');
  const record = asBuffer(page.subarray(at));
  const title = readTitle(page, at + layout.R_TITLE, layout.TITLE_WIDTH);
  const memory = ([16, 48, 128] as const).find((size) => size === record[layout.R_MEMORY]);
  const address = readWord(record, layout.R_ADDRESS);
  const offset = record[layout.R_PAGE] * PAGE_SIZE + address;
  const length = record.readUIntLE(layout.R_LENGTH, 3);
  const stateAt = readWord(record, layout.R_STATE);
  const outside = damagedImage(`"${title}" lies outside it`);
  if (address >= PAGING_ADDRESS || stateAt + stateSize(false) > PAGING_ADDRESS) throw outside;
  const stretches = memory ? stretchesOf(offset, length) : [{ offset, length }];
  const isMld = !isVersion1(page) && record[layout.R_IS_MLD] !== 0;
  const isTooLong = !memory && !isMld && length > PAGE_SIZE;
  if (length === 0 || isTooLong || stretches.some((part) => part.offset + part.length > image.size)) throw outside;
  const bytes = concat(stretches.map((part) => readImage(image, part.offset, part.length)));
  const hasAy = page[stateAt + layout.S_AY_SELECTED] !== layout.NO_AY;
  const size = hasAy && isVersion1(page) ? stateSize(false) + AY_SOUND_REGISTERS : stateSize(hasAy);
  const state = page.subarray(stateAt, memory ? stateAt + size : stateAt);
  const entry = { title, memory, offset, length, crc: record.readUInt32LE(layout.R_CRC), bytes, state };
  if (isVersion1(page)) return { ...entry, needs: memory === 128 ? ['128K'] : [] };
  const { extras } = readExtras(record.subarray(layout.R_TITLE + title.length + 1));
  const basicPage = record[layout.R_BASIC_PAGE] || undefined;
  const trainersAt = readWord(record, layout.R_TRAINERS);
  const trainers = (trainersAt ? readTrainers(page.subarray(trainersAt)) : []).map(({ name, pokes }) => ({
    name: decodeLetters(name, readLetters(page)),
    pokes,
  }));
  return { ...entry, isMld, basicPage, trainers, needs: needsInMask(readWord(record, layout.R_NEEDS)), extras };
}

/** Checks page 0 and the BASIC page. Each entry's CRC is left to the caller, who can go on with the others. */
export function readDirectory(image: Image): Directory {
  const page = asBuffer(pageOf(image, 0));
  const layout = layoutOf(page);
  if (page[layout.H_VERSION] > VERSION) {
    const message = `its directory has version ${page[layout.H_VERSION]}, and this cartbuild reads up to version ${VERSION}`;
    throw new InputError('newer-image', message, 'update cartbuild');
  }
  if (pageCrc(page) !== page.readUInt32LE(layout.H_CRC)) throw damagedImage('its menu does not match its CRC');
  const basic = basicKinds[page[layout.H_BASIC]] ?? 'none';
  if (basic !== 'none' && crc32(pageOf(image, ONE_SHIFT_PAGE)) !== page.readUInt32LE(layout.H_BASIC_CRC)) {
    throw damagedImage('its BASIC page does not match its CRC');
  }
  const table = readWord(page, layout.H_TABLE);
  const pictureAt = isVersion1(page) ? 0 : readWord(page, layout.H_PICTURE);
  return {
    board: boardOf(page),
    letters: readLetters(page),
    picture: pictureAt ? page.subarray(pictureAt, pictureAt + PICTURE_SIZE) : undefined,
    heading: readTitle(page, layout.H_HEADING, layout.HEADING_WIDTH),
    color: colors[page[layout.H_COLOR] & 7],
    background: colors[page[layout.H_BACKGROUND] & 7],
    basic,
    stubs: readWord(page, layout.H_STUBS),
    extras: isVersion1(page) ? {} : readExtras(page.subarray(readWord(page, layout.H_EXTRAS))).extras,
    entries: Array.from({ length: page[layout.H_COUNT] }, (_, index) =>
      readEntry(image, page, readWord(page, table + 2 * index)),
    ),
  };
}
