// Finds places in The!Cart's flash. A cartridge's length is a power of two and also its alignment, so taking the
// largest first wastes nothing: whatever gap is left, a smaller one can fill.
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { BLOCK_SIZE } from '../../../mappers/atari/thecart.js';
import { FreeSpace } from './free-space.js';

/** Block 0 has the menu and block 1 the flasher's hashes. */
export const FIRST_OFFSET = 2 * BLOCK_SIZE;

export interface Request {
  length: number;
  alignment: number;
  /** The offset that it must have. */
  pin?: number;
  /** Where it lay in the last build, and how long it was then. */
  before?: { offset: number; length: number };
}

/** For each request its offset; undefined where there is no room, or where its pin is not free. */
export type Offsets = (number | undefined)[];

function allocateFrom(requests: readonly Request[], end: number, cartridgesFrom: 'bottom' | 'top'): Offsets {
  const free = new FreeSpace(FIRST_OFFSET, end);
  const offsets: Offsets = requests.map(({ pin, length }) =>
    pin !== undefined && free.claim(pin, length) ? pin : undefined,
  );
  const waiting = (): [number, Request][] =>
    [...requests.entries()].filter(([index, { pin }]) => pin === undefined && offsets[index] === undefined);

  // One that has grown may stay only if that takes no other's place.
  for (const hasGrown of [false, true]) {
    for (const [index, { before, length, alignment }] of waiting()) {
      if (!before || before.offset % alignment !== 0) continue;
      const isLonger = length > before.length;
      if (isLonger === hasGrown && free.claim(before.offset, length)) offsets[index] = before.offset;
    }
  }
  const hardestFirst = waiting().sort(([, a], [, b]) => b.alignment - a.alignment || b.length - a.length);
  for (const [index, { length, alignment }] of hardestFirst) {
    offsets[index] = free.take(length, alignment, alignment >= BANK_SIZE ? cartridgesFrom : 'bottom');
  }
  return offsets;
}

export const allFit = (offsets: Offsets): offsets is number[] => !offsets.includes(undefined);

/**
 * Places all between `FIRST_OFFSET` and `end`, as low as they go, which keeps the programming disks short.
 * That can leave the free space in two parts. If a program fits neither, the cartridges go to the top instead.
 */
export function allocate(requests: readonly Request[], end: number): Offsets {
  const low = allocateFrom(requests, end, 'bottom');
  if (allFit(low)) return low;
  const high = allocateFrom(requests, end, 'top');
  return allFit(high) ? high : low;
}
