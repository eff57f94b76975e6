// Switches on a Spectrum with no cartridge, and types at its BASIC.
import { ROM_48_BASIC } from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { SYSTEM } from '../../machines/zx/basic-rom.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import type { ZxModel } from './play.js';

export const TOKEN = {
  CODE: '\xaf',
  USR: '\xc0',
  LOAD: '\xef',
  RUN: '\xf7',
  RANDOMIZE: '\xf9',
  CLEAR: '\xfd',
} as const;

/** In FLAGS. */
const NEW_KEY = 0x20;
// In frames.
const BOOT_TIME = 125;
const KEY_TIME = 10;

/** With an editor ROM, a 128K machine shows its menu; without, it is in 48 BASIC with paging open, as after USR 0. */
export function bootBasic(model: ZxModel, roms: ZxRoms): Spectrum<undefined> {
  const spectrum = new Spectrum(model, undefined, roms);
  if (model === 128 && !roms.editor) spectrum.port7ffd = ROM_48_BASIC;
  spectrum.run(BOOT_TIME);
  return spectrum;
}

/** Hands key codes to the editor as the keyboard routine does, since the ROMs differ in the keys for their tokens. */
export function enterLine(spectrum: Spectrum, line: string): void {
  for (const character of `${line}\r`) {
    spectrum.run(KEY_TIME);
    spectrum.poke(SYSTEM.LAST_K, character.charCodeAt(0));
    spectrum.poke(SYSTEM.FLAGS, spectrum.peek(SYSTEM.FLAGS) | NEW_KEY);
  }
}
