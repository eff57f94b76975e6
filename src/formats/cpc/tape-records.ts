// How the CPC's firmware saves to tape. A record is a sync byte and segments of 256 bytes, each with a CRC. A file goes
// in blocks of up to 2K, each a header record and a data record.
import crc16 from 'crc/calculators/crc16ccitt';
import { readText, readWord } from '../../model/bytes.js';

const HEADER_SYNC = 0x2c;
const SEGMENT_SIZE = 256;
const AT = { name: 0, block: 16, type: 18, load: 21, length: 24, run: 26 };
/** By bits 1-3 of the type byte; bit 0 is protection. */
const FILE_TYPES = ['basic', 'binary', 'screen', 'text'];

export interface CpcTapeHeader {
  name: string;
  type: string;
  /** Which block of the file this is, from 1. */
  block: number;
  load: number;
  /** Of the whole file. */
  length: number;
  run: number;
}

/** Whether the bytes of a tape's block open as a record does. The CRC is stored inverted, high byte first. */
export function isFirmwareRecord(bytes: Uint8Array): boolean {
  const end = 1 + SEGMENT_SIZE;
  return bytes.length >= end + 2 && (crc16(bytes.subarray(1, end)) ^ 0xffff) === ((bytes[end] << 8) | bytes[end + 1]);
}

export function readCpcTapeHeader(record: Uint8Array): CpcTapeHeader | undefined {
  if (record[0] !== HEADER_SYNC || !isFirmwareRecord(record)) return undefined;
  const header = record.subarray(1);
  const [load, length, run] = [AT.load, AT.length, AT.run].map((at) => readWord(header, at));
  const name = readText(header, AT.name, 16)
    .replace(/\0+$/, '')
    .replace(/[^ -~]/g, '?')
    .trimEnd();
  return { name, type: FILE_TYPES[(header[AT.type] >> 1) & 7] ?? 'other', block: header[AT.block], load, length, run };
}
