// Which machine a raw ROM is for. It has no header, so only what the machine needs to start it can tell.
import { asBuffer, hasText, readText, readWord } from '../model/bytes.js';
import { KB } from '../model/units.js';
import { romBehindLoadHeader } from './atari/load-header.js';

/** A command to the Dandanator, which any image for it sends from its first slot. */
const DANDANATOR_COMMAND = Buffer.of(0xfd, 0xfd, 0xfd, 0x77);
/** LD BC,&7Fxx, OUT (C),C: a CPC shows nothing until its gate array is set up. */
const GATE_ARRAY_WRITE = Buffer.of(0x7f, 0xed, 0x49);
const [LD_BC, LD_TO, DJNZ] = [0x01, 0x32, 0x10];
/** How a Z80 program starts from reset: DI, EI, JP, JR, LD SP, LD HL, LD A, XOR A, IM. */
const Z80_OPENINGS = [0xf3, 0xfb, 0xc3, 0x18, 0x31, 0x21, 0x3e, 0xaf, 0xed];

/** The Atari's OS wants a zero and an init vector into the cartridge at the end of the bank that starts. */
export function hasAtariTrailer(rom: Uint8Array): boolean {
  // The banks that one type or another starts in: the first 4K, 8K or 16K, the last, and Flash MegaCart's last but one.
  const ends = [4 * KB, 8 * KB, 16 * KB, rom.length - 16 * KB, rom.length];
  return ends.some((end) => rom[end - 4] === 0 && rom[end - 1] >> 6 === 2);
}

/** The official menu's version, an MLD program's trailer, or a loop that sends a command: LD (0-3),A up to a DJNZ. */
function isForZxDandanator(page: Buffer): boolean {
  const sendsAt = (byte: number, at: number): boolean =>
    byte === LD_TO && readWord(page, at + 1) <= 3 && page.subarray(at + 3, at + 8).includes(DJNZ);
  return /^v\d/.test(readText(page, 0x3fe0, 2)) || hasText(page, 0x3ffc, 'MLD') || page.some(sendsAt);
}

export function romFamily(rom: Uint8Array): 'atari' | 'zx' | 'zx-dandanator' | 'cpc' | 'dandanator' | undefined {
  if (romBehindLoadHeader(rom)) return 'atari';
  const firstBank = asBuffer(rom.subarray(0, 16 * KB));
  if (rom.length > 16 * KB && rom.length <= 512 * KB && firstBank.includes(DANDANATOR_COMMAND)) return 'dandanator';
  if (rom.length === 512 * KB && Z80_OPENINGS.includes(rom[0]) && isForZxDandanator(firstBank)) return 'zx-dandanator';
  const portWrite = firstBank.indexOf(GATE_ARRAY_WRITE);
  // A Spectrum 128 writes to its port $7FFD in the same way.
  if (portWrite > 0 && rom[portWrite - 2] === LD_BC && rom[portWrite - 1] !== 0xfd) return 'cpc';
  if (hasAtariTrailer(rom)) return 'atari';
  return rom.length <= 16 * KB && Z80_OPENINGS.includes(rom[0]) ? 'zx' : undefined;
}
