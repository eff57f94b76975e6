// Tries a binary on a bare computer, to see whether it can do without the firmware.
import { type CpcSnapshot, FULL_RAM } from '../../formats/cpc/snapshot.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { play } from '../player.js';
import { CpcProbe, wantOfMedium } from './probe.js';
import { Trace } from './trace.js';

/** Where the firmware has entry points in RAM: the restarts, and the jump blocks. */
const FIRMWARE_ENTRIES = [
  [0x0000, 0x0040],
  [0xb900, 0xbe00],
];

/** The first address in the firmware that the program calls or reads, if any. `isLoaded` tells its own bytes. */
export function firmwareUse(bare: CpcSnapshot, isLoaded: (address: number) => boolean): number | undefined {
  const probe = new CpcProbe(new Trace(Cpc.from(bare, { plus: false, ramSize: FULL_RAM })), { stopOf: wantOfMedium });
  const entries = FIRMWARE_ENTRIES.flatMap(([start, end]) =>
    Array.from({ length: end - start }, (_, at) => start + at),
  );
  const empty = entries.filter((address) => !isLoaded(address) && bare.ram[address] === 0);
  for (const { trace } of play<CpcKey, CpcProbe>(probe).ends) {
    // From an entry that is not there, the CPU slides on through the following ones.
    const entry = empty.findLast(
      (address) => trace.code[address] && trace.reliesOn(address) && !trace.code[address - 1],
    );
    const use = entry ?? (trace.missingRom && trace.romsRead.get(trace.missingRom)?.value);
    if (use !== undefined) return use;
  }
  return undefined;
}
