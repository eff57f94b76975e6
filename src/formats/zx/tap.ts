// TAP: blocks of a length word, a flag, data and a parity byte, as the ROM's saver records them.
import { readText, readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';

const HEADER_BLOCK_SIZE = 19;
const fileTypes = ['program', 'number array', 'character array', 'code'];

export interface TapeHeader {
  type: string;
  name: string;
  length: number;
  /** A program's first line (32768 and up for none), or the address of code. */
  start: number;
}

export interface TapeBlock {
  /** With the flag and the parity byte. */
  bytes: Uint8Array;
  parityOk: boolean;
  /** Where this block announces the next. */
  header?: TapeHeader;
}

export function readHeader(bytes: Uint8Array): TapeHeader | undefined {
  if (bytes.length !== HEADER_BLOCK_SIZE || bytes[0] !== 0 || bytes[1] >= fileTypes.length) return undefined;
  const name = readText(bytes, 2, 10).replace(/[^ -~]/g, '?');
  return { type: fileTypes[bytes[1]], name: name.trimEnd(), length: readWord(bytes, 12), start: readWord(bytes, 14) };
}

/** Empty blocks are passed over: they are padding, and make no sound. */
export function readTap(file: Uint8Array): TapeBlock[] {
  const blocks: TapeBlock[] = [];
  for (let at = 0; at < file.length; ) {
    const end = at + 2 + readWord(file, at);
    if (end > file.length) {
      const message = `the tape is cut short: block ${blocks.length + 1} lacks ${byteCount(end - file.length)}`;
      throw new InputError('bad-tape', message, 'copy or download the file again');
    }
    if (end > at + 2) {
      const bytes = file.subarray(at + 2, end);
      blocks.push({ bytes, parityOk: bytes.reduce((parity, byte) => parity ^ byte) === 0, header: readHeader(bytes) });
    }
    at = end;
  }
  return blocks;
}
