import { expect, test } from 'vitest';
import { ALL_BANKS, bankOf, MAIN_BANKS } from '../../../src/formats/zx/snapshot.js';
import { onSmallestMachine } from '../../../src/trials/zx/smallest-machine.js';
import { fakeBasic, randomSnapshot, word } from '../../support/zx.js';

const page = (bank) => [0x01, ...word(0x7ffd), 0x3e, 0x10 | bank, 0xed, 0x79];
const COPY_UP = [0x21, ...word(0x4000), 0x11, ...word(0xc000), 0x01, ...word(1000), 0xed, 0xb0];
const STOP = [0x76];
const mark = (value) => [0x3e, value, 0x32, ...word(0xc000)];
/** Stops on a machine where banks 0 and 1 are the same. */
const PROBE = [...mark(0), ...page(1), ...mark(1), ...page(0), 0x3a, ...word(0xc000), 0xb7, 0x28, 1, ...STOP];

test.each([
  ['never pages', 48, COPY_UP],
  ['fills another bank once it has started', 128, [...page(3), ...COPY_UP, ...page(0)]],
  ['fills another bank only where it finds one', 48, [...PROBE, ...page(3), ...COPY_UP]],
  ['leaves another bank paged in, unused', 48, [...page(3), 0x18, 0xfe]],
])('a program that %s needs %iK', (_, memory, code) => {
  const registers = { iff1: false, iff2: false };
  const loaded = randomSnapshot(1, { memory: 128, port7ffd: 0x10, code: [...code, ...STOP], registers });
  for (const bank of ALL_BANKS) if (!MAIN_BANKS.includes(bank)) bankOf(loaded.ram, bank).fill(0);
  expect(onSmallestMachine(loaded, fakeBasic())).toMatchObject({ memory, port7ffd: 0x10 });
});
