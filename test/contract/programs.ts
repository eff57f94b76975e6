// The same few behaviours, as tiny programs for each family.

import type { Target } from '../../src/model/target.js';
import { word } from '../support/code-bytes.js';

export interface Family {
  /** A file that runs the code. */
  file(code: number[]): [extension: string, bytes: Uint8Array];
  /** Spends about three seconds. */
  delay: number[];
  /** Waits for the key 1. */
  key: number[];
  idle: number[];
  /** Asks for a medium that no cartridge has. */
  want: number[];
  /** Runs into empty memory. */
  crash: number[];
  end: number[];
  /** Absent where the machine has nothing that we know we lack. */
  beyond?: number[];
}

const store = (address: number, value: number) => [0xa9, value, 0x8d, ...word(address)];
const segment = (address: number, bytes: number[]) => [...word(address), ...word(address + bytes.length - 1), ...bytes];
const ATARI_IDLE = [0x18, 0x90, 0xfd];

const atari: Family = {
  file(code) {
    const name = segment(0x3100, [...Buffer.from('D:LEVEL.DAT\x9b', 'latin1')]);
    const empty = segment(0x5000, Array(0x800).fill(0));
    return [
      'xex',
      Uint8Array.from([255, 255, ...name, ...empty, ...segment(0x3000, code), ...segment(0x2e0, word(0x3000))]),
    ];
  },
  delay: [...store(0x14, 0), 0xa5, 0x14, 0xc9, 150, 0x90, 0xfa],
  key: [0xad, ...word(0x2fc), 0xc9, 0x1f, 0xd0, 0xf9],
  idle: ATARI_IDLE,
  // OPEN #1 for reading, through CIO.
  want: [
    [store(0x352, 3), store(0x354, 0), store(0x355, 0x31), store(0x35a, 4)],
    [0xa2, 0x10, 0x20],
    word(0xe456),
    ATARI_IDLE,
  ].flat(2),
  crash: [0x4c, ...word(0x5000)],
  end: [0x4c, ...word(0xe477)],
  // An address inside the OS that is no entry point.
  beyond: [0x20, ...word(0xcb01), ...ATARI_IDLE],
};

const Z80_IDLE = [0x18, 0xfe];
/** Six times round a loop of 65,536 turns. */
const Z80_DELAY = [0x16, 6, 0x01, 0, 0, 0x0b, 0x78, 0xb1, 0x20, 0xfb, 0x15, 0x20, 0xf5];
const z80 = { delay: Z80_DELAY, idle: Z80_IDLE, crash: [0xc3, ...word(0xa000)], end: [0xf3, 0x76] };

const zx: Family = {
  ...z80,
  file(code) {
    const file = new Uint8Array(27 + 0xc000);
    file.set([...word(0x7f00), 1, 7], 23);
    file.set(code, 27 + 0x4000);
    file.set(word(0x8000), 27 + 0x3f00);
    return ['sna', file];
  },
  key: [0x3e, 0xf7, 0xdb, 0xfe, 0x1f, 0x38, 0xf9],
  // The ROM's LD-BYTES.
  want: [0xdd, 0x21, ...word(0x9000), 0x11, ...word(100), 0x3e, 255, 0x37, 0xcd, ...word(0x556), ...Z80_IDLE],
};

const out = (value: number) => [0x01, ...word(value), 0xed, 0x49];
const CPC_SCAN = [
  [0xf782, 0xf40e, 0xf6c0, 0xf600, 0xf792, 0xf648].map(out),
  [0x06, 0xf4, 0xed, 0x78],
  out(0xf600),
  0xe6,
  1,
].flat(2);

const cpc: Family = {
  ...z80,
  file(code) {
    const file = new Uint8Array(256 + 0x10000);
    file.set(Buffer.from('MV - SNA'));
    file[0x10] = 3;
    file.set([...word(0x3f00), ...word(0x4000), 1], 0x21);
    file.fill(4, 0x2f, 0x40);
    file.set([0x8d, 0, 0, 63, 40, 46, 0x8e, 38, 0, 25, 30, 0, 7, 0, 0, 0x30, 0], 0x40);
    file[0x59] = 0x82;
    file[0x62] = 0x3f;
    file.set([64, 0, 2], 0x6b);
    file.set(code, 256 + 0x4000);
    return ['sna', file];
  },
  key: [...CPC_SCAN, 0x20, 256 - CPC_SCAN.length - 2],
  // The drive's motor on, then the disc controller's status.
  want: [...out(0xfa01), 0x01, ...word(0xfb7e), 0xed, 0x78, ...Z80_IDLE],
};

export const families: Record<Target['family'], Family> = { atari, zx, cpc };
