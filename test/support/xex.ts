// Small Atari executables for tests, from a handful of 6502 instructions.

import { INITAD, RUNAD, type Segment, vectorSegment, writeXex } from '../../src/formats/atari/xex.js';
import { word } from './code-bytes.js';

type Code = number | Uint8Array | Code[];

const flatten = (code: Code): number[] => (typeof code === 'number' ? [code] : [...code].flatMap(flatten));

export { word };

export const [RTS, RTI, SEI, PHA, PLA, PHP, JAM] = [0x60, 0x40, 0x78, 0x48, 0x68, 0x08, 0x02];
export const load = (address: number) => [0xad, word(address)];
export const save = (address: number) => [0x8d, word(address)];
export const store = (address: number, value: number) => [0xa9, value, save(address)];
export const storeWord = (address: number, value: number) => [
  store(address, value & 0xff),
  store(address + 1, value >> 8),
];
export const copy = (from: number, to: number) => [load(from), save(to)];
export const increment = (address: number) => [0xee, word(address)];
export const jump = (address: number) => [0x4c, word(address)];
/** Loops until the byte at `address` is `value`. */
export const waitFor = (address: number, value: number) => [load(address), 0xc9, value, 0xd0, -7];
/** CLV, and BVC to itself. */
export const FOREVER = [0xb8, 0x50, -2];

/** Fills whole pages. */
export function fillPages(firstPage: number, endPage: number, value: number) {
  const [pointer, loop] = [0xf0, [0x91, 0xf0, 0xc8, 0xd0, -5]]; // STA (pointer),Y; INY; BNE
  const nextPage = [0xe6, pointer + 1, 0xa6, pointer + 1, 0xe0, endPage, 0xd0, -13]; // INC; LDX; CPX; BNE
  return [storeWord(pointer, firstPage << 8), 0xa0, 0, 0xa9, value, loop, nextPage];
}

export const segment = (address: number, ...code: Code[]): Segment => ({
  address,
  bytes: Uint8Array.from(flatten(code)),
});
export const init = (address: number) => vectorSegment(INITAD, address);
export const run = (address: number) => vectorSegment(RUNAD, address);
/** A routine, and the segment that calls it. */
export const initCode = (address: number, ...code: Code[]) => [segment(address, code, RTS), init(address)];
export const xex = (...segments: (Segment | Segment[])[]) => writeXex(segments.flat());

/** A standard cartridge whose init routine returns, and which then runs `code` from its first byte. */
export function cartridgeRom(size: number, ...code: Code[]) {
  const rom = new Uint8Array(size).fill(RTS);
  rom.set(segment(0, code).bytes);
  rom.set([...word(0xc000 - size), 0, 4, ...word(0xbff0)], size - 6);
  return rom;
}
