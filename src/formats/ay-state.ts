import { hex } from '../model/units.js';

/** The AY-3-8912 sound chip, as snapshots hold it. */
export interface AyState {
  selected: number;
  /** All sixteen. */
  registers: Uint8Array;
}

/** Registers 0 to 13 make the sound; 14 and 15 are ports. */
export const AY_SOUND_REGISTERS = 14;

/** The bits that each register has. */
export const ayMasks: readonly number[] = [255, 15, 255, 15, 255, 15, 31, 255, 31, 31, 31, 255, 255, 15, 255, 255];

/** One phrase for each difference that a program could hear or read back, in the first `count` registers. */
export function ayDifferences(actual: AyState, expected: AyState, count: number = AY_SOUND_REGISTERS): string[] {
  const pairs = ayMasks
    .slice(0, count)
    .map((mask, at) => [`AY register ${at}`, actual.registers[at] & mask, expected.registers[at] & mask] as const);
  return [...pairs, ['the selected AY register', actual.selected, expected.selected] as const]
    .filter(([, is, should]) => is !== should)
    .map(([name, is, should]) => `${name} is ${hex(is, 2)} instead of ${hex(should, 2)}`);
}
