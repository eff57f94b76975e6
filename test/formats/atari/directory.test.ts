import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDirectory } from '../../../src/formats/atari/directory.js';
import { layout, menuFirmware } from '../../../src/formats/atari/directory-layout.js';
import { noise } from '../../../src/model/bytes.js';
import { colors } from '../../../src/model/cart.js';
import { createImage, imageOf, readImage } from '../../../src/model/image.js';
import { MB } from '../../../src/model/units.js';
import { layOutFirmware } from '../../../src/packers/atari/firmware.js';
import { fuzz } from '../../support/fuzz.js';

const boards = ['thecart', 'jataricart'] as const;
const optional = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const extras = fc.constantFrom({ verify: false }, { memory: 320 * 1024, tv: 'ntsc', keys: ['START', 'é'] });
const label = fc.tuple(
  fc.record({ title: fc.string({ maxLength: 76, size: 'max' }), crc: fc.nat(2 ** 32 - 1) }),
  optional({
    genre: fc.constantFrom('Action', 'b'),
    favorite: fc.constant(true),
    needs: fc.constantFrom(['128K'], ['1088K', 'basic', 'ntsc']),
    extras,
  }),
);
const cartridge = fc.nat(127).map((bank) => ({ kind: 'cartridge', carType: 1, offset: bank * 8192, length: 8192 }));
const program = fc.record({
  kind: fc.constantFrom('executable', 'disk', 'basic', 'cartridge'),
  starter: fc.constantFrom(noise(4096, 1), noise(700, 2)),
  offset: fc.nat(MB / 2),
  length: fc.nat(MB / 2),
});
const entry = fc
  .tuple(label, fc.oneof(cartridge, program))
  .map(([labels, place]) => Object.assign({}, ...labels, place));
const directories = (board: string) =>
  fc.record({
    board: fc.constant(board),
    title: fc.string({ maxLength: 40 }),
    menu: optional({ color: fc.constantFrom(...colors), background: fc.constantFrom(...colors) }),
    extras,
    entries: fc.array(entry, { minLength: 1, maxLength: 120, size: 'max' }),
  });
const imageWith = (directory) => createImage(MB, layOutFirmware(directory, MB).ranges);

test.each(boards)('any directory for %s reads back as it was written', (board) => {
  fc.assert(
    fc.property(directories(board), (directory) => {
      expect(readDirectory(imageWith(directory), board)).toEqual({
        ...directory,
        furtherBanks: [],
        regions: expect.any(Array),
      });
    }),
    { seed: 4, numRuns: 8 },
  );
});

test('on a J(atari)Cart an entry costs 16.5 bytes and its title, and a single one gets no menu', () => {
  const sizeOf = (count: number) => {
    const entries = Array(count).fill({
      title: 'Ten letter',
      kind: 'cartridge',
      carType: 1,
      offset: 0,
      length: 8192,
      crc: 0,
    });
    const { ranges } = layOutFirmware({ board: 'jataricart', title: '', menu: {}, entries }, MB);
    return ranges.reduce((sum, { bytes }) => sum + bytes.length, 0);
  };
  expect(sizeOf(16) - sizeOf(8)).toBe(8 * 26.5);
  expect(sizeOf(1)).toBeLessThan(450);
});

test('a newer directory is named as such', () => {
  const bytes = Uint8Array.from(readImage(imageWith(fc.sample(directories('jataricart'), { seed: 1 })[0])));
  bytes[layout.HEADER_VERSION] = 3;
  expect(() => readDirectory(imageOf(bytes), 'jataricart')).toThrow(/version 3/);
});

test.each(boards)('a mutated directory for %s gives a result or an InputError', (board) => {
  const [sample] = fc.sample(directories(board), { seed: 5 });
  const directory = { ...sample, entries: sample.entries.slice(0, 12) };
  const whole = Uint8Array.from(readImage(imageWith(directory)));
  const tables = layOutFirmware(directory, MB).regions.find(({ kind }) => kind === 'directory');
  const { BOOT_START, HEADER_SIZE } = menuFirmware[board].symbols;
  for (const { offset, length } of [tables, { offset: BOOT_START - 0xa000, length: HEADER_SIZE }]) {
    const original = whole.slice(offset, offset + length);
    fuzz([original], (bytes) => {
      whole.set(original, offset);
      whole.set(bytes, offset);
      readDirectory(imageOf(whole), board);
    });
    whole.set(original, offset);
  }
});
