// An executable as it lies in the flash. firmware/atari/xex/format.inc has the layout.
import { symbols as layout } from '../../firmware/generated/atari-xex-jataricart.js';
import { symbols as largerBuild } from '../../firmware/generated/atari-xex-thecart.js';
import { ascii, concat, hasText, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { MB } from '../../model/units.js';
import { unpackZx0 } from '../zx0.js';
import { endOfSegment, type Segment } from './xex.js';

const TAG = 'X';
/** Version 2 has patches. A file without any is written as version 1. */
const [PLAIN_VERSION, VERSION] = [1, 2];
const [COUNT_SIZE, PATCH_SIZE] = [2, 6];
const ADDRESS_SPACE = 0x10000;
/** No Atari has the memory to make use of more. */
export const MAX_LOADED_BYTES = 16 * MB;

/** How one file is loaded. */
export interface LoadPlan {
  /** The small loader has no buffer, and cannot unpack. */
  loader: { address: number; buffer?: number };
  stack: number;
  ramTop: number;
  memLo: number;
  basic: boolean;
  compress: boolean;
  /** The segments are a 16K cartridge, to be run from RAM. */
  cartridge: boolean;
}

export interface Span {
  start: number;
  /** Just past the last byte. */
  end: number;
}

/** Those of the board whose code is longer, so that a file gets the same places on both. */
export const loaderSizes = {
  full: largerBuild.LOADER_SIZE,
  small: largerBuild.SMALL_LOADER_SIZE,
  buffer: largerBuild.BUFFER_SIZE,
};
export const starterSpan: Span = { start: largerBuild.STARTER_ADDRESS, end: largerBuild.STARTER_LIMIT };
export const timings = { free: layout.TIMING_FREE, inBlank: layout.TIMING_IN_BLANK, hold: layout.TIMING_HOLD };

/** The RAM that the loader takes: its code, and then its buffer if it has one. */
export function loaderSpans({ address, buffer }: LoadPlan['loader']): Span[] {
  if (buffer === undefined) return [{ start: address, end: address + loaderSizes.small }];
  return [
    { start: address, end: address + loaderSizes.full },
    { start: buffer, end: buffer + loaderSizes.buffer },
  ];
}

/** A segment or a part of one. `ours` marks a store that is not in the file. */
export interface Piece extends Segment {
  packed?: Uint8Array;
  continues?: boolean;
  ours?: boolean;
}

/** A turn for the program. `timing` says when the cartridge may be mapped from then on. */
export interface Turn {
  turn: 'wait' | 'init' | 'run';
  timing: number;
}

/** A byte of a segment; both count from 0. */
export interface Patch {
  segment: number;
  offset: number;
  value: number;
}

export function patched(segments: readonly Segment[], patches: readonly Patch[]): Segment[] {
  const result = [...segments];
  for (const { segment, offset, value } of patches) {
    const { bytes } = result[segment];
    result[segment] = { ...result[segment], bytes: Uint8Array.from(bytes).fill(value, offset, offset + 1) };
  }
  return result;
}

/** The patches that lead back to `original`. */
export function undoing(original: readonly Segment[], patches: readonly Patch[]): Patch[] {
  return patches.map((patch) => ({ ...patch, value: original[patch.segment].bytes[patch.offset] }));
}

export type StoredRecord = Piece | Turn;

const TURN_CODES = { wait: layout.RECORD_WAIT, init: layout.RECORD_INIT, run: layout.RECORD_RUN };
const NOTES = layout.NOTE_MARKED | layout.NOTE_CONTINUES | layout.NOTE_OURS;

const flag = (value: boolean | undefined, bit: number): number => (value ? bit : 0);

function writeHeader(plan: LoadPlan, defaultRun: number, version: number): Uint8Array {
  const header = new Uint8Array(layout.HEADER_SIZE);
  header.set([...ascii(TAG), version], layout.HEADER_TAG);
  header[layout.HEADER_FLAGS] =
    flag(plan.loader.buffer === undefined, layout.FLAG_SMALL_LOADER) |
    flag(plan.basic, layout.FLAG_BASIC) |
    flag(!plan.compress, layout.FLAG_UNCOMPRESSED) |
    flag(plan.cartridge, layout.FLAG_CARTRIDGE);
  writeWord(header, layout.HEADER_LOADER, plan.loader.address);
  writeWord(header, layout.HEADER_BUFFER, plan.loader.buffer ?? 0);
  header[layout.HEADER_STACK] = plan.stack;
  header[layout.HEADER_RAMTOP] = plan.ramTop;
  writeWord(header, layout.HEADER_MEMLO, plan.memLo);
  writeWord(header, layout.HEADER_RUNAD, defaultRun);
  return header;
}

function writeRecord(record: StoredRecord): Uint8Array[] {
  if ('turn' in record) return [Uint8Array.of(TURN_CODES[record.turn], record.timing)];
  const { address, bytes, packed } = record;
  const notes =
    flag(record.marked, layout.NOTE_MARKED) |
    flag(record.continues, layout.NOTE_CONTINUES) |
    flag(record.ours, layout.NOTE_OURS);
  if (packed) return [Uint8Array.of(layout.RECORD_PACKED | notes, address, address >> 8), packed];
  return [Uint8Array.of(layout.RECORD_PLAIN | notes, address, address >> 8, bytes.length, bytes.length >> 8), bytes];
}

function writePatches(patches: readonly Patch[]): Uint8Array[] {
  const rows = patches.map(({ segment, offset, value }) =>
    Uint8Array.of(segment, segment >> 8, segment >> 16, offset, offset >> 8, value),
  );
  return [Uint8Array.of(rows.length, rows.length >> 8), ...rows];
}

/** `defaultRun` is where the program starts if nothing sets RUNAD. `undo` leads from the records back to the file. */
export function writeStoredXex(
  plan: LoadPlan,
  defaultRun: number,
  records: readonly StoredRecord[],
  undo: readonly Patch[] = [],
): Uint8Array {
  const header = writeHeader(plan, defaultRun, undo.length > 0 ? VERSION : PLAIN_VERSION);
  return concat([header, ...records.flatMap(writeRecord), ...(undo.length > 0 ? writePatches(undo) : [])]);
}

function isStoredXex(data: Uint8Array): boolean {
  return hasText(data, layout.HEADER_TAG, TAG);
}

/** How many of an entry's bytes must lie before the trailer block if it is to step over that; undefined if it cannot. */
export function headBeforeTrailer(data: Uint8Array): number | undefined {
  const hasFullLoader = isStoredXex(data) && !(data[layout.HEADER_FLAGS] & layout.FLAG_SMALL_LOADER);
  return hasFullLoader ? layout.HEADER_SIZE + 1 : undefined;
}

const damaged = (why: string): InputError =>
  new InputError('damaged-entry', `the stored executable is damaged: ${why}`, 'build the image again');

function readHeader(data: Uint8Array): LoadPlan {
  if (!isStoredXex(data) || data.length < layout.HEADER_SIZE) throw damaged('it has no header');
  const version = data[layout.HEADER_TAG + 1];
  if (version !== PLAIN_VERSION && version !== VERSION) {
    const message = `the executable is stored in format ${version}, and this cartbuild reads up to format ${VERSION}`;
    throw new InputError('newer-format', message, 'update cartbuild');
  }
  const has = (bit: number): boolean => (data[layout.HEADER_FLAGS] & bit) !== 0;
  return {
    loader: {
      address: readWord(data, layout.HEADER_LOADER),
      buffer: has(layout.FLAG_SMALL_LOADER) ? undefined : readWord(data, layout.HEADER_BUFFER),
    },
    stack: data[layout.HEADER_STACK],
    ramTop: data[layout.HEADER_RAMTOP],
    memLo: readWord(data, layout.HEADER_MEMLO),
    basic: has(layout.FLAG_BASIC),
    compress: !has(layout.FLAG_UNCOMPRESSED),
    cartridge: has(layout.FLAG_CARTRIDGE),
  };
}

/** Reads a plain or packed record into `memory`, which is where the matches of later ones look. */
function readPiece(record: Uint8Array, memory: Uint8Array): Segment & { consumed: number } {
  const address = readWord(record, 1);
  const room = ADDRESS_SPACE - address;
  if ((record[0] & ~NOTES) === layout.RECORD_PACKED) {
    const { bytes, consumed } = unpackZx0(record.subarray(3), room, memory.subarray(0, address));
    return { address, bytes: bytes.slice(), consumed: 3 + consumed };
  }
  if ((record[0] & ~NOTES) !== layout.RECORD_PLAIN) throw damaged('a record is of no known kind');
  const length = readWord(record, 3);
  if (length === 0 || length > room || 5 + length > record.length) throw damaged('a record has a wrong length');
  return { address, bytes: record.subarray(5, 5 + length), consumed: 5 + length };
}

function readPatches(table: Uint8Array, segments: readonly Segment[]): Patch[] {
  const length = table.length < COUNT_SIZE ? 0 : readWord(table, 0);
  if (table.length < COUNT_SIZE + length * PATCH_SIZE) throw damaged('its patches are cut short');
  return Array.from({ length }, (_, index) => {
    const row = table.subarray(COUNT_SIZE + index * PATCH_SIZE);
    const [segment, offset] = [readWord(row, 0) | (row[2] << 16), readWord(row, 3)];
    if (offset >= (segments.at(segment)?.bytes.length ?? 0)) throw damaged('a patch lies outside its segment');
    return { segment, offset, value: row[5] };
  });
}

/** `segments` are what the loader stores, and `original` those of the file. */
export function readStoredXex(data: Uint8Array): { plan: LoadPlan; segments: Segment[]; original: Segment[] } {
  const plan = readHeader(data);
  const memory = new Uint8Array(ADDRESS_SPACE);
  const segments: Segment[] = [];
  let loaded = 0;
  let at: number = layout.HEADER_SIZE;
  while (data[at] !== layout.RECORD_RUN) {
    if (at >= data.length) throw damaged('it has no end');
    const code = data[at];
    if (code === layout.RECORD_WAIT || code === layout.RECORD_INIT) {
      at += 2;
      continue;
    }
    const { address, bytes, consumed } = readPiece(data.subarray(at), memory);
    at += consumed;
    if (code & layout.NOTE_OURS) continue;
    loaded += bytes.length;
    if (loaded > MAX_LOADED_BYTES) throw damaged('it unpacks to more than any file can hold');
    memory.set(bytes, address);
    const last = segments.at(-1);
    if (!(code & layout.NOTE_CONTINUES)) segments.push({ address, bytes, marked: (code & layout.NOTE_MARKED) !== 0 });
    else if (last && endOfSegment(last) === address) last.bytes = concat([last.bytes, bytes]);
    else throw damaged('a record continues no segment');
  }
  if (segments.length === 0) throw damaged('it has no segment');
  const undo = data[layout.HEADER_TAG + 1] === VERSION ? readPatches(data.subarray(at + 2), segments) : [];
  return { plan, segments, original: patched(segments, undo) };
}
