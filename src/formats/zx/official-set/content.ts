// An entry of an official ZX Dandanator set, from its record, as the file that it was made from.
import { concat, readWord, writeWord } from '../../../model/bytes.js';
import { hex } from '../../../model/units.js';
import { unpackZx7 } from '../../zx7.js';
import { readSna } from '../sna.js';
import {
  BANK_SIZE,
  emptyRam,
  joinBanks,
  MAIN_BANKS,
  PAGING_48K,
  ramOffset,
  refuseAllRam,
  TOP_BANK,
  type ZxMemory,
  type ZxSnapshot,
} from '../snapshot.js';
import { writeSzx } from '../szx.js';
import { damagedSet, officialSetVersion } from './directory.js';

const RECORD = {
  snaHeaderSize: 27,
  underPc: 27,
  port7ffd: 29,
  port1ffd: 30,
  isPacked: 65,
  type: 66,
  rom: 68,
  tail: 87,
  places: 91,
};
const PLACE_SIZE = 5;
/** The order of a record's places. */
const BANKS = [5, 2, 0, 1, 3, 4, 6, 7];
/** The end of the top bank is kept apart, in page 0, since the loader runs there. */
const TAIL_SIZE = 256;
/** In a record's ports: the value came from the snapshot, and is no default. */
const FROM_SNAPSHOT = 0x80;
const INTERNAL_ROM_SLOT = 33;
/** A tape's pages each begin with code, and the first has a table of blocks after that. */
const TAPE = { codeSize: 164, table: 300, rowSize: 8, isPacked: 0x80 };

export interface SetContent {
  kind: 'snapshot' | 'rom' | 'mld' | 'tape' | 'dan-snap';
  /** In K, where the record says. */
  memory?: ZxMemory;
  /** The page of flash that a snapshot has for its ROM, if not the machine's own. */
  romPage?: number;
  /** Where a ROM entry lies. */
  page?: number;
  extension: string;
  read(): Uint8Array;
}

function placeOf(record: Uint8Array, index: number): { page: number; offset: number; length: number } {
  const at = RECORD.places + index * PLACE_SIZE;
  return { page: record[at], offset: readWord(record, at + 1), length: readWord(record, at + 3) };
}

function bytesAt(set: Uint8Array, start: number, length: number): Uint8Array {
  if (start < 0 || start + length > set.length) throw damagedSet('its data lies outside the set');
  return set.subarray(start, start + length);
}

/** What packing would not shorten is stored as it is, and zeros are not stored at all. */
function unpacked(stored: Uint8Array, size: number, mayBePacked: boolean): Uint8Array {
  if (stored.length === 0) return new Uint8Array(size);
  const bytes = mayBePacked && stored.length < size ? unpackZx7(stored, BANK_SIZE) : stored;
  if (bytes.length < size) throw damagedSet(`a part of it has ${bytes.length} bytes instead of ${size}`);
  return bytes.subarray(0, size);
}

function readRam(set: Uint8Array, record: Uint8Array, memory: ZxMemory): Uint8Array {
  const banks = BANKS.slice(0, memory / 16);
  const tailBank = memory === 16 ? 5 : 0;
  const ram = emptyRam();
  for (const [index, bank] of banks.entries()) {
    const { page, offset, length } = placeOf(record, index);
    // A game that is not packed may have its whole top bank in place.
    const size = bank === tailBank && length < BANK_SIZE ? BANK_SIZE - TAIL_SIZE : BANK_SIZE;
    const stored = bytesAt(set, page * BANK_SIZE + offset, page === 0 ? 0 : length);
    ram.set(unpacked(stored, size, record[RECORD.isPacked] !== 0), bank * BANK_SIZE);
  }
  const tail = bytesAt(set, readWord(record, RECORD.tail), readWord(record, RECORD.tail + 2));
  if (tail.length > 0) ram.set(unpacked(tail, TAIL_SIZE, true), (tailBank + 1) * BANK_SIZE - TAIL_SIZE);
  return ram;
}

