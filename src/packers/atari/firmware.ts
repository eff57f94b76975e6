// Lays out the boot code, the menu, the starters and the directory, for both Atari boards.
// Where each lies depends only on the labels and the starters, never on the entries' places.

import { uses } from '../../formats/atari/directory.js';
import {
  type Directory,
  type DirectoryEntry,
  joinRegions,
  layout,
  menuFirmware,
  VECTORS_SIZE,
  WINDOW,
} from '../../formats/atari/directory-layout.js';
import {
  pointerTo,
  recordSize,
  starterRow,
  tabsOf,
  writeHeader,
  writeNames,
  writeRecord,
} from '../../formats/atari/directory-records.js';
import { checksumTableSize, writeChecksumTable } from '../../formats/checksum.js';
import { writeExtras } from '../../formats/extras.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK } from '../../mappers/atari/thecart.js';
import type { Region } from '../../model/build.js';
import { concat, sameBytes } from '../../model/bytes.js';
import type { Range } from '../../model/image.js';
import { placedLetters } from './menu-letters.js';
import { dressMenu } from './menu-look.js';

/** The flasher's "start cartridge" jumps to $A000, so The!Cart has JMP COLDSV there. */
const RESTART = Uint8Array.of(0x4c, 0x77, 0xe4);

export interface Firmware {
  ranges: Range[];
  regions: Region[];
}

/** A part that the menu reads in one go, so it must lie within one bank. */
interface Piece {
  length: number;
  use: (typeof uses)[keyof typeof uses];
  /** Called when all pieces have their places. */
  write(offsetOf: (piece: Piece) => number): Uint8Array;
}

interface Tables {
  pieces: Piece[];
  header(flashSize: number, offsetOf: (piece: Piece) => number, checksum: number): Uint8Array;
}

/** The pieces in one bank, which follow each other from `start`. */
interface TableBank {
  start: number;
  next: number;
  end: number;
  pieces: Piece[];
}

const fixed = (bytes: Uint8Array, use: Piece['use']): Piece => ({ length: bytes.length, use, write: () => bytes });

function distinctStarters(entries: readonly DirectoryEntry[]): Uint8Array[] {
  const starters: Uint8Array[] = [];
  for (const entry of entries) {
    if ('starter' in entry && !starters.some((known) => sameBytes(known, entry.starter))) starters.push(entry.starter);
  }
  if (starters.length > layout.FLAG_STARTER) throw new Error(`a record cannot number ${starters.length} starters`);
  return starters;
}

function tablesOf(directory: Directory): Tables {
  const { board, entries } = directory;
  const { GROUP_SIZE, POINTER_SIZE, STARTER_ROW_SIZE } = layout;
  const tabs = tabsOf(entries);
  const genreNumbers = new Map(
    tabs.filter(({ mask }) => mask === layout.TAG_GENRE).map((tab) => [tab.text, tab.value]),
  );
  const starters = distinctStarters(entries);
  const folds = new Map(placedLetters(directory.letters).map(({ code, plain }) => [code, plain]));
  const recordOf = (entry: DirectoryEntry): Uint8Array => {
    const starter = 'starter' in entry ? 1 + starters.findIndex((known) => sameBytes(known, entry.starter)) : 0;
    return writeRecord(directory, entry, genreNumbers.get(entry.genre ?? '') ?? 0, starter, folds);
  };

  const menu = fixed(entries.length > 1 ? dressMenu(directory, tabs.length > 1) : new Uint8Array(), uses.menu);
  const programs = [menu, ...starters.map((starter) => fixed(starter, uses.starter))];
  const names = fixed(concat([writeNames(directory, tabs), writeExtras(directory.extras)]), uses.directory);
  const groups = Array.from({ length: Math.ceil(entries.length / GROUP_SIZE) }, (_, number): Piece => {
    const group = entries.slice(number * GROUP_SIZE, (number + 1) * GROUP_SIZE);
    const extras = concat(group.map((entry) => writeExtras(entry.extras)));
    const length = group.reduce((sum, entry) => sum + recordSize(board, entry), extras.length);
    return { length, use: uses.directory, write: () => concat([...group.map(recordOf), extras]) };
  });
  const starterTable: Piece = {
    length: programs.length * STARTER_ROW_SIZE,
    use: uses.directory,
    write: (offsetOf) => concat(programs.map((program) => starterRow(offsetOf(program), program.length))),
  };
  const index: Piece = {
    length: groups.length * POINTER_SIZE,
    use: uses.directory,
    write: (offsetOf) => concat(groups.map((group) => pointerTo(offsetOf(group)))),
  };
  return {
    pieces: [...programs, starterTable, names, index, ...groups],
    header: (flashSize, offsetOf, checksum) =>
      writeHeader(directory, flashSize, tabs.length, {
        index: offsetOf(index),
        starters: offsetOf(starterTable),
        names: offsetOf(names),
        checksum,
      }),
  };
}

