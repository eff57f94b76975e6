// Small Spectrum tapes, and the code that loads them.
import { ascii } from '../../src/model/bytes.js';
import { LOOP, word } from './zx.js';

export const [CLEAR, LOAD, CODE, RANDOMIZE, USR, VAL, POKE, PAUSE] = [...'\xfd\xef\xaf\xf9\xc0\xb0\xf4\xf2'];

/** Flag, data and parity. */
export const block = (flag, data) => [flag, ...data, [...data].reduce((parity, byte) => parity ^ byte, flag)];

const file = (type, start, data) => [
  block(0, [type, ...ascii('test      '), ...word(data.length), ...word(start), ...word(data.length)]),
  block(0xff, data),
];

export function program(text, firstLine = 10) {
  const line = ascii(`${text}\r`);
  return file(0, firstLine, [0, 10, ...word(line.length), ...line]);
}

export const codeFile = (address, code) => file(3, address, code);
export const MAKE_ROOM = `${CLEAR}${VAL}"32767"`;
export const LOAD_AND_RUN = `${LOAD}""${CODE}:${RANDOMIZE}${USR}${VAL}"32768"`;
/** The four blocks that load code at $8000, and run it. */
export const starter = (code) => [...program(`${MAKE_ROOM}:${LOAD_AND_RUN}`), ...codeFile(0x8000, code)];
export const tap = (...blocks) => Uint8Array.from(blocks.flatMap((bytes) => [...word(bytes.length), ...bytes]));

/** Writes a number to $7000. */
export const mark = (value) => [0x3e, value, 0x32, ...word(0x7000)];
export const ARRIVE = [...mark(42), 0xfb, ...LOOP];
export const jump = (address) => [0xc3, ...word(address)];
export const page = (value) => [0x01, ...word(0x7ffd), 0x3e, value, 0xed, 0x79];
const keysAre = (branch) => [0xaf, 0xdb, 0xfe, 0xf6, 0xe0, 0x3c, branch, 0xf8];
/** Waits for no key, and then for any. */
export const WAIT_FOR_KEY = [...keysAre(0x20), ...keysAre(0x28)];

/** Calls the ROM's loader. */
export function loadBlock(address, length) {
  return [0xdd, 0x21, ...word(address), 0x11, ...word(length), 0x3e, 0xff, 0x37, 0xcd, 0x56, 0x05];
}

/**
 * A loader for $8000 that owes nothing to the ROM's. It reads a block to $9000, and jumps there. `pilot` and `one` are
 * the least rounds of its loop, of 38 T-states, that make a pilot pulse and a 1 bit.
 */
export function ownLoader(length, pilot, one) {
  const edge = [0xcd, ...word(0x8003)];
  const countToEdge = [0x06, 0, 0x04, 0xdb, 0xfe, 0xe6, 0x40, 0xb9, 0x28, 0xf8, 0x4f, 0xc9];
  const findPilot = [0x16, 200, ...edge, 0x78, 0xfe, pilot, 0x38, 0xf6, 0x15, 0x20, 0xf5];
  const findSync = [...edge, 0x78, 0xfe, pilot, 0x30, 0xf8, ...edge];
  const readByte = [0x36, 1, ...edge, ...edge, 0x3e, one - 1, 0xb8, 0xcb, 0x16, 0x30, 0xf3];
  const readAll = [0x21, ...word(0x8fff), 0x11, ...word(length + 1), ...readByte, 0x23, 0x1b, 0x7a, 0xb3, 0x20, 0xeb];
  return [...jump(0x800f), ...countToEdge, 0xf3, 0x0e, 0, ...findPilot, ...findSync, ...readAll, ...jump(0x9000)];
}
