// The!Cart's modes, and how each type of cartridge goes into one.
import { CONTROL_PAGE, flashMegaCart, oneShot, plain8, type Scheme } from './schemes.js';
import { BANK_SIZE } from './storage.js';
import { type AtariMapper, atariMappers, FLEXI_MODE, mapperOf } from './types.js';
import { repeatedTo } from './wiring.js';

/** Only logic from December 2025 on has it. */
export const FLASH_MEGACART_MODE = 0x25;

/** By mode number. A mode is the scheme of the cartridges that it imitates, with these exceptions. */
export const theCartModes: ReadonlyMap<number, Scheme> = new Map([
  ...atariMappers.flatMap(({ mode, scheme }) => (mode !== undefined && scheme ? [[mode, scheme] as const] : [])),
  [0x02, mapperOf(41).scheme as Scheme], // Turbosoft, which shares it, decodes the whole page
  [FLEXI_MODE, plain8], // the second window is no part of the scheme
  [0x23, oneShot(2, 'write')], // a real Blizzard switches off on reads too
  [FLASH_MEGACART_MODE, { ...flashMegaCart, readBack: undefined }],
]);

/** The write that puts a mode's own latches into their power-on state, as the low byte of $D5xx. The data is 0. */
const START_WRITES = new Map([
  [0x04, 0x00], // OSS
  [0x08, 0xe7], // SpartaDOS X
  [0x09, 0xd7], // Diamond
  [0x0a, 0x77], // Express
  [0x24, 0x00], // SIC!
]);

export interface Placement {
  mode: number;
  /** Its length in the flash, which is also its alignment. */
  banks: number;
  /** Start with the bank register at the first bank plus this. */
  startOffset: number;
  /** The address to write 0 to after setting the mode. */
  extraWrite?: number;
  /** It shows at $8000 through flexi mode's second window, with the first off. */
  right: boolean;
  needsNewLogic: boolean;
}

/** Undefined where no mode fits; the mapper's `noMode` says why. */
export function placementOf({ mode, startBank = 0 }: AtariMapper): Placement | undefined {
  const scheme = mode === undefined ? undefined : theCartModes.get(mode);
  if (mode === undefined || !scheme) return undefined;
  const startWrite = START_WRITES.get(mode);
  return {
    mode,
    banks: scheme.banks,
    startOffset: startBank,
    extraWrite: startWrite === undefined ? undefined : CONTROL_PAGE + startWrite,
    right: mode === FLEXI_MODE,
    needsNewLogic: mode === FLASH_MEGACART_MODE,
  };
}

/** The bytes for The!Cart's flash: decoded, padded or repeated to the mode's size. Mostly `rom` itself. */
export function convertForTheCart(mapper: AtariMapper, rom: Uint8Array): Uint8Array {
  return repeatedTo((placementOf(mapper)?.banks ?? 0) * BANK_SIZE)(mapper.wiring?.(rom) ?? rom);
}

/** The ROM that `convertForTheCart` was given. A raw Atrax dump stays decoded, so its type changes. */
export function restoreFromTheCart(mapper: AtariMapper, stored: Uint8Array): { mapper: AtariMapper; rom: Uint8Array } {
  return { mapper: mapper.id === 'atrax-raw-128' ? mapperOf('atrax-128') : mapper, rom: stored.subarray(-mapper.size) };
}

/** Why the original cartridge may answer this access to $D5xx and The!Cart not. For a warning. */
export function imitationGap({ id, mode }: AtariMapper, address: number, isWrite: boolean): string | undefined {
  const low = address & 0xff;
  if (mode === 0x0d && low >= 0x10) return "The!Cart's Williams mode answers only at $D500-$D50F";
  if (mode === 0x23 && !isWrite) return "The!Cart's Blizzard mode switches off on writes only";
  if (mode === FLASH_MEGACART_MODE && !isWrite && low < 0x20) return "The!Cart's MegaCart mode cannot be read back";
  if (id.startsWith('turbosoft') && low >= 0x20) return "The!Cart's mode for Turbosoft answers only at $D500-$D51F";
  return undefined;
}
