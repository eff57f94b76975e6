// The header and the menu lines of a compilation. firmware/cpc/layout.inc gives the offsets.
import * as dandanator from '../../firmware/generated/cpc-launcher-dandanator.js';
import * as plus from '../../firmware/generated/cpc-launcher-plus.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcBoard, SystemRom } from '../../mappers/cpc/mappers.js';
import { asBuffer, ascii, concat, crc32, readWord, writeWord } from '../../model/bytes.js';
import { colors, type Settings } from '../../model/cart.js';
import { imageOf, type Range } from '../../model/image.js';
import { type Need, needsInMask, needsMask } from '../../model/needs.js';
import { InputError } from '../../model/problem.js';
import { checkChecksumTable, checksumTableSize, hasSignature, type Stretch, writeChecksumTable } from '../checksum.js';
import { type Extras, readExtras, writeExtras } from '../extras.js';
import {
  type MenuPicture,
  type MenuTrainer,
  readLetters,
  readPicture,
  readTitle,
  readTrainers,
  writeLetters,
  writePicture,
  writeTitle,
  writeTrainers,
} from './menu-parts.js';
import { unpatchRoms } from './patched-roms.js';
import { type CpcRoms, systemRoms } from './system-roms.js';

export const launchers = { plus, dandanator };
export const layout = plus.symbols;

export interface MenuLine {
  title: string;
  /** Of RAM, 16K each: 4 or 8. */
  blocks: number;
  /** Like every place here, an offset in the image. */
  record: number;
  needs?: Need[];
  extras?: Extras;
  trainers?: MenuTrainer[];
  /** Where those lie, in a directory that has been read. */
  trainersPlace?: Stretch;
}

export interface Directory {
  board: CpcBoard;
  title: string;
  menu: Pick<Settings['menu'], 'color' | 'background'>;
  /** The accented ones in the titles, in the order of their codes. */
  letters: string;
  picture?: MenuPicture;
  launcherLength: number;
  extras?: Extras;
  lines: MenuLine[];
  /** The lines, and the extras, trainers, letters and picture that follow them. */
  linesAt: number;
  linesLength: number;
  /** Absent in version 1. */
  checksumTable?: Stretch;
  /** The user's, as they gave them. */
  roms: CpcRoms;
  romBanks: Partial<Record<SystemRom, number>>;
}

const MAGIC = 'CARTBUILDCPC';
const VERSION = 2;
/** Version 1 has shorter lines, with no needs or extras, and a CRC in the header that covers no code. */
const VERSION_1 = { LINE_SIZE: 36, HEADER_CRC: 84, LAUNCHER_LENGTHS: [2284, 2306] };
const BOARDS: readonly CpcBoard[] = ['plus', 'dandanator'];
/** Where the launcher goes when a CPR's bank 0 holds the user's OS. */
export const LAUNCHER_BANK_BESIDE_OS = 2;
/** This much of the launcher then replaces the start of the OS. */
export const BOOT_CODE_SIZE = 8;
export const POINTER_SIZE = 3;

export function damagedImage(why: string): InputError {
  return new InputError('damaged-image', `the image is damaged: ${why}`, 'build it again, or get another copy');
}

/** Where the CPU sees an offset of the image, while its bank is in the window. */
export function windowAddress(offset: number): number {
  return layout.WINDOW + (offset % BANK_SIZE);
}

export function bankOf(offset: number): number {
  return Math.floor(offset / BANK_SIZE);
}

export function writePointer(bytes: Uint8Array, at: number, offset: number): void {
  writeWord(bytes, at, windowAddress(offset));
  bytes[at + 2] = bankOf(offset);
}

export function readPointer(bytes: Uint8Array, at: number): number {
  return bytes[at + 2] * BANK_SIZE + (readWord(bytes, at) % BANK_SIZE);
}

type Listed = Pick<Directory, 'extras' | 'letters' | 'picture'> & {
  lines: readonly Pick<MenuLine, 'extras' | 'trainers'>[];
};

/** What the lines take, with all that follows them. */
export function linesLengthOf({ lines, extras, letters, picture }: Listed): number {
  const parts = lines.flatMap((line) => [writeExtras(line.extras), writeTrainers(line.trainers, letters)]);
  const all = [...parts, writeExtras(extras), writeLetters(letters), writePicture(picture)];
  return all.reduce((sum, { length }) => sum + length, lines.length * layout.LINE_SIZE);
}