/** The record opens as a 48K SNA file does, so PC is on the stack. It also has the word that this push overwrote. */
function readSnapshot(set: Uint8Array, record: Uint8Array, memory: ZxMemory): ZxSnapshot {
  const ram = readRam(set, record, memory);
  const port7ffd = memory === 128 ? record[RECORD.port7ffd] & 0x3f : PAGING_48K;
  if (memory === 128 && record[RECORD.port1ffd] & FROM_SNAPSHOT) refuseAllRam(record[RECORD.port1ffd]);
  const visible = joinBanks(ram, [...MAIN_BANKS.slice(0, 2), port7ffd & TOP_BANK]);
  const { registers, border } = readSna(concat([record.subarray(0, RECORD.snaHeaderSize), visible])).snapshot;
  for (const byte of [0, 1])
    ram[ramOffset((registers.sp - 2 + byte) & 0xffff, port7ffd)] = record[RECORD.underPc + byte];
  return { memory, registers, border, port7ffd, ram };
}

/** As a TAP file. A row of the table has the flag, the length, whether it is packed, and the stored length. */
function readTape(set: Uint8Array, record: Uint8Array): Uint8Array {
  const { page: slot, length: count } = placeOf(record, 1);
  const pages = bytesAt(set, (slot - 1) * BANK_SIZE, count * BANK_SIZE);
  const rows: Uint8Array[] = [];
  for (let at = TAPE.table; at < BANK_SIZE && readWord(pages, at + 1) > 0; at += TAPE.rowSize)
    rows.push(pages.subarray(at));
  const dataStart = (page: number): number =>
    page === 0 ? TAPE.table + (rows.length + 1) * TAPE.rowSize : TAPE.codeSize;
  const data = concat(
    Array.from({ length: count }, (_, page) =>
      pages.subarray(page * BANK_SIZE + dataStart(page), (page + 1) * BANK_SIZE),
    ),
  );
  let at = 0;
  const blocks = rows.map((row) => {
    const stored = bytesAt(data, at, readWord(row, 4));
    at += stored.length;
    const payload = row[3] & TAPE.isPacked ? unpackZx7(stored, readWord(row, 1)) : stored;
    const block = concat([
      Uint8Array.of(0, 0, row[0]),
      payload,
      Uint8Array.of(payload.reduce((parity, byte) => parity ^ byte, row[0])),
    ]);
    writeWord(block, 0, payload.length + 2);
    return block;
  });
  if (blocks.length === 0) throw damagedSet('its tape has no blocks');
  return concat(blocks);
}

export function contentOf(set: Uint8Array, record: Uint8Array): SetContent {
  const type = record[RECORD.type];
  const { page, length } = placeOf(record, 0);
  const pages = (count: number) => (): Uint8Array => bytesAt(set, page * BANK_SIZE, Math.max(1, count) * BANK_SIZE);
  if (type === 0) return { kind: 'rom', page, extension: '.rom', read: pages(1) };
  if (type === 0x8b) return { kind: 'tape', extension: '.tap', read: () => readTape(set, record) };
  // The low bits count banks of RAM. Bit 7 is for a program that pages for itself, and bit 6 for one that saves games.
  const memory = ([16, 48, 128] as const).find((size) => size === 16 * (type & 0x3f));
  if (!memory || type >> 6 === 1) throw damagedSet(`its type, ${hex(type, 2)}, is unknown`);
  if (type & 0x80) return { kind: type & 0x40 ? 'dan-snap' : 'mld', memory, extension: '.mld', read: pages(length) };
  // Version 6.0 has a flag for the extra ROM, where later ones have a slot.
  const slot = /^6(\.0|$)/.test(officialSetVersion(set) ?? '')
    ? INTERNAL_ROM_SLOT - Math.sign(record[RECORD.rom])
    : record[RECORD.rom];
  const romPage = slot > 0 && slot < INTERNAL_ROM_SLOT ? slot - 1 : undefined;
  return {
    kind: 'snapshot',
    memory,
    romPage,
    extension: '.szx',
    read: () => writeSzx(readSnapshot(set, record, memory)),
  };
}
