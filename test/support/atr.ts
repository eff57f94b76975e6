// Makes Atari disks, and ATR files of them.
import { type BootLayout, type Disk, type SectorSize, writeXfd } from '../../src/formats/atari/disk.js';
import { concat, wordBytes } from '../../src/model/bytes.js';

export function writeAtr(disk: Disk, layout: BootLayout = 'short'): Uint8Array {
  const body = writeXfd(disk, layout);
  const paragraphs = body.length / 16;
  const header = new Uint8Array(16);
  header.set([0x96, 0x02, ...wordBytes(paragraphs), ...wordBytes(disk.sectorSize), paragraphs >> 16]);
  return concat([header, body]);
}

export function emptyDisk(sectorSize: SectorSize, sectorCount: number): Disk {
  const sectors = Array.from({ length: sectorCount }, (_, at) => new Uint8Array(at < 3 ? 128 : sectorSize));
  return { sectorSize, sectors };
}
