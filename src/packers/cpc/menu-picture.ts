// `menu.picture` in the CPC's colours: in mode 1 if three colours will do, as for most logos, and else in mode 0, which
// has fifteen and half the pixels.

import { layout } from '../../formats/cpc/directory.js';
import { type MenuPicture, PICTURE_SIZE } from '../../formats/cpc/menu-parts.js';
import { writePng } from '../../formats/png.js';
import { unpackZx0 } from '../../formats/zx0.js';
import { asicColor, rgbOf } from '../../machines/cpc/colors.js';
import { penAt } from '../../machines/cpc/video.js';
import type { InputFile } from '../../model/cart.js';
import { tally } from '../../model/groups.js';
import type { Problem } from '../../model/problem.js';
import { type Fitted, menuPicture } from '../menu/fit-picture.js';
import { assignInks } from '../menu/reduce-colors.js';
import { packZx0 } from '../zx0.js';

const [WIDTH, HEIGHT] = [4 * layout.SCREEN_WIDTH, layout.PICTURE_HEIGHT];
/** By mode, besides the paper's. */
const OWN_PENS = [15, 3];
/** Of a logo's ink, the rest may be smoothed edges. */
const SHARE_OF_A_LOGO = 0.8;
const PALETTE = Array.from({ length: 32 }, (_, color) => rgbOf(asicColor(color)));
/** Five of the 32 hardware colours repeat others. */
const DISTINCT = [...PALETTE.keys()].filter((color) => PALETTE.lastIndexOf(PALETTE[color]) === color);

/** For each pixel, one of these hardware colours. */
function reduce(picture: Fitted, colors: readonly number[]): number[] {
  return Array.from(
    assignInks(picture, PALETTE, () => colors),
    (ink) => colors[ink],
  );
}

/** Besides the paper, the most used first. */
function usage(pixels: readonly number[], paper: number): [color: number, count: number][] {
  const counts = tally(pixels.filter((color) => color !== paper));
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || a - b);
}

function inMode(mode: number, picture: Fitted, paper: number): number[] {
  const best = usage(reduce(picture, DISTINCT), paper).slice(0, OWN_PENS[mode]);
  return reduce(picture, [paper, ...best.map(([color]) => color)]);
}

function suitsMode1(picture: Fitted, paper: number): boolean {
  const counts = usage(reduce(picture, DISTINCT), paper).map(([, count]) => count);
  const sum = (list: readonly number[]): number => list.reduce((total, count) => total + count, 0);
  // One that is drawn in the CPC's own colours keeps them all.
  const share = picture.colors.every((color) => PALETTE.includes(color)) ? 1 : SHARE_OF_A_LOGO;
  return picture.isFlat && sum(counts.slice(0, OWN_PENS[1])) >= share * sum(counts);
}

/** Mode 0 spreads a pen over bits 7, 3, 5 and 1 of the left pixel; mode 1 over bits 7 and 3. */
function screenBytes(pens: readonly number[], mode: number): Uint8Array {
  const bitsOf = (pen: number): number => ((pen & 1) << 7) | ((pen & 2) << 2) | ((pen & 4) << 3) | ((pen & 8) >> 2);
  const places = mode === 0 ? [0, 2] : [0, 1, 2, 3];
  return new Uint8Array(PICTURE_SIZE).map((_, at) =>
    places.reduce((byte, x, shift) => byte | (bitsOf(pens[4 * at + x]) >> shift), 0),
  );
}

/** `paper` is a hardware colour. Undefined without a picture, or after an error. */
export function packPicture(file: InputFile | undefined, paper: number, problems: Problem[]): MenuPicture | undefined {
  const fitted = (aspect: number): Fitted | undefined =>
    menuPicture(file, { width: WIDTH / aspect, height: HEIGHT, aspect, background: PALETTE[paper] }, problems);
  const fine = fitted(1);
  if (!fine) return undefined;
  const coarse = suitsMode1(fine, paper) ? undefined : fitted(2);
  const pixels = coarse ? inMode(0, coarse, paper).flatMap((color) => [color, color]) : inMode(1, fine, paper);
  const colors = [paper, ...usage(pixels, paper).map(([color]) => color)];
  const mode = colors.length - 1 > OWN_PENS[1] ? 0 : 1;
  const stream = packZx0(
    screenBytes(
      pixels.map((color) => colors.indexOf(color)),
      mode,
    ),
  );
  return { mode, pens: Array.from({ length: OWN_PENS[0] }, (_, pen) => colors[pen + 1] ?? paper), stream };
}

/** As a PNG that gives the same picture again. */
export function pictureFile({ mode, pens, stream }: MenuPicture, paper: number): InputFile {
  const { bytes } = unpackZx0(stream, PICTURE_SIZE);
  const pixels = new Uint8Array(WIDTH * HEIGHT).map((_, at) => penAt(bytes[at >> 2], 2 * (at & 3), mode));
  const palette = [paper, ...pens].map((color) => PALETTE[color]);
  return { name: 'menu.png', bytes: writePng({ width: WIDTH, height: HEIGHT, palette, pixels }) };
}
