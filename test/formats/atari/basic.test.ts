import { expect, test } from 'vitest';
import { readBasic } from '../../../src/formats/atari/basic.js';
import { identify } from '../../../src/formats/identify.js';
import { ascii, concat } from '../../../src/model/bytes.js';
import { fuzz } from '../../support/fuzz.js';

// "10 END", with no variables, and the immediate line.
const header = [0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 7, 1, 13, 1];
const saved = Uint8Array.of(...header, 0, ...[10, 0, 6, 6, 21, 22], ...[0, 128, 6, 6, 52, 22]);

test('a saved program ends where its header says', () => {
  expect(readBasic(concat([saved, ascii('pad')]))).toEqual({ form: 'saved', bytes: saved, lineCount: 1, padding: 3 });
  expect(() => readBasic(saved.subarray(0, -2))).toThrow('2 bytes shorter');
});

test.each(['10 A=1\x9b20 END\x9b\x1a\x1a', '10 A=1\r\n\r\n20 END', '10 A=1\n20 END\n'])(
  'reads the listing %j',
  (text) => {
    expect(readBasic(ascii(text))).toMatchObject({
      form: 'listed',
      bytes: ascii('10 A=1\x9b20 END\x9b'),
      lineCount: 2,
    });
  },
);

test('a line feed in an ATASCII listing is a graphics character', () => {
  expect(readBasic(ascii('10 ? "\n"\x9b')).bytes).toEqual(ascii('10 ? "\n"\x9b'));
});

test('refuses text without line numbers, and a line too long for BASIC', () => {
  expect(() => readBasic(ascii('PRINT 1'))).toThrow('line numbers');
  expect(() => readBasic(ascii(`10 REM ${'X'.repeat(300)}`))).toThrow('307 characters');
});

test('survives mutated programs', () => {
  fuzz([saved, ascii('10 A=1\x9b20 END\x9b')], readBasic);
});

test('a listing may begin with a byte order mark', () => {
  const file = Buffer.from('\ufeff10 PRINT 1\r\n');
  expect(identify(file, 'a.lst')).toBe('atari-basic');
  expect(Buffer.from(readBasic(file).bytes).toString('latin1')).toBe('10 PRINT 1\x9b');
});
