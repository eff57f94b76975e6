// The AMSDOS file system: CP/M 2.2's, with blocks of 1K and a directory of 64 entries, on the first side of a disc.
import { concat, readText } from '../../model/bytes.js';
import { type Disc, type Sector, STATUS_1, STATUS_2, sectorKey } from './dsk.js';

export interface DiscFormat {
  name: 'DATA' | 'SYSTEM' | 'IBM';
  firstId: number;
  sectorsPerTrack: number;
  reservedTracks: number;
}

export interface DiscFile {
  user: number;
  /** Without their padding. */
  stem: string;
  extension: string;
  hidden: boolean;
  /** In whole records of 128 bytes. A sector that is not there leaves it shorter. */
  bytes: Uint8Array;
  /** Each sector's `sectorKey`. */
  sectors: number[];
}

const DATA: DiscFormat = { name: 'DATA', firstId: 0xc1, sectorsPerTrack: 9, reservedTracks: 0 };
const SYSTEM: DiscFormat = { name: 'SYSTEM', firstId: 0x41, sectorsPerTrack: 9, reservedTracks: 2 };
const IBM: DiscFormat = { name: 'IBM', firstId: 0x01, sectorsPerTrack: 8, reservedTracks: 1 };
/** AMSDOS tells them apart by the top two bits of any sector's id. */
const FORMATS = [IBM, SYSTEM, IBM, DATA];

const [SECTOR, RECORD, ENTRY, SECTORS_PER_BLOCK, DIRECTORY_SECTORS] = [512, 128, 32, 2, 4];
const AT = { user: 0, stem: 1, extension: 9, hidden: 10, extent: 12, records: 15, blocks: 16 };
const USERS = 16;
const USUAL_SIZE_CODE = 2;

/** By most of the sectors of track 0. */
export function formatOf({ sides: [tracks] }: Disc): DiscFormat {
  const formats = (tracks[0]?.sectors ?? []).map(({ id }) => FORMATS[id >> 6]);
  const count = (format: DiscFormat): number => formats.filter((other) => other === format).length;
  return [DATA, SYSTEM, IBM].reduce((best, format) => (count(format) > count(best) ? format : best));
}

export function findSector({ sides: [tracks] }: Disc, track: number, id: number): Sector | undefined {
  return tracks[track]?.sectors.find((sector) => sector.id === id && sector.track === track);
}

/** Whether each formatted track has the usual sectors, sound and of the usual size, and no others. */
export function isPlain(disc: Disc): boolean {
  const { firstId, sectorsPerTrack } = formatOf(disc);
  const isUsual = ({ track, id, sizeCode, status1, status2, readings }: Sector, number: number): boolean =>
    track === number &&
    id >= firstId &&
    id < firstId + sectorsPerTrack &&
    sizeCode === USUAL_SIZE_CODE &&
    readings.length === 1 &&
    !(status1 & ~STATUS_1.lastSector) &&
    !(status2 & (STATUS_2.badData | STATUS_2.otherMark));
  return disc.sides[0].every(
    ({ sectors }, number) =>
      sectors.length === 0 ||
      (sectors.length === sectorsPerTrack && sectors.every((sector) => isUsual(sector, number))),
  );
}

/** In the order of the directory. An irregular disc may have none. */
export function listFiles(disc: Disc): DiscFile[] {
  const { firstId, sectorsPerTrack, reservedTracks } = formatOf(disc);
  const placeOf = (logical: number): [track: number, id: number] => [
    reservedTracks + Math.floor(logical / sectorsPerTrack),
    firstId + (logical % sectorsPerTrack),
  ];
  const read = (logical: number): Uint8Array =>
    findSector(disc, ...placeOf(logical))?.readings[0].subarray(0, SECTOR) ?? new Uint8Array();
  const directory = concat(Array.from({ length: DIRECTORY_SECTORS }, (_, logical) => read(logical)));

  const extentsByName = new Map<string, Uint8Array[]>();
  for (let at = 0; at + ENTRY <= directory.length; at += ENTRY) {
    const entry = directory.subarray(at, at + ENTRY);
    if (entry[AT.user] >= USERS) continue;
    // The top bit of each character is a flag.
    const name = readText(
      entry.map((byte) => byte & 0x7f),
      AT.user,
      AT.extent,
    );
    extentsByName.set(name, [...(extentsByName.get(name) ?? []), entry]);
  }
  return Array.from(extentsByName, ([name, extents]): DiscFile => {
    const logicals = extents
      .toSorted((a, b) => a[AT.extent] - b[AT.extent])
      .flatMap((extent) =>
        [...extent.subarray(AT.blocks)]
          .flatMap((block) => (block ? [block * SECTORS_PER_BLOCK, block * SECTORS_PER_BLOCK + 1] : []))
          .slice(0, Math.ceil((extent[AT.records] * RECORD) / SECTOR)),
      );
    const length = extents.reduce((sum, extent) => sum + extent[AT.records] * RECORD, 0);
    return {
      user: name.charCodeAt(AT.user),
      stem: name.slice(AT.stem, AT.extension).replace(/ +$/, ''),
      extension: name.slice(AT.extension).replace(/ +$/, ''),
      hidden: extents[0][AT.hidden] >= 0x80,
      bytes: concat(logicals.map(read)).subarray(0, length),
      sectors: logicals.map((logical) => sectorKey(...placeOf(logical))),
    };
  });
}

export function fileName({ stem, extension }: DiscFile): string {
  return extension ? `${stem}.${extension}` : stem;
}
