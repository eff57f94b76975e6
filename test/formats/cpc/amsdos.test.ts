import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasAmsdosHeader, readAmsdos } from '../../../src/formats/cpc/amsdos.js';
import { concat, noise } from '../../../src/model/bytes.js';
import { writeAmsdos } from '../../support/amsdos.js';
import { fuzz } from '../../support/fuzz.js';

const game = { name: 'GAME.BIN', type: 'binary', load: 0x4000, run: 0x4010, data: noise(300) } as const;

test('any file comes back, without the padding of a disc', () => {
  fc.assert(
    fc.property(fc.nat(0xffff), fc.nat(0xffff), fc.uint8Array(), fc.nat(127), (load, run, data, padding) => {
      const file = { ...game, load, run, data };
      expect(readAmsdos(concat([writeAmsdos(file), noise(padding)]))).toEqual(file);
    }),
    { seed: 1 },
  );
});

test('zeros pass the sum, but are no header', () => {
  expect(hasAmsdosHeader(new Uint8Array(256))).toBe(false);
});

test('a file that is cut short is refused', () => {
  expect(() => readAmsdos(writeAmsdos(game).subarray(0, 200))).toThrow('promises 300 bytes, but the file has 72');
});

test('a mutated file is read or refused', () => {
  fuzz([writeAmsdos(game)], readAmsdos);
});
