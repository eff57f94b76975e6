// PNG (ISO/IEC 15948): any file to plain RGBA, and a screen to a small file with a palette.
import { encode } from 'fast-png';
import { PNG } from 'pngjs';
import { asBuffer } from '../model/bytes.js';
import { limits } from '../model/limits.js';
import type { Picture } from '../model/picture.js';
import { InputError } from '../model/problem.js';
import { grouped } from '../model/units.js';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
const [WIDTH_AT, HEIGHT_AT, HEADER_END] = [16, 20, 24];
const HINT = 'save it as a PNG from any paint program';

export interface Rgba {
  width: number;
  height: number;
  /** Red, green, blue and opacity for each pixel, row by row. */
  data: Uint8Array;
}

export function readPng(bytes: Uint8Array): Rgba {
  const file = asBuffer(bytes);
  if (file.length < HEADER_END || file.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) {
    throw new InputError('bad-picture', 'the picture is not a PNG file', HINT);
  }
  const [width, height] = [file.readUInt32BE(WIDTH_AT), file.readUInt32BE(HEIGHT_AT)];
  if (width * height === 0 || width * height > limits.picturePixels) {
    const message = `the picture has ${grouped(width)} by ${grouped(height)} pixels`;
    throw new InputError('bad-picture', message, 'make it a few hundred pixels wide: the menu shows no more');
  }
  // Some programs leave bytes after the last chunk, which the decoder would refuse.
  const end = file.lastIndexOf('IEND');
  try {
    return { width, height, data: PNG.sync.read(end < 0 ? file : file.subarray(0, end + 8)).data };
  } catch (thrown) {
    throw new InputError('bad-picture', `the PNG file is damaged: ${(thrown as Error).message}`, HINT);
  }
}

export function writePng({ width, height, palette, pixels }: Picture): Uint8Array {
  const colors = palette.map((rgb) => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff]);
  return encode({ width, height, data: pixels, depth: 8, channels: 1, palette: colors });
}