/** Each piece goes into the first bank with room. The banks of the expert menu count, and have none. */
function fillBanks({ board, expertMenu }: Directory, pieces: readonly Piece[]): TableBank[] {
  const { BOOT_START, BOOT_SIZE, TRAILER_START } = menuFirmware[board].symbols;
  const space = (start: number, end: number): TableBank => ({ start, next: start, end, pieces: [] });
  const trailer = TRAILER_START - WINDOW;
  const banks = expertMenu
    ? Array.from({ length: expertMenu.length / BANK_SIZE }, () => space(0, -1))
    : [board === 'thecart' ? space(RESTART.length, BOOT_START - WINDOW) : space(BOOT_SIZE, trailer)];
  for (const piece of pieces) {
    const found = banks.find(({ next, end }) => next + piece.length <= end) ?? banks[banks.push(space(0, trailer)) - 1];
    found.pieces.push(piece);
    found.next += piece.length;
  }
  return banks;
}

/** Adds the checksum's table. It has two rows for each bank, its own included, and two for the boot code. */
function fillBanksWithChecksum(
  directory: Directory,
  pieces: readonly Piece[],
): { banks: TableBank[]; checksum: Piece } {
  for (let count = 1; ; ) {
    const checksum = fixed(new Uint8Array(checksumTableSize(2 * count + 2)), uses.directory);
    const banks = fillBanks(directory, [...pieces, checksum]);
    if (banks.length <= count) return { banks, checksum };
    count = banks.length;
  }
}

/** How many banks The!Cart's tables need outside block 0. */
export function furtherBanksNeeded(directory: Directory): number {
  return Math.max(0, fillBanksWithChecksum(directory, tablesOf(directory).pieces).banks.length - BANKS_PER_BLOCK);
}

function withBootCode(expertMenu: Uint8Array, boot: Uint8Array, trailer: Uint8Array): Uint8Array {
  const rom = Uint8Array.from(expertMenu);
  rom.set(boot, layout.BOOT_START - WINDOW);
  rom.set(trailer.subarray(0, layout.TRAILER_CODE_SIZE), layout.TRAILER_START - WINDOW);
  rom.set(trailer.subarray(-VECTORS_SIZE), BANK_SIZE - VECTORS_SIZE);
  return rom;
}

/**
 * The tables fill the banks from 0 up; on The!Cart, `furtherBanks` follow block 0. On a J(atari)Cart that is too
 * small for them, ranges lie past `flashSize`.
 */
export function layOutFirmware(
  directory: Directory,
  flashSize: number,
  furtherBanks: readonly number[] = [],
): Firmware {
  const { board, expertMenu } = directory;
  const { bytes, symbols } = menuFirmware[board];
  const tables = tablesOf(directory);
  const { banks: filled, checksum } = fillBanksWithChecksum(directory, tables.pieces);
  const banks = filled.map((space, number) => ({
    ...space,
    bank: furtherBanks[number - BANKS_PER_BLOCK] ?? number,
  }));
  const offsets = new Map<Piece, number>();
  for (const { bank, start, pieces } of banks) {
    let offset = bank * BANK_SIZE + start;
    for (const piece of pieces) {
      offsets.set(piece, offset);
      offset += piece.length;
    }
  }
  const offsetOf = (piece: Piece): number => offsets.get(piece) ?? 0;

  const boot = bytes.slice(0, symbols.BOOT_SIZE);
  boot.set(tables.header(flashSize, offsetOf, offsetOf(checksum)));
  const trailerOffset = symbols.TRAILER_START - WINDOW;
  const trailer = bytes.subarray(boot.length, boot.length + BANK_SIZE - trailerOffset);
  // RESET can find any bank of the tables showing, and some J(atari)Carts start in their last bank.
  const trailerBanks = new Set(banks.filter(({ start, end }) => end > start).map(({ bank }) => bank));
  if (board === 'jataricart') trailerBanks.add(flashSize / BANK_SIZE - 1);
  const code = [
    ...(expertMenu
      ? [{ offset: 0, bytes: withBootCode(expertMenu, boot, trailer), use: uses.expertMenu }]
      : [{ offset: symbols.BOOT_START - WINDOW, bytes: boot, use: uses.boot }]),
    ...(board === 'thecart' && !expertMenu ? [{ offset: 0, bytes: RESTART, use: uses.boot }] : []),
    ...[...trailerBanks].map((bank) => ({ offset: bank * BANK_SIZE + trailerOffset, bytes: trailer, use: uses.boot })),
  ];
  const ranges = [
    ...code.map(({ offset, bytes }) => ({ offset, bytes })),
    ...banks
      .filter(({ start, next }) => next > start)
      .map(({ bank, start, pieces }) => ({
        offset: bank * BANK_SIZE + start,
        bytes: concat(pieces.map((piece) => piece.write(offsetOf))),
      })),
  ].sort((a, b) => a.offset - b.offset);
  writeChecksumTable(ranges, offsetOf(checksum), checksum.length);
  return {
    ranges,
    regions: joinRegions([
      ...code.map(({ offset, bytes, use }) => ({ offset, length: bytes.length, ...use })),
      ...[...tables.pieces, checksum].map((piece) => ({ offset: offsetOf(piece), length: piece.length, ...piece.use })),
    ]),
  };
}
