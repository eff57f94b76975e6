// The page that takes BASIC's place when the user gives no ROM.
import { noise, readWord } from '../../model/bytes.js';
import { GLYPH_SIZE, glyphs } from '../font.js';
import { bytes, symbols } from '../generated/zx-stand-in.js';
import { spectrumFont } from './font.js';

const ROM_SIZE = 0x4000;
const FONT = 0x3d00;
/** The Spectrum has it in place of the grave accent. */
const POUND_AT = FONT + ('`'.charCodeAt(0) - ' '.charCodeAt(0)) * GLYPH_SIZE;
const POUND = '.......\n..####.\n.##..##\n#####..\n.##....\n.##....\n#######\n.......';
/** Below this, the gaps between our entry points are filled with noise: games read ROM for random numbers. */
const NOISE_FROM = 0x0400;

/** Whether a program finds at this address what it expects of BASIC. */
export function isProvided(address: number): boolean {
  for (let at = symbols.provided; at < symbols.routines; at += 4) {
    if (address >= readWord(bytes, at) && address <= readWord(bytes, at + 2)) return true;
  }
  return false;
}

/** Whether the address is provided, or within the code that those addresses lead to. */
export function isInStandIn(address: number): boolean {
  return (address >= symbols.routines && address < bytes.length) || isProvided(address);
}

export function standInRom(): Uint8Array {
  const rom = new Uint8Array(ROM_SIZE).fill(0xff);
  rom.set(bytes);
  const filler = noise(symbols.provided);
  for (let at = NOISE_FROM; at < filler.length; at++) rom[at] ||= filler[at];
  rom.set(spectrumFont(), FONT);
  rom.set(glyphs(POUND), POUND_AT);
  return rom;
}
