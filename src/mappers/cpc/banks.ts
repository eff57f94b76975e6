import { isFilledWith } from '../../model/bytes.js';
import { KB } from '../../model/units.js';

/** Of a cartridge bank, a system ROM and a block of RAM alike. */
export const BANK_SIZE = 16 * KB;
/** Both cartridges have five bank lines. */
export const MAX_BANKS = 32;
export const MAX_SIZE = MAX_BANKS * BANK_SIZE;
/** What pads a short bank, by the CPR format's rule. */
export const BANK_FILL = 0x00;

/** As emulators and tools leave the RAM or banks that nothing uses. */
export function isBlank(bytes: Uint8Array): boolean {
  return isFilledWith(bytes, 0) || isFilledWith(bytes, 0xff);
}

export function banksFor(length: number): number {
  return Math.ceil(length / BANK_SIZE);
}
