// A tape does not say which machine it is for. It is loaded on a 128K one, and this finds out whether 48K would do.
import {
  ALL_BANKS,
  bankOf,
  MAIN_BANKS,
  PAGING_LOCKED,
  ROM_48_BASIC,
  SHADOW_SCREEN,
  TOP_BANK,
  type ZxSnapshot,
} from '../../formats/zx/snapshot.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';

const MEMORY_PORT = 0x7ffd;
/** Long enough for a game to unpack itself. */
const TRIAL_FRAMES = 6 * FRAMES_PER_SECOND;
// A program that only tests which machine it has stays below both of these.
const PROBE_BYTES = 64;
const PROBE_INSTRUCTIONS = 200;

/** How many bytes are set in the banks that only a 128K machine has. */
function extraBytes(ram: Uint8Array): number {
  const banks = ALL_BANKS.filter((bank) => !MAIN_BANKS.includes(bank));
  return banks.reduce((sum, bank) => sum + bankOf(ram, bank).filter(Boolean).length, 0);
}

/** Whether, on a 48K machine, it asks for another bank or screen, and goes on as if it had got it. */
function pagesBlindly(snapshot: ZxSnapshot, basic: Uint8Array): boolean {
  const spectrum = Spectrum.resumed(snapshot, { basic });
  let asked = 0;
  let instructions = 0;
  spectrum.onOutput = (port, value) => {
    if (port === MEMORY_PORT) asked = value & (TOP_BANK | SHADOW_SCREEN);
    if (!asked) instructions = 0;
  };
  return spectrum.run(TRIAL_FRAMES, () => asked !== 0 && ++instructions > PROBE_INSTRUCTIONS);
}

function fillsExtraBanks(snapshot: ZxSnapshot, basic: Uint8Array): boolean {
  const spectrum = Spectrum.resumed(snapshot, { basic });
  spectrum.run(TRIAL_FRAMES);
  return extraBytes(spectrum.ram) > PROBE_BYTES;
}

/** A 48K snapshot keeps its paging open, as after USR 0, for a game that makes use of 128K where it finds it. */
export function onSmallestMachine(loaded: ZxSnapshot, basic: Uint8Array): ZxSnapshot {
  const { ram, port7ffd } = loaded;
  if (extraBytes(ram) > 0 || port7ffd & TOP_BANK) return loaded;
  const small: ZxSnapshot = {
    ...loaded,
    memory: 48,
    port7ffd: port7ffd & (ROM_48_BASIC | PAGING_LOCKED),
    ay: undefined,
  };
  return pagesBlindly(small, basic) && fillsExtraBanks(loaded, basic) ? loaded : small;
}
