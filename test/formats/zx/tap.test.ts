import { expect, test } from 'vitest';
import { readTap } from '../../../src/formats/zx/tap.js';
import { concat } from '../../../src/model/bytes.js';
import { fuzz } from '../../support/fuzz.js';
import { tapeBlock, tapeFile } from '../../support/zx.js';

const tape = concat([tapeFile(3, 0x8000, [1, 2, 3]), new Uint8Array(2), tapeBlock(0x77, [4]).with(3, 5)]);

test('blocks come with their header and the state of their parity', () => {
  expect(readTap(tape).map(({ header, parityOk }) => [header, parityOk])).toEqual([
    [{ type: 'code', name: 'test', length: 3, start: 0x8000 }, true],
    [undefined, true],
    [undefined, false],
  ]);
});

test('a tape that is cut short says by how much', () => {
  expect(() => readTap(tape.subarray(0, -2))).toThrow('block 3 lacks 2 bytes');
});

test('damaged tapes give blocks or an input error', () => fuzz([tape], readTap));