/** Without trainers and a picture, the code for them is left out. */
export function launcherLengthOf(board: CpcBoard, { lines, picture }: Listed): number {
  const { bytes, symbols } = launchers[board];
  const isWhole = picture !== undefined || lines.some(({ trainers = [] }) => trainers.length > 0);
  return isWhole ? bytes.length - symbols.LOADER_SIZE : symbols.optional_code - symbols.WINDOW;
}

/** Fills in the header at the start of `launcher`, and gives the lines with all that follows them. */
export function writeDirectory(launcher: Uint8Array, directory: Directory, pens: readonly number[]): Uint8Array {
  const { board, title, menu, letters, picture, lines, linesAt, roms, romBanks } = directory;
  const table = new Uint8Array(directory.linesLength);
  let end = lines.length * layout.LINE_SIZE;
  const append = (bytes: Uint8Array): number => {
    table.set(bytes, end);
    end += bytes.length;
    return linesAt + end - bytes.length;
  };
  for (const [index, line] of lines.entries()) {
    const bytes = table.subarray(index * layout.LINE_SIZE);
    bytes.set(writeTitle(line.title, letters));
    bytes[layout.LINE_BLOCKS] = line.blocks;
    writePointer(bytes, layout.LINE_RECORD, line.record);
    writeWord(bytes, layout.LINE_NEEDS, needsMask(line.needs));
    writePointer(bytes, layout.LINE_EXTRAS, append(writeExtras(line.extras)));
    writePointer(bytes, layout.LINE_TRAINERS, append(writeTrainers(line.trainers, letters)));
    bytes[layout.LINE_TRAINER_COUNT] = line.trainers?.length ?? 0;
  }
  const banks = systemRoms.map((role) => romBanks[role] ?? layout.NO_BANK);
  const colorNumbers = [menu.color, menu.background].map((color) => (color ? colors.indexOf(color) : 0xff));
  launcher.set(ascii(MAGIC), layout.HEADER_MAGIC);
  launcher[layout.HEADER_VERSION] = VERSION;
  launcher[layout.HEADER_BOARD] = BOARDS.indexOf(board);
  writeWord(launcher, layout.HEADER_COUNT, lines.length);
  writePointer(launcher, layout.HEADER_LINES, linesAt);
  launcher.set(banks, layout.HEADER_ROMS);
  launcher.set(roms.os?.subarray(0, BOOT_CODE_SIZE) ?? [], layout.HEADER_OS_START);
  launcher.set(colorNumbers, layout.HEADER_COLORS);
  launcher.set(pens, layout.HEADER_PENS);
  launcher.set(writeTitle(title, letters), layout.HEADER_TITLE);
  writePointer(launcher, layout.HEADER_EXTRAS, append(writeExtras(directory.extras)));
  writePointer(launcher, layout.HEADER_LETTERS, append(writeLetters(letters)));
  launcher[layout.HEADER_LETTER_COUNT] = letters.length;
  writePointer(launcher, layout.HEADER_PICTURE, picture ? append(writePicture(picture)) : layout.NO_BANK * BANK_SIZE);
  return table;
}

/** Comes last. Gives the checksum's table, which covers the launcher and `others`, at the place that `take` finds. */
export function writeChecksum(launcher: Range, others: readonly Range[], take: (length: number) => number): Range {
  const bytes = new Uint8Array(checksumTableSize(others.length + 2));
  const table = { offset: take(bytes.length), bytes };
  writePointer(launcher.bytes, layout.HEADER_CHECKSUM, table.offset);
  writeChecksumTable([launcher, ...others, table], table.offset, bytes.length);
  return table;
}

function checksumTableOf(rom: Uint8Array, launcherAt: number): Stretch | undefined {
  return checkChecksumTable(imageOf(rom), readPointer(rom, launcherAt + layout.HEADER_CHECKSUM));
}

/** The offset of the launcher, if the image is a compilation of ours for this board. */
export function findLauncher(rom: Uint8Array, board: CpcBoard): number | undefined {
  return [0, LAUNCHER_BANK_BESIDE_OS * BANK_SIZE].find((at) => {
    if (at + layout.HEADER_SIZE > rom.length || !hasSignature(rom, at + layout.HEADER_MAGIC, MAGIC)) return false;
    if (BOARDS[rom[at + layout.HEADER_BOARD]] === board) return true;
    // The board's number may be the very byte that is damaged.
    return rom[at + layout.HEADER_VERSION] === VERSION && !checksumTableOf(rom, at);
  });
}

