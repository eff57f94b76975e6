// A multi-load's levels as a Dandanator holds them: a page of BASIC with the bridge in it, then pages that each begin
// with the server. firmware/zx/levels.inc gives the fields.
import * as bridge from '../../firmware/generated/zx-level-bridge.js';
import * as server from '../../firmware/generated/zx-level-server.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import { asBuffer, concat, readWord, writeWord } from '../../model/bytes.js';
import { type Image, imageOf, readImage } from '../../model/image.js';
import { checksumOf } from '../checksum.js';
import { type DataBlock, standardBlock } from '../tape/blocks.js';
import { unpackZx0 } from '../zx0.js';
import { damagedImage } from './directory.js';
import type { ZxSnapshot } from './snapshot.js';

export const levelLayout = server.symbols;
const layout = levelLayout;
/** A byte counts them. */
export const MAX_BLOCKS = 255;
/** In place of a length: the parity is never right. */
export const NEVER_RIGHT = 0xffff;
const JP = 0xc3;
const PAUSE = 1000;

/** A copy of the loader in RAM, whose first bytes give way to a jump. */
export interface LoaderCopy {
  /** In the snapshot's `ram`. */
  offset: number;
  displaced: Uint8Array;
}

export interface ServedLevels {
  /** As the user gave it. */
  basic: Uint8Array;
  blocks: DataBlock[];
  /** For each block, the length that a program must ask for to find its parity right. */
  lengths: number[];
  copies: LoaderCopy[];
  /** Addresses of two zeros in RAM, where the tape's position may be kept. */
  places: number[];
}

export interface PackedLevels extends ServedLevels {
  /** For each block, all after its flag. Equal blocks have the same one. */
  streams: Uint8Array[];
}

function patched(snapshot: ZxSnapshot, copies: readonly LoaderCopy[], patch?: Uint8Array): ZxSnapshot {
  const ram = Uint8Array.from(snapshot.ram);
  for (const { offset, displaced } of copies) ram.set(patch ?? displaced, offset);
  return { ...snapshot, ram };
}

export const leadingToBridge = (snapshot: ZxSnapshot, copies: readonly LoaderCopy[]): ZxSnapshot =>
  patched(snapshot, copies, Uint8Array.of(JP, layout.BRIDGE, layout.BRIDGE >> 8, 0, 0));

export const withOwnLoaders = (snapshot: ZxSnapshot, copies: readonly LoaderCopy[]): ZxSnapshot =>
  patched(snapshot, copies);

const timingOf = ({ pilot, pilotPulses, sync, zero, one }: DataBlock): number[] => [
  pilot,
  pilotPulses,
  sync[0],
  sync[1],
  zero,
  one,
];

/** The tables and the streams, as they are without the server between them. */
function writeContent(levels: PackedLevels, firstPage: number): Uint8Array {
  const { basic, blocks, lengths, copies, places, streams } = levels;
  const copiesAt = layout.T_ROWS + blocks.length * layout.B_SIZE;
  const tables = Buffer.alloc(copiesAt + copies.length * layout.C_SIZE);
  tables[layout.T_BLOCKS] = blocks.length;
  tables[layout.T_COPIES] = copies.length;
  for (const [index, place] of places.entries()) writeWord(tables, layout.T_PLACES + 2 * index, place);
  tables.set(basic.subarray(layout.BRIDGE, layout.BRIDGE + layout.BRIDGE_ROOM), layout.T_DISPLACED);

  const starts = new Map<Uint8Array, number>();
  let end = tables.length;
  for (const stream of new Set(streams)) {
    starts.set(stream, end);
    end += stream.length;
  }
  const perPage = ROM_SIZE - layout.tables;
  for (const [index, block] of blocks.entries()) {
    const row = tables.subarray(layout.T_ROWS + index * layout.B_SIZE);
    const start = starts.get(streams[index]) ?? 0;
    row[layout.B_FLAG] = block.bytes[0];
    writeWord(row, layout.B_LENGTH, lengths[index]);
    row[layout.B_PAGE] = firstPage + Math.floor(start / perPage);
    writeWord(row, layout.B_ADDRESS, layout.tables + (start % perPage));
    for (const [at, value] of timingOf(block).entries()) writeWord(row, layout.B_TIMING + 2 * at, value);
  }
  for (const [index, { offset, displaced }] of copies.entries()) {
    const row = tables.subarray(copiesAt + index * layout.C_SIZE);
    row.writeUIntLE(offset, layout.C_OFFSET, 3);
    row.set(displaced, layout.C_DISPLACED);
  }
  return concat([tables, ...starts.keys()]);
}

