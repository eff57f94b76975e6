// The picture at the end of an Atari menu. docs/formats/atari-directory.md has the layout.
import { concat } from '../../model/bytes.js';
import { layout } from './directory-layout.js';

export const [PICTURE_WIDTH, PICTURE_HEIGHT] = [layout.PICTURE_WIDTH, layout.PICTURE_HEIGHT];
/** In each line, besides the ground. */
export const LINE_INKS = 3;
const PIXELS_PER_BYTE = 4;
const PIXELS_AT = 1 + LINE_INKS * PICTURE_HEIGHT;
export const PICTURE_SIZE = PIXELS_AT + (PICTURE_WIDTH * PICTURE_HEIGHT) / PIXELS_PER_BYTE;

/** In GTIA's colours, row by row. No line has more than three besides `ground`. */
export interface MenuPicture {
  ground: number;
  colors: Uint8Array;
}

const shiftOf = (pixel: number): number => 6 - 2 * (pixel % PIXELS_PER_BYTE);

export function writeMenuPicture({ ground, colors }: MenuPicture): Uint8Array {
  const inkTable = new Uint8Array(LINE_INKS * PICTURE_HEIGHT);
  const pixels = new Uint8Array(PICTURE_SIZE - PIXELS_AT);
  for (let y = 0; y < PICTURE_HEIGHT; y++) {
    const line = colors.subarray(y * PICTURE_WIDTH, (y + 1) * PICTURE_WIDTH);
    const inks = [...new Set([ground, ...line])];
    for (const [index, ink] of inks.slice(1).entries()) inkTable[index * PICTURE_HEIGHT + y] = ink;
    for (const [x, color] of line.entries()) pixels[(y * PICTURE_WIDTH + x) >> 2] |= inks.indexOf(color) << shiftOf(x);
  }
  return concat([Uint8Array.of(ground), inkTable, pixels]);
}

export function readMenuPicture(stored: Uint8Array): MenuPicture {
  const colors = new Uint8Array(PICTURE_WIDTH * PICTURE_HEIGHT).map((_, pixel) => {
    const ink = (stored[PIXELS_AT + (pixel >> 2)] >> shiftOf(pixel)) & 3;
    return stored[ink === 0 ? 0 : 1 + (ink - 1) * PICTURE_HEIGHT + Math.floor(pixel / PICTURE_WIDTH)];
  });
  return { ground: stored[0], colors };
}
