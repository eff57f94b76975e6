// What lies on a track after a sector's data. Protections read on into it, by giving the sector too large a size.
import crc16 from 'crc/calculators/crc16ccitt';
import { type Sector, STATUS_2, sectorSize, type Track } from '../../../formats/cpc/dsk.js';
import { concat } from '../../../model/bytes.js';

const GAP_BYTE = 0x4e;
/** Between a sector's header and its data. */
const INNER_GAP = 22;
const SYNC_ZEROS = 12;
const MARK = { sync: 0xa1, header: 0xfe, data: 0xfb, deletedData: 0xf8 };

const gapOf = (length: number): Uint8Array => new Uint8Array(length).fill(GAP_BYTE);
const markOf = (mark: number): Uint8Array => Uint8Array.of(MARK.sync, MARK.sync, MARK.sync, mark);
const dataMarkOf = ({ status2 }: Sector): Uint8Array =>
  markOf(status2 & STATUS_2.otherMark ? MARK.deletedData : MARK.data);

function crcOf(mark: Uint8Array, bytes: Uint8Array): Uint8Array {
  const crc = crc16(concat([mark, bytes]));
  return Uint8Array.of(crc >> 8, crc);
}

/** From the end of the gap before it to its first byte of data. */
function leadIn(sector: Sector): Uint8Array[] {
  const [zeros, header] = [
    new Uint8Array(SYNC_ZEROS),
    Uint8Array.of(sector.track, sector.side, sector.id, sector.sizeCode),
  ];
  const mark = markOf(MARK.header);
  return [zeros, mark, header, crcOf(mark, header), gapOf(INNER_GAP), zeros, dataMarkOf(sector)];
}

/** `length` bytes from the start of a sector's data. Of a weak sector, `turn` chooses the reading. */
export function bytesFrom({ sectors, gap }: Track, first: number, length: number, turn: number): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let index = first, total = 0; total < length; index = (index + 1) % sectors.length) {
    const sector = sectors[index];
    const data = sector.readings[turn % sector.readings.length];
    if (parts.length === 0 && data.length >= length) return data.subarray(0, length);
    // An image may hold the checksum and the gap, or a part of them, with the data.
    const size = Math.min(sectorSize(sector.sizeCode), data.length);
    const after = concat([crcOf(dataMarkOf(sector), data.subarray(0, size)), gapOf(gap)]).subarray(data.length - size);
    const piece = concat([data, after, ...leadIn(sectors[(index + 1) % sectors.length])]);
    parts.push(piece);
    total += piece.length;
  }
  return concat(parts).subarray(0, length);
}
