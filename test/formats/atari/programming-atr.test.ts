import fc from 'fast-check';
import { expect, test } from 'vitest';
import { carChunks } from '../../../src/formats/atari/car.js';
import { writeProgrammingAtrs } from '../../../src/formats/atari/programming-atr.js';
import { readProgrammingAtrs } from '../../../src/formats/atari/programming-atr-reader.js';
import { noise, sameBytes } from '../../../src/model/bytes.js';
import { createImage, readImage } from '../../../src/model/image.js';
import { MB } from '../../../src/model/units.js';
import { readProgrammingAtr as flashWithOracle } from '../../oracles/read-programming-atr.mjs';
import { fuzz } from '../../support/fuzz.js';
import { goldenBytes, goldenEntries, goldenHashes, goldenLabel, sha256 } from './golden.js';

const golden = (name) =>
  createImage(
    128 * MB,
    goldenEntries[name].map(([seed, size, bank]) => ({ offset: bank * 8192, bytes: goldenBytes(seed, size) })),
  );

const disks = (image, form, label = goldenLabel) =>
  writeProgrammingAtrs(image, label, form).map((chunks, index) => ({
    name: `part_${index + 1}.atr`,
    bytes: Buffer.concat([...chunks]),
  }));

test.each(Object.keys(goldenHashes).filter((key) => /single|split|part/.test(key)))(
  '%s is as the official tools write it',
  (key) => {
    const [name, form, part] = key.split(' ');
    const parts = writeProgrammingAtrs(golden(name), goldenLabel, form === 'single' ? 'single' : 'split');
    expect(sha256((part ? [parts[Number(part) - 1]] : parts).flatMap((chunks) => [...chunks]))).toBe(goldenHashes[key]);
  },
);

test("the CAR file is as Studio's", () => {
  expect(sha256(carChunks(62, golden('A')))).toBe(goldenHashes['A car']);
});

test('the flasher programs the image, and then only the blocks that change', () => {
  const { flash } = flashWithOracle(disks(golden('A'), 'split'));
  expect(sha256([flash])).toBe(goldenHashes['A flash']);
  expect(flashWithOracle(disks(golden('A2'), 'single'), { base: flash }).info.written).toEqual([2, 5, 6, 1]);
});

test('any image passes the independent reader, and comes back through ours', () => {
  const stretches = fc.uniqueArray(
    fc.record({ block: fc.constantFrom(0, 2, 3, 5, 8), at: fc.nat(60_000), length: fc.nat(70_000) }),
    {
      selector: ({ block }) => block,
    },
  );
  fc.assert(
    fc.property(
      stretches,
      fc.constantFrom('single', 'split'),
      fc.string({ unit: 'binary', maxLength: 90 }),
      (list, form, name) => {
        const ranges = list.map(({ block, at, length }) => ({ offset: (block << 17) + at, bytes: noise(length, at) }));
        const image = createImage(32 * MB, ranges);
        const files = disks(image, form, { name, date: 1e9 });
        flashWithOracle(files, { sizeMB: 16 });
        const back = readProgrammingAtrs(files);
        expect(sameBytes(readImage(back.image, 0, 2 * MB), readImage(image, 0, 2 * MB))).toBe(true);
        expect(back.header).toMatchObject({ form, date: 1e9 });
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});

test('a hash block that the image already has is replaced', () => {
  const bytes = noise(3 << 17);
  const [stale, clean] = [bytes, bytes.slice().fill(0xff, 1 << 17, 2 << 17)].map((content) =>
    sha256([disks(createImage(32 * MB, [{ offset: 0, bytes: content }]), 'single')[0].bytes]),
  );
  expect(stale).toBe(clean);
});

test('parts are read in any order, and missing, foreign, cut and damaged ones are named', () => {
  const [first, second] = disks(golden('B'), 'split');
  const [other] = disks(golden('A'), 'split');
  const changed = (bytes) => [first, { ...second, bytes }];
  expect(readProgrammingAtrs([second, first]).header.partCount).toBe(2);
  expect(() => readProgrammingAtrs([first])).toThrow(/missing: part 2/);
  expect(() => readProgrammingAtrs([other, second])).toThrow(/different images/);
  expect(() => readProgrammingAtrs(changed(second.bytes.subarray(0, -10)))).toThrow(/10 bytes are missing/);
  expect(() => readProgrammingAtrs(changed(second.bytes.with(20_000, ~second.bytes[20_000])))).toThrow(/block 127 /);
});

test('mutated disks give an image or a diagnostic', () => {
  const image = createImage(32 * MB, [{ offset: 0, bytes: noise(100) }]);
  const samples = ['single', 'split'].map((form) => disks(image, form)[0].bytes);
  fuzz(samples, (bytes) => readProgrammingAtrs([{ name: 'disk.atr', bytes }]), 80);
});
