// A disc as a cartridge holds it: the sectors that AMSDOS can ask for, a table of them, and a row in the server's list.
// firmware/cpc/disc-server.asm gives the offsets.
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { asBuffer, concat, crc32, isFilledWith, readWord, sameBytes, writeWord } from '../../model/bytes.js';
import type { Stretch } from '../checksum.js';
import { damagedImage, POINTER_SIZE, readPointer, windowAddress, writePointer } from './directory.js';
import { formatOf } from './disc-files.js';
import { type Disc, type Sector, STATUS_1, STATUS_2, sectorSize, USUAL_GAP, writeDsk } from './dsk.js';
import { server } from './patched-roms.js';

/** A row of the server's list: the disc is that of whichever entry has the mark at that address. */
export interface DiscRow {
  address: number;
  mark: Uint8Array;
  /** An offset in the image. */
  table: number;
}

export const NO_DISC: Disc = { sides: [[]] };
export const MOST_DISCS = Math.floor((server.SERVER_END - server.DISCS - 2) / server.DISC_SIZE);
const SIZE_CODES = { least: 1, most: 5, mask: 7 };
/** So that a table fits in one bank. */
const [MOST_TRACKS, MOST_ROWS] = [86, 32];
/** Of a weak sector. */
const MOST_READINGS = 4;
const LIST_AT = server.DISCS % BANK_SIZE;

const hasBadCrc = ({ status2 }: Sector): boolean => (status2 & STATUS_2.badData) !== 0;

function sectorOf(track: number, id: number, kind: number, readings: Uint8Array[]): Sector {
  const isBad = (kind & server.BAD_CRC) !== 0;
  const status2 = (isBad ? STATUS_2.badData : 0) | (kind & server.DELETED ? STATUS_2.otherMark : 0);
  return {
    track,
    side: 0,
    id,
    sizeCode: kind & SIZE_CODES.mask,
    status1: isBad ? STATUS_1.badCrc : 0,
    status2,
    readings,
  };
}

function kindOf(sector: Sector): number {
  return (
    sector.sizeCode |
    (hasBadCrc(sector) ? server.BAD_CRC : 0) |
    (sector.status2 & STATUS_2.otherMark ? server.DELETED : 0)
  );
}

/** AMSDOS uses one head, and names the track that it is on. */
function isReadable(sector: Sector, track: number): boolean {
  const { side, sizeCode, status1, readings } = sector;
  const isWhole = readings[0].length >= sectorSize(sizeCode);
  const hasData = hasBadCrc(sector) || !(status1 & (STATUS_1.badCrc | STATUS_1.noMark));
  return (
    sector.track === track &&
    side === 0 &&
    sizeCode >= SIZE_CODES.least &&
    sizeCode <= SIZE_CODES.most &&
    isWhole &&
    hasData
  );
}

/** Only a sector with a bad checksum can be weak. */
function servedReadings(sector: Sector): Uint8Array[] {
  const readings = sector.readings.slice(0, hasBadCrc(sector) ? MOST_READINGS : 1);
  return readings.map((data) => data.subarray(0, sectorSize(sector.sizeCode)));
}

/** A table has a row for each reading. */
const rowCount = (sectors: readonly Sector[]): number =>
  sectors.reduce((sum, { readings }) => sum + readings.length, 0);

/** All of a disc that can be served, in one form whatever image it came from. */
export function servablePart({ sides: [tracks] }: Disc): Disc {
  const served = tracks.slice(0, MOST_TRACKS).map(({ sectors }, track) => ({
    gap: USUAL_GAP,
    sectors: sectors
      .filter((sector) => isReadable(sector, track))
      .filter(({ id }, at, all) => all.findIndex((other) => other.id === id) === at)
      .map((sector) => sectorOf(track, sector.id, kindOf(sector), servedReadings(sector)))
      .filter((_, at, all) => rowCount(all.slice(0, at + 1)) <= MOST_ROWS)
      .sort((a, b) => a.id - b.id),
  }));
  return { sides: [served.slice(0, served.findLastIndex(({ sectors }) => sectors.length > 0) + 1)] };
}

export const sectorsOf = ({ sides }: Disc): Sector[] => sides.flat().flatMap(({ sectors }) => sectors);
export const isBlankSector = ({ readings: [data] }: Sector): boolean => isFilledWith(data, data[0]);

/** Its CRC-32, which also shows damage. */
export function markOf(served: Disc): Uint8Array {
  const mark = new Uint8Array(server.MARK_SIZE);
  asBuffer(mark).writeUInt32LE(crc32(writeDsk(served)));
  return mark;
}

export function tableSize(served: Disc): number {
  return (
    server.TABLE_TRACKS + served.sides[0].length * server.TRACK_SIZE + rowCount(sectorsOf(served)) * server.SECTOR_SIZE
  );
}

