// The Spectrum's own ROMs as a file: 48 BASIC alone, or the 128's editor followed by its 48 BASIC.
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';

export interface ZxRoms {
  /** 48 BASIC. */
  basic: Uint8Array;
  /** The 128's other ROM. Without it, `basic` shows whichever is selected. */
  editor?: Uint8Array;
}

/** Undefined for a file of any other size. */
export function splitRoms(bytes: Uint8Array): ZxRoms | undefined {
  if (bytes.length === ROM_SIZE) return { basic: bytes };
  if (bytes.length !== 2 * ROM_SIZE) return undefined;
  return { editor: bytes.subarray(0, ROM_SIZE), basic: bytes.subarray(ROM_SIZE) };
}
