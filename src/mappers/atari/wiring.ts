// From a ROM file to what the bus sees, for cartridges whose chip is small or oddly wired.
import { concat } from '../../model/bytes.js';
import { BANK_SIZE, ERASED } from './storage.js';

export type Wiring = (rom: Uint8Array) => Uint8Array;

export function repeatedTo(size: number): Wiring {
  return (rom) => (rom.length >= size ? rom : concat(Array(size / rom.length).fill(rom)));
}

/** The ROM is the top of a larger space, whose rest reads $FF. */
export function atTopOf(size: number): Wiring {
  return (rom) => concat([new Uint8Array(size - rom.length).fill(ERASED), rom]);
}

/** Each list gives the ROM's pin for line 0, 1, 2... of the bus. */
function scrambled(addressPins: readonly number[], dataPins: readonly number[]): Wiring {
  return (rom) =>
    new Uint8Array(rom.length).map((_, address) => {
      const byte = rom[addressPins.reduce((sum, pin, line) => sum | (((address >> line) & 1) << pin), 0)];
      return dataPins.reduce((sum, pin, line) => sum | (((byte >> pin) & 1) << line), 0);
    });
}

export const atraxSdxWiring = scrambled(
  [6, 7, 12, 15, 14, 13, 8, 5, 4, 3, 0, 1, 2, 9, 11, 10, 16],
  [4, 0, 5, 1, 7, 6, 3, 2],
);

export const atraxWiring = scrambled(
  [5, 6, 7, 12, 0, 1, 2, 3, 4, 8, 10, 11, 9, 13, 14, 15, 16],
  [5, 6, 2, 4, 0, 1, 7, 3],
);

/** AST repeats its first 256 bytes over the window. */
export const astWiring: Wiring = (rom) => concat([repeatedTo(BANK_SIZE)(rom.subarray(0, 256)), rom]);
