// The header and the menu lines of a compilation. firmware/cpc/layout.inc gives the offsets.
import { symbols as layout } from '../../firmware/generated/cpc-launcher-plus.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcBoard, SystemRom } from '../../mappers/cpc/mappers.js';
import { asBuffer, ascii, concat, crc32, readText, readWord, writeWord } from '../../model/bytes.js';
import { colors, type Settings } from '../../model/cart.js';
import { imageOf, type Range } from '../../model/image.js';
import { type Need, needsInMask, needsMask } from '../../model/needs.js';
import { InputError } from '../../model/problem.js';
import { checkChecksumTable, checksumTableSize, hasSignature, type Stretch, writeChecksumTable } from '../checksum.js';
import { type Extras, readExtras, writeExtras } from '../extras.js';
import { unpatchRoms } from './patched-roms.js';
import { type CpcRoms, systemRoms } from './system-roms.js';

export { layout };

export interface MenuLine {
  title: string;
  /** Of RAM, 16K each: 4 or 8. */
  blocks: number;
  /** Like every place here, an offset in the image. */
  record: number;
  needs?: Need[];
  extras?: Extras;
}

export interface Directory {
  board: CpcBoard;
  title: string;
  menu: Settings['menu'];
  extras?: Extras;
  lines: MenuLine[];
  /** The lines, and the extras that follow them. */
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
const VERSION_1 = { LINE_SIZE: 36, HEADER_CRC: 84 };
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

const writeTitle = (title: string): Uint8Array => ascii(title.padEnd(layout.TITLE_LENGTH));
const readTitle = (bytes: Uint8Array, at: number): string => readText(bytes, at, layout.TITLE_LENGTH).trimEnd();

/** What the lines take, with the extras of their entries and of the cart. */
export function linesLengthOf(entries: readonly (Extras | undefined)[], cart?: Extras): number {
  return [...entries, cart].reduce(
    (sum, extras) => sum + writeExtras(extras).length,
    entries.length * layout.LINE_SIZE,
  );
}

/** Fills in the header at the start of `launcher`, and gives the lines with the extras. */
export function writeDirectory(launcher: Uint8Array, directory: Directory, pens: readonly number[]): Uint8Array {
  const { board, title, menu, lines, linesAt, roms, romBanks } = directory;
  const table = new Uint8Array(directory.linesLength);
  let end = lines.length * layout.LINE_SIZE;
  const append = (extras?: Extras): number => {
    const bytes = writeExtras(extras);
    table.set(bytes, end);
    end += bytes.length;
    return linesAt + end - bytes.length;
  };
  for (const [index, line] of lines.entries()) {
    const bytes = table.subarray(index * layout.LINE_SIZE);
    bytes.set(writeTitle(line.title));
    bytes[layout.LINE_BLOCKS] = line.blocks;
    writePointer(bytes, layout.LINE_RECORD, line.record);
    writeWord(bytes, layout.LINE_NEEDS, needsMask(line.needs));
    writePointer(bytes, layout.LINE_EXTRAS, append(line.extras));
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
  launcher.set(writeTitle(title), layout.HEADER_TITLE);
  writePointer(launcher, layout.HEADER_EXTRAS, append(directory.extras));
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
  const extrasAt = (bytes: Uint8Array, pointer: number): Extras =>
    isVersion1 ? {} : readExtras(rom.subarray(readPointer(bytes, pointer))).extras;
  const lines = Array.from({ length: count }, (_, index): MenuLine => {
    const line = table.subarray(index * LINE_SIZE);
    const blocks = line[layout.LINE_BLOCKS];
    return {
      title: readTitle(line, 0),
      blocks,
      record: readPointer(line, layout.LINE_RECORD),
      needs: isVersion1 ? (blocks > 4 ? ['128K'] : []) : needsInMask(readWord(line, layout.LINE_NEEDS)),
      extras: extrasAt(line, layout.LINE_EXTRAS),
    };
  });
  const extras = extrasAt(header, layout.HEADER_EXTRAS);
  const linesLength = isVersion1
    ? table.length
    : linesLengthOf(
        lines.map((line) => line.extras),
        extras,
      );
  const [color, background] = [0, 1].map((at) => colors.at(header[layout.HEADER_COLORS + at]));
  return {
    board: BOARDS[header[layout.HEADER_BOARD]],
    title: readTitle(header, layout.HEADER_TITLE),
    menu: { ...(color && { color }), ...(background && { background }) },
    extras,
    lines,
    linesAt,
    linesLength,
    checksumTable,
    roms,
    romBanks,
  };
}
