import { expect, test } from 'vitest';
import { readPok } from '../../../src/formats/zx/pok.js';
import { ascii } from '../../../src/model/bytes.js';
import { fuzz } from '../../support/fuzz.js';

const pok = ascii('NLives   \r\nM  8 35136   0  53\r\nZ  3 49152 256   0\r\n\r\nY\r\n\x1a');

test('bank 8 is any bank, value 256 asks, and original 0 is unknown', () => {
  const pokes = [
    { address: 35136, value: 0, original: 53 },
    { bank: 3, address: 49152 },
  ];
  expect(readPok(pok)).toEqual([{ name: 'Lives', pokes }]);
});

test('a bad line is named', () => {
  expect(() => readPok(ascii('NLives\nZ 8 70000 0 0\n'))).toThrow('line 2');
});

test('damaged files give trainers or an input error', () => fuzz([pok], readPok));
