// The file system of Atari DOS 2.0 and 2.5, which MyDOS and most game loaders share.
// Sectors 361-368 hold eight entries each: flags, length in sectors, first sector, and an 8+3 name.
// A data sector ends with three bytes: file number << 2 | next sector's high bits, its low byte, bytes used.
import { concat, isFilledWith, readText, readWord } from '../../model/bytes.js';
import { attempt, InputError } from '../../model/problem.js';
import type { Disk } from './disk.js';

export interface DosFile {
  /** "AUTORUN.SYS". */
  name: string;
  sectorCount: number;
  firstSector: number;
  /** A MyDOS subdirectory. */
  isFolder: boolean;
  /** MyDOS uses the file number's bits for the next sector too. */
  hasLongLinks: boolean;
}

export interface DosFileContent {
  bytes: Uint8Array;
  /** In the order of the file. */
  sectors: number[];
}

export const DIRECTORY_SECTOR = 361;
const DIRECTORY_SECTORS = 8;
const FREE_SECTOR_MAPS = [360, 1024];
const ENTRIES_PER_SECTOR = 8;
const ENTRY_SIZE = 16;
const LINK_SIZE = 3;
const flags = { deleted: 0x80, inUse: 0x40, folder: 0x10, longLinks: 0x04 };
/** DOS 2.5 marks files that reach past sector 719 so that DOS 2.0 does not see them. */
const HIDDEN_FROM_DOS_2 = 0x03;

/** The files of the main directory; none if the disk has no such file system. */
export function listDosFiles({ sectors }: Disk): DosFile[] {
  const files: DosFile[] = [];
  for (const sector of sectors.slice(DIRECTORY_SECTOR - 1, DIRECTORY_SECTOR - 1 + DIRECTORY_SECTORS)) {
    for (let at = 0; at < ENTRIES_PER_SECTOR * ENTRY_SIZE; at += ENTRY_SIZE) {
      const state = sector[at];
      if (state === 0) return files;
      const exists = state & (flags.inUse | flags.folder) || (state & HIDDEN_FROM_DOS_2) === HIDDEN_FROM_DOS_2;
      const firstSector = readWord(sector, at + 3);
      const name = [readText(sector, at + 5, 8).trimEnd(), readText(sector, at + 13, 3).trimEnd()].join('.');
      if (state & flags.deleted || !exists || firstSector === 0 || firstSector > sectors.length) continue;
      if (!/^[ -~]+$/.test(name)) continue;
      files.push({
        name: name.replace(/\.$/, ''),
        sectorCount: readWord(sector, at + 1),
        firstSector,
        isFolder: (state & flags.folder) !== 0,
        hasLongLinks: (state & flags.longLinks) !== 0,
      });
    }
  }
  return files;
}

/** The sectors that hold the directory and the maps of free sectors. */
function systemSectors(disk: Disk): number[] {
  const directory = Array.from({ length: DIRECTORY_SECTORS }, (_, index) => DIRECTORY_SECTOR + index);
  return listDosFiles(disk).length > 0 ? [...FREE_SECTOR_MAPS, ...directory] : [];
}

export function readDosFile(disk: Disk, file: DosFile): DosFileContent {
  const visited = new Set<number>();
  const parts: Uint8Array[] = [];
  for (let next = file.firstSector; next !== 0; ) {
    const sector: Uint8Array | undefined = disk.sectors[next - 1];
    if (!sector || visited.has(next) || sector[sector.length - 1] > sector.length - LINK_SIZE) {
      throw new InputError('bad-disk', `the file ${file.name} on the disk is broken at sector ${next}`);
    }
    visited.add(next);
    const [high, low, used] = sector.subarray(-LINK_SIZE);
    parts.push(sector.subarray(0, used));
    next = ((file.hasLongLinks ? high : high & 3) << 8) | low;
  }
  return { bytes: concat(parts), sectors: [...visited] };
}

/** Parts of a DOS, which a program that is loaded directly does without. */
export const DOS_FILES = ['DOS.SYS', 'DUP.SYS', 'MEM.SAV'];

/** Those of the main directory that can be read. */
export function readDosFiles(disk: Disk): (DosFileContent & { name: string })[] {
  return listDosFiles(disk).flatMap((file) => {
    const content = attempt([], undefined, () => readDosFile(disk, file));
    return content ? [{ ...content, name: file.name }] : [];
  });
}

/** The sectors of any disk that hold something for a program to load: neither empty, nor a DOS's own. */
export function contentSectors(disk: Disk): number[] {
  const dos = readDosFiles(disk).filter(({ name }) => DOS_FILES.includes(name));
  const skipped = new Set([...dos.flatMap(({ sectors }) => sectors), ...systemSectors(disk)]);
  return disk.sectors.flatMap((bytes, at) => (skipped.has(at + 1) || isFilledWith(bytes, bytes[0]) ? [] : at + 1));
}
