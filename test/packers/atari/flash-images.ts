import { noise } from '../../../src/model/bytes.js';

export const BANK = 8192;

/**
 * An image that is mostly erased, to keep runs short. Each of `banks` has noise at its start, text that packs well
 * in the middle and a trailer; bank 1, if among them, does not pack at all.
 */
export function sparseRom(size: number, banks: number[]) {
  const rom = new Uint8Array(size).fill(0xff);
  for (const bank of banks) {
    rom.set(Buffer.alloc(300, `bank ${bank} `), bank * BANK + 0xf80);
    rom.set(noise(bank === 1 ? BANK : 200, bank + 1), bank * BANK);
    rom.set([0x00, 0xa0, 0x00, 0x04, 0x10, 0xa0], (bank + 1) * BANK - 6);
  }
  return rom;
}
