// Reduces `menu.picture` to what the Atari shows: a ground, and three more colours in each line.

import type { Directory } from '../../formats/atari/directory.js';
import { LINE_INKS, type MenuPicture, PICTURE_HEIGHT, PICTURE_WIDTH } from '../../formats/atari/menu-picture.js';
import { writePng } from '../../formats/png.js';
import { atariPalette } from '../../machines/atari/picture/palette.js';
import type { InputFile, Settings } from '../../model/cart.js';
import { tally } from '../../model/groups.js';
import { once } from '../../model/once.js';
import type { Problem } from '../../model/problem.js';
import { type Fitted, menuPicture } from '../menu/fit-picture.js';
import { assignInks, chooseInks } from '../menu/reduce-colors.js';
import { headColor } from './menu-look.js';

const ASPECT = 2;
const BLACK = 0;
/** A line keeps the inks of the one above unless its own cut the error to this share, for each change shows as a stripe. */
const WORTH_A_CHANGE = 0.75;
/** The lines above and below that have a say in a photograph's inks. */
const NEIGHBOURS = 1;
/** In a logo, a pixel inside a shape counts for so many at an edge; and an edge takes the inks of shapes this near. */
const [SOLID_WEIGHT, SHAPE_REACH] = [8, 6];
/** So many of the machine's colours are considered for a picture: those nearest to most of its pixels. */
const SHORTLIST = 24;
/** In pixels. */
const SMALLEST_SHAPE = 4;

const palette = once(atariPalette);
/** GTIA ignores the lowest bit of a colour. */
const allInks = once(() => [...palette().keys()].filter((ink) => ink % 2 === 0));

const linesOf = ({ colors }: Fitted, first: number, last: number = first): Uint32Array =>
  colors.subarray(Math.max(0, first) * PICTURE_WIDTH, (last + 1) * PICTURE_WIDTH);

function nearestInks(fitted: Fitted): Uint8Array {
  return assignInks({ ...fitted, isFlat: true }, palette(), allInks).map((index) => allInks()[index]);
}

/** Undefined if the machine cannot show these colours. The pixels alone decide, so that `extract` loses nothing. */
function withGround(colors: Uint8Array): MenuPicture | undefined {
  const lines = Array.from({ length: PICTURE_HEIGHT }, (_, y) =>
    colors.subarray(y * PICTURE_WIDTH, (y + 1) * PICTURE_WIDTH),
  );
  const ground = [colors[0], BLACK].find((ink) => lines.every((line) => new Set([ink, ...line]).size <= 1 + LINE_INKS));
  return ground === undefined ? undefined : { ground, colors };
}

/** Of a logo, only the colours of its shapes; unless it has none but its ground. */
function shortlistOf(fitted: Fitted, nearest: Uint8Array): number[] {
  const commonest = (inks: Uint8Array, least: number): number[] => {
    const ranked = [...tally(inks)].filter(([, count]) => count >= least).sort((a, b) => b[1] - a[1]);
    return ranked.slice(0, SHORTLIST).map(([ink]) => ink);
  };
  const isStroke = (pixel: number): boolean => fitted.colors[pixel - 1] === fitted.colors[pixel + 1];
  const isInside = (pixel: number): boolean =>
    [-PICTURE_WIDTH, PICTURE_WIDTH].some((step) => fitted.colors[pixel + step] === fitted.colors[pixel]);
  const ofShapes = fitted.isFlat
    ? commonest(
        nearest.filter((_, pixel) => (isSolid(fitted, pixel) || isStroke(pixel)) && isInside(pixel)),
        SMALLEST_SHAPE,
      )
    : [];
  return ofShapes.length > 1 ? ofShapes : commonest(nearest, 1);
}

/** A logo's smoothed edges are mixtures, which should neither claim an ink nor take that of another shape. */
function isSolid({ colors }: Fitted, pixel: number): boolean {
  const x = pixel % PICTURE_WIDTH;
  return (
    (x > 0 && colors[pixel - 1] === colors[pixel]) || (x < PICTURE_WIDTH - 1 && colors[pixel + 1] === colors[pixel])
  );
}

