import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readZip } from '../../src/formats/zip.js';
import { noise } from '../../src/model/bytes.js';
import { fuzz } from '../support/fuzz.js';

const unzip = (bytes: Uint8Array) => Object.fromEntries(readZip(bytes).map(({ name, read }) => [name, read()]));

/** An archive of one member, with its directory record changed. */
function altered(change: (record: Buffer) => unknown, content = new Uint8Array(5000)) {
  const zip = Buffer.from(zipSync({ 'cafe.rom': content }));
  change(zip.subarray(zip.lastIndexOf('PK\x01\x02')));
  return zip;
}

test('stored and deflated members come back, without the folders', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 3000 }), fc.constantFrom(0 as const, 6 as const), (content, level) => {
      expect(unzip(zipSync({ gry: { 'żółw.xex': content } }, { level }))).toEqual({ 'gry/żółw.xex': content });
    }),
    { seed: 1 },
  );
});

test('a DOS name is read in its code page', () => {
  expect(readZip(altered((record) => record.writeUInt8(0x82, 49)))[0].name).toBe('café.rom');
});

test.each([
  ['fails its CRC check', (record: Buffer) => record.writeUInt32LE(1, 16)],
  ['does not unpack to its 100 bytes', (record: Buffer) => record.writeUInt32LE(100, 24)],
  ['has 5,000 bytes instead of 6,000 bytes', (record: Buffer) => record.writeUInt32LE(6000, 24)],
  ['over the limit of 160M', (record: Buffer) => record.writeUInt32LE(2 ** 31, 24)],
  ['add up to more than the whole', (record: Buffer) => record.writeUInt32LE(9999, 20)],
  ['protected by a password', (record: Buffer) => record.writeUInt16LE(1, 8)],
  ['packed with method 6', (record: Buffer) => record.writeUInt16LE(6, 10)],
  ['directory is incomplete', (record: Buffer) => record.writeUInt16LE(9, record.length - 12)],
])('refused: %s', (message, change) => expect(() => unzip(altered(change))).toThrow(message));

test('an archive that is cut short says so', () => {
  expect(() => readZip(zipSync({ a: noise(999) }).subarray(0, 500))).toThrow('cut short');
});

test('damaged archives give an error of ours', () =>
  fuzz([zipSync({ a: noise(20), b: new Uint8Array(99) })], unzip, 1500));
