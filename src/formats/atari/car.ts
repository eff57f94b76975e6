// CAR container (atari800, DOC/cart.txt): "CART", type, byte sum, zero; each 32 bits, big-endian; then the ROM.
import { asBuffer, ascii, concat, hasText } from '../../model/bytes.js';
import { type Image, imageChunks, imageOf } from '../../model/image.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';

export const CAR_HEADER_SIZE = 16;
const MAGIC = 'CART';
/** So many words can be added in two 16-bit lanes before one could overflow. */
const WORDS_PER_ROUND = 128;

export interface Car {
  type: number;
  rom: Uint8Array;
}

function inLanes(word: number): number {
  return (word & 0xff00ff) + ((word >>> 8) & 0xff00ff);
}

/** Four words a step, which is a third faster than one. */
function sumOfWords(words: Int32Array): number {
  let sum = 0;
  for (let at = 0; at < words.length; at += WORDS_PER_ROUND) {
    let lanes = 0;
    for (let i = at; i < at + WORDS_PER_ROUND; i += 4) {
      lanes = (lanes + inLanes(words[i]) + inLanes(words[i + 1]) + inLanes(words[i + 2]) + inLanes(words[i + 3])) | 0;
    }
    sum = (sum + (lanes & 0xffff) + (lanes >>> 16)) | 0;
  }
  return sum;
}

/** Modulo 2^32. Four bytes at a time, as a large build sums 200 MB. */
export function byteSum(bytes: Uint8Array): number {
  const head = Math.min(bytes.length, -bytes.byteOffset & 3);
  const words = ((bytes.length - head) >> 2) & -WORDS_PER_ROUND;
  let sum = words > 0 ? sumOfWords(new Int32Array(bytes.buffer, bytes.byteOffset + head, words)) : 0;
  for (let at = 0; at < head; at++) sum += bytes[at];
  for (let at = head + 4 * words; at < bytes.length; at++) sum += bytes[at];
  return sum >>> 0;
}

const checkedSums = new WeakMap<Uint8Array, number>();

/** The sum of an input's ROM, which never changes. An image that holds the same array is not summed again. */
export function sumOfInput(rom: Uint8Array): number {
  const sum = byteSum(rom);
  checkedSums.set(rom, sum);
  return sum;
}

/** A raw ROM can begin with the word "CART" too, but hardly with two zeros after it. */
export function hasCarHeader(file: Uint8Array): boolean {
  return hasText(file, 0, MAGIC) && !file[4] && !file[5];
}

/** Takes the file apart as it is. `readCartridge` checks the type, the length and the sum. */
export function readCar(file: Uint8Array): Car & { checksum: number } {
  if (!hasCarHeader(file)) throw new InputError('not-a-car', `the file does not start with a "${MAGIC}" header`);
  if (file.length < CAR_HEADER_SIZE) {
    const message = `the file is truncated: it ends inside the CAR header, after ${byteCount(file.length)}`;
    throw new InputError('truncated', message, 'copy or download it again');
  }
  const header = asBuffer(file);
  return { type: header.readUInt32BE(4), checksum: header.readUInt32BE(8), rom: file.subarray(CAR_HEADER_SIZE) };
}

function imageSum({ size, fill, ranges }: Image): number {
  const filled = ranges.reduce((rest, { bytes }) => rest - bytes.length, size);
  return ranges.reduce((sum, { bytes }) => sum + (checkedSums.get(bytes) ?? byteSum(bytes)), filled * fill) >>> 0;
}

/** The file in pieces, with nothing copied. */
export function* carChunks(type: number, image: Image): Generator<Uint8Array> {
  const header = new Uint8Array(CAR_HEADER_SIZE);
  header.set(ascii(MAGIC));
  asBuffer(header).writeUInt32BE(type, 4);
  asBuffer(header).writeUInt32BE(imageSum(image), 8);
  yield header;
  yield* imageChunks(image);
}

export function writeCar({ type, rom }: Car): Uint8Array {
  return concat([...carChunks(type, imageOf(rom))]);
}
