// The launcher as it lies in an image, with the font, its loader and the menu's colours.

import { signs } from '../../firmware/cpc/signs.js';
import { font } from '../../firmware/font.js';
import { launchers } from '../../formats/cpc/directory.js';
import { hardwareColor } from '../../machines/cpc/colors.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import { concat } from '../../model/bytes.js';
import type { Color, Settings } from '../../model/cart.js';
import { type Problem, warning } from '../../model/problem.js';

/** Red, green and blue. A background is the darker shade, so that a bright colour stands out on it. */
const SHADES: Record<Color, { bright: string; dark: string }> = {
  black: { bright: '000', dark: '000' },
  blue: { bright: '012', dark: '001' },
  red: { bright: '200', dark: '100' },
  magenta: { bright: '202', dark: '101' },
  green: { bright: '020', dark: '010' },
  cyan: { bright: '022', dark: '011' },
  yellow: { bright: '220', dark: '110' },
  white: { bright: '222', dark: '222' },
};
const DEFAULT_ACCENT = '210';

const inkOn = (levels: string): string =>
  SHADES[['222', '210', '220', '022', '020'].includes(levels) ? 'black' : 'white'].bright;

/** Hardware colours for the paper, the text, the accent, and text on the accent. */
export function menuPens({ color, background = 'blue' }: Settings['menu'], problems: Problem[]): number[] {
  const paper = SHADES[background].dark;
  let accent = color ? SHADES[color].bright : DEFAULT_ACCENT;
  if (accent === paper) {
    const message = `${color} on ${background} cannot be read, so the heading and the bar take the colour of the text`;
    problems.push(warning('menu-colors', message, 'give `color` and `background` different values', ['menu', 'color']));
    accent = inkOn(paper);
  }
  return [paper, inkOn(paper), accent, inkOn(accent)].map(hardwareColor);
}

/** With its header still blank. */
export function launcherFor(board: CpcBoard, bank: number, length: number): Uint8Array {
  const { bytes, symbols } = launchers[board];
  const launcher = bytes.slice(symbols.LOADER_SIZE, symbols.LOADER_SIZE + length);
  launcher.set(bytes.subarray(0, symbols.LOADER_SIZE), symbols.loader_image - symbols.WINDOW);
  launcher.set(concat([font, signs]), symbols.font - symbols.WINDOW);
  if (board === 'plus') launcher[symbols.own_bank] |= bank;
  return launcher;
}
