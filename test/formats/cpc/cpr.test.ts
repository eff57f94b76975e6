import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCpr, writeCpr } from '../../../src/formats/cpc/cpr.js';
import { ascii, concat, noise, sameBytes } from '../../../src/model/bytes.js';
import { fuzz } from '../../support/fuzz.js';

const BANK = 0x4000;
const [a, b, c] = [1, 2, 3].map((seed) => noise(BANK, seed));
const zeros = (length: number) => new Uint8Array(length);
const u32 = (value: number) => new Uint8Array(Uint32Array.of(value).buffer);
const chunk = (id: string, data: Uint8Array) => concat([ascii(id), u32(data.length), data]);

function riff(parts: Uint8Array[], { form = 'AMS!', lengthError = 0 } = {}) {
  const body = concat([ascii(form), ...parts]);
  return concat([ascii('RIFF'), u32(body.length + lengthError), body]);
}

test('any banks come back from the strict form, without a warning', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 32 }), fc.nat(), (banks, seed) => {
      const rom = noise(banks * BANK, seed);
      const file = writeCpr(rom);
      const read = readCpr(file);
      expect([file.length, sameBytes(read.rom, rom), read.warnings]).toEqual([12 + 16_392 * banks, true, []]);
    }),
    { seed: 1, numRuns: 15 },
  );
});

const first = chunk('cb00', a);
const odd = b.subarray(0, 1001);
const oddBank = concat([odd, zeros(BANK - 1001)]);

test.each([
  ['form-type', riff([first], { form: 'Ams!' }), [a]],
  ['unknown-chunk', riff([chunk('fmt ', zeros(0)), first]), [a]],
  ['empty-chunks', riff([first, chunk('cb01', zeros(0))]), [a]],
  ['short-bank', riff([first, chunk('cb01', odd), zeros(1), chunk('cb02', c)]), [a, oddBank, c]],
  ['no-pad-byte short-bank', riff([first, chunk('cb01', odd), chunk('cb02', c)]), [a, oddBank, c]],
  ['long-bank', riff([chunk('cb00', concat([a, zeros(2)]))]), [a]],
  ['missing-bank', riff([first, chunk('cb02', c)]), [a, zeros(BANK), c]],
  ['missing-bank', riff([first, chunk('cb01', zeros(0)), chunk('cb02', c)]), [a, zeros(BANK), c]],
  ['order', riff([first, chunk('cb02', c), chunk('cb01', b)]), [a, b, c]],
  ['trailing-bytes', concat([riff([first]), ascii('from a download site')]), [a]],
  ['riff-length', riff([first], { lengthError: 8 }), [a]],
  ['riff-length', riff([first, chunk('cb01', b)], { lengthError: -20_000 }), [a, b]],
  ['riff-length cut-short', riff([first]).subarray(0, -20), [a.subarray(0, -20), zeros(20)]],
])('a file is read despite %s', (faults, file, banks) => {
  const { rom, warnings } = readCpr(file);
  expect(warnings.map(({ code }) => code.replace('cpr-', '')).join(' ')).toBe(faults);
  expect(sameBytes(rom, concat(banks))).toBe(true);
});

test.each([
  ['bank 0 occurs twice', riff([first, first])],
  ['there is no bank 0', riff([chunk('cb01', b)])],
  ['the file has a bank 32; a cartridge holds 32 banks', riff([first, chunk('cb32', b)])],
  ['XPR', riff([first], { form: 'CXME' })],
  ['no RIFF header', a],
])('refused: %s', (message, file) => {
  expect(() => readCpr(file)).toThrow(message);
});

test('a mutated file is read or refused', () => {
  fuzz([writeCpr(a), riff([chunk('cb00', zeros(9)), chunk('cb01', zeros(30)), chunk('REMU', zeros(4))])], readCpr);
});
