import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLock, writeLock } from '../../src/formats/lock.js';
import { fuzz } from '../support/fuzz.js';

const cart = {
  date: 1577934245,
  places: [
    { name: 'b.xex', offset: 33 * 8192 + 100, length: 5000 },
    { name: 'River "Run".car', offset: 32 * 8192, length: 8192, crc: 0xabc },
  ],
  tables: [40, 41],
  blocks: ['00ff', '1234'],
};
const text = writeLock(new Map([['games', cart]]));

test('a lock is sorted text with one fact on each line', () => {
  expect(text.split('\n').slice(1)).toEqual([
    'cartbuild-lock 1',
    '',
    'cart "games"',
    '  date 2020-01-02T03:04:05Z',
    '  tables 40 41',
    '  bank    32         8192 00000abc "River \\"Run\\".car"',
    '  bank    33+100     5000 -------- "b.xex"',
    '  block    0 00ff',
    '  block    1 1234',
    'end',
    '',
  ]);
});

test('any lock comes back as it was written', () => {
  const name = fc.string({ unit: 'binary' });
  const place = fc.record({ name, offset: fc.nat(2 ** 27), length: fc.nat(2 ** 27), crc: fc.nat(2 ** 32 - 1) });
  const anyCart = fc.record({
    date: fc.nat(2 ** 32),
    places: fc
      .uniqueArray(place, { selector: ({ offset }) => offset })
      .map((all) => all.sort((a, b) => a.offset - b.offset)),
    tables: fc.array(fc.nat(16383)),
    blocks: fc.array(fc.stringMatching(/^[0-9a-f]{16}$/)),
  });
  fc.assert(
    fc.property(fc.array(fc.tuple(name, anyCart), { maxLength: 3 }), (carts) => {
      expect(readLock(writeLock(new Map(carts)))).toEqual(new Map(carts));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a byte order mark and CRLF make no difference', () => {
  expect(readLock(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(readLock(text));
});

test.each([
  ['newer', text.replace('lock 1', 'lock 2'), /version 2, from a newer cartbuild/],
  ['empty', '', /does not begin with/],
  ['cut short', text.slice(0, -4), /cut short/],
  ['in conflict', text.replace('  tables', '<<<<<<< HEAD\n  tables'), /line 6 marks a merge conflict/],
  ['garbled', text.replace('8192', '81x2'), /line 7 is not understood/],
  ['without a date', text.replace('-01-', '-13-'), /no valid date/],
  ['missing a block', text.replace('  block    0 00ff\n', ''), /line 9/],
])('a lock that is %s is refused', (_, damaged, message) => {
  expect(() => readLock(damaged)).toThrow(message);
});

test('mutated locks give a result or an InputError', () => {
  fuzz([Buffer.from(text)], (bytes) => readLock(Buffer.from(bytes).toString()));
});
