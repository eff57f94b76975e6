// Disc image (CPCWiki, "Format:DSK disk image file format"), standard and extended: a header of 256 bytes, then each
// track with a header of its own and its sectors' data, in the order in which they pass the head.
import { ascii, concat, hasText, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount, counted } from '../../model/units.js';

export interface Sector {
  /** What its header claims, which need not be where it lies: C, H, R and N. */
  track: number;
  side: number;
  id: number;
  sizeCode: number;
  /** The controller's ST1 and ST2 when it was read. */
  status1: number;
  status2: number;
  /** Several for a weak sector, which reads differently each time. Each may be cut short, or run on into the gap. */
  readings: Uint8Array[];
}

export interface Track {
  /** None if it is unformatted. */
  sectors: Sector[];
  /** Bytes between one sector and the next. */
  gap: number;
}

export interface Disc {
  /** One or two, each with its tracks. */
  sides: Track[][];
}

export interface DskFile extends Disc {
  extended: boolean;
  /** Faults that do not stop it from being read. */
  oddities: string[];
}

/** Bits of ST1 and ST2. */
export const STATUS_1 = {
  noMark: 0x01,
  protected: 0x02,
  noSector: 0x04,
  overrun: 0x10,
  badCrc: 0x20,
  lastSector: 0x80,
};
export const STATUS_2 = { noDataMark: 0x01, wrongTrack: 0x10, badData: 0x20, otherMark: 0x40 };
export const USUAL_GAP = 0x52;

const HEADER_SIZE = 0x100;
const AT = { tracks: 0x30, sides: 0x31, trackSize: 0x32, trackSizes: 0x34 };
const IN_TRACK = { track: 0x10, side: 0x11, sizeCode: 0x14, sectors: 0x15, gap: 0x16, filler: 0x17, list: 0x18 };
const SECTOR_INFO_SIZE = 8;
const LARGEST_SIZE_CODE = 8;
/** A standard image keeps no more of a sector than fits on a track. */
const MOST_STORED = 0x1800;

const damaged = (message: string): InputError =>
  new InputError('bad-dsk', message, 'get another copy of the disc image');

export function sectorSize(sizeCode: number): number {
  return 128 << Math.min(sizeCode, LARGEST_SIZE_CODE);
}

/** Bits 0 to 15 tell a sector of the first side from all others. */
export function sectorKey(track: number, id: number, side: number = 0): number {
  return (side << 16) | (track << 8) | id;
}

function readingsOf(data: Uint8Array, sizeCode: number): Uint8Array[] {
  const size = sectorSize(sizeCode);
  if (data.length <= size || data.length % size !== 0) return [data];
  return Array.from({ length: data.length / size }, (_, at) => data.subarray(at * size, (at + 1) * size));
}

function readTrack(bytes: Uint8Array, extended: boolean): Track {
  const count = bytes[IN_TRACK.sectors];
  // More than 29 sectors make the header longer.
  let at = Math.ceil((IN_TRACK.list + count * SECTOR_INFO_SIZE) / HEADER_SIZE) * HEADER_SIZE;
  if (at > bytes.length) throw damaged(`a track lists ${counted(count, 'sector')}, but has no room for them`);
  const sectors = Array.from({ length: count }, (_, index): Sector => {
    const info = bytes.subarray(IN_TRACK.list + index * SECTOR_INFO_SIZE);
    const [track, side, id, sizeCode, status1, status2] = info;
    const stored = extended ? readWord(info, 6) : Math.min(sectorSize(bytes[IN_TRACK.sizeCode]), MOST_STORED);
    const data = bytes.subarray(at, at + stored);
    at += stored;
    return { track, side, id, sizeCode, status1, status2, readings: extended ? readingsOf(data, sizeCode) : [data] };
  });
  return { sectors, gap: bytes[IN_TRACK.gap] };
}

export function readDsk(file: Uint8Array): DskFile {
  const extended = hasText(file, 0, 'EXTENDED');
  if (!extended && !hasText(file, 0, 'MV - CPC'))
    throw damaged('the file starts with neither "MV - CPC" nor "EXTENDED"');
  if (file.length < HEADER_SIZE) throw damaged(`the file ends inside the header, after ${byteCount(file.length)}`);
  const [trackCount, sideCount] = [file[AT.tracks], file[AT.sides] & 0x7f];
  if (sideCount < 1 || sideCount > 2) throw damaged(`the header gives the disc ${counted(sideCount, 'side')}`);
  if (extended && AT.trackSizes + trackCount * sideCount > HEADER_SIZE) {
    throw damaged(`the header has no room for the ${counted(trackCount, 'track')} that it gives`);
  }
  const sides: Track[][] = Array.from({ length: sideCount }, () => []);
  const oddities: string[] = [];
  let at = HEADER_SIZE;
  for (let index = 0; index < trackCount * sideCount; index++) {
    const size = extended ? file[AT.trackSizes + index] * 256 : readWord(file, AT.trackSize);
    const [bytes, number] = [file.subarray(at, at + size), Math.floor(index / sideCount)];
    if (bytes.length < size && oddities.length === 0) {
      oddities.push(`the image ends at track ${number} of ${trackCount}, so the rest counts as unformatted`);
    }
    const isThere = bytes.length >= HEADER_SIZE && (extended || bytes.some((byte) => byte !== 0));
    if (isThere && !hasText(bytes, 0, 'Track-Info')) throw damaged(`track ${number} does not start with "Track-Info"`);
    sides[index % sideCount].push(isThere ? readTrack(bytes, extended) : { sectors: [], gap: USUAL_GAP });
    at += size;
  }
  return { extended, sides, oddities };
}

function writeTrack({ sectors, gap }: Track, number: number, side: number): Uint8Array {
  if (sectors.length === 0) return new Uint8Array();
  const header = new Uint8Array(
    Math.ceil((IN_TRACK.list + sectors.length * SECTOR_INFO_SIZE) / HEADER_SIZE) * HEADER_SIZE,
  );
  header.set(ascii('Track-Info\r\n'));
  header.set([number, side, 0, 0, sectors[0].sizeCode, sectors.length, gap, 0xe5], IN_TRACK.track);
  const data = sectors.map(({ readings }) => concat(readings));
  for (const [index, sector] of sectors.entries()) {
    const at = IN_TRACK.list + index * SECTOR_INFO_SIZE;
    header.set([sector.track, sector.side, sector.id, sector.sizeCode, sector.status1, sector.status2], at);
    writeWord(header, at + 6, data[index].length);
  }
  const track = concat([header, ...data]);
  return concat([track, new Uint8Array(-track.length & 0xff)]);
}

/** In the extended form, which can hold any disc. */
export function writeDsk({ sides }: Disc): Uint8Array {
  const header = new Uint8Array(HEADER_SIZE);
  const tracks = sides[0].flatMap((_, number) => sides.map((side, at) => writeTrack(side[number], number, at)));
  header.set(ascii('EXTENDED CPC DSK File\r\nDisk-Info\r\ncartbuild'));
  header.set([sides[0].length, sides.length], AT.tracks);
  header.set(
    tracks.map(({ length }) => length >> 8),
    AT.trackSizes,
  );
  return concat([header, ...tracks]);
}
