// Atari disk images. ATR is a 16-byte header and the sectors; XFD is the sectors alone.
// The header: $96 $02, the body's length in 16-byte units (bytes 2, 3 and 6), the sector size (bytes 4 and 5).
import { hasText, isFilledWith, readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount, counted, grouped } from '../../model/units.js';

export type SectorSize = 128 | 256;

/**
 * Where a double-density image keeps its three 128-byte boot sectors: back to back (`short`), each in a slot of
 * 256 bytes (`padded`), or back to back with 384 unused bytes after them (`gap`).
 */
export const bootLayouts = ['short', 'padded', 'gap'] as const;
export type BootLayout = (typeof bootLayouts)[number];

export interface Disk {
  sectorSize: SectorSize;
  /** Sector 1 comes first. Sectors 1 to 3 have 128 bytes in every density. */
  sectors: Uint8Array[];
}

export interface DiskImage extends Disk {
  container: 'atr' | 'xfd';
  /** Empty for an XFD. */
  header: Uint8Array;
  layout: BootLayout;
  /** What is odd about the file without making it unusable. */
  oddities: string[];
}

/** The first six bytes of sector 1. */
export interface BootHeader {
  sectorCount: number;
  load: number;
  init: number;
}

export const BOOT_SECTOR_SIZE = 128;
export const BOOT_SECTORS = 3;
const BOOT_AREA = BOOT_SECTORS * BOOT_SECTOR_SIZE;
const ATR_MAGIC = 0x0296;
export const ATR_HEADER_SIZE = 16;
const PARAGRAPH = 16;
export const MAX_SECTORS = 0xffff;
const ENHANCED_SECTORS = 1040;

export function hasAtrHeader(file: Uint8Array): boolean {
  return file.length >= 2 && readWord(file, 0) === ATR_MAGIC;
}

export function sectorLength(sectorSize: SectorSize, sector: number): number {
  return sector <= BOOT_SECTORS ? BOOT_SECTOR_SIZE : sectorSize;
}

export function densityOf({ sectorSize, sectors }: Disk): 'single' | 'enhanced' | 'double' {
  if (sectorSize === 256) return 'double';
  return sectors.length === ENHANCED_SECTORS ? 'enhanced' : 'single';
}

export function readBootHeader({ sectors: [first] }: Disk): BootHeader {
  return { sectorCount: first[1] || 256, load: readWord(first, 2), init: readWord(first, 4) };
}

function sectorOffset(sectorSize: SectorSize, layout: BootLayout, sector: number): number {
  if (sector <= BOOT_SECTORS) return (sector - 1) * (layout === 'padded' ? sectorSize : BOOT_SECTOR_SIZE);
  return layout === 'short' ? BOOT_AREA + (sector - 1 - BOOT_SECTORS) * sectorSize : (sector - 1) * sectorSize;
}

function layoutOf(body: Uint8Array, length: number, sectorSize: SectorSize): BootLayout {
  if (sectorSize === 128 || length % 256 !== 0) return 'short';
  const isEmpty = (start: number, end: number): boolean => isFilledWith(body.subarray(start, end), 0);
  if (!isEmpty(BOOT_AREA, 2 * BOOT_AREA)) return 'padded';
  // With sector 3 empty, a padded image seems to have the gap too. But nobody boots two sectors for an empty second.
  const bootsTwo = body[1] === 2;
  return bootsTwo && isEmpty(BOOT_SECTOR_SIZE, 256) && !isEmpty(256, BOOT_AREA) ? 'padded' : 'gap';
}

function splitSectors(body: Uint8Array, sectorSize: SectorSize, layout: BootLayout): Uint8Array[] {
  const sectors: Uint8Array[] = [];
  for (let sector = 1; ; sector++) {
    const [at, length] = [sectorOffset(sectorSize, layout, sector), sectorLength(sectorSize, sector)];
    if (at >= body.length) break;
    if (at + length > body.length) {
      const message = `the disk image ends inside sector ${sector}, ${byteCount(at + length - body.length)} short`;
      throw new InputError('truncated-disk', message, 'the file was cut short; get a whole copy');
    }
    if (sector > MAX_SECTORS) {
      throw new InputError('bad-disk', `the disk image has more than ${grouped(MAX_SECTORS)} sectors`);
    }
    sectors.push(body.subarray(at, at + length));
  }
  if (sectors.length === 0) throw new InputError('truncated-disk', 'the disk image has no sectors');
  return sectors;
}

