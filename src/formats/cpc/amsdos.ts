// AMSDOS file: 128 bytes of header before the data, told from data by a sum of its first 67 bytes.
import { readText, readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';

export interface AmsdosFile {
  /** "GAME.BIN". */
  name: string;
  type: 'basic' | 'binary' | 'other';
  load: number;
  /** 0 for a file that is only loaded. */
  run: number;
  data: Uint8Array;
}

const HEADER_SIZE = 128;
const AT = { name: 1, extension: 9, type: 18, load: 21, shortLength: 24, run: 26, length: 64, sum: 67 };
/** By bits 1-3 of the type byte; bit 0 is protection. */
const TYPES = ['basic', 'binary', 'other'] as const;

const headerSum = (file: Uint8Array): number => file.subarray(0, AT.sum).reduce((sum, byte) => sum + byte, 0);

export function hasAmsdosHeader(file: Uint8Array): boolean {
  return file.length >= HEADER_SIZE && headerSum(file) !== 0 && headerSum(file) === readWord(file, AT.sum);
}

/** Of a file that has one. */
export function readAmsdosHeader(file: Uint8Array): Omit<AmsdosFile, 'data'> {
  const nameParts = [readText(file, AT.name, 8), readText(file, AT.extension, 3)];
  return {
    name: nameParts
      .map((part) => part.replace(/[^!-~]/g, ''))
      .filter(Boolean)
      .join('.'),
    type: TYPES[(file[AT.type] >> 1) & 7] ?? 'other',
    load: readWord(file, AT.load),
    run: readWord(file, AT.run),
  };
}

/** The padding that a disc adds after the data is left out. */
export function readAmsdos(file: Uint8Array): AmsdosFile {
  if (!hasAmsdosHeader(file)) {
    throw new InputError('bad-amsdos', 'the file has no AMSDOS header', 'give a raw binary `load` and `run`');
  }
  const length = readWord(file, AT.length) | (file[AT.length + 2] << 16) || readWord(file, AT.shortLength);
  const data = file.subarray(HEADER_SIZE, HEADER_SIZE + length);
  if (data.length < length) {
    const message = `the AMSDOS header promises ${byteCount(length)}, but the file has ${byteCount(data.length)}`;
    throw new InputError('bad-amsdos', message, 'take the file off its disc again');
  }
  return { ...readAmsdosHeader(file), data };
}