/** The pixels that decide a line's inks. */
function samplesOf(fitted: Fitted, y: number): number[] {
  if (!fitted.isFlat) return [...linesOf(fitted, y - NEIGHBOURS, y + NEIGHBOURS)];
  const copies = (x: number): number => (isSolid(fitted, y * PICTURE_WIDTH + x) ? SOLID_WEIGHT : 1);
  return [...linesOf(fitted, y)].flatMap((color, x) => Array(copies(x)).fill(color));
}

function inksByLine(fitted: Fitted, ground: number, among: readonly number[]): number[][] {
  const rules = { count: 1 + LINE_INKS, fixed: [ground], among, isFlat: fitted.isFlat };
  let { inks } = chooseInks(fitted.colors, palette(), rules);
  return Array.from({ length: PICTURE_HEIGHT }, (_, y) => {
    const pixels = samplesOf(fitted, y);
    const own = chooseInks(pixels, palette(), rules);
    if (own.error < WORTH_A_CHANGE * chooseInks(pixels, palette(), { ...rules, fixed: inks }).error) inks = own.inks;
    return inks;
  });
}

function painted(fitted: Fitted, inksAt: (x: number, y: number) => number[]): Uint8Array {
  const places = assignInks(fitted, palette(), inksAt);
  return places.map((place, pixel) => inksAt(pixel % PICTURE_WIDTH, Math.floor(pixel / PICTURE_WIDTH))[place]);
}

function reduce(fitted: Fitted, nearest: Uint8Array): MenuPicture {
  const ground = fitted.isFlat ? nearest[0] : BLACK;
  const byLine = inksByLine(fitted, ground, shortlistOf(fitted, nearest));
  const colors = painted(fitted, (_, y) => byLine[y]);
  if (!fitted.isFlat) return { ground, colors };
  const inksNear = (x: number, y: number): number[] => {
    const around = Array.from({ length: 2 * SHAPE_REACH + 1 }, (_, step) => y * PICTURE_WIDTH + x + step - SHAPE_REACH);
    const shapes = around.filter((pixel) => isSolid(fitted, pixel)).map((pixel) => colors[pixel]);
    // A thin stroke has no inside, but it has its ink's very colour.
    const near = [...new Set(byLine[y])].filter(
      (ink) => shapes.includes(ink) || ink === nearest[y * PICTURE_WIDTH + x],
    );
    return near.length > 1 ? near : byLine[y];
  };
  return { ground, colors: painted(fitted, inksNear) };
}

/** A logo with no ground of its own stands on the colour of the menu's head, and a photograph on black. */
export function pictureFor(menu: Settings['menu'], problems: Problem[]): MenuPicture | undefined {
  const fitOn = (ground: number): Fitted | undefined =>
    menuPicture(
      menu.picture,
      { width: PICTURE_WIDTH, height: PICTURE_HEIGHT, aspect: ASPECT, background: palette()[ground] },
      problems,
    );
  const onHead = fitOn(headColor(menu));
  const fitted = onHead?.isFlat === false ? fitOn(BLACK) : onHead;
  if (!fitted) return undefined;
  const nearest = nearestInks(fitted);
  const isInPalette = fitted.colors.every((color, pixel) => color === palette()[nearest[pixel]]);
  const asDrawn = isInPalette ? withGround(nearest) : undefined;
  if (asDrawn) return asDrawn;
  const reduced = reduce(fitted, nearest);
  return withGround(reduced.colors) ?? reduced;
}

/** A file that gives the same picture again. */
function pictureFile({ colors }: MenuPicture): InputFile {
  const pixels = new Uint8Array(ASPECT * colors.length).map((_, pixel) => colors[Math.floor(pixel / ASPECT)]);
  const bytes = writePng({ width: ASPECT * PICTURE_WIDTH, height: PICTURE_HEIGHT, palette: palette(), pixels });
  return { name: 'picture.png', bytes };
}

/** The manifest's `menu`, for `extract`. */
export function menuSettings({ menu, picture }: Directory): Settings['menu'] {
  return { ...menu, ...(picture && { picture: pictureFile(picture) }) };
}