function readRoms(rom: Uint8Array, header: Uint8Array): Pick<Directory, 'roms' | 'romBanks'> {
  const found: Pick<Directory, 'roms' | 'romBanks'> = { roms: {}, romBanks: {} };
  for (const [index, role] of systemRoms.entries()) {
    const bank = header[layout.HEADER_ROMS + index];
    if (bank === layout.NO_BANK) continue;
    if ((bank + 1) * BANK_SIZE > rom.length) throw damagedImage(`it ends before bank ${bank}, which holds a ROM`);
    found.romBanks[role] = bank;
    found.roms[role] = Uint8Array.from(rom.subarray(bank * BANK_SIZE, (bank + 1) * BANK_SIZE));
  }
  found.roms.os?.set(header.subarray(layout.HEADER_OS_START).subarray(0, BOOT_CODE_SIZE));
  return { ...found, roms: unpatchRoms(found.roms) };
}

function version1Holds(header: Uint8Array, lines: Uint8Array, roms: CpcRoms): boolean {
  const covered = [header.subarray(layout.HEADER_MAGIC, VERSION_1.HEADER_CRC), lines];
  const crc = crc32(concat([...covered, ...systemRoms.flatMap((role) => roms[role] ?? [])]));
  return crc === asBuffer(header).readUInt32LE(VERSION_1.HEADER_CRC);
}

export function readDirectory(rom: Uint8Array, launcherAt: number): Directory {
  const header = rom.subarray(launcherAt, launcherAt + layout.HEADER_SIZE);
  const version = header[layout.HEADER_VERSION];
  if (version > VERSION) {
    const message = `the image's directory is of version ${version}, and this cartbuild reads up to version ${VERSION}`;
    throw new InputError('newer-image', message, 'use a newer cartbuild');
  }
  const isVersion1 = version === 1;
  const { LINE_SIZE } = isVersion1 ? VERSION_1 : layout;
  const [count, linesAt] = [readWord(header, layout.HEADER_COUNT), readPointer(header, layout.HEADER_LINES)];
  const table = rom.subarray(linesAt, linesAt + count * LINE_SIZE);
  const { roms, romBanks } = readRoms(rom, header);
  const checksumTable = isVersion1 ? undefined : checksumTableOf(rom, launcherAt);
  if (isVersion1 ? !version1Holds(header, table, roms) : !checksumTable) {
    throw damagedImage('its menu, directory and system ROMs do not match their checksum');
  }
  if (count * layout.RECORD_ENDING > rom.length) throw damagedImage('it is too short for the entries that it lists');
  const pointedAt = (bytes: Uint8Array, pointer: number): Uint8Array => rom.subarray(readPointer(bytes, pointer));
  const letters = isVersion1
    ? ''
    : readLetters(pointedAt(header, layout.HEADER_LETTERS), header[layout.HEADER_LETTER_COUNT]);
  const lines = Array.from({ length: count }, (_, index): MenuLine => {
    const line = table.subarray(index * LINE_SIZE);
    const blocks = line[layout.LINE_BLOCKS];
    const common = { title: readTitle(line, 0, letters), blocks, record: readPointer(line, layout.LINE_RECORD) };
    if (isVersion1) return { ...common, needs: blocks > 4 ? ['128K'] : [], extras: {} };
    const trainers = readTrainers(pointedAt(line, layout.LINE_TRAINERS), line[layout.LINE_TRAINER_COUNT], letters);
    return {
      ...common,
      needs: needsInMask(readWord(line, layout.LINE_NEEDS)),
      extras: readExtras(pointedAt(line, layout.LINE_EXTRAS)).extras,
      trainers,
      trainersPlace: {
        offset: readPointer(line, layout.LINE_TRAINERS),
        length: writeTrainers(trainers, letters).length,
      },
    };
  });
  const extras = isVersion1 ? {} : readExtras(pointedAt(header, layout.HEADER_EXTRAS)).extras;
  const hasPicture = !isVersion1 && header[layout.HEADER_PICTURE + 2] !== layout.NO_BANK;
  const listed = {
    lines,
    extras,
    letters,
    picture: hasPicture ? readPicture(pointedAt(header, layout.HEADER_PICTURE)) : undefined,
  };
  const board = BOARDS[header[layout.HEADER_BOARD]];
  const [color, background] = [0, 1].map((at) => colors.at(header[layout.HEADER_COLORS + at]));
  return {
    ...listed,
    board,
    title: readTitle(header, layout.HEADER_TITLE, letters),
    menu: { ...(color && { color }), ...(background && { background }) },
    launcherLength: isVersion1 ? VERSION_1.LAUNCHER_LENGTHS[BOARDS.indexOf(board)] : launcherLengthOf(board, listed),
    linesAt,
    linesLength: isVersion1 ? table.length : linesLengthOf(listed),
    checksumTable,
    roms,
    romBanks,
  };
}
