// Sectors in the flash. Three levels of tables lead from a sector's number to its place; place 0 means no such sector.
// Equal sectors share one place, and so do equal tables: a stretch of empty sectors costs nothing.
import { symbols as layout } from '../../firmware/generated/atari-disk-jataricart.js';
import { concat, readText, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { type Disk, MAX_SECTORS, type SectorSize, sectorLength } from './disk.js';

const { BLOCK_SIZE, TABLE_ENTRIES } = layout;
const ROOT_ENTRIES = (MAX_SECTORS + 1) / TABLE_ENTRIES ** 2;

/** Bytes in which a place counts steps of `step` bytes. */
export interface Blocks {
  bytes: Uint8Array;
  step: number;
}

/** Collects distinct blocks from `start` on, each aligned to its size so that none crosses a bank. */
export class BlockPool {
  private readonly places = new Map<string, number>();
  private readonly parts: Uint8Array[] = [];

  constructor(
    public end: number,
    private readonly step: number,
  ) {}

  placeOf(block: Uint8Array): number {
    const content = readText(block, 0, block.length);
    const known = this.places.get(content);
    if (known !== undefined) return known;
    const gap = -this.end & (Math.max(block.length, this.step) - 1);
    const place = (this.end + gap) / this.step;
    this.parts.push(new Uint8Array(gap), block);
    this.end += gap + block.length;
    this.places.set(content, place);
    return place;
  }

  get bytes(): Uint8Array {
    return concat(this.parts);
  }
}

function tableOf(places: readonly number[], entries: number): Uint8Array {
  const table = new Uint8Array(2 * entries);
  for (const [index, place] of places.entries()) writeWord(table, 2 * index, place);
  return table;
}

function storeTables(pool: BlockPool, places: readonly number[]): number[] {
  return Array.from({ length: Math.ceil(places.length / TABLE_ENTRIES) }, (_, index) =>
    pool.placeOf(tableOf(places.slice(index * TABLE_ENTRIES, (index + 1) * TABLE_ENTRIES), TABLE_ENTRIES)),
  );
}

/** Puts a disk's sectors and lower tables in the pool, and gives its root table. */
export function storeSectors(pool: BlockPool, { sectors }: Disk): Uint8Array {
  const places = [0, ...sectors.map((sector) => pool.placeOf(sector))];
  return tableOf(storeTables(pool, storeTables(pool, places)), ROOT_ENTRIES);
}

export function blockAt({ bytes, step }: Blocks, place: number, length: number = BLOCK_SIZE): Uint8Array {
  const block = bytes.subarray(place * step, place * step + length);
  if (block.length < length) throw new InputError('damaged-entry', "the disk's tables point outside its data");
  return block;
}

export function loadSectors(blocks: Blocks, rootTable: Uint8Array, sectorSize: SectorSize): Uint8Array[] {
  const lookUp = (table: number, index: number): number =>
    table && readWord(blockAt(blocks, table), 2 * (index % TABLE_ENTRIES));
  const sectors: Uint8Array[] = [];
  for (let sector = 1; sector <= MAX_SECTORS; sector++) {
    const group = Math.floor(sector / TABLE_ENTRIES);
    const place = lookUp(lookUp(readWord(rootTable, 2 * Math.floor(group / TABLE_ENTRIES)), group), sector);
    if (place === 0) break;
    sectors.push(blockAt(blocks, place, sectorLength(sectorSize, sector)));
  }
  return sectors;
}
