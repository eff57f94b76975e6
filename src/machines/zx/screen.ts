import type { Picture } from '../../model/picture.js';

const [WIDTH, HEIGHT] = [256, 192];
const [SIDE_BORDER, TOP_BORDER] = [32, 24];
export const ATTRIBUTES = 0x1800;
export const SCREEN_SIZE = 0x1b00;

/** Colour bits are blue, red and green; the second eight are bright. */
export const palette: readonly number[] = Array.from({ length: 16 }, (_, color) => {
  const level = color & 8 ? 0xff : 0xd0;
  return (color & 1 ? level : 0) | (color & 2 ? level << 16 : 0) | (color & 4 ? level << 8 : 0);
});

/** Where a line of pixels starts: the screen is stored in thirds, each with its rows interleaved. */
export function lineOffset(y: number): number {
  return ((y & 0xc0) << 5) | ((y & 7) << 8) | ((y & 0x38) << 2);
}

/** One still picture, so effects that race the beam do not show. */
export function drawScreen(screen: Uint8Array, border: number): Picture {
  const [width, height] = [WIDTH + 2 * SIDE_BORDER, HEIGHT + 2 * TOP_BORDER];
  const pixels = new Uint8Array(width * height).fill(border);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const attribute = screen[ATTRIBUTES + (y >> 3) * 32 + (x >> 3)];
      const isInk = screen[lineOffset(y) + (x >> 3)] & (0x80 >> (x & 7));
      const color = (isInk ? attribute : attribute >> 3) & 7;
      pixels[(y + TOP_BORDER) * width + x + SIDE_BORDER] = color | ((attribute >> 3) & 8);
    }
  }
  return { width, height, palette, pixels };
}
