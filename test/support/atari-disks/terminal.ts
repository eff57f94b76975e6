// Disks that carry out a list of requests, with terminal.s.

import { readFileSync } from 'node:fs';
import type { SectorSize } from '../../../src/formats/atari/disk.js';
import { emptyDisk, writeAtr } from '../atr.js';
import { writeSectors } from './disks.js';

const terminal = readFileSync(new URL('terminal.bin', import.meta.url));
export const [BLANK, MIXED, FORMAT] = [0xfe, 0xff, '!'];
/** The salt of sectors 100 to 199 as the disk comes. */
export const ORIGINAL = 1;

export type Row = [command: string, first: number, count?: number, salt?: number];

export function terminalDisk(rows: Row[], sectorSize: SectorSize = 128, sectors = 720) {
  const script = rows.flatMap(([command, first, count = 1, salt = 0]) => [
    command.charCodeAt(0),
    first,
    first >> 8,
    count,
    count >> 8,
    salt,
  ]);
  const code = Uint8Array.from([...terminal, ...script, 0]);
  if (code.length > 384) throw new Error('the script is too long');
  const disk = writeSectors(emptyDisk(sectorSize, sectors), 1, code);
  for (let number = 100; number < 200; number++) {
    const sector = disk.sectors[number - 1];
    sector.set(sector.map((_, at) => at + number + ORIGINAL));
  }
  return writeAtr(disk);
}

export const hasFinished = (ram: Uint8Array) => ram[0x6ff] === 0xff;
export const wasProtected = (ram: Uint8Array) => (ram[0x6fe] & 0x08) !== 0;

export function resultOf(ram: Uint8Array, row: number) {
  const [status, low, high, salt] = ram.subarray(0x600 + 6 * row);
  return { status, good: low | (high << 8), salt };
}
