// Loads a file once, directly, to learn what its INIT routines do to memory, interrupts and the display.
import { type LoadPlan, loaderSpans } from '../../../formats/atari/stored-xex.js';
import { callsInit, endOfSegment, INITAD, type Segment } from '../../../formats/atari/xex.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { NOT_RAM, WRITTEN } from '../../../machines/atari/memory.js';
import { noise, sameBytes } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { HARDWARE, HARDWARE_END } from '../../../verify/atari/xex/addresses.js';
import { enterVector, finishInit, initBudget, passFrame, startReference } from '../../../verify/atari/xex/reference.js';
import { type Conditions, conditionsOn, disturbsInterrupts } from './conditions.js';
import { type MemoryMap, takeBankedArea } from './placement.js';

export interface Trial {
  /** By the index of each segment that calls an INIT or disturbs interrupts, as far as the load got. */
  conditions: Map<number, Conditions>;
  /** Whether the loader's place was left alone throughout. */
  loaderSurvives: boolean;
  /** What was written while the loader was still needed. */
  written: MemoryMap;
  /** The same, and what an INIT wrote that did not come back, but may on a real machine. */
  everWritten: MemoryMap;
  /** Segments that met a ROM, and so did not reach RAM. */
  covered: Segment[];
}

/** With these PORTB bits set, $4000-$7FFF is the ordinary RAM. */
const PORTB_UNBANKED = 0x90;
const ADDRESS_SPACE = 0x10000;

/** Fills the loader's place with noise, and gives a function that tells whether that is still there. */
function standIn(atari: Atari, loader: LoadPlan['loader']): () => boolean {
  const parts = loaderSpans(loader).map(({ start, end }) => ({ start, bytes: noise(end - start, start) }));
  for (const { start, bytes } of parts) atari.poke(start, bytes);
  return () => parts.every(({ start, bytes }) => sameBytes(atari.peekBytes(start, bytes.length), bytes));
}

function meetsRom(atari: Atari, segment: Segment): boolean {
  const isRom = (address: number): boolean =>
    atari.ramOffset(address) === NOT_RAM && (address < HARDWARE || address >= HARDWARE_END);
  return isRom(segment.address) || isRom(endOfSegment(segment) - 1);
}

/** The maps of what was written stay empty without `tracksWrites`, which makes the run several times slower. */
export function tryLoading(
  segments: readonly Segment[],
  plan: LoadPlan,
  roms: SystemRoms,
  tracksWrites: boolean,
): Trial {
  const atari = startReference(plan, segments, roms);
  const isIntact = standIn(atari, plan.loader);
  const settle = conditionsOn(atari);
  const budget = initBudget(atari);
  const usage = tracksWrites ? atari.trackUsage() : undefined;
  const conditions = new Map<number, Conditions>();
  const covered: Segment[] = [];
  let [loaderSurvives, switchesBanks] = [true, false];
  const writtenSoFar = (): MemoryMap => {
    const map = usage?.subarray(0, ADDRESS_SPACE).map((use) => use & WRITTEN) ?? new Uint8Array(ADDRESS_SPACE);
    if (switchesBanks) takeBankedArea(map);
    return map;
  };

  for (const [index, segment] of segments.entries()) {
    if (meetsRom(atari, segment)) covered.push(segment);
    atari.poke(segment.address, segment.bytes);
    if (callsInit(segment)) {
      passFrame(atari);
      const written = writtenSoFar();
      enterVector(atari, INITAD);
      if (!finishInit(atari, budget())) {
        return {
          conditions,
          covered,
          loaderSurvives: loaderSurvives && isIntact(),
          written,
          everWritten: writtenSoFar(),
        };
      }
    } else if (!disturbsInterrupts(segment)) continue;
    conditions.set(index, settle());
    loaderSurvives &&= isIntact();
    switchesBanks ||= (atari.portb & PORTB_UNBANKED) !== PORTB_UNBANKED;
  }
  const written = writtenSoFar();
  return { conditions, covered, loaderSurvives, written, everWritten: written };
}
