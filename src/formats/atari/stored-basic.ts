// A BASIC entry as it lies in the flash: a header, and all that BASIC is to read from the editor.
import { bytes as jatariCartStarter, symbols as layout } from '../../firmware/generated/atari-basic-jataricart.js';
import { bytes as theCartStarter } from '../../firmware/generated/atari-basic-thecart.js';
import { ascii, concat, hasText, readText, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { type BasicProgram, readBasic } from './basic.js';
import type { Board } from './directory.js';

export const BASIC_TAG = 'B';
const VERSION = 1;
const MAX_INPUT = 0xffff;
const LOAD_AND_RUN = 'RUN "E:"\x9b';
/** Loading from E: clears READY off the screen; after a listing, this does. */
export const CLEAR_AND_RUN = 'PRINT CHR$(125);:RUN\x9b';

export function basicStarter(board: Board): Uint8Array {
  return board === 'thecart' ? theCartStarter : jatariCartStarter;
}

/** What is typed for the user. A listing's own last RUN is left out, or the program would read ours as its input. */
export function inputFor({ form, bytes }: BasicProgram): Uint8Array {
  if (form === 'saved') return concat([ascii(LOAD_AND_RUN), bytes]);
  return ascii(readText(bytes, 0, bytes.length).replace(/\x9b *RUN *\x9b$/, '\x9b') + CLEAR_AND_RUN);
}

export function writeStoredBasic(program: BasicProgram): Uint8Array {
  const input = inputFor(program);
  if (input.length > MAX_INPUT) {
    const message = `the listing has ${byteCount(input.length - MAX_INPUT)} more than the ${byteCount(MAX_INPUT)} that an entry holds`;
    throw new InputError('too-large', message, 'SAVE the program instead of listing it');
  }
  const header = new Uint8Array(layout.HEADER_SIZE);
  header.set([...ascii(BASIC_TAG), VERSION]);
  writeWord(header, layout.HEADER_LENGTH, input.length);
  return concat([header, input]);
}

export function readStoredBasic(data: Uint8Array): BasicProgram {
  const input = data.subarray(layout.HEADER_SIZE);
  if (hasText(data, 0, BASIC_TAG) && data[1] > VERSION) {
    const message = `the BASIC entry has format ${data[1]}, and this cartbuild reads ${VERSION}`;
    throw new InputError('newer-format', message, 'update cartbuild');
  }
  if (!hasText(data, 0, BASIC_TAG) || readWord(data, layout.HEADER_LENGTH) !== input.length) {
    throw new InputError('damaged-entry', 'the BASIC entry is damaged: its header does not fit it');
  }
  const isSaved = hasText(input, 0, LOAD_AND_RUN);
  return readBasic(isSaved ? input.subarray(LOAD_AND_RUN.length) : input.subarray(0, -CLEAR_AND_RUN.length));
}
