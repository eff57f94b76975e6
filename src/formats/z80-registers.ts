import { hex } from '../model/units.js';

/** A Z80 between two instructions, as snapshots hold it. Names that end in 2 are the alternate set. */
export interface Z80Registers {
  af: number;
  bc: number;
  de: number;
  hl: number;
  af2: number;
  bc2: number;
  de2: number;
  hl2: number;
  ix: number;
  iy: number;
  sp: number;
  pc: number;
  i: number;
  r: number;
  iff1: boolean;
  iff2: boolean;
  /** The interrupt mode: 0, 1 or 2. */
  im: number;
}

export const z80Pairs = ['af', 'bc', 'de', 'hl', 'af2', 'bc2', 'de2', 'hl2', 'ix', 'iy', 'sp', 'pc'] as const;
export type Z80Pair = (typeof z80Pairs)[number];

/** A value for each register pair. */
export function mapZ80Pairs(valueFor: (pair: Z80Pair) => number): Record<Z80Pair, number> {
  return Object.fromEntries(z80Pairs.map((pair) => [pair, valueFor(pair)])) as Record<Z80Pair, number>;
}

/** R counts opcode fetches in its low seven bits, and keeps bit 7. `fetches` may be negative. */
export function refreshAfter(r: number, fetches: number): number {
  return (r & 0x80) | ((r + fetches) & 0x7f);
}

/** One phrase for each register that differs: "HL' is $0000 instead of $1234". */
export function registerDifferences(actual: Z80Registers, expected: Z80Registers): string[] {
  const differing = <Name extends keyof Z80Registers>(
    names: readonly Name[],
    show: (value: Z80Registers[Name]) => string,
  ): string[] =>
    names
      .filter((name) => actual[name] !== expected[name])
      .map((name) => {
        const label = name.replace(/^(..)2$/, "$1'").toUpperCase();
        return `${label} is ${show(actual[name])} instead of ${show(expected[name])}`;
      });
  return [
    ...differing(z80Pairs, (value) => hex(value)),
    ...differing(['i', 'r'], (value) => hex(value, 2)),
    ...differing(['iff1', 'iff2'], (value) => (value ? 'on' : 'off')),
    ...differing(['im'], String),
  ];
}
