import { expect, test } from 'vitest';
import { closestName, parseNumber, parseSize } from '../../src/model/spelling.js';

test.each([
  '16384',
  '016384',
  '0x4000',
  '0X4000',
  '$4000',
  '&4000',
  '&H4000',
  '#4000',
  '4000h',
  '16,384',
  '16_384',
  '16 384',
  '16384.0',
  '%100000000000000',
])('%s is 16384', (text) => expect(parseNumber(text)).toBe(16384));

test.each(['', '-1', '1.5', '32.000', '1,2', '0x', '12abc'])('"%s" is no whole number', (text) =>
  expect(parseNumber(text)).toBeUndefined(),
);

test.each([
  '1M',
  '1m',
  '1MB',
  '1 MiB',
  '1024k',
  '1,024 KB',
  '1048576',
  '0x100000',
  '8 Mbit',
  '1 megabyte',
  '1.0M',
  '1048576 bytes',
])('%s is one size', (text) => expect(parseSize(text)).toBe(1 << 20));

test('sizes may be fractions, and a hex digit B is no unit', () => {
  expect(['0.5M', '0,5 MB', '0x1B', '$2b', 'big', '0.3K'].map(parseSize)).toEqual([
    1 << 19,
    1 << 19,
    0x1b,
    0x2b,
    undefined,
    undefined,
  ]);
});

test('a suggestion is made only for a near miss', () => {
  const keys = ['title', 'type', 'entries', 'outputs', 'size'];
  expect(['titel', 'entrys', 'output', 'sise', 'wallpaper'].map((typed) => closestName(typed, keys))).toEqual([
    'title',
    'entries',
    'outputs',
    'size',
    undefined,
  ]);
});
