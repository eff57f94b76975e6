/** A screen, with square pixels. */
export interface Picture {
  width: number;
  height: number;
  /** Up to 256 colours, as 0xRRGGBB. */
  palette: readonly number[];
  /** One palette index for each pixel, row by row. */
  pixels: Uint8Array;
}
