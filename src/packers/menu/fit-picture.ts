// Scales `menu.picture` into the box that a menu has for it, whole and in the middle.

import { type Rgba, readPng } from '../../formats/png.js';
import type { InputFile } from '../../model/cart.js';
import { tally } from '../../model/groups.js';
import { attempt, type Problem } from '../../model/problem.js';

export interface Box {
  /** In the machine's pixels. */
  width: number;
  height: number;
  /** How many times wider than high one of those is. */
  aspect: number;
  /** 0xRRGGBB: shows through what is transparent. */
  background: number;
}

export interface Fitted {
  width: number;
  height: number;
  /** 0xRRGGBB for each pixel of the box, row by row. */
  colors: Uint32Array;
  /** It has few colours, as a logo or pixel art has. Dithering would only make it dirty. */
  isFlat: boolean;
}

interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const channels = (color: number): number[] => [color >> 16, (color >> 8) & 0xff, color & 0xff];
const joined = ([red, green, blue]: number[]): number =>
  (Math.round(red) << 16) | (Math.round(green) << 8) | Math.round(blue);

/** A picture is flat if so many colours cover this share of it. The rest may be smoothed edges. */
const [FLAT_COLORS, FLAT_SHARE] = [16, 0.85];

function flattened({ width, height, data }: Rgba, background: number): Uint32Array {
  const behind = channels(background);
  return new Uint32Array(width * height).map((_, pixel) => {
    const opacity = data[4 * pixel + 3];
    const mixed = (channel: number): number =>
      (data[4 * pixel + channel] * opacity + behind[channel] * (255 - opacity)) / 255;
    return (mixed(0) << 16) | (mixed(1) << 8) | mixed(2);
  });
}

/** What is left without a margin of the corner's colour; all of it where there is nothing else. */
function contentOf(colors: Uint32Array, width: number, height: number): Area {
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let pixel = 0; pixel < colors.length; pixel++) {
    if (colors[pixel] === colors[0]) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
  }
  return right < 0
    ? { left: 0, top: 0, width, height }
    : { left, top, width: right - left + 1, height: bottom - top + 1 };
}

function hasFewColors(colors: Uint32Array): boolean {
  const step = Math.ceil(colors.length / 50_000);
  const counts = tally(colors.filter((_, pixel) => pixel % step === 0));
  const commonest = [...counts.values()].sort((a, b) => b - a).slice(0, FLAT_COLORS);
  return commonest.reduce((sum, count) => sum + count) >= (FLAT_SHARE * colors.length) / step;
}

/** The mean colour of an area whose edges may cut through pixels. */
function meanOf(colors: Uint32Array, stride: number, { left, top, width, height }: Area): number {
  const overlap = (at: number, start: number, length: number): number =>
    Math.min(at + 1, start + length) - Math.max(at, start);
  let [red, green, blue, total] = [0, 0, 0, 0];
  for (let y = Math.floor(top); y < top + height - 1e-6; y++) {
    for (let x = Math.floor(left); x < left + width - 1e-6; x++) {
      const weight = overlap(x, left, width) * overlap(y, top, height);
      const color = colors[y * stride + x];
      red += weight * (color >> 16);
      green += weight * ((color >> 8) & 0xff);
      blue += weight * (color & 0xff);
      total += weight;
    }
  }
  return joined([red / total, green / total, blue / total]);
}

export function fitPicture(source: Rgba, box: Box): Fitted {
  const all = flattened(source, box.background);
  const isFlat = hasFewColors(all);
  // One that was drawn for this very box, as `extract` writes it, keeps every pixel in its place.
  const isExact = source.width === box.width * box.aspect && source.height === box.height;
  const content = isFlat && !isExact ? contentOf(all, source.width, source.height) : { left: 0, top: 0, ...source };
  const most = Math.min((box.width * box.aspect) / content.width, box.height / content.height);
  // Pixel art grows only by whole steps, which keep its edges sharp.
  const scale = isFlat && most > 1 ? Math.floor(most) : most;
  const width = Math.max(1, Math.round((content.width * scale) / box.aspect));
  const height = Math.max(1, Math.round(content.height * scale));
  const [left, top] = [(box.width - width) >> 1, (box.height - height) >> 1];
  const [stepX, stepY] = [content.width / width, content.height / height];

  // A logo's own ground goes on to the edges, so that it does not sit in a frame.
  const hasGround = isFlat && (content.width < source.width || content.height < source.height);
  const colors = new Uint32Array(box.width * box.height).fill(hasGround ? all[0] : box.background);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const area = { left: content.left + x * stepX, top: content.top + y * stepY, width: stepX, height: stepY };
      colors[(top + y) * box.width + left + x] = meanOf(all, source.width, area);
    }
  }
  return { width: box.width, height: box.height, colors, isFlat };
}

/** Undefined without a picture, or after an error. */
export function menuPicture(file: InputFile | undefined, box: Box, problems: Problem[]): Fitted | undefined {
  return file && attempt(problems, ['menu', 'picture'], () => fitPicture(readPng(file.bytes), box));
}
