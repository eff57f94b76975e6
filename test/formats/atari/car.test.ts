import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byteSum, carChunks, readCar, writeCar } from '../../../src/formats/atari/car.js';
import { readCartridge } from '../../../src/formats/atari/cartridge-file.js';
import { concat, noise } from '../../../src/model/bytes.js';
import { createImage, readImage } from '../../../src/model/image.js';
import { attempt } from '../../../src/model/problem.js';
import { fuzz } from '../../support/fuzz.js';

const plainSum = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0) >>> 0;
const rom = noise(8192);
const car = writeCar({ type: 1, rom });
const read = (bytes, type?) => readCartridge({ file: { name: 'game', bytes }, type, path: ['entries', 0] });

test('the sum is right at any alignment and length, and past 2^32', () => {
  const bytes = noise(5000);
  fc.assert(
    fc.property(fc.nat(9), fc.nat(5000), (start, end) => {
      expect(byteSum(bytes.subarray(start, end))).toBe(plainSum(bytes.subarray(start, end)));
    }),
    { seed: 1 },
  );
  expect(byteSum(new Uint8Array(32 << 20).fill(255))).toBe((255 * (32 << 20)) % 2 ** 32);
});

test('a sparse image round-trips, with its fill in the sum', () => {
  fc.assert(
    fc.property(fc.nat(160), fc.nat(4000), fc.uint8Array({ maxLength: 2000 }), (type, offset, bytes) => {
      const image = createImage(8192, [{ offset, bytes }]);
      const whole = readImage(image);
      const back = readCar(concat([...carChunks(type, image)]));
      expect([back.type, back.checksum, Buffer.compare(back.rom, whole)]).toEqual([type, plainSum(whole), 0]);
    }),
    { seed: 1 },
  );
});

test('the type comes from the header, from `type`, or from a size that allows only one', () => {
  expect([read(car), read(car, 'Standard-8'), read(rom, 39), read(noise(2048))].map(({ mapper }) => mapper.id)).toEqual(
    ['standard-8', 'standard-8', 'phoenix-8', 'standard-2'],
  );
});

test('bytes after the ROM get a warning', () => {
  expect(read(concat([car, noise(100)])).problems).toMatchObject([{ severity: 'warning', code: 'extra-bytes' }]);
});

test.each([
  ['truncated', car.subarray(0, 9), undefined, /inside the CAR header/],
  ['truncated', car.subarray(0, 5016), undefined, /has 8,192 bytes, but 5,000 bytes follow/],
  ['truncated', writeCar({ type: 42, rom: noise(256 << 10) }), undefined, /wrong type.*jataricart-256/],
  ['bad-checksum', car.with(100, car[100] ^ 1), undefined, /header says \$[0-9A-F]{8}, the ROM sums to/],
  ['unknown-type', writeCar({ type: 140, rom }), undefined, /unknown CAR type 140/],
  ['unknown-type', rom, 'xeggs-128', /did you mean xegs-128\?/],
  ['unknown-type', rom, 'Williams', /did you mean williams-64, williams-32/],
  ['ambiguous-type', noise(32768), undefined, /could be xegs-32 \(12\), williams-32 \(22\)/],
  ['type-mismatch', car, 'xegs-32', /type says xegs-32.*header of game says standard-8/],
  ['wrong-size', rom, 'xegs-32', /32,768 bytes, but game has 8,192.*standard-8/],
  ['bad-size', noise(8000), undefined, /192 bytes short of 8K/],
])('%s (%#)', (code, bytes, type, words) => {
  const problems = [];
  attempt(problems, undefined, () => read(bytes, type));
  expect(problems).toMatchObject([{ code, path: type && ['entries', 0, 'type'] }]);
  expect(`${problems[0].message} ${problems[0].hint}`).toMatch(words);
});

test('mutated files give a cartridge or a diagnostic', () => {
  fuzz([car], read);
});
