import { describe, expect, test } from 'vitest';
import { identify } from '../../src/formats/identify.js';
import { ascii, concat, noise, writeWord } from '../../src/model/bytes.js';
import { fuzz } from '../support/fuzz.js';

const bytes = (...values: number[]) => Uint8Array.from(values);
const padded = (start: Uint8Array, length: number) => concat([start, noise(length - start.length)]);
const xex = (size: number) => padded(bytes(0xff, 0xff, 0, 0x20, (size - 7) & 0xff, 0x20 + ((size - 7) >> 8)), size);
const atr = bytes(0x96, 2, 0x80, 0x16, 0x80, 0, ...Array(10).fill(0));

function amsdos() {
  const header = new Uint8Array(128);
  header.set(ascii('GAME    BIN'), 1);
  writeWord(header, 64, 100);
  writeWord(
    header,
    67,
    header.reduce((sum, byte) => sum + byte),
  );
  return padded(header, 228);
}

function z80() {
  const header = new Uint8Array(55);
  header[30] = 23;
  return concat([header, bytes(0xff, 0xff, 8), noise(0x4000)]);
}

const samples = [
  ['car', padded(ascii('CART\0\0\0\x01'), 8208)],
  ['xex', xex(300)],
  ['xex', xex(16384)],
  ['xex', concat([xex(8100), new Uint8Array(92).fill(0x1a)])],
  ['atr', padded(atr, 92176)],
  ['programming-atr', padded(concat([atr, ascii('The!CartPROG0100')]), 9000)],
  ['programming-atr', padded(concat([atr, new Uint8Array(384), ascii('The!CartPROG0100')]), 9000)],
  ['xfd', noise(92160)],
  ['atx', padded(ascii('AT8X'), 999)],
  ['dcm', padded(bytes(0xfa, 0x81, 1, 0), 999)],
  ['atari-basic', padded(bytes(0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 9, 1, 20, 1), 34)],
  ['atari-basic', ascii('10 PRINT "\x12"\x9b20 GOTO 10\x9b')],
  ['zx-sna', noise(49179)],
  ['zx-z80', z80()],
  ['szx', padded(ascii('ZXST'), 999)],
  ['tap', padded(bytes(0x13, 0, 0, 3, ...Array(16).fill(0), 3), 999)],
  ['tzx', padded(ascii('ZXTape!'), 999)],
  ['pok', ascii('NLives\r\nZ  8 35136   0   0\r\nY\r\n')],
  ['cpr', padded(ascii('RIFF\0\0\0\0Ams!'), 999)],
  ['cpc-sna', padded(ascii('MV - SNA'), 49179)],
  ['amsdos', amsdos()],
  ['dsk', padded(ascii('EXTENDED CPC DSK'), 999)],
  ['rom', noise(8192)],
  ['rom', new Uint8Array(8192)],
  ['rom', new Uint8Array(8192).fill(0xff)],
  ['zip', padded(ascii('PK\x03\x04'), 999)],
  ['gzip', padded(bytes(0x1f, 0x8b, 8), 999)],
  ['picture', padded(ascii('\x89PNG'), 8192)],
  ['text', ascii('\torg 32768\n\tret\n')],
  ['text', ascii('CARTRIDGES of the caf\xe9\r\n')],
  ['text', new Uint8Array(Buffer.from('\ufefftarget: thecart\n', 'utf16le'))],
] as const;

describe.each(['', 'game.xex', 'game.sna', 'game.z80', 'game.car'])('under the name "%s"', (name) => {
  // A block of a ROM's size with no structure is the one case that a name decides.
  const decided = samples.filter(([kind]) => kind !== 'rom' || name === '' || name === 'game.car');
  test.each(decided)('%s is told by its content', (kind, content) => expect(identify(content, name)).toBe(kind));
});

test('a ROM that begins like an executable is a ROM, whatever its name', () => {
  const rom = new Uint8Array(8192).fill(0xff);
  rom.set(xex(300));
  rom.set([0, 0xa0, 0, 4, 0, 0xa0], 8186);
  expect(['', 'a.rom', 'a.xex'].map((name) => identify(rom, name))).toEqual(['rom', 'rom', 'rom']);
});

test('where a cartridge reads as whole segments, its name decides', () => {
  const rom = new Uint8Array(8192);
  rom.set([0xff, 0xff, 0x00, 0x20, 0xf9, 0x3f]);
  rom.set([0, 0xa0, 0, 4, 0, 0xa0], 8186);
  expect(['a.rom', 'a.xex'].map((name) => identify(rom, name))).toEqual(['rom', 'xex']);
});

test('a damaged file keeps its kind', () => {
  expect(identify(xex(300).subarray(0, 200))).toBe('xex');
  expect(identify(xex(9000).subarray(0, 8192), 'a.xex')).toBe('xex');
  expect(identify(z80().subarray(0, 999), 'A.Z80')).toBe('zx-z80');
  expect(identify(noise(49000), 'a.sna')).toBe('zx-sna');
  expect(identify(noise(999), 'a.bin')).toBe('rom');
  expect(identify(noise(999), 'a.dat')).toBe('unknown');
});

test('any bytes get an answer', () => {
  fuzz(
    samples.map(([, content]) => content),
    identify,
    30,
  );
});
