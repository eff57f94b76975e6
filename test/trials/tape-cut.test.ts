import { expect, test } from 'vitest';
import { readTape } from '../../src/formats/tape/tape.js';
import { firstLevel, stopsAt, unreadFrom } from '../../src/trials/tape-cut.js';
import { blocks, tzx } from '../support/tzx.js';

const data = (value, length = 30) => blocks.standard(Array(length).fill(value));

test('a second copy is told from other unread data, also under another name', () => {
  const tape = readTape(tzx(data(1, 19), data(2), blocks.stop, data(9, 19), data(2), data(3, 19), data(4)));
  const { repeats, others } = unreadFrom(tape, 2);
  expect([repeats, others].map((found) => found.map(({ position }) => position))).toEqual([
    [3, 4],
    [5, 6],
  ]);
});

test('a stop block counts only before the next data, and the 48K one only there', () => {
  const tape = readTape(tzx(data(1), blocks.pause(9), blocks.stop, data(2), blocks.stop48K, data(3)));
  expect([0, 1, 3, 4].map((from) => stopsAt(tape, from, true))).toEqual([false, true, false, true]);
  expect(stopsAt(tape, 4, false)).toBe(false);
});

const load = (afterKey, from, to) => ({ afterKey, loaded: new Uint8Array(3000).fill(1, from, to) });

test.each([
  ['parts side by side', -1, [load(false, 0, 1000), load(true, 1000, 2000), load(true, 2000, 3000)]],
  ['a game over its own introduction', -1, [load(false, 0, 1000), load(true, 0, 2000)]],
  ['a game over the loader that the same key brought', -1, [load(false, 0, 9), load(true, 9, 99), load(false, 0, 999)]],
  ["a loader's variables", -1, [load(false, 0, 9), load(true, 0, 1000), load(true, 990, 2000)]],
  ['a level over another', 1, [load(false, 0, 1000), load(true, 1000, 2000), load(true, 1000, 1900)]],
  ['a level in two parts', 1, [load(false, 0, 9), load(true, 9, 19), load(false, 99, 999), load(true, 99, 999)]],
])('%s: the first level is load %i', (_, level, loads) => {
  expect(firstLevel(loads)).toBe(level);
});
