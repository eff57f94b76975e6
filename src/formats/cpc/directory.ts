// The header and the menu lines of a compilation. firmware/cpc/layout.inc gives the offsets.
import { symbols as layout } from '../../firmware/generated/cpc-launcher-plus.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcBoard, SystemRom } from '../../mappers/cpc/mappers.js';
import { asBuffer, ascii, concat, crc32, hasText, readText, readWord, writeWord } from '../../model/bytes.js';
import { colors, type Settings } from '../../model/cart.js';
import { InputError } from '../../model/problem.js';
import { type CpcRoms, systemRoms } from './system-roms.js';

export { layout };

export interface MenuLine {
  title: string;
  /** Of RAM, 16K each: 4 or 8. */
  blocks: number;
  /** Like every place here, an offset in the image. */
  record: number;
}

export interface Directory {
  board: CpcBoard;
  title: string;
  menu: Settings['menu'];
  lines: MenuLine[];
  linesAt: number;
  /** The user's, as they gave them. */
  roms: CpcRoms;
  romBanks: Partial<Record<SystemRom, number>>;
}

const MAGIC = 'CARTBUILDCPC';
const VERSION = 1;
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

function checksum(header: Uint8Array, lines: Uint8Array, roms: CpcRoms): number {
  const covered = header.subarray(layout.HEADER_MAGIC, layout.HEADER_CRC);
  return crc32(concat([covered, lines, ...systemRoms.flatMap((role) => roms[role] ?? [])]));
}

/** Fills in the header at the start of `launcher`, and gives the lines. */
export function writeDirectory(launcher: Uint8Array, directory: Directory, pens: readonly number[]): Uint8Array {
  const { board, title, menu, lines, linesAt, roms, romBanks } = directory;
  const table = new Uint8Array(lines.length * layout.LINE_SIZE);
  for (const [index, line] of lines.entries()) {
    const bytes = table.subarray(index * layout.LINE_SIZE);
    bytes.set(writeTitle(line.title));
    bytes[layout.LINE_BLOCKS] = line.blocks;
    writePointer(bytes, layout.LINE_RECORD, line.record);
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
  asBuffer(launcher).writeUInt32LE(checksum(launcher, table, roms), layout.HEADER_CRC);
  return table;
}

/** The offset of the launcher, if the image is a compilation of ours for this board. */
export function findLauncher(rom: Uint8Array, board: CpcBoard): number | undefined {
  return [0, LAUNCHER_BANK_BESIDE_OS * BANK_SIZE].find(
    (at) =>
      at + layout.HEADER_SIZE <= rom.length &&
      hasText(rom, at + layout.HEADER_MAGIC, MAGIC) &&
      BOARDS[rom[at + layout.HEADER_BOARD]] === board,
  );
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
  return found;
}

export function readDirectory(rom: Uint8Array, launcherAt: number): Directory {
  const header = rom.subarray(launcherAt, launcherAt + layout.HEADER_SIZE);
  const version = header[layout.HEADER_VERSION];
  if (version !== VERSION) {
    const message = `the image's directory is of version ${version}, and this cartbuild reads version ${VERSION}`;
    throw new InputError('newer-image', message, 'use a newer cartbuild');
  }
  const [count, linesAt] = [readWord(header, layout.HEADER_COUNT), readPointer(header, layout.HEADER_LINES)];
  const table = rom.subarray(linesAt, linesAt + count * layout.LINE_SIZE);
  const { roms, romBanks } = readRoms(rom, header);
  if (checksum(header, table, roms) !== asBuffer(header).readUInt32LE(layout.HEADER_CRC)) {
    throw damagedImage('its directory and system ROMs do not match their checksum');
  }
  if (count * layout.RECORD_ENDING > rom.length) throw damagedImage('it is too short for the entries that it lists');
  const lines = Array.from({ length: count }, (_, index) => {
    const line = table.subarray(index * layout.LINE_SIZE);
    return {
      title: readTitle(line, 0),
      blocks: line[layout.LINE_BLOCKS],
      record: readPointer(line, layout.LINE_RECORD),
    };
  });
  const [color, background] = [0, 1].map((at) => colors.at(header[layout.HEADER_COLORS + at]));
  return {
    board: BOARDS[header[layout.HEADER_BOARD]],
    title: readTitle(header, layout.HEADER_TITLE),
    menu: { ...(color && { color }), ...(background && { background }) },
    lines,
    linesAt,
    roms,
    romBanks,
  };
}
