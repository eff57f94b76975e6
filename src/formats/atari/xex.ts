// XEX, the binary load file of Atari DOS: $FF $FF, then segments of first address, last address and bytes.
// $FF $FF may come again before any segment. After a segment that sets INITAD the loader calls it; at the end it
// jumps through RUNAD.
import { concat, isFilledWith, readWord } from '../../model/bytes.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount, counted, hex } from '../../model/units.js';

export const RUNAD = 0x2e0;
export const INITAD = 0x2e2;

const MARKER = 0xffff;
const SEGMENT_HEADER_SIZE = 4;
/** SpartaDOS X opens its relocatable, symbol and fix-up blocks with these. */
const FIRST_SPARTA_MARKER = 0xfffa;
/** What sector copiers and XMODEM fill the last block with. */
const PADDING_BYTES = [0x00, 0x1a];
/** Far above the 419K of the largest known file, and low enough to refuse nonsense quickly. */
export const MAX_SEGMENTS = 20_000;

export interface Segment {
  address: number;
  /** Never empty. */
  bytes: Uint8Array;
  /** Whether $FF $FF stands before it, as it always does before the first. */
  marked?: boolean;
}

export interface Xex {
  segments: Segment[];
  /** Warnings about a damaged tail. */
  problems: Problem[];
}

export const endOfSegment = ({ address, bytes }: Segment): number => address + bytes.length;

/** Whether a segment has a byte from `first` to `last`, both included. */
export function touches(segment: Segment, first: number, last: number): boolean {
  return segment.address <= last && endOfSegment(segment) > first;
}

/** A segment that sets both vectors at once may hold an INITAD of 0, which means none. */
export function callsInit(segment: Segment): boolean {
  const vector = segment.bytes.subarray(Math.max(INITAD - segment.address, 0), INITAD + 2 - segment.address);
  return touches(segment, INITAD, INITAD + 1) && !isFilledWith(vector, 0);
}

export function vectorSegment(vector: typeof RUNAD | typeof INITAD, target: number): Segment {
  return { address: vector, bytes: Uint8Array.of(target, target >> 8) };
}

/** "$2000-$20FF". */
export function segmentRange(segment: Segment): string {
  return `${hex(segment.address)}-${hex(endOfSegment(segment) - 1)}`;
}

function relocatable(offset: number): InputError {
  return new InputError(
    'sparta-relocatable',
    `this is a relocatable program for SpartaDOS X (its block at offset ${offset} says so), which only that DOS can load`,
    'use a version of the program with fixed addresses',
  );
}

/** A run of one padding byte, or of one and then the other in a file that was padded twice. */
function isPadding(tail: Uint8Array): boolean {
  if (!PADDING_BYTES.includes(tail[0])) return false;
  const change = tail.findIndex((byte) => byte !== tail[0]);
  return change < 0 || PADDING_BYTES.some((byte) => isFilledWith(tail.subarray(change), byte));
}

/** Why the bytes that are left are no segment, if they are none. */
function describeTail(tail: Uint8Array): string | undefined {
  if (isPadding(tail)) return `${byteCount(tail.length)} of ${hex(tail[0], 2)} padding`;
  if (tail.length <= SEGMENT_HEADER_SIZE) return counted(tail.length, 'stray byte');
  const [first, last] = [readWord(tail, 0), readWord(tail, 2)];
  if (last >= first) return undefined;
  return `${byteCount(tail.length)} that are no segment (it would run backwards, from ${hex(first)} to ${hex(last)})`;
}

function checkSignature(file: Uint8Array): void {
  const signature = file.length < 2 ? 0 : readWord(file, 0);
  if (signature === MARKER) return;
  if (signature >= FIRST_SPARTA_MARKER) throw relocatable(0);
  throw new InputError('not-xex', 'this is no Atari executable: it does not start with $FF $FF');
}

export function readXex(file: Uint8Array): Xex {
  checkSignature(file);
  const segments: Segment[] = [];
  const problems: Problem[] = [];
  let tail: string | undefined;
  for (let at = 0; at < file.length && !tail; ) {
    const start = at;
    while (at + 2 <= file.length && readWord(file, at) === MARKER) at += 2;
    const endsInMarkers = at > start && at + 1 >= file.length && file[file.length - 1] === 0xff;
    tail = endsInMarkers ? `${byteCount(file.length - start)} of $FF padding` : describeTail(file.subarray(at));
    const address = readWord(file, at);
    if (tail && address >= FIRST_SPARTA_MARKER && file.length - at > SEGMENT_HEADER_SIZE) throw relocatable(at);
    if (tail) break;
    const length = readWord(file, at + 2) - address + 1;
    const bytes = file.subarray(at + SEGMENT_HEADER_SIZE, at + SEGMENT_HEADER_SIZE + length);
    if (bytes.length < length) {
      const message = `the file is cut short: its last segment, at ${hex(address)}, lacks ${byteCount(length - bytes.length)}`;
      problems.push(warning('xex-cut-short', message, 'what is there is loaded; look for a complete copy'));
    }
    if (segments.push({ address, bytes, marked: at > start }) > MAX_SEGMENTS) {
      throw new InputError('too-many-segments', `the file has more than ${counted(MAX_SEGMENTS, 'segment')}`);
    }
    at += SEGMENT_HEADER_SIZE + length;
  }
  if (segments.length === 0) {
    throw new InputError('not-xex', `this is no Atari executable: it holds no segment, only ${tail}`);
  }
  if (tail) problems.push(warning('xex-tail', `the file ends with ${tail}`, 'they are left out, as loaders do'));
  return { segments, problems };
}

export function writeXex(segments: readonly Segment[]): Uint8Array {
  return concat(
    segments.flatMap((segment, index) => {
      const { address, bytes, marked } = segment;
      const last = endOfSegment(segment) - 1;
      const header = Uint8Array.of(0xff, 0xff, address, address >> 8, last, last >> 8);
      return [header.subarray(marked || index === 0 ? 0 : 2), bytes];
    }),
  );
}
