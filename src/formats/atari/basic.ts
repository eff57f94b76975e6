// Atari BASIC programs. SAVE writes seven pointers, relative to LOMEM, and then the memory from the second to the last.
// LIST writes numbered lines of ATASCII text.

import { ascii, readText, readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { withoutByteOrderMark } from '../text.js';
import { END_OF_LINE } from './atascii.js';

export interface BasicProgram {
  form: 'saved' | 'listed';
  /** What BASIC reads: no padding, and in a listing every line ends with ATASCII's end of line. */
  bytes: Uint8Array;
  lineCount: number;
  /** Bytes after the end of a saved program. */
  padding: number;
}

const SAVED_HEADER_SIZE = 14;
/** The offsets of the pointers in a saved program's header. */
const pointer = { start: 0, names: 2, statements: 8, end: 12 };
/** BASIC keeps the last command as a line with this number. */
const IMMEDIATE_LINE = 0x8000;
/** BASIC's line buffer, less the end of line. */
const MAX_LINE_LENGTH = 254;

function countSavedLines(bytes: Uint8Array): number {
  let lines = 0;
  let at = SAVED_HEADER_SIZE + readWord(bytes, pointer.statements) - readWord(bytes, pointer.names);
  for (; at + 2 < bytes.length && readWord(bytes, at) < IMMEDIATE_LINE && bytes[at + 2] > 0; at += bytes[at + 2]) {
    lines++;
  }
  return lines;
}

function readSaved(file: Uint8Array): BasicProgram {
  if (file.length < SAVED_HEADER_SIZE) throw new InputError('bad-basic', 'the BASIC program ends inside its header');
  const [names, statements, end] = [pointer.names, pointer.statements, pointer.end].map((at) => readWord(file, at));
  if (names > statements || statements > end) {
    throw new InputError('bad-basic', "the pointers in the BASIC program's header are out of order");
  }
  const length = SAVED_HEADER_SIZE + end - names;
  if (length > file.length) {
    const message = `the BASIC program is ${byteCount(length - file.length)} shorter than its header says`;
    throw new InputError('truncated-basic', message, 'the file was cut short; get a whole copy');
  }
  const bytes = file.subarray(0, length);
  return { form: 'saved', bytes, lineCount: countSavedLines(bytes), padding: file.length - length };
}

function readListing(file: Uint8Array): BasicProgram {
  // $1A is how CP/M and XMODEM pad a text. In an ATASCII listing, CR and LF are graphics characters.
  const text = withoutByteOrderMark(readText(file, 0, file.findLastIndex((byte) => byte !== 0 && byte !== 0x1a) + 1));
  const end = String.fromCharCode(END_OF_LINE);
  const lines = text.split(text.includes(end) ? end : /\r\n?|\n/).filter((line) => line.trim() !== '');
  if (!/^ *\d/.test(lines[0] ?? '')) {
    throw new InputError('bad-basic', 'the file is neither a saved BASIC program nor a listing with line numbers');
  }
  const long = lines.find((line) => line.length > MAX_LINE_LENGTH);
  if (long) {
    const message = `the line "${long.slice(0, 12)}..." has ${long.length} characters; BASIC takes ${MAX_LINE_LENGTH}`;
    throw new InputError('bad-basic', message, 'split the line');
  }
  const lineCount = lines.filter((line) => /^ *\d/.test(line)).length;
  return { form: 'listed', bytes: ascii(lines.map((line) => line + end).join('')), lineCount, padding: 0 };
}

export function readBasic(file: Uint8Array): BasicProgram {
  return file.length >= 2 && readWord(file, pointer.start) === 0 ? readSaved(file) : readListing(file);
}
