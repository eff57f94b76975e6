import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bootLayouts,
  densityOf,
  readAtr,
  readDisk,
  type SectorSize,
  writeXfd,
} from '../../../src/formats/atari/disk.js';
import { ascii, concat, noise } from '../../../src/model/bytes.js';
import { emptyDisk, writeAtr } from '../../support/atr.js';
import { fuzz } from '../../support/fuzz.js';

function noisyDisk(sectorSize: SectorSize, count: number) {
  const disk = emptyDisk(sectorSize, count);
  for (const [index, sector] of disk.sectors.entries()) sector.set(noise(sector.length, index + 1));
  return disk;
}

test('any disk comes back from an ATR in any layout', () => {
  const sizes = fc.constantFrom<SectorSize>(128, 256);
  const property = fc.property(sizes, fc.integer({ min: 4, max: 40 }), fc.constantFrom(...bootLayouts), (...shape) => {
    const [sectorSize, count, layout] = shape;
    const disk = noisyDisk(sectorSize, count);
    expect(readAtr(writeAtr(disk, layout))).toMatchObject({ ...disk, layout: sectorSize === 128 ? 'short' : layout });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([
  ['short', 128, 384],
  ['padded', 256, 768],
  ['gap', 128, 768],
] as const)('the %s layout has sector 2 at %i and sector 4 at %i', (layout, second, fourth) => {
  const disk = noisyDisk(256, 5);
  const body = writeXfd(disk, layout);
  expect(body.subarray(second, second + 128)).toEqual(disk.sectors[1]);
  expect(body.subarray(fourth, fourth + 256)).toEqual(disk.sectors[3]);
});

test.each([
  [128, 720, 92_176, 'single'],
  [128, 1040, 133_136, 'enhanced'],
  [256, 720, 183_952, 'double'],
] as const)('%i x %i makes %i bytes of %s density, also without the header', (size, count, length, density) => {
  const file = writeAtr(emptyDisk(size, count));
  expect(file.length).toBe(length);
  const xfd = readDisk(file.subarray(16));
  expect([xfd.container, xfd.sectors.length, densityOf(xfd)]).toEqual(['xfd', count, density]);
});

test('an image that is shorter or longer than its header says is read, and says so', () => {
  const file = writeAtr(noisyDisk(128, 10));
  expect(readAtr(file.subarray(0, -256)).oddities).toEqual([expect.stringMatching(/256 bytes shorter.* 8 sectors/)]);
  expect(readAtr(concat([file, noise(112)])).oddities).toEqual([expect.stringMatching(/112 bytes after/)]);
});

test.each([
  ['ends inside sector 10, 5 bytes short', writeAtr(noisyDisk(128, 10)).subarray(0, -5)],
  ['sectors of 512 bytes', Uint8Array.of(0x96, 2, 0, 0, 0, 2, ...noise(522))],
  ['ATX', ascii('AT8X and so on')],
  ['DCM', Uint8Array.of(0xfa, 0x81, 1, 0, 0x47)],
  ['DCM', concat([Uint8Array.of(0xfa, 0x81, 1, 0), noise(252)])],
  ['gzip', Uint8Array.of(0x1f, 0x8b, 8)],
])('refuses: %s', (message, file) => {
  expect(() => readDisk(file)).toThrow(message);
});

test('survives mutated images', () => {
  fuzz([writeAtr(noisyDisk(128, 8)), writeAtr(noisyDisk(256, 8), 'padded')], readDisk);
});

test.each(['padded', 'gap'] as const)('the %s layout is told with two boot sectors and an empty third', (layout) => {
  const disk = noisyDisk(256, 5);
  disk.sectors[0][1] = 2;
  disk.sectors[2].fill(0);
  expect(readAtr(writeAtr(disk, layout))).toMatchObject({ ...disk, layout });
});
