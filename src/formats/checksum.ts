// The checksum over a compilation's firmware and directory, by which a dump that was read back can be trusted.
// docs/formats/common.md has the layout of its table.
import { asBuffer, concat, crc32, readWord, writeWord } from '../model/bytes.js';
import { createImage, type Image, type Range, readImage } from '../model/image.js';

export interface Stretch {
  offset: number;
  length: number;
}

const CRC_SIZE = 4;
const COUNT_AT = CRC_SIZE;
const ROWS_AT = COUNT_AT + 2;
const [OFFSET_SIZE, LENGTH_SIZE] = [4, 3];
const ROW_SIZE = OFFSET_SIZE + LENGTH_SIZE;

/** The CRC-32 of the stretches in turn. Its own four bytes, at `crcAt` in the image, count as erased. */
export function checksumOf(image: Image, stretches: readonly Stretch[], crcAt: number): number {
  const parts = stretches.map(({ offset, length }) =>
    Uint8Array.from(readImage(image, offset, length)).fill(
      0xff,
      Math.max(0, crcAt - offset),
      Math.max(0, crcAt + CRC_SIZE - offset),
    ),
  );
  return crc32(concat(parts));
}

export function checksumTableSize(rows: number): number {
  return ROWS_AT + rows * ROW_SIZE;
}

/**
 * Fills in the table of `size` bytes at `tableAt`, which lies within one of the finished ranges, and covers them all.
 * The table lists what it covers, so that a reader needs to know nothing of the firmware that was written.
 */
export function writeChecksumTable(ranges: readonly Range[], tableAt: number, size: number): void {
  const image = createImage(Number.POSITIVE_INFINITY, ranges);
  const table = asBuffer(readImage(image, tableAt, size)).fill(0);
  const covered = ranges.map(({ offset, bytes }) => ({ offset, length: bytes.length }));
  writeWord(table, COUNT_AT, (size - ROWS_AT) / ROW_SIZE);
  for (const [row, { offset, length }] of covered.entries()) {
    table.writeUInt32LE(offset, checksumTableSize(row));
    table.writeUIntLE(length, checksumTableSize(row) + OFFSET_SIZE, LENGTH_SIZE);
  }
  table.writeUInt32LE(checksumOf(image, covered, tableAt));
}

/** The table's own stretch, or undefined if what it covers does not match the checksum. */
export function checkChecksumTable(image: Image, tableAt: number): Stretch | undefined {
  const rows = readWord(readImage(image, tableAt, ROWS_AT), COUNT_AT);
  const table = asBuffer(readImage(image, tableAt, checksumTableSize(rows)));
  const covered = Array.from({ length: rows }, (_, row) => ({
    offset: table.readUInt32LE(checksumTableSize(row)),
    length: table.readUIntLE(checksumTableSize(row) + OFFSET_SIZE, LENGTH_SIZE),
  }));
  const total = covered.reduce((sum, { length }) => sum + length, 0);
  const holds = total > 0 && total <= image.size && checksumOf(image, covered, tableAt) === table.readUInt32LE();
  return holds ? { offset: tableAt, length: table.length } : undefined;
}

/** One character may be wrong: an image with a damaged signature must not pass for someone else's program. */
export function hasSignature(bytes: Uint8Array, at: number, signature: string): boolean {
  return Array.from(signature).filter((character, index) => bytes[at + index] !== character.charCodeAt(0)).length <= 1;
}
