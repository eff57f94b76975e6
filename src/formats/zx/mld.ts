// MLD: a program for the ZX Dandanator that pages for itself. It is whole pages of 16K, and the first of them that ends
// with "MLD" has a trailer, which says where in the file page numbers must be moved.
import { hasText, readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { hex } from '../../model/units.js';

const PAGE_SIZE = 0x4000;
/** A file of 32 pages leaves none for a menu: it is a whole image. */
const MOST_PAGES = 31;
const TRAILER = {
  firstPage: 0x3fea,
  type: 0x3feb,
  sectorCount: 0x3fec,
  sectors: 0x3fed,
  table: 0x3ff1,
  rowSize: 0x3ff3,
  rowCount: 0x3ff5,
  pageInRow: 0x3ff7,
  signature: 0x3ffc,
};
const MOST_SECTORS = 4;
const MEMORY_BY_TYPE: Record<number, 48 | 128> = { 131: 48, 136: 128 };
const DAN_SNAP_TYPES = [0xc1, 0xc3, 0xc8];
/** The other bit of a page number is the program's own. */
const PAGE_BITS = 0x7f;

export interface Mld {
  /** In K. */
  memory: 48 | 128;
  pages: number;
  /** How many sectors of flash it saves to. */
  saveSectors: number;
}

function trailerPage(file: Uint8Array): number {
  const pages = Array.from({ length: Math.floor(file.length / PAGE_SIZE) }, (_, page) => page * PAGE_SIZE);
  return pages.find((start) => hasText(file, start + TRAILER.signature, 'MLD')) ?? -1;
}

export function isMld(file: Uint8Array): boolean {
  return file.length % PAGE_SIZE === 0 && file.length <= MOST_PAGES * PAGE_SIZE && trailerPage(file) >= 0;
}

/** Where in the file the page numbers are. */
function pageNumbers(trailer: Uint8Array): number[] {
  const [table, size] = [readWord(trailer, TRAILER.table), readWord(trailer, TRAILER.rowSize)];
  const length = readWord(trailer, TRAILER.rowCount);
  return Array.from({ length }, (_, row) => table + row * size + trailer[TRAILER.pageInRow]);
}

export function readMld(file: Uint8Array): Mld {
  const damaged = (why: string): InputError =>
    new InputError('bad-mld', `the MLD file is damaged: ${why}`, 'copy or download it again');
  if (!isMld(file)) throw damaged(`it is not 1 to ${MOST_PAGES} whole pages of 16K, of which one ends with "MLD"`);
  const trailer = file.subarray(trailerPage(file));
  const [type, saveSectors] = [trailer[TRAILER.type], trailer[TRAILER.sectorCount]];
  if (DAN_SNAP_TYPES.includes(type)) {
    const message = `it is of type ${hex(type, 2)}, a Dan-Snap, which works only with the official menu`;
    throw new InputError('unsupported-hardware', message, 'leave it out');
  }
  if (!(type in MEMORY_BY_TYPE)) throw damaged(`its type, ${hex(type, 2)}, is neither $83 nor $88`);
  if (saveSectors > MOST_SECTORS)
    throw damaged(`it wants ${saveSectors} sectors to save to, and ${MOST_SECTORS} is the most`);
  if (pageNumbers(trailer).some((at) => at >= file.length)) throw damaged('its table of pages lies outside it');
  return { memory: MEMORY_BY_TYPE[type], pages: file.length / PAGE_SIZE, saveSectors };
}

/** The file as it must lie from `firstPage` on. It saves to the sectors from `lastSector` down. */
export function relocateMld(file: Uint8Array, firstPage: number, lastSector: number): Uint8Array {
  const moved = Uint8Array.from(file);
  const trailer = moved.subarray(trailerPage(file));
  const distance = firstPage - trailer[TRAILER.firstPage];
  for (const at of pageNumbers(trailer)) moved[at] = (file[at] & ~PAGE_BITS) | ((file[at] + distance) & PAGE_BITS);
  trailer[TRAILER.firstPage] = firstPage;
  for (let sector = 0; sector < trailer[TRAILER.sectorCount]; sector++) {
    trailer[TRAILER.sectors + sector] = lastSector - sector;
  }
  return moved;
}

/** The pages of flash that it takes. One that saves has the page after its own for that. */
export function mldPages({ pages, saveSectors }: Mld): number {
  return pages + Math.sign(saveSectors);
}
