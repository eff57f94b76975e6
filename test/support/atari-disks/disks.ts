// Test disks: the exerciser as boot code, with a script, and data sectors in a pattern that it checks.

import { readFileSync } from 'node:fs';
import type { Disk, SectorSize } from '../../../src/formats/atari/disk.js';
import { ascii, concat } from '../../../src/model/bytes.js';
import { emptyDisk, writeAtr } from '../atr.js';

const exerciser = new Uint8Array(readFileSync(new URL('exerciser.bin', import.meta.url)));

// In the order of the tables in exerciser.s.
// biome-ignore format: as the rows there
const ROUTINES = [
  'pass', 'call', 'buffer', 'length', 'salt', 'read', 'readEmpty', 'readMissing',
  'status', 'geometry', 'write', 'otherDrive', 'fill', 'checkFill', 'portb', 'useOsRam',
  'windowVbi', 'windowDli', 'awaitReturn', 'awaitStart', 'serial', 'checksum', 'crash', 'deepStack',
  'swapByReturn', 'swapByStart', 'takeKeyboard', 'pause',
] as const;
const CALLS = ['dskinv', 'siov', 'jump', 'table', 'halves', 'arithmetic', 'split'] as const;
const ORIGIN = 0x3000;

export type Step = [routine: (typeof ROUTINES)[number], argument?: number];

export const by = (call: (typeof CALLS)[number]): Step => ['call', CALLS.indexOf(call)];
export const read = (...sectors: number[]) => sectors.map((sector): Step => ['read', sector]);
export const fillPages = (...pages: number[]) => pages.map((page): Step => ['fill', page]);
export const checkPages = (...pages: number[]) => pages.map((page): Step => ['checkFill', page]);

/** Has the exerciser check that its calls are as they were built. */
export function checkOwnCode(): Step {
  const table = 8 + 2 * ROUTINES.length;
  const start = (exerciser[table] | (exerciser[table + 1] << 8)) - ORIGIN;
  return ['checksum', exerciser.subarray(start, start + 256).reduce((sum, byte) => (sum + byte) & 0xff)];
}

export interface Shape {
  sectorSize?: SectorSize;
  sectors?: number;
  salt?: number;
}

export function dataDisk(used: number[], { sectorSize = 128, sectors = 720, salt = 0 }: Shape = {}) {
  const disk = emptyDisk(sectorSize, sectors);
  for (const number of used) {
    const sector = disk.sectors[number - 1];
    sector.set(sector.map((_, at) => at + number + 16 * (number >> 8) + salt));
  }
  return disk;
}

/** Puts bytes in the first 128 of each sector from `first` on. */
export function writeSectors(disk: Disk, first: number, bytes: Uint8Array) {
  for (let at = 0; at < bytes.length; at += 128) disk.sectors[first - 1 + at / 128].set(bytes.subarray(at, at + 128));
  return disk;
}

/** A file with one boot sector, whose code starts at $3006. */
export function bootCode(...code: number[]) {
  return { 'a.atr': writeAtr(writeSectors(emptyDisk(128, 720), 1, Uint8Array.of(0, 1, 0, 0x30, 0xc0, 0xe4, ...code))) };
}

const START: Step[] = [by('dskinv'), ['buffer', 0x9000]];

function exerciserWith(steps: Step[]) {
  const script = steps.flatMap(([routine, word = 0]) => [ROUTINES.indexOf(routine), word & 0xff, word >> 8]);
  if (script.length > 250) throw new Error('the script is too long');
  return concat([exerciser, Uint8Array.from(script)]);
}

/**
 * Sectors up to 19 are for the boot code. The OS boots only three from a double-density disk, so there double.s
 * loads the exerciser.
 */
export function testDisk(steps: Step[], shape: Shape = {}) {
  const { sectorSize = 128 } = shape;
  const used = steps.filter(([routine]) => routine === 'read').map(([, sector]) => sector as number);
  const disk = dataDisk(used, shape);
  const program = exerciserWith([...START, ['length', sectorSize], ...steps, ['pass']]);
  if (sectorSize === 128) return writeSectors(disk, 1, program);
  writeSectors(disk, 4, program);
  return writeSectors(disk, 1, new Uint8Array(readFileSync(new URL('double.bin', import.meta.url))));
}

/** A DOS 2 disk whose boot code, loader.s, loads the executable in the first file. */
export function dosDisk(files: Record<string, Uint8Array>) {
  const disk = writeSectors(
    emptyDisk(128, 720),
    1,
    new Uint8Array(readFileSync(new URL('loader.bin', import.meta.url))),
  );
  let sector = 4;
  for (const [number, [name, bytes]] of Object.entries(files).entries()) {
    const count = Math.ceil(bytes.length / 125);
    const [stem, extension = ''] = name.split('.');
    const entry = [0x42, count, count >> 8, sector, sector >> 8, ...ascii(stem.padEnd(8) + extension.padEnd(3))];
    disk.sectors[360].set(entry, 16 * number);
    for (let at = 0; at < bytes.length; at += 125, sector++) {
      const part = bytes.subarray(at, at + 125);
      const next = at + 125 < bytes.length ? sector + 1 : 0;
      disk.sectors[sector - 1].set(part);
      disk.sectors[sector - 1].set([(number << 2) | (next >> 8), next, part.length], 125);
    }
  }
  return disk;
}

/** The exerciser as an executable. Its INIT sets DOSVEC, and RUN goes there. */
export function exerciserXex(steps: Step[]) {
  const program = exerciserWith([...START, ['length', 128], ...steps, ['pass']]);
  const last = ORIGIN + program.length - 1;
  const init = [0xe2, 0x02, 0xe3, 0x02, program[4], program[5]];
  const run = [0x00, 0x2f, 0x02, 0x2f, 0x6c, 0x0a, 0x00, 0xe0, 0x02, 0xe1, 0x02, 0x00, 0x2f]; // JMP (DOSVEC)
  return Uint8Array.of(0xff, 0xff, ORIGIN & 0xff, ORIGIN >> 8, last, last >> 8, ...program, ...init, ...run);
}