export function readAtr(file: Uint8Array): DiskImage {
  if (!hasAtrHeader(file)) throw new InputError('bad-disk', 'the file does not start with $96 $02, as an ATR does');
  if (file.length < ATR_HEADER_SIZE) throw new InputError('truncated-disk', 'the file ends inside the ATR header');
  const sectorSize = readWord(file, 4);
  if (sectorSize !== 128 && sectorSize !== 256) {
    const message = `the disk has sectors of ${byteCount(sectorSize)}; only 128 and 256 can be served`;
    throw new InputError('bad-disk', message, 'copy its files to a single- or double-density image');
  }
  // Some writers keep a checksum in byte 7 and others get the length wrong, so the file's own length counts.
  const stated = (readWord(file, 2) | (file[6] << 16)) * PARAGRAPH;
  const rest = file.subarray(ATR_HEADER_SIZE);
  const isPadded = stated > 0 && stated < rest.length && rest.length % BOOT_SECTOR_SIZE !== 0;
  const body = isPadded ? rest.subarray(0, stated) : rest;
  const layout = layoutOf(body, Math.max(stated, body.length), sectorSize);
  const sectors = splitSectors(body, sectorSize, layout);
  const oddities = [];
  if (isPadded) oddities.push(`${byteCount(rest.length - stated)} after the last sector are left out`);
  if (stated > body.length) {
    const present = counted(sectors.length, 'sector');
    oddities.push(`the image is ${byteCount(stated - body.length)} shorter than its header says, and has ${present}`);
  }
  return { container: 'atr', header: file.subarray(0, ATR_HEADER_SIZE), sectorSize, layout, sectors, oddities };
}

export function readXfd(file: Uint8Array): DiskImage {
  const sectorSize = file.length <= ENHANCED_SECTORS * 128 ? 128 : 256;
  const layout = layoutOf(file, file.length, sectorSize);
  const sectors = splitSectors(file, sectorSize, layout);
  return { container: 'xfd', header: new Uint8Array(), sectorSize, layout, sectors, oddities: [] };
}

/** An XFD may start with the same byte, but it has whole sectors, and no load address of 1: a DCM's first sector. */
function isDcm(file: Uint8Array): boolean {
  return [0xf9, 0xfa].includes(file[0]) && (file.length % BOOT_SECTOR_SIZE !== 0 || readWord(file, 2) === 1);
}

/** An ATR or an XFD. Disk formats that cannot go on a cartridge are refused by name. */
export function readDisk(file: Uint8Array): DiskImage {
  if (hasAtrHeader(file)) return readAtr(file);
  if (hasText(file, 0, 'AT8X')) {
    const message = 'this is an ATX image, whose copy protection needs the timing and bad sectors of a real drive';
    throw new InputError('unsupported-disk', message, 'use an unprotected ATR or an executable of the program');
  }
  if (isDcm(file)) {
    throw new InputError('unsupported-disk', 'this is a packed DCM image', 'convert it to ATR first');
  }
  if (file[0] === 0x1f && file[1] === 0x8b) {
    throw new InputError('unsupported-disk', 'this is a gzip file', 'unpack it first');
  }
  return readXfd(file);
}

export function writeXfd({ sectorSize, sectors }: Disk, layout: BootLayout = 'short'): Uint8Array {
  const body = new Uint8Array(sectorOffset(sectorSize, layout, sectors.length) + (sectors.at(-1)?.length ?? 0));
  for (const [index, sector] of sectors.entries()) body.set(sector, sectorOffset(sectorSize, layout, index + 1));
  return body;
}
