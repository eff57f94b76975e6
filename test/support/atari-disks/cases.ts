// One disk for each thing that must work, with the way that the builder should find for it.

import { readFileSync } from 'node:fs';
import { writeXfd } from '../../../src/formats/atari/disk.js';
import { emptyDisk, writeAtr } from '../atr.js';
import {
  by,
  checkOwnCode,
  checkPages,
  dataDisk,
  dosDisk,
  exerciserXex,
  fillPages,
  read,
  type Step,
  testDisk,
  writeSectors,
} from './disks.js';

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const atr = (...steps: Step[]) => writeAtr(testDisk(steps));
const double = testDisk(
  [['status', 0x38], ...read(20, 361, 720), ['readEmpty', 400], ['buffer', 0xa0f0], by('siov'), ...read(21)],
  { sectorSize: 256 },
);
const low = range(4, 7);
const osOn: Step = ['portb', 0xff];
const fillStack: Step = ['deepStack', 200];

/** At $3000: copies PASSED, in screen codes, to the screen. */
// biome-ignore format: header, code, text
export const showsPassed = Uint8Array.of(
  0xff, 0xff, 0x00, 0x30, 0x12, 0x30,
  0xa0, 5, 0xb9, 0x0d, 0x30, 0x91, 0x58, 0x88, 0x10, 0xf8, 0x4c, 0x0a, 0x30,
  0x30, 0x21, 0x33, 0x33, 0x25, 0x24,
  0xe0, 0x02, 0xe1, 0x02, 0x00, 0x30,
);

export const diskCases: Record<string, [method: string, file: Uint8Array]> = {
  'single.atr': [
    'patch',
    atr(['status', 0x18], ...read(20, 63, 64, 256, 720), ['readEmpty', 21], ['readMissing', 721]),
  ],
  'enhanced.atr': ['patch', writeAtr(testDisk([['status', 0x98], ...read(721, 1040)], { sectors: 1040 }))],
  'short.atr': ['patch', writeAtr(double, 'short')],
  'padded.atr': ['patch', writeAtr(double, 'padded')],
  'gap.atr': ['patch', writeAtr(double, 'gap')],
  'headless.xfd': ['patch', writeXfd(testDisk(read(20, 720)))],
  'huge.atr': [
    'patch',
    writeAtr(testDisk([...read(4095, 4096, 20_000), ['readMissing', 20_001]], { sectors: 20_000 })),
  ],
  'banks.atr': ['patch', atr(...read(...range(100, 170)))],
  'siov.atr': [
    'patch',
    atr(by('siov'), ['status', 0x18], ...read(20), by('jump'), ...read(21), by('split'), ...read(22)),
  ],
  'refusals.atr': [
    'patch',
    atr(
      by('siov'),
      ...read(20),
      ['write', 20],
      ...read(20),
      ['readMissing', 0],
      ['otherDrive', 20],
      ['length', 12],
      ['geometry', 18],
    ),
  ],
  'window.atr': [
    'patch',
    atr(['windowVbi'], ['windowDli'], ['buffer', 0x9fc0], ...read(20), ['buffer', 0xb000], ...read(...range(21, 40))),
  ],
  'tall.atr': ['patch', atr(['windowDli', 1], ...read(...range(21, 40)))],
  'low-pages.atr': ['patch', atr(...fillPages(...low), ...read(20), ...checkPages(...low))],
  'no-stack.atr': ['patch', atr(...fillPages(...low), fillStack, ...read(20), ...checkPages(...low))],
  'rom-on.atr': ['patch', atr(['useOsRam'], ...read(20), osOn, ...read(21))],
  'late-call.atr': ['patch', atr(...read(20), ['awaitStart'], by('siov'), ...read(21))],
  'computed.atr': ['os-copy', atr(by('arithmetic'), ['status', 0x18], ['buffer', 0xa000], ...read(20))],
  'computed-rom-on.atr': ['os-copy', atr(by('arithmetic'), ...read(20), osOn, ...read(21))],
  'table-os-ram.atr': ['patch', atr(by('table'), ['useOsRam'], ...read(20), by('halves'), ...read(21))],
  'computed-os-ram.atr': ['patch', atr(by('arithmetic'), ['useOsRam'], ...read(20), osOn, ...read(21))],
  'checksum.atr': ['os-copy', atr(...read(20), checkOwnCode())],
  'falls-back.atr': ['patch', atr(['serial', 1], ...read(20))],
  'one-file.atr': ['executable', writeAtr(dosDisk({ 'GAME.XEX': showsPassed }))],
  'file-reads.atr': ['patch', writeAtr(withSector500(dosDisk({ 'GAME.XEX': exerciserXex(read(500)) })))],
};

function withSector500(disk: ReturnType<typeof dosDisk>) {
  disk.sectors[499] = dataDisk([500]).sectors[499];
  return disk;
}

/** Asks for a second disk, of another density, and wants RETURN; then for a third, and wants START. */
export function diskSet(...before: Step[]) {
  const second: Step[] = [['salt', 7], ['swapByReturn', 2], ['length', 256], ...read(30)];
  const third: Step[] = [['salt', 9], ['length', 128], ['swapByStart', 2], ...read(31)];
  return {
    'a.atr': writeAtr(testDisk([...before, ...read(20), ...second, ...third])),
    'b.atr': writeAtr(dataDisk([2, 30], { sectorSize: 256, salt: 7 })),
    'c.atr': writeAtr(dataDisk([2, 31], { salt: 9 })),
  };
}

/** Leaves XBIOS_RESULTS at $0600 if all goes well. */
export function xbiosDisk() {
  const disk = writeSectors(emptyDisk(128, 720), 1, readFileSync(new URL('xbios.bin', import.meta.url)));
  return writeAtr(writeSectors(disk, 20, Uint8Array.of(55)));
}
export const XBIOS_RESULTS = [55, 99, 99, 99, 99];
