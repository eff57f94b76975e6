// What an entry needs beyond the plainest computer of its family.
import { KB } from './units.js';

/** In the order of their bits in an image's directory: add new ones at the end. */
// biome-ignore format: one row
export const allNeeds = ['128K', '320K', '576K', '1088K', 'basic', 'pal', 'ntsc', 'kempston', 'keyboard', 'plus', 'classic'] as const;
export type Need = (typeof allNeeds)[number];

export const tvSystems = ['pal', 'ntsc'] as const;
export type Tv = (typeof tvSystems)[number];

/** The sizes of RAM on which an entry can be tried, from the plainest computer up. */
export const memorySizes = {
  atari: [64 * KB, 128 * KB, 320 * KB, 576 * KB, 1088 * KB],
  zx: [48 * KB, 128 * KB],
  cpc: [64 * KB, 128 * KB],
} as const;

/** None, or one: what a computer with so many bytes of RAM has that the plainest lacks. */
export function memoryNeed(size: number): Need[] {
  return allNeeds.filter((need) => need === `${size / KB}K`);
}

/** In bytes; 0 where the plainest computer will do. */
export function memoryNeeded(needs: readonly Need[]): number {
  return Math.max(0, ...needs.map((need) => (Number.parseInt(need, 10) || 0) * KB));
}

export function needsMask(needs: readonly Need[] = []): number {
  return needs.reduce((mask, need) => mask | (1 << allNeeds.indexOf(need)), 0);
}

export function needsInMask(mask: number): Need[] {
  return allNeeds.filter((_, bit) => mask & (1 << bit));
}

/** Each once, in the usual order. */
export function mergedNeeds(...lists: (readonly Need[] | undefined)[]): Need[] {
  return needsInMask(lists.reduce((mask, needs) => mask | needsMask(needs), 0));
}
