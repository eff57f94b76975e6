// BASIC programs, and the stand-in that takes them in.
import { readFileSync } from 'node:fs';
import { ascii, concat, noise } from '../../../src/model/bytes.js';

export const standInBasic = new Uint8Array(readFileSync(new URL('basic.rom', import.meta.url)));
/** Where the stand-in keeps what it has read. */
export const PROGRAM_AREA = 0x2000;

/** Only the header is real: the stand-in reads no further than that says. */
export function savedProgram(length: number) {
  const end = 0x100 + length;
  return concat([Uint8Array.of(0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 1, end, end >> 8), noise(length)]);
}

export const listing = (...lines: string[]) => ascii(lines.map((line) => `${line}\x9b`).join(''));
