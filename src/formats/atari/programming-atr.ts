// The disks that The!Cart's flasher reads: a header of 8K, then the flash's first blocks as they are.
// docs/formats/programming-atr.md has the layout.
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK, BLOCK_SIZE } from '../../mappers/atari/thecart.js';
import { ascii, isFilledWith, writeWord } from '../../model/bytes.js';
import { createImage, type Image, imageChunks, type Range, touchesRange } from '../../model/image.js';
import { type Sha512All, sha512 } from '../../model/sha512.js';
import { END_OF_LINE } from './atascii.js';
import { ATR_HEADER_SIZE } from './disk.js';

/** The block that holds the hashes of the others, by which the flasher finds what has changed. */
export const HASH_BLOCK = 1;
export const BLOCKS_PER_PART = 127;
export const HASH_SIZE = 64;
export const NAME_SIZE = 40;
export const SPLIT_SECTOR_SIZE = 256;
export const BOOT_SECTORS_SIZE = 3 * 128;
export const HEADER_SIGNATURE = 'The!CartPROG0100';
export const HASH_SIGNATURE = 'The!CartCSUM0100';

/** Offsets in the header. */
export const field = {
  blockCount: 16,
  hashBlock: 18,
  hashBlockCount: 20,
  partCount: 22,
  part: 23,
  name: 32,
  date: 72,
  id: 128,
  bitmap: 4096,
} as const;

/** One sector to $0700, whose code is SEC, RTS: the boot fails at once. */
export const FAILING_BOOT = [0x00, 0x01, 0x00, 0x07, 0x07, 0x07, 0x38, 0x60];

export interface DiskLabel {
  name: string;
  /** Seconds since 1970, written as UTC. */
  date: number;
}

export function holdsData(image: Image, offset: number, length: number): boolean {
  if (!touchesRange(image, offset, length)) return false;
  for (const chunk of imageChunks(image, offset, length)) if (!isFilledWith(chunk, ERASED)) return true;
  return false;
}

/** How many blocks the disks hold: up to the last that has a range, and always the hash block. */
export function blockCountOf({ ranges }: Image): number {
  const last = ranges.at(-1);
  return Math.max(HASH_BLOCK + 1, last ? Math.ceil((last.offset + last.bytes.length) / BLOCK_SIZE) : 0);
}

let erasedHash: Uint8Array | undefined;

export function erasedBlockHash(): Uint8Array {
  erasedHash ??= sha512(imageChunks(createImage(BLOCK_SIZE, [])));
  return erasedHash;
}

const knownHashes = new WeakMap<Image, Uint8Array[]>();

/** The SHA-512 of each of the first `blockCountOf(image)` blocks. Computed once for each Image object. */
export function blockHashes(
  image: Image,
  sha512All: Sha512All = (messages) => messages.map(sha512),
): readonly Uint8Array[] {
  const known = knownHashes.get(image);
  if (known) return known;
  const hashes = Array.from({ length: blockCountOf(image) }, erasedBlockHash);
  const filled = [...hashes.keys()].filter((block) => touchesRange(image, block * BLOCK_SIZE, BLOCK_SIZE));
  const found = sha512All(filled.map((block) => [...imageChunks(image, block * BLOCK_SIZE, BLOCK_SIZE)]));
  for (const [index, block] of filled.entries()) hashes[block] = found[index];
  knownHashes.set(image, hashes);
  return hashes;
}

/** Without the codes that ATASCII uses for other things. */
function nameField(name: string): Uint8Array {
  const text = name.replace(/[^ -_a-z|]/g, '').slice(0, NAME_SIZE - 1);
  const bytes = new Uint8Array(NAME_SIZE).fill(ERASED);
  bytes.set([...ascii(text), END_OF_LINE]);
  return bytes;
}

