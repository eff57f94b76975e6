import { expect, test } from 'vitest';
import { listDosFiles, readDosFile } from '../../../src/formats/atari/dos2.js';
import { concat, noise } from '../../../src/model/bytes.js';
import { dosDisk } from '../../support/atari-disks/disks.js';
import { emptyDisk } from '../../support/atr.js';
import { fuzz } from '../../support/fuzz.js';

const files = { 'GAME.XEX': noise(40_000), 'OLD.TXT': noise(10), LEVELS: noise(250, 2) };

test('lists the files that are not deleted, and follows their chains', () => {
  const disk = dosDisk(files);
  disk.sectors[360][16] = 0x80;
  const found = listDosFiles(disk).map((file) => [file.name, readDosFile(disk, file).bytes]);
  expect(Object.fromEntries(found)).toEqual({ 'GAME.XEX': files['GAME.XEX'], LEVELS: files.LEVELS });
});

test('a disk without a file system has no files', () => {
  expect([emptyDisk(128, 720), emptyDisk(128, 3)].map(listDosFiles)).toEqual([[], []]);
});

test('a chain that runs in a circle is an error', () => {
  const disk = dosDisk(files);
  disk.sectors[4][126] = 4;
  expect(() => readDosFile(disk, listDosFiles(disk)[0])).toThrow('GAME.XEX on the disk is broken at sector 4');
});

test('survives a mutated directory and chain', () => {
  const disk = dosDisk({ A: noise(300), B: noise(10) });
  const numbers = [361, 4, 5, 6];
  fuzz([concat(numbers.map((number) => disk.sectors[number - 1].slice()))], (bytes) => {
    for (const [at, number] of numbers.entries())
      disk.sectors[number - 1].set(bytes.subarray(128 * at, 128 * at + 128));
    return listDosFiles(disk).map((file) => readDosFile(disk, file));
  });
});
