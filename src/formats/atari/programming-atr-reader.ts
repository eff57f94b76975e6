// Programming disks back to a flash image. It checks the hashes, which the real flasher takes on trust.

import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK, BLOCK_SIZE, theCartSizes } from '../../mappers/atari/thecart.js';
import { hasText, readText, readWord, sameBytes } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import { createImage, type Image, type Range, readImage } from '../../model/image.js';
import { InputError } from '../../model/problem.js';
import { sha512 } from '../../model/sha512.js';
import { byteCount, counted, listed } from '../../model/units.js';
import { END_OF_LINE } from './atascii.js';
import { statedSize } from './directory.js';
import { ATR_HEADER_SIZE } from './disk.js';
import {
  BLOCKS_PER_PART,
  BOOT_SECTORS_SIZE,
  blockHashes,
  erasedBlockHash,
  field,
  HASH_BLOCK,
  HASH_SIZE,
  HEADER_SIGNATURE,
  NAME_SIZE,
  SPLIT_SECTOR_SIZE,
  withHashBlock,
} from './programming-atr.js';

export interface ProgrammingAtrHeader {
  name: string;
  /** "2020-01-02 03:04:05" */
  timestamp: string;
  /** The same, read as UTC, in seconds since 1970; 0 if it is no date. */
  date: number;
  form: 'single' | 'split';
  /** From 1. */
  part: number;
  partCount: number;
  blockCount: number;
  /** Equal in all parts of one image. */
  id: Uint8Array;
}

const AGAIN = 'copy or build the disks again';
/** The flasher ignores the minor version. */
const SIGNATURE = HEADER_SIGNATURE.slice(0, -2);

function contentOf(file: Uint8Array): Uint8Array {
  return file.subarray(ATR_HEADER_SIZE + (readWord(file, 4) === SPLIT_SECTOR_SIZE ? BOOT_SECTORS_SIZE : 0));
}

export function isProgrammingAtr(file: Uint8Array): boolean {
  const sectorSizeFits = [SPLIT_SECTOR_SIZE, BANK_SIZE].includes(readWord(file, 4));
  return readWord(file, 0) === 0x0296 && sectorSizeFits && hasText(contentOf(file), 0, SIGNATURE);
}

export function readProgrammingAtrHeader({ name, bytes }: InputFile): ProgrammingAtrHeader {
  if (!isProgrammingAtr(bytes))
    throw new InputError('not-a-programming-atr', `${name} is no programming disk for The!Cart`);
  const header = contentOf(bytes);
  if (header.length < BANK_SIZE)
    throw new InputError('truncated', `${name} is truncated: it ends inside its header`, AGAIN);
  const line = (at: number, length: number): string =>
    readText(header, at, length).split(String.fromCharCode(END_OF_LINE))[0];
  const timestamp = line(field.date, 19);
  return {
    name: line(field.name, NAME_SIZE),
    timestamp,
    date: Date.parse(`${timestamp.replace(' ', 'T')}Z`) / 1000 || 0,
    form: readWord(bytes, 4) === SPLIT_SECTOR_SIZE ? 'split' : 'single',
    part: header[field.part],
    partCount: header[field.partCount],
    blockCount: readWord(header, field.blockCount),
    id: header.subarray(field.id, field.id + HASH_SIZE),
  };
}

/** The ranges of one part: its banks that the header marks as holding data, as the flasher reads no others. */
function rangesOf({ name, bytes }: InputFile, firstBlock: number, blockCount: number): Range[] {
  const content = contentOf(bytes);
  const missing = BANK_SIZE + blockCount * BLOCK_SIZE - content.length;
  if (missing > 0) throw new InputError('truncated', `${name} is truncated: ${byteCount(missing)} are missing`, AGAIN);
  const firstBank = firstBlock * BANKS_PER_BLOCK;
  return Array.from({ length: blockCount * BANKS_PER_BLOCK }, (_, index) => firstBank + index)
    .filter((bank) => (content[field.bitmap + (bank >> 3)] >> (bank & 7)) & 1)
    .map((bank) => {
      const at = (1 + bank - firstBank) * BANK_SIZE;
      return { offset: bank * BANK_SIZE, bytes: content.subarray(at, at + BANK_SIZE) };
    });
}

/** Gives the image with its hash block erased again. */
function checkHashes(flash: Image, { id, blockCount }: ProgrammingAtrHeader, name: string): Image {
  const table = readImage(flash, HASH_BLOCK * BLOCK_SIZE, BLOCK_SIZE);
  if (!sameBytes(sha512([table]), id)) {
    throw new InputError('damaged', `${name} is damaged: its hash block does not match the image's id`, AGAIN);
  }
  const image = withHashBlock(flash, new Uint8Array());
  const hashes = blockHashes(image);
  for (let block = 0; block < blockCount; block++) {
    const recorded = table.subarray(block * HASH_SIZE, (block + 1) * HASH_SIZE);
    if (block === HASH_BLOCK || sameBytes(hashes[block] ?? erasedBlockHash(), recorded)) continue;
    throw new InputError(
      'damaged',
      `block ${block} of the image in ${name} is damaged: it does not match its hash`,
      AGAIN,
    );
  }
  return image;
}

/**
 * `files` is the single disk, or all parts in any order. The disks do not say which board they are for, so the image
 * has the size that our directory states, or else that of the largest.
 */
export function readProgrammingAtrs(files: readonly InputFile[]): { image: Image; header: ProgrammingAtrHeader } {
  const largest = Math.max(...theCartSizes);
  const headers = files.map(readProgrammingAtrHeader);
  const [header] = headers;
  const { blockCount, form } = header;
  const stranger = headers.findIndex((other) => !sameBytes(other.id, header.id) || other.form !== form);
  if (stranger >= 0) {
    throw new InputError(
      'mixed-parts',
      `${files[stranger].name} and ${files[0].name} are from different images`,
      AGAIN,
    );
  }
  if (blockCount * BLOCK_SIZE > largest) {
    const message = `${files[0].name} holds ${counted(blockCount, 'block')}, but the flash has ${largest / BLOCK_SIZE}`;
    throw new InputError('does-not-fit', message);
  }
  const perPart = form === 'split' ? BLOCKS_PER_PART : blockCount || 1;
  const parts = Array.from({ length: Math.ceil(blockCount / perPart) }, (_, index) =>
    files.find((_, at) => headers[at].part === index + 1),
  );
  const missing = parts.flatMap((file, index) => (file ? [] : [String(index + 1)]));
  if (missing.length > 0) {
    const message = `${files[0].name} is one of ${counted(parts.length, 'part')}; missing: part ${listed(missing, 'and')}`;
    throw new InputError('missing-part', message, 'keep all parts in one folder, as NAME_1.atr, NAME_2.atr and so on');
  }
  const ranges = parts.flatMap((file, index) =>
    file ? rangesOf(file, index * perPart, Math.min(perPart, blockCount - index * perPart)) : [],
  );
  const stated = statedSize(createImage(largest, ranges));
  const size = theCartSizes.find((board) => board === stated && board >= blockCount * BLOCK_SIZE) ?? largest;
  const flash = createImage(size, ranges);
  const hasHashes = contentOf(files[0].bytes)[field.hashBlockCount] > 0;
  return { image: hasHashes ? checkHashes(flash, header, files[0].name) : flash, header };
}
