// Zip archives (PKWARE's APPNOTE.TXT): the directory at the end names the members, which are unpacked on demand.
import { inflateRawSync } from 'node:zlib';
import { asBuffer, crc32, hasText } from '../model/bytes.js';
import { attempt, InputError } from '../model/problem.js';
import { byteCount } from '../model/units.js';
import { type ArchiveMember, checkMemberCount, checkMemberSize, damagedArchive, hasPassword } from './archive.js';

interface DirectoryRecord {
  name: string;
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  headerAt: number;
}

const END = { signature: 'PK\x05\x06', size: 22 };
const END_64 = { signature: 'PK\x06\x06', size: 56 };
const LOCATOR_64 = { signature: 'PK\x06\x07', size: 20 };
const DIRECTORY = { signature: 'PK\x01\x02', size: 46 };
const LOCAL = { signature: 'PK\x03\x04', size: 30 };
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 0x0001;
const [EXTRA_ZIP_64, EXTRA_UNICODE_NAME] = [0x0001, 0x7075];
/** Stands in a 32-bit field whose value is in the Zip64 extra field. */
const SEE_ZIP_64 = 0xffffffff;

/** Bytes $80-$FF of the DOS code page, which archives without UTF-8 names use. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

function hasRecord(zip: Buffer, at: number, { signature, size }: typeof END): boolean {
  return at >= 0 && at + size <= zip.length && zip.toString('latin1', at, at + 4) === signature;
}

const readLong = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

/** `shift` is the length of a stub in front, such as an unpacking program, which the offsets may not count. */
function findDirectory(zip: Buffer): { count: number; at: number; shift: number } {
  const end = zip.length < END.size ? -1 : zip.lastIndexOf(END.signature, zip.length - END.size, 'latin1');
  if (end < 0) throw damagedArchive('its directory is missing, so it is cut short or no zip file');
  const locator = end - LOCATOR_64.size;
  const end64 = hasRecord(zip, locator, LOCATOR_64)
    ? [readLong(zip, locator + 8), locator - END_64.size].find((at) => hasRecord(zip, at, END_64))
    : undefined;
  const [count, size, at] =
    end64 === undefined
      ? [zip.readUInt16LE(end + 10), zip.readUInt32LE(end + 12), zip.readUInt32LE(end + 16)]
      : [32, 40, 48].map((offset) => readLong(zip, end64 + offset));
  const start = (end64 ?? end) - size;
  return hasRecord(zip, start, DIRECTORY) ? { count, at: start, shift: start - at } : { count, at, shift: 0 };
}

/** Whether it is a program for a PC that unpacks the zip archive behind it. */
export function isSelfExtracting(bytes: Uint8Array): boolean {
  const directory = hasText(bytes, 0, 'MZ') ? attempt([], undefined, () => findDirectory(asBuffer(bytes))) : undefined;
  return directory !== undefined && hasRecord(asBuffer(bytes), directory.at, DIRECTORY);
}

function extraField(extras: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) === id) return extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2));
  }
  return undefined;
}

/** Many writers use UTF-8 without setting its flag, and a DOS name is hardly ever valid UTF-8. */
function decodeName(stored: Buffer, extras: Buffer): string {
  const unicode = extraField(extras, EXTRA_UNICODE_NAME);
  if (unicode && unicode.length > 5 && unicode.readUInt32LE(1) === crc32(stored)) return unicode.toString('utf8', 5);
  const text = stored.toString('utf8');
  if (Buffer.from(text).equals(stored)) return text;
  return Array.from(stored, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CODE_PAGE_437[byte - 0x80])).join('');
}

function readRecord(zip: Buffer, at: number): { record: DirectoryRecord; next: number } {
  if (!hasRecord(zip, at, DIRECTORY)) throw damagedArchive('its directory is incomplete');
  const nameEnd = at + DIRECTORY.size + zip.readUInt16LE(at + 28);
  const extras = zip.subarray(nameEnd, nameEnd + zip.readUInt16LE(at + 30));
  const wide = extraField(extras, EXTRA_ZIP_64);
  let wideAt = -8;
  const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
    const value = zip.readUInt32LE(at + offset);
    if (value !== SEE_ZIP_64 || !wide || wideAt + 16 > wide.length) return value;
    wideAt += 8;
    return readLong(wide, wideAt);
  });
  const name = decodeName(zip.subarray(at + DIRECTORY.size, nameEnd), extras).replaceAll('\\', '/');
  const [flags, method, crc] = [zip.readUInt16LE(at + 8), zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
  const next = nameEnd + extras.length + zip.readUInt16LE(at + 32);
  return { record: { name, flags, method, crc, packedSize, size, headerAt }, next };
}

function checkSupported({ name, flags, method, size }: DirectoryRecord): void {
  const hint = 'unpack the archive with another program';
  if (flags & ENCRYPTED) throw hasPassword(name);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError('bad-zip', `${name} is packed with method ${method}; only deflate is supported`, hint);
  }
  checkMemberSize(name, size);
}

function inflate(packed: Buffer, { name, size }: DirectoryRecord): Buffer {
  try {
    // The cap holds a member to the size that its header states.
    return inflateRawSync(packed, { maxOutputLength: Math.max(size, 1) });
  } catch {
    throw damagedArchive(`${name} does not unpack to its ${byteCount(size)}`);
  }
}

function unpack(zip: Buffer, record: DirectoryRecord): Uint8Array {
  const { name, method, crc, packedSize, size, headerAt } = record;
  checkSupported(record);
  if (!hasRecord(zip, headerAt, LOCAL)) throw damagedArchive(`${name} is not where its directory says`);
  const start = headerAt + LOCAL.size + zip.readUInt16LE(headerAt + 26) + zip.readUInt16LE(headerAt + 28);
  const packed = zip.subarray(start, start + packedSize);
  const bytes = method === STORED ? packed : inflate(packed, record);
  if (bytes.length !== size)
    throw damagedArchive(`${name} has ${byteCount(bytes.length)} instead of ${byteCount(size)}`);
  if (crc32(bytes) !== crc) throw damagedArchive(`${name} fails its CRC check`);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The files of an archive, without its folders, in stored order. */
export function readZip(bytes: Uint8Array): ArchiveMember[] {
  const zip = asBuffer(bytes);
  const directory = findDirectory(zip);
  checkMemberCount(directory.count);
  const records: DirectoryRecord[] = [];
  for (let at = directory.at; records.length < directory.count; ) {
    const { record, next } = readRecord(zip, at);
    records.push({ ...record, headerAt: record.headerAt + directory.shift });
    at = next;
  }
  // Members that share their data could unpack a small archive to any size.
  if (records.reduce((sum, { packedSize }) => sum + packedSize, 0) > zip.length) {
    throw damagedArchive('its members add up to more than the whole');
  }
  const files = records.filter(({ name }) => !name.endsWith('/'));
  return files.map((record) => ({ name: record.name, read: () => unpack(zip, record) }));
}
