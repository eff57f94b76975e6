import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unpackZx0 } from '../../src/formats/zx0.js';
import { ascii, concat, noise, sameBytes } from '../../src/model/bytes.js';
import { packZx0 } from '../../src/packers/zx0.js';
import { compressible } from '../support/compressible.js';
import { fuzz } from '../support/fuzz.js';

const SEEDED = { seed: 1, numRuns: 150 };

test('a stream is laid out as the format says', () => {
  // Literals "ab" (001), a new offset (1, 1, 2) of length 6 (0 in the offset's byte, 0011), the end mark.
  const stream = Uint8Array.of(0b001_1_1_001, 0x61, 0x62, (128 - 2) << 1, 0b1_1_010101, 0b01010101, 0b01_1_00000);
  expect(packZx0(ascii('abababab'))).toEqual(stream);
  expect(unpackZx0(stream, 8)).toEqual({ bytes: ascii('abababab'), consumed: 7 });
});

test('any data comes back, at any effort, and the stream tells its own length', () => {
  fc.assert(
    fc.property(compressible(), fc.constantFrom(1, 4, 16), (data, effort) => {
      const stream = packZx0(data, { effort });
      const { bytes, consumed } = unpackZx0(concat([stream, noise(5)]), data.length);
      return sameBytes(bytes, data) && consumed === stream.length;
    }),
    SEEDED,
  );
});

test('matches reach into a dictionary, but never into its unknown bytes', () => {
  const data = noise(3000);
  expect(packZx0(data, { dictionary: data }).length).toBeLessThan(12);
  fc.assert(
    fc.property(compressible(), fc.nat(), fc.nat(200), (dictionary, hole, length) => {
      const from = hole % dictionary.length;
      const known = new Uint8Array(dictionary.length).fill(1).fill(0, from, from + length);
      const found = dictionary.map((byte, at) => (known[at] ? byte : ~byte));
      return sameBytes(unpackZx0(packZx0(dictionary, { dictionary, known }), found.length, found).bytes, dictionary);
    }),
    SEEDED,
  );
});

test.each([
  [256, 256, true],
  [257, 256, false],
  [32_640, undefined, true],
  [32_641, undefined, false],
])('a repeat %i bytes back with a limit of %s is matched: %s', (distance, maxOffset, matched) => {
  const data = concat([noise(distance), noise(200)]);
  const stream = packZx0(data, { maxOffset });
  expect(stream.length < data.length - 100).toBe(matched);
  expect(sameBytes(unpackZx0(stream, data.length).bytes, data)).toBe(true);
});

test('a run shrinks to a few bytes, and noise grows by only a few', () => {
  expect(packZx0(new Uint8Array(0x10000)).length).toBeLessThan(10);
  expect(packZx0(noise(0x10000)).length).toBeLessThan(0x10000 + 40);
});

test('a damaged stream is refused with the cause', () => {
  const data = noise(100);
  expect(() => unpackZx0(packZx0(data), 99)).toThrow('more than 99 bytes');
  expect(() => unpackZx0(packZx0(data).subarray(0, 50), 100)).toThrow('no end');
  expect(() => unpackZx0(packZx0(data, { dictionary: data }), 100)).toThrow('before its start');
  fuzz(
    fc.sample(compressible(), { seed: 1, numRuns: 3 }).map((sample) => packZx0(sample)),
    (stream) => unpackZx0(stream, 0x10000),
  );
});

test('a penalty leaves out the matches that save little, and keeps the others', () => {
  const chancy = noise(2000).map((byte) => byte & 0x0f);
  const data = Uint8Array.from([...chancy, ...chancy]);
  const packed = packZx0(data, { matchPenalty: 40 });
  expect(packZx0(data).length).toBeLessThan(1800);
  expect(packed.length).toBeGreaterThan(2000);
  expect(packed.length).toBeLessThan(2020);
  expect(unpackZx0(packed, data.length).bytes).toEqual(data);
});
