// Which cycles of a scan line ANTIC takes from the CPU. The machine charges them all at the start of the line;
// `positions` says where the beam really is during each cycle that is left.
import { bytesPerLine, CYCLES_PER_BYTE, FIRST_BITMAP_MODE } from './display-modes.js';

export const LINE_CYCLES = 114;
/** Where the instruction after a write to WSYNC starts. Nothing is fetched from here to the end of the line. */
export const SYNC_CYCLE = 104;
/** The first cycle at which the CPU can answer an NMI. */
const NMI_CYCLE = 10;

export interface LineTiming {
  stolen: number;
  positions: readonly number[];
  /** How far into the line the CPU is, the stolen cycles counted in, when an NMI reaches it. */
  nmiDelay: number;
}

const REFRESH_CYCLES = [25, 29, 33, 37, 41, 45, 49, 53, 57];
const PLAYER_CYCLES = [0, 2, 3, 4, 5];
const LIST_CYCLES = [1, 6, 7];

const timings: (LineTiming | undefined)[] = Array(1 << 11).fill(undefined);

/** `listBytes` of the display list are fetched, 0 to 3; `objects` is bits 2 and 3 of DMACTL. */
export function lineTiming(
  mode: number,
  width: number,
  firstRow: boolean,
  listBytes: number,
  objects: number,
): LineTiming {
  const key = mode | (width << 4) | (firstRow ? 0x40 : 0) | (listBytes << 7) | (objects << 9);
  timings[key] ??= timingOf([
    ...PLAYER_CYCLES.slice(0, objects > 1 ? PLAYER_CYCLES.length : objects),
    ...LIST_CYCLES.slice(0, listBytes),
    ...playfieldCycles(mode, width, firstRow),
  ]);
  return timings[key];
}

/** Screen bytes are fetched on a mode line's first row only, the font's on every row. */
function playfieldCycles(mode: number, width: number, firstRow: boolean): number[] {
  const bytes = Array.from(
    { length: bytesPerLine(mode, width) },
    (_, at) => 34 - 8 * width + at * CYCLES_PER_BYTE[mode],
  );
  const after = (delay: number): number[] => bytes.map((cycle) => cycle + delay).filter((cycle) => cycle < SYNC_CYCLE);
  if (mode >= FIRST_BITMAP_MODE) return firstRow ? after(2) : [];
  return firstRow ? [...after(0), ...after(3)] : after(3);
}

function timingOf(fetches: readonly number[]): LineTiming {
  const taken = new Set(fetches);
  // A refresh waits for a free cycle, and is dropped when the next one falls due first.
  let refreshDue = false;
  for (let cycle = 0; cycle < SYNC_CYCLE; cycle++) {
    refreshDue ||= REFRESH_CYCLES.includes(cycle);
    if (refreshDue && !taken.has(cycle)) {
      taken.add(cycle);
      refreshDue = false;
    }
  }
  const positions = Array.from({ length: LINE_CYCLES }, (_, cycle) => cycle).filter((cycle) => !taken.has(cycle));
  return { stolen: taken.size, positions, nmiDelay: taken.size + positions.findIndex((cycle) => cycle >= NMI_CYCLE) };
}
