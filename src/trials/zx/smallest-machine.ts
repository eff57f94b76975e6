// Neither a tape nor raw code says which machine it is for. This tells whether a 128K one is of any use to it.
import { ALL_BANKS, bankOf, MAIN_BANKS, SHADOW_SCREEN, TOP_BANK, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { progress, type ZxTrial } from './play.js';

const MEMORY_PORT = 0x7ffd;
/** Long enough for a game to unpack itself. */
const TRIAL_FRAMES = 6 * FRAMES_PER_SECOND;
// A program that only tests which machine it has stays below both of these.
const PROBE_BYTES = 64;
const PROBE_INSTRUCTIONS = 200;
/** The 128's own ROMs keep their variables from here on in bank 7. */
const EDITOR_WORKSPACE = 0x2b00;

/** Whether the banks that only a 128K machine has hold more than a test would leave there. */
export function usesExtraBanks(ram: Uint8Array): boolean {
  const banks = ALL_BANKS.filter((bank) => !MAIN_BANKS.includes(bank));
  const parts = banks.map((bank) => bankOf(ram, bank).subarray(0, bank === 7 ? EDITOR_WORKSPACE : undefined));
  return parts.reduce((sum, part) => sum + part.filter(Boolean).length, 0) > PROBE_BYTES;
}

/** Whether, on a 48K machine, it asks for another bank or screen, and goes on as if it had got it. */
function pagesBlindly(snapshot: ZxSnapshot, roms: ZxRoms): boolean {
  const spectrum = Spectrum.resumed(snapshot, roms);
  let asked = 0;
  let instructions = 0;
  spectrum.onOutput = (port, value) => {
    if (port === MEMORY_PORT) asked = value & (TOP_BANK | SHADOW_SCREEN);
    if (!asked) instructions = 0;
  };
  return spectrum.run(TRIAL_FRAMES, () => asked !== 0 && ++instructions > PROBE_INSTRUCTIONS);
}

function fillsExtraBanks(snapshot: ZxSnapshot, roms: ZxRoms): boolean {
  const spectrum = Spectrum.resumed(snapshot, roms);
  spectrum.run(TRIAL_FRAMES);
  return usesExtraBanks(spectrum.ram);
}

/** A program as it starts on one machine, and how it went there. */
export interface Started {
  snapshot: ZxSnapshot;
  trial: ZxTrial;
}

/** Whether it gets further on the 128K machine, or fills the extra banks without asking whether they are there. */
export function needsLarger(small: Started, large: Started, roms: ZxRoms): boolean {
  const [onSmall, onLarge] = [small, large].map(({ trial }) => progress(trial));
  if (onSmall !== onLarge) return onLarge > onSmall;
  return pagesBlindly(small.snapshot, roms) && fillsExtraBanks(large.snapshot, roms);
}
