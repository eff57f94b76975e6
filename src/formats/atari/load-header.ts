// Some dumping programs save a cartridge as a DOS file: $FF $FF, the first and the last address, and the ROM.
import { readWord } from '../../model/bytes.js';

const HEADER_SIZE = 6;
const WINDOW_END = 0xc000;
/** Where standard cartridges of 16K, 8K and 4K begin. */
const STARTS = [0x8000, 0xa000, 0xb000];
/** A transfer may pad a file to whole blocks. */
const MOST_PADDING = 0x400;

/** The ROM, if the file is one segment that ends with a cartridge's header, and so has no address to run. */
export function romBehindLoadHeader(file: Uint8Array): Uint8Array | undefined {
  if (file.length < HEADER_SIZE || readWord(file, 0) !== 0xffff) return undefined;
  const [first, last] = [readWord(file, 2), readWord(file, 4)];
  if (!STARTS.includes(first) || last !== WINDOW_END - 1) return undefined;
  const rom = file.subarray(HEADER_SIZE, HEADER_SIZE + WINDOW_END - first);
  const padding = file.subarray(HEADER_SIZE + rom.length);
  const isPadding = padding.length < MOST_PADDING && padding.every((byte) => byte === 0 || byte === 0x1a);
  if (rom.length < WINDOW_END - first || !isPadding) return undefined;
  const init = readWord(rom, rom.length - 2);
  return rom[rom.length - 4] === 0 && init >= first ? rom : undefined;
}
