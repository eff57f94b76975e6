// Finds RAM for the loader that neither a segment nor an INIT routine writes to.

import { type LoadPlan, loaderSizes, loaderSpans, type Span, starterSpan } from '../../../formats/atari/stored-xex.js';
import { endOfSegment, type Segment } from '../../../formats/atari/xex.js';
import { OS_RAM_END, STACK_PAGE, WINDOW } from '../../../machines/atari/addresses.js';
import type { MemoryMap } from '../../../trials/atari/xex/rehearsal.js';

const DOS_AREA: Span = { start: 0x700, end: starterSpan.start };
const BANKED_AREA: Span = { start: 0x4000, end: 0x8000 };
/** What our loader, an interrupt and a modest INIT push. A deeper INIT shows in the trial. */
const STACK_DEPTH = 48;
/** Enough for our loader and the OS's vertical blank. */
const LEAST_STACK_DEPTH = 24;
const TEXT_SCREEN_SIZE = 0x3e0;

/** Best first. Programs expect DOS in the first area, and are the likelier to expect zeros the later it gets. */
const AREAS: readonly Span[] = [
  DOS_AREA,
  { start: OS_RAM_END, end: DOS_AREA.end },
  { start: STACK_PAGE, end: STACK_PAGE + 0x100 },
  { start: starterSpan.end, end: BANKED_AREA.start },
  { start: BANKED_AREA.end, end: WINDOW },
  { start: starterSpan.end, end: WINDOW },
];

export function mapSegments(segments: readonly Segment[]): MemoryMap {
  const taken = new Uint8Array(0x10000);
  for (const segment of segments) taken.fill(1, segment.address, endOfSegment(segment));
  return taken;
}

/** The highest stack pointer that has room below it. */
export function placeStack(taken: MemoryMap): number | undefined {
  for (const depth of [STACK_DEPTH, LEAST_STACK_DEPTH]) {
    for (let top = 0xff; top >= depth; top--) {
      if (!taken.subarray(STACK_PAGE + top - depth, STACK_PAGE + top + 1).includes(1)) return top;
    }
  }
  return undefined;
}

function findGap(taken: MemoryMap, size: number): number | undefined {
  for (const { start, end } of AREAS) {
    for (let [address, free] = [start, 0]; address < end; address++) {
      free = taken[address] ? 0 : free + 1;
      if (free === size) return address + 1 - size;
    }
  }
  return undefined;
}

/** The full loader if there is room for it, else the small one. */
export function placeLoader(program: MemoryMap, stack: number): LoadPlan['loader'] | undefined {
  const taken = program.slice().fill(1, STACK_PAGE + Math.max(0, stack - STACK_DEPTH), STACK_PAGE + stack + 1);
  const address = findGap(taken, loaderSizes.full);
  if (address !== undefined) {
    const buffer = findGap(taken.slice().fill(1, address, address + loaderSizes.full), loaderSizes.buffer);
    if (buffer !== undefined) return { address, buffer };
  }
  const small = findGap(taken, loaderSizes.small);
  return small === undefined ? undefined : { address: small };
}

/** Just above whatever the loader takes where DOS would be, for programs that move themselves to MEMLO. */
export function memLoAbove(loader: LoadPlan['loader']): number {
  const ends = loaderSpans(loader).map(({ end }) => end);
  return Math.max(DOS_AREA.start, ...ends.filter((end) => end <= DOS_AREA.end));
}

/** The OS's text screen, and everything above RAMTOP. */
export function takeScreen(taken: MemoryMap, ramTop: number): void {
  taken.fill(1, (ramTop << 8) - TEXT_SCREEN_SIZE);
}
