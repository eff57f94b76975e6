// `menu.picture` as the top third of the Spectrum's screen, where each cell of 8 by 8 pixels has two colours, both bright
// or neither.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import { writePng } from '../../formats/png.js';
import { lineOffset, palette } from '../../machines/zx/screen.js';
import { type Color, colors, type InputFile } from '../../model/cart.js';
import type { Problem } from '../../model/problem.js';
import { type Fitted, menuPicture } from '../menu/fit-picture.js';
import { assignInks, chooseInks } from '../menu/reduce-colors.js';

const CELL = 8;
const COLUMNS = 32;
const [WIDTH, HEIGHT] = [COLUMNS * CELL, layout.PICTURE_ROWS * CELL];
const CELLS = COLUMNS * layout.PICTURE_ROWS;
/** The attributes follow the pixels. */
const ATTRIBUTES = CELLS * CELL;
const BRIGHT = 8;
const PLAIN_COLORS = [0, 1, 2, 3, 4, 5, 6, 7];
/** Black is the same in both sets. */
const BRIGHT_COLORS = PLAIN_COLORS.map((color) => color && color + BRIGHT);

const cellAt = (x: number, y: number): number => (y >> 3) * COLUMNS + (x >> 3);

/** The numbers of a cell's pixels in the picture, row by row. */
function pixelsOf(cell: number): number[] {
  const corner = Math.floor(cell / COLUMNS) * CELL * WIDTH + (cell % COLUMNS) * CELL;
  return Array.from({ length: CELL * CELL }, (_, at) => corner + (at >> 3) * WIDTH + (at & 7));
}

/** Where a pixel is stored, and its bit there. */
const placeOf = (pixel: number): [at: number, bit: number] => [
  lineOffset(Math.floor(pixel / WIDTH)) + ((pixel % WIDTH) >> 3),
  0x80 >> (pixel & 7),
];

/** An index into the palette for each pixel. */
function reduced(fitted: Fitted): Uint8Array {
  const inks = Array.from({ length: CELLS }, (_, cell) => {
    const pixels = pixelsOf(cell).map((pixel) => fitted.colors[pixel]);
    const [plain, bright] = [PLAIN_COLORS, BRIGHT_COLORS].map((among) =>
      chooseInks(pixels, palette, { count: 2, among, isFlat: fitted.isFlat }),
    );
    return (bright.error < plain.error ? bright : plain).inks;
  });
  const inksAt = (x: number, y: number): number[] => inks[cellAt(x, y)];
  return assignInks(fitted, palette, inksAt).map((ink, pixel) => inksAt(pixel % WIDTH, Math.floor(pixel / WIDTH))[ink]);
}

/** The same look always gives the same bytes: a cell's paper is the lower of the colours that it shows. */
export function storedPicture(
  file: InputFile | undefined,
  background: Color,
  problems: Problem[],
): Uint8Array | undefined {
  const box = { width: WIDTH, height: HEIGHT, aspect: 1, background: palette[colors.indexOf(background)] };
  const fitted = menuPicture(file, box, problems);
  if (!fitted) return undefined;
  const shown = reduced(fitted);
  const stored = new Uint8Array(ATTRIBUTES + CELLS);
  for (let cell = 0; cell < CELLS; cell++) {
    const used = pixelsOf(cell).map((pixel) => shown[pixel]);
    const [paper, ink] = [Math.min(...used), Math.max(...used)];
    stored[ATTRIBUTES + cell] = (ink & 7) | ((paper & 7) << 3) | ((ink & BRIGHT) << 3);
    for (const [at, bit] of pixelsOf(cell)
      .filter((pixel) => shown[pixel] !== paper)
      .map(placeOf))
      stored[at] |= bit;
  }
  return stored;
}

export function pictureFile(stored: Uint8Array): InputFile {
  const pixels = new Uint8Array(WIDTH * HEIGHT).map((_, pixel) => {
    const attribute = stored[ATTRIBUTES + cellAt(pixel % WIDTH, Math.floor(pixel / WIDTH))];
    const [at, bit] = placeOf(pixel);
    return ((stored[at] & bit ? attribute : attribute >> 3) & 7) | ((attribute >> 3) & BRIGHT);
  });
  return { name: 'menu.png', bytes: writePng({ width: WIDTH, height: HEIGHT, palette, pixels }) };
}
