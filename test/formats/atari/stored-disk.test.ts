import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Disk, readDisk, type SectorSize } from '../../../src/formats/atari/disk.js';
import { type Patch, readStoredDisks, restoreFile, writeStoredDisks } from '../../../src/formats/atari/stored-disk.js';
import { noise, sameBytes } from '../../../src/model/bytes.js';
import { describeDisk } from '../../../src/trials/atari/disk/requests.js';
import { emptyDisk, writeAtr } from '../../support/atr.js';
import { fuzz } from '../../support/fuzz.js';

function store(disks: Disk[], patches: Patch[] = [], board: 'thecart' | 'jataricart' = 'thecart') {
  const redirection = {
    method: 'patch',
    stub: 0x100,
    patches,
    basic: false,
    holdsPortB: false,
    blankOnly: false,
  } as const;
  const set = { disks: disks.map((disk) => readDisk(writeAtr(disk))), redirection, board } as const;
  return writeStoredDisks(set, describeDisk);
}

function diskOf(sectorSize: SectorSize, count: number, seedOf: (sector: number) => number) {
  const disk = emptyDisk(sectorSize, count);
  for (const [index, sector] of disk.sectors.entries())
    if (seedOf(index)) sector.set(noise(sector.length, seedOf(index)));
  return disk;
}

test('any set of disks comes back without its patches', () => {
  const disk = fc
    .tuple(fc.constantFrom<SectorSize>(128, 256), fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 300 }))
    .map(([size, count, kinds]) => diskOf(size, count, (sector) => sector % kinds));
  const property = fc.property(fc.array(disk, { minLength: 1, maxLength: 3 }), fc.nat(127), (disks, offset) => {
    const patches = [{ disk: disks.length - 1, sector: 1, offset, value: 0x55 }];
    const set = readStoredDisks(store(disks, patches));
    expect(set).toMatchObject({ board: 'thecart', redirection: { patches } });
    expect(set.disks.map((back, index) => sameBytes(restoreFile(back), writeAtr(disks[index])))).not.toContain(false);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('empty and repeated sectors take no flash, even across disks', () => {
  const full = diskOf(128, 720, (sector) => sector + 1);
  expect(store([emptyDisk(128, 65_535)], [], 'jataricart').length).toBeLessThan(1536);
  expect(store([diskOf(256, 720, () => 1)], [], 'jataricart').length).toBeLessThan(2048);
  expect(store([full, full]).length - store([full]).length).toBeLessThanOrEqual(256);
});

test('refuses a newer format', () => {
  expect(() => readStoredDisks(store([emptyDisk(128, 4)]).with(1, 3))).toThrow('format 3');
});

test('survives mutated data', () => {
  const patches = [{ disk: 0, sector: 1, offset: 0, value: 1 }];
  fuzz([store([diskOf(128, 6, (sector) => sector), emptyDisk(256, 70)], patches)], readStoredDisks);
});
