// Brings a fitted picture down to a machine's colours. Each machine allows only a few in one place: two in a cell of the
// Spectrum's screen, four in a line of the Atari's. General-purpose quantisers know no such rule.
import { channels, type Fitted } from './fit-picture.js';

type Color = readonly number[];

/** The eye sees a difference in green best, and one in blue least. */
function distance([r1, g1, b1]: Color, [r2, g2, b2]: Color): number {
  return 3 * (r1 - r2) ** 2 + 4 * (g1 - g2) ** 2 + 2 * (b1 - b2) ** 2;
}

/** How much of its error a mix of two colours keeps for being grainy. */
const GRAIN = 0.2;
/** The share of a pixel's error that goes on to its neighbours. All of it would smear where no colour comes near. */
const SPREAD = 0.8;
/** Floyd and Steinberg's weights: to the right, and to the three pixels below. */
// biome-ignore format: one row for each neighbour
const NEIGHBOURS = [[1, 0, 7 / 16], [-1, 1, 3 / 16], [0, 1, 5 / 16], [1, 1, 1 / 16]];

/** The error of showing `color` as the best mix of two others. */
function mixError(color: Color, a: Color, b: Color): number {
  const [toA, toB, span] = [distance(color, a), distance(color, b), distance(a, b)];
  const share = span === 0 ? 0 : Math.min(1, Math.max(0, (toA - toB + span) / (2 * span)));
  return (1 - share) * toA + share * toB - (1 - GRAIN) * share * (1 - share) * span;
}

/** Alike colours counted together, so that a photograph costs little more than a logo. */
function histogram(pixels: Iterable<number>): { color: Color; count: number }[] {
  const bins = new Map<number, { color: Color; count: number }>();
  for (const pixel of pixels) {
    const bin = bins.get(pixel & 0xf0f0f0) ?? { color: channels(pixel), count: 0 };
    bins.set(pixel & 0xf0f0f0, bin);
    bin.count++;
  }
  return [...bins.values()];
}

export interface Choice {
  /** Indexes into the palette: the `fixed` ones first. */
  inks: number[];
  /** To compare choices for the same pixels. */
  error: number;
}

export interface ChoiceRules {
  count: number;
  /** Colours that the menu has anyway. */
  fixed?: readonly number[];
  /** The indexes that may be chosen. Default: all. */
  among?: readonly number[];
  /** As in `Fitted`: colours will not be mixed. */
  isFlat: boolean;
}

/** The colours of `palette` that show these pixels best. All are 0xRRGGBB. */
export function chooseInks(
  pixels: Iterable<number>,
  palette: readonly number[],
  { count, fixed = [], among = [...palette.keys()], isFlat }: ChoiceRules,
): Choice {
  const bins = histogram(pixels);
  const colors = palette.map(channels);
  const errorOf = (inks: readonly number[]): number =>
    bins.reduce((sum, { color, count: pixelCount }) => {
      let least = Infinity;
      for (const a of inks) {
        least = Math.min(least, distance(color, colors[a]));
        if (!isFlat) for (const b of inks) if (a < b) least = Math.min(least, mixError(color, colors[a], colors[b]));
      }
      return sum + pixelCount * least;
    }, 0);
  const bestAt = (inks: readonly number[], place: number): Choice =>
    among
      .map((ink) => inks.toSpliced(place, 1, ink))
      .map((tried) => ({ inks: tried, error: errorOf(tried) }))
      .reduce((best, next) => (next.error < best.error ? next : best));

  // The first round fills each place in turn, and the second chooses each again in the light of the others.
  let choice: Choice = { inks: [...fixed], error: errorOf(fixed) };
  for (let round = 0; round < 2; round++) {
    for (let place = fixed.length; place < count; place++) choice = bestAt(choice.inks, place);
  }
  return choice;
}

/** For each pixel, which of the inks at its place it gets. `inksAt` gives indexes into the palette. */
export function assignInks(
  { width, height, colors, isFlat }: Fitted,
  palette: readonly number[],
  inksAt: (x: number, y: number) => readonly number[],
): Uint8Array {
  const wanted = Array.from(colors, channels);
  const available = palette.map(channels);
  return new Uint8Array(width * height).map((_, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const color = wanted[pixel].map((channel) => Math.min(255, Math.max(0, channel)));
    const inks = inksAt(x, y).map((ink) => available[ink]);
    const errors = inks.map((ink) => distance(color, ink));
    const nearest = errors.indexOf(Math.min(...errors));
    for (const [right, down, weight] of isFlat ? [] : NEIGHBOURS) {
      const other = pixel + down * width + right;
      if (x + right < 0 || x + right >= width || other >= wanted.length) continue;
      wanted[other] = wanted[other].map((channel, at) => channel + SPREAD * weight * (color[at] - inks[nearest][at]));
    }
    return nearest;
  });
}
