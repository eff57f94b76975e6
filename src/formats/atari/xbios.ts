// xBIOS, a small file system that many programs carry instead of a DOS: 1K of code that starts with "xB", a version and
// a table of jumps. It reaches the drive through an I/O module, and the built-in one drives the serial port itself.
// From version 4 on, the place of its variables is published (blibs/xbios.pas of Mad Pascal), xIOV among them.
import { hasText, readWord } from '../../model/bytes.js';
import type { SectorSize } from './disk.js';

export const XBIOS_SIGNATURE = 'xB';
export const XBIOS_SIZE = 0x400;

/** What an I/O module works with. A number is an offset in xBIOS. */
export type XbiosValues = Record<
  'device' | 'buffer_low' | 'buffer_high' | 'length' | 'sector_low' | 'sector_high' | 'interrupts',
  number | { constant: number }
>;

export interface XbiosModule {
  /** The address that xBIOS was assembled for. */
  origin: number;
  /** These two are offsets in it: where the module is entered, and where its code can be overwritten with another. */
  entry: number;
  room: number;
  /** The offset of 48 more bytes of the module, which another can use as it likes. */
  scratch: number;
  values: XbiosValues;
}

/** xBIOS keeps its buffer's address in the module's code, just before this offset. */
const MODULE_ROOM = 0x78;
const [JMP, STX_ABSOLUTE, SEI] = [0x4c, 0x8e, 0x78];
const [xIRQEN, xIOV, xBUFFERH, xBUFSIZE, xDEVICE, xDCMD, xDAUX1, xDAUX2] = [
  0x3e8, 0x3ee, 0x3f0, 0x3f1, 0x3fc, 0x3fd, 0x3fe, 0x3ff,
];
/** The first version has the same vector as the operand of a jump, and keeps some values in its module's own code. */
const FIRST = {
  vector: 0x2d1,
  device: 0x2fa,
  bufferHigh: 0x37a,
  room: 0x382,
  scratch: 0x300,
  command: 0x3ff,
  sectorLow: 0x3fe,
  sectorHigh: 0x3fd,
};

/** The built-in module, if the vector leads to it: that stores its command, and shuts interrupts out. */
function serialModule(
  image: Uint8Array,
  vector: number,
  command: number,
): Pick<XbiosModule, 'origin' | 'entry'> | undefined {
  const address = readWord(image, vector);
  const entry = address % XBIOS_SIZE;
  const origin = address - entry;
  const isSerial =
    image[entry] === STX_ABSOLUTE && readWord(image, entry + 1) === origin + command && image[entry + 3] === SEI;
  return isSerial ? { origin, entry } : undefined;
}

/** The module with serial code in the xBIOS that `bytes` start with, if they do. */
export function readXbiosModule(bytes: Uint8Array, sectorSize: SectorSize): XbiosModule | undefined {
  if (bytes.length < XBIOS_SIZE || !hasText(bytes, 0, XBIOS_SIGNATURE)) return undefined;
  if (hasText(bytes, 0, 'xBIOS\x01')) {
    const module = serialModule(bytes, FIRST.vector, FIRST.command);
    const values = {
      device: FIRST.device,
      buffer_low: { constant: 0 },
      buffer_high: FIRST.bufferHigh,
      length: { constant: sectorSize & 0xff },
      sector_low: FIRST.sectorLow,
      sector_high: FIRST.sectorHigh,
      interrupts: { constant: 0 },
    };
    return module && { ...module, room: FIRST.room, scratch: FIRST.scratch, values };
  }
  const module = bytes[3] === JMP ? serialModule(bytes, xIOV, xDCMD) : undefined;
  // The buffer ends with its page, so $80 and 0 are both its start and its length.
  const buffer = { buffer_low: xBUFSIZE, buffer_high: xBUFFERH, length: xBUFSIZE };
  const values = { device: xDEVICE, ...buffer, sector_low: xDAUX1, sector_high: xDAUX2, interrupts: xIRQEN };
  return module && { ...module, room: module.entry, scratch: module.entry + MODULE_ROOM, values };
}
