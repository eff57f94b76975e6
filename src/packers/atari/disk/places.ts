// Where the stub can live.
import { BOOT_SECTOR_SIZE } from '../../../formats/atari/disk.js';
import { BOOT_BUFFER, BOOT_START } from '../../../formats/atari/stored-disk.js';
import { STACK_PAGE, WINDOW } from '../../../machines/atari/addresses.js';
import type { DiskMethod } from '../../../model/cart.js';
import { InputError, type ManifestPath } from '../../../model/problem.js';
import { byteCount, hex, listed } from '../../../model/units.js';

interface Area {
  start: number;
  end: number;
}

/** The international font: the only part of an OS whose place is published and that programs can do without. */
export const OS_FONT: Area = { start: 0xcc00, end: 0xd000 };

/** The boot code and the stub use the stack too, and later parts of a program may go deeper. */
const STACK_MARGIN = 48;
/** What the boot code's calls and an interrupt need below it. */
const BOOT_STACK = 24;
const STACK: Area = { start: STACK_PAGE, end: BOOT_START - BOOT_STACK };
const FREE_RAM: Area = { start: BOOT_BUFFER + BOOT_SECTOR_SIZE, end: WINDOW };
const BANKED: Area = { start: 0x4000, end: 0x8000 };
const MAX_PLACES = 3;

function gapsIn(usage: Uint8Array, { start, end }: Area): Area[] {
  const gaps: Area[] = [];
  for (let at = start; at < end; at++) {
    if (usage[at]) continue;
    const last = gaps.at(-1);
    if (last?.end === at) last.end++;
    else gaps.push({ start: at, end: at + 1 });
  }
  return gaps;
}

/**
 * Places that a run left alone, the best first. Few programs ever use the bottom of the stack. After that, the middle
 * of a wide gap is furthest from whatever may grow later; a 130XE's banks could cover $4000-$7FFF.
 */
export function freePlaces(usage: Uint8Array, size: number): number[] {
  const width = ({ start, end }: Area): number => end - start;
  const inStack = gapsIn(usage, { start: STACK.start, end: STACK.end + STACK_MARGIN })
    .filter((gap) => width(gap) >= size + STACK_MARGIN)
    .map(({ start }) => start);
  const middles = (...areas: Area[]): number[] =>
    areas
      .flatMap((area) => gapsIn(usage, area))
      .filter((gap) => width(gap) >= size)
      .sort((a, b) => width(b) - width(a))
      .map((gap) => gap.start + ((width(gap) - size) >> 1));
  const unbanked = middles({ ...FREE_RAM, end: BANKED.start }, { ...FREE_RAM, start: BANKED.end });
  return [...inStack, ...unbanked, ...middles(BANKED)].slice(0, MAX_PLACES);
}

const holds = ({ start, end }: Area, stub: number, size: number): boolean => stub >= start && stub + size <= end;

export function isInOsFont(stub: number): boolean {
  return holds(OS_FONT, stub, 1);
}

/** Refuses a `stub` that could not work with any disk. */
export function checkPlace(stub: number, size: number, method: DiskMethod | undefined, path: ManifestPath): void {
  const areas = method === 'patch' ? [STACK, FREE_RAM] : [STACK, FREE_RAM, OS_FONT];
  if (areas.some((area) => holds(area, stub, size))) return;
  const ranges = areas.map(({ start, end }) => `${hex(start)}-${hex(end - size)}`);
  const hint = `it can start in ${listed(ranges)}${areas.includes(OS_FONT) ? ', the last only with os-copy' : ''}`;
  throw new InputError('bad-stub', `the stub, ${byteCount(size)}, cannot live at ${hex(stub)}`, hint, path);
}