function rowsOf(sector: Sector, offsetOf: (data: Uint8Array) => number): Uint8Array {
  const rows = sector.readings.map((data, index, { length }) => {
    const kind = kindOf(sector) | (index < length - 1 ? server.MORE_READINGS : 0);
    const row = Uint8Array.of(sector.id, kind, data[0], 0, server.BLANK);
    if (!isFilledWith(data, data[0])) writePointer(row, server.SECTOR_DATA, offsetOf(data));
    return row;
  });
  return concat(rows);
}

/** For the place `offset`. `offsetOf` tells where the data of a sector lies that is not blank. */
export function writeTable(served: Disc, offset: number, offsetOf: (data: Uint8Array) => number): Uint8Array {
  const [tracks] = served.sides;
  const table = new Uint8Array(tableSize(served));
  table.set([formatOf(served).firstId, tracks.length]);
  let at = server.TABLE_TRACKS + tracks.length * server.TRACK_SIZE;
  for (const [number, { sectors }] of tracks.entries()) {
    const entry = server.TABLE_TRACKS + number * server.TRACK_SIZE;
    writeWord(table, entry, windowAddress(offset + at));
    table[entry + 2] = rowCount(sectors);
    for (const sector of sectors) {
      table.set(rowsOf(sector, offsetOf), at);
      at += sector.readings.length * server.SECTOR_SIZE;
    }
  }
  return table;
}

/** The disc, and where its table and its sectors lie. */
export function readServedDisc(rom: Uint8Array, { table, mark }: DiscRow): { disc: Disc; places: Stretch[] } {
  const places: Stretch[] = [];
  const damaged = (): Error => damagedImage("the entry's disc does not match its checksum");
  if (table + server.TABLE_TRACKS > rom.length || rom[table + 1] > MOST_TRACKS) throw damaged();
  const tracks = Array.from({ length: rom[table + 1] }, (_, track) => {
    const entry = table + server.TABLE_TRACKS + track * server.TRACK_SIZE;
    const first = table - (table % BANK_SIZE) + (readWord(rom, entry) % BANK_SIZE);
    const sectors: Sector[] = [];
    let readings: Uint8Array[] = [];
    for (let index = 0; index < Math.min(rom[entry + 2], MOST_ROWS + 1); index++) {
      const row = rom.subarray(first + index * server.SECTOR_SIZE);
      const [id, kind, filler] = row;
      const place = { offset: readPointer(row, server.SECTOR_DATA), length: sectorSize(kind & SIZE_CODES.mask) };
      const isBlank = row[server.SECTOR_DATA + 2] === server.BLANK;
      if (!isBlank) places.push(place);
      if (readings.length === 0) sectors.push(sectorOf(track, id, kind, readings));
      readings.push(
        isBlank ? new Uint8Array(place.length).fill(filler) : rom.subarray(place.offset, place.offset + place.length),
      );
      if (!(kind & server.MORE_READINGS)) readings = [];
    }
    return { sectors, gap: USUAL_GAP };
  });
  const disc = { sides: [tracks] };
  if (!sameBytes(markOf(disc), mark) || rom[table] !== formatOf(disc).firstId) throw damaged();
  return { disc, places: [{ offset: table, length: tableSize(disc) }, ...places] };
}

/** Where only one entry is served, its disc is found even after the program has overwritten the mark. */
export function writeDiscList(amsdos: Uint8Array, rows: readonly DiscRow[], isOnlyEntry: boolean): void {
  // This row finds its mark in itself.
  const fallback = isOnlyEntry
    ? rows.map((row) => ({ ...row, address: server.DISCS + server.DISC_SIZE + server.DISC_MARK }))
    : [];
  const list = [...rows, ...fallback].map(({ address, mark, table }) => {
    const row = concat([new Uint8Array(server.DISC_MARK), mark, new Uint8Array(POINTER_SIZE)]);
    writeWord(row, 0, address);
    writePointer(row, server.DISC_TABLE, table);
    return row;
  });
  amsdos.set(concat(list), LIST_AT);
}

/** The row whose mark lies in this RAM. */
export function findDiscRow(amsdos: Uint8Array, ram: Uint8Array): DiscRow | undefined {
  return Array.from({ length: MOST_DISCS }, (_, index) => amsdos.subarray(LIST_AT + index * server.DISC_SIZE))
    .map((row) => ({
      address: readWord(row, 0),
      mark: row.subarray(server.DISC_MARK, server.DISC_TABLE),
      table: readPointer(row, server.DISC_TABLE),
    }))
    .find(
      ({ address, mark }) => address < server.SERVER && sameBytes(ram.subarray(address, address + mark.length), mark),
    );
}