/** All that lies from `basicPage` on. A page's slot is its number plus one. */
export function writeLevels(levels: PackedLevels, basicPage: number): Uint8Array {
  const basic = Uint8Array.from(levels.basic);
  basic.set(bridge.bytes, layout.BRIDGE);
  basic[bridge.symbols.basic_slot] = basicPage + 1;
  basic[bridge.symbols.levels_slot] = basicPage + 2;

  const content = writeContent(levels, basicPage + 1);
  const perPage = ROM_SIZE - layout.tables;
  const pages = Array.from({ length: Math.ceil(content.length / perPage) }, (_, index) => {
    const page = concat([server.bytes, content.subarray(index * perPage, (index + 1) * perPage)]);
    page[layout.basic_slot] = basicPage + 1;
    page[layout.next_slot] = basicPage + index + 3;
    return page;
  });
  const whole = asBuffer(concat([basic, ...pages]));
  const tablesAt = ROM_SIZE + layout.tables;
  whole.writeUIntLE(whole.length, tablesAt + layout.T_LENGTH, 3);
  const crc = checksumOf(imageOf(whole), [{ offset: 0, length: whole.length }], tablesAt + layout.T_CRC);
  whole.writeUInt32LE(crc, tablesAt + layout.T_CRC);
  return whole;
}

/** The bytes that `writeLevels` gave, unchecked. */
export function levelBytes(image: Image, basicPage: number): Uint8Array {
  const start = basicPage * ROM_SIZE;
  const tablesAt = start + ROM_SIZE + readWord(readImage(image, start + ROM_SIZE, 2), 0);
  const length = asBuffer(readImage(image, tablesAt + layout.T_LENGTH, 3)).readUIntLE(0, 3);
  return readImage(image, start, Math.max(0, Math.min(length, image.size - start)));
}

export function readLevels(image: Image, basicPage: number, title: string): ServedLevels {
  const whole = asBuffer(levelBytes(image, basicPage));
  const serverSize = readWord(whole, ROM_SIZE);
  const crcAt = ROM_SIZE + serverSize + layout.T_CRC;
  const crc = checksumOf(imageOf(whole), [{ offset: 0, length: whole.length }], crcAt);
  if (serverSize >= ROM_SIZE || crcAt + layout.T_ROWS > whole.length || crc !== whole.readUInt32LE(crcAt)) {
    throw damagedImage(`the levels of "${title}" do not match their CRC`);
  }
  const pageCount = Math.ceil(whole.length / ROM_SIZE) - 1;
  const pageData = (_: unknown, index: number): Uint8Array =>
    whole.subarray((index + 1) * ROM_SIZE + serverSize, (index + 2) * ROM_SIZE);
  const content = concat(Array.from({ length: pageCount }, pageData));
  const rowsOf = (count: number, from: number, size: number): Uint8Array[] =>
    Array.from({ length: count }, (_, index) => content.subarray(from + index * size));
  const rows = rowsOf(content[layout.T_BLOCKS], layout.T_ROWS, layout.B_SIZE);
  const copyRows = rowsOf(content[layout.T_COPIES], layout.T_ROWS + rows.length * layout.B_SIZE, layout.C_SIZE);

  const blocks = rows.map((row): DataBlock => {
    const page = row[layout.B_PAGE] - basicPage - 1;
    const start = page * (ROM_SIZE - serverSize) + readWord(row, layout.B_ADDRESS) - serverSize;
    const bytes = concat([
      row.subarray(layout.B_FLAG, layout.B_FLAG + 1),
      unpackZx0(content.subarray(start), 0x10000).bytes,
    ]);
    const [pilot, pilotPulses, first, second, zero, one] = [0, 2, 4, 6, 8, 10].map((at) =>
      readWord(row, layout.B_TIMING + at),
    );
    return { ...standardBlock(bytes, PAUSE), style: 'turbo', pilot, pilotPulses, sync: [first, second], zero, one };
  });
  const basic = Uint8Array.from(whole.subarray(0, ROM_SIZE));
  basic.set(content.subarray(layout.T_DISPLACED, layout.T_ROWS), layout.BRIDGE);
  return {
    basic,
    blocks,
    lengths: rows.map((row) => readWord(row, layout.B_LENGTH)),
    copies: copyRows.map((row) => ({
      offset: (readWord(row, layout.C_OFFSET) | (row[layout.C_OFFSET + 2] << 16)) % (8 * ROM_SIZE - layout.PATCH_SIZE),
      displaced: row.slice(layout.C_DISPLACED, layout.C_SIZE),
    })),
    places: rowsOf(layout.PLACES, layout.T_PLACES, 2).flatMap((word) => readWord(word, 0) || []),
  };
}

/** The blocks as a TZX file, each with its own timing. */
export function writeLevelTape(blocks: readonly DataBlock[]): Uint8Array {
  const TURBO_BLOCK = 0x11;
  const records = blocks.flatMap(({ pilot, pilotPulses, sync, zero, one, pause, bytes }) => {
    const head = Buffer.alloc(19, TURBO_BLOCK);
    for (const [at, value] of [pilot, ...sync, zero, one, pilotPulses].entries()) writeWord(head, 1 + 2 * at, value);
    head[13] = 8;
    writeWord(head, 14, pause);
    head.writeUIntLE(bytes.length, 16, 3);
    return [head, bytes];
  });
  return concat([Buffer.from('ZXTape!\x1a\x01\x14', 'latin1'), ...records]);
}