function hashBlockOf(image: Image, name: string): Uint8Array {
  const block = new Uint8Array(BLOCK_SIZE).fill(ERASED);
  const hashes = blockHashes(image);
  for (const [number, hash] of hashes.entries()) if (number !== HASH_BLOCK) block.set(hash, number * HASH_SIZE);
  // The block cannot hold its own hash, so that slot describes the image.
  const info = block.subarray(HASH_BLOCK * HASH_SIZE);
  info.set(ascii(HASH_SIGNATURE));
  writeWord(info, 16, hashes.length);
  info.set(nameField(name), 24);
  return block;
}

/** The image with `bytes` in place of whatever its hash block held. */
export function withHashBlock(image: Image, bytes: Uint8Array): Image {
  const [start, end] = [HASH_BLOCK * BLOCK_SIZE, (HASH_BLOCK + 1) * BLOCK_SIZE];
  const outside = image.ranges.flatMap((range): Range[] => [
    { offset: range.offset, bytes: range.bytes.subarray(0, Math.max(0, start - range.offset)) },
    { offset: Math.max(end, range.offset), bytes: range.bytes.subarray(Math.max(0, end - range.offset)) },
  ]);
  return createImage(image.size, [...outside, { offset: start, bytes }]);
}

function headerOf(flash: Image, hashBlock: Uint8Array, { name, date }: DiskLabel, partCount: number): Uint8Array {
  const header = new Uint8Array(BANK_SIZE);
  const blockCount = blockCountOf(flash);
  header.set(ascii(HEADER_SIGNATURE));
  writeWord(header, field.blockCount, blockCount);
  writeWord(header, field.hashBlock, HASH_BLOCK);
  header[field.hashBlockCount] = 1;
  header[field.partCount] = partCount;
  header.set(nameField(name), field.name);
  header.set([...ascii(new Date(date * 1000).toISOString().slice(0, 19).replace('T', ' ')), END_OF_LINE], field.date);
  header.set(sha512([hashBlock]), field.id);
  for (let bank = 0; bank < blockCount * BANKS_PER_BLOCK; bank++) {
    if (holdsData(flash, bank * BANK_SIZE, BANK_SIZE)) header[field.bitmap + (bank >> 3)] |= 1 << (bank & 7);
  }
  return header;
}

/** The ATR header and, with 256-byte sectors, the three short boot sectors. */
function preamble(sectorSize: number, contentSize: number): Uint8Array {
  const bootSize = sectorSize === SPLIT_SECTOR_SIZE ? BOOT_SECTORS_SIZE : 0;
  const bytes = new Uint8Array(ATR_HEADER_SIZE + bootSize);
  const paragraphs = (bootSize + contentSize) / 16;
  for (const [index, word] of [0x0296, paragraphs, sectorSize, paragraphs >> 16].entries()) {
    writeWord(bytes, 2 * index, word);
  }
  if (bootSize > 0) bytes.set(FAILING_BOOT, ATR_HEADER_SIZE);
  return bytes;
}

/**
 * The disks, each in pieces that are not copied: one with 8192-byte sectors, or parts with 256-byte sectors.
 * Whatever the image has in its hash block is replaced.
 */
export function writeProgrammingAtrs(image: Image, label: DiskLabel, form: 'single' | 'split'): Iterable<Uint8Array>[] {
  const hashBlock = hashBlockOf(image, label.name);
  const flash = withHashBlock(image, hashBlock);
  const blockCount = blockCountOf(flash);
  const perPart = form === 'split' ? BLOCKS_PER_PART : blockCount;
  const partCount = Math.ceil(blockCount / perPart);
  const header = headerOf(flash, hashBlock, label, partCount);

  function* part(index: number): Generator<Uint8Array> {
    const size = Math.min(perPart, blockCount - index * perPart) * BLOCK_SIZE;
    yield preamble(form === 'split' ? SPLIT_SECTOR_SIZE : BANK_SIZE, header.length + size);
    yield header.with(field.part, index + 1);
    yield* imageChunks(flash, index * perPart * BLOCK_SIZE, size);
  }
  return Array.from({ length: partCount }, (_, index) => part(index));
}
