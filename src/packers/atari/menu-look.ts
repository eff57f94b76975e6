// Dresses the menu's code: font, heading, help line and colours, and the parts that only some carts use.

import { FIRST_CHARACTER, font, GLYPH_SIZE, glyphs } from '../../firmware/font.js';
import { type Directory, layout, menuFirmware, toScreenCodes, WINDOW } from '../../formats/atari/directory-layout.js';
import { type MenuPicture, PICTURE_SIZE, writeMenuPicture } from '../../formats/atari/menu-picture.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { wordBytes } from '../../model/bytes.js';
import type { Color } from '../../model/cart.js';
import { placedLetters } from './menu-letters.js';

/** In the order of the GLYPH_ constants, from GLYPH_POINTER on. */
const SIGNS = `
  ..#..... ...#.... ........ ........ ...##... .....### ##...... ........ ........ .####... .######. ...#.... ........ ......#.
  ..##.... ...#.... ........ ...##... ..####.. .....### ##...... ....#... ...#.... ##..##.. .######. ..###... ..#..#.. ......#.
  ..###... #######. ........ ........ ..####.. .....### ##...... ...##... ...##... #....#.. .######. .#####.. .##..##. ..#...#.
  ..####.. .#####.. ........ ........ ..####.. .....### ##...... ..###... ...###.. ##..##.. .######. ........ ###..### .##...#.
  ..###... ..###... ........ ........ ..####.. .....### ##...... ...##... ...##... .#####.. .######. .#####.. .##..##. #######.
  ..##.... .##.##.. ........ ...##... ..####.. .....### ##...... ....#... ...#.... .....##. .######. ..###... ..#..#.. .##.....
  ..#..... .#...#.. ##.##.## ........ ..####.. .....### ##...... ........ ........ ......## .######. ...#.... ........ ..#.....
  ........ ........ ........ ........ ...##... .....### ##...... ........ ........ ........ ........ ........ ........ ........
`;

/** A colour is a hue and a brightness from 0 to 14. These hues look alike on PAL and NTSC. */
const HUES: Record<Color, number> = { black: 0, white: 0, yellow: 1, red: 3, magenta: 5, blue: 8, cyan: 10, green: 12 };
const LIGHT_COLORS: readonly Color[] = ['white', 'yellow', 'cyan'];

/** Text has the hue of its paper, so ink is only a brightness. */
type Band = [paper: number, ink: number];

const JMP = 0x4c;
const LIST_JUMP = 0x01;
/** In the display list: a blank line, the text and a blank line. */
const ROW_INSTRUCTIONS = 3;

type Colors = Directory['menu'];

function bandsOf(
  { color = 'blue', background = 'black' }: Colors,
  rows: number = layout.ROWS,
): { bands: Band[]; selected: Band } {
  const shade = (of: Color, brightness: number): number => (HUES[of] << 4) | brightness;
  const [isLight, isLightAccent] = [background, color].map((which) => LIGHT_COLORS.includes(which));
  const paper = shade(background, isLight ? 12 : 0);
  const list: Band = [paper, isLight ? 2 : 12];
  const accent = (step: number, ink: number): Band =>
    isLightAccent ? [shade(color, 8 + step), 14 - ink] : [shade(color, step), ink];
  const bar = accent(isLightAccent ? 0 : 2, 14);
  // The selection must stand out even where both colours are the same.
  const selected = Math.abs(accent(4, 14)[0] - paper) <= 2 ? ([shade(color, 6), 14] as Band) : accent(4, 14);
  const stripes = [0x36, 0x28, 0x1c].map((stripe): Band => [stripe, 0]);
  const heading = [accent(2, 14), accent(4, 14), accent(4, 12), accent(2, 14)];
  const rule: Band = [shade(color, 6), 0];
  const help: Band = [paper, isLight ? 4 : 8];
  const listBands = Array<Band>(layout.BAND_RULE - layout.BAND_ABOVE_LIST - layout.ROWS + rows).fill(list);
  return { bands: [...heading, ...stripes, accent(0, 12), ...listBands, rule, bar, help], selected };
}

/** What the heading stands on. */
export function headColor(menu: Colors): number {
  return bandsOf(menu).bands[layout.BAND_HEADING][0];
}

function centred(codes: ArrayLike<number>): Uint8Array {
  const line = new Uint8Array(layout.COLUMNS);
  line.set(codes, (layout.COLUMNS - codes.length) >> 1);
  return line;
}

function helpLine(hasTabs: boolean, hasExpertMenu: boolean): Uint8Array {
  const withSign = (sign: number, text: string): number[] => [sign, ...toScreenCodes(` ${text}`)];
  const tips = [
    withSign(layout.GLYPH_UP_DOWN, 'Move'),
    withSign(layout.GLYPH_LEFT_RIGHT, hasTabs ? 'Tab' : 'Page'),
    ...(hasTabs ? [[...toScreenCodes('<> Page')]] : []),
    withSign(layout.GLYPH_RETURN, 'Start'),
    ...(hasExpertMenu ? [[...toScreenCodes('ESC Expert')]] : []),
  ];
  const gap = Math.min(3, Math.floor((layout.COLUMNS - tips.flat().length) / (tips.length - 1)));
  return centred(tips.flatMap((tip, index) => [...Array(index > 0 ? gap : 0).fill(0), ...tip]));
}

type Symbols = (typeof menuFirmware)[Directory['board']]['symbols'];
/** Stores at an address of the menu in RAM. */
type Put = (address: number, content: ArrayLike<number>) => void;

function putFont(put: Put, symbols: Symbols): void {
  for (let at = 0; at < font.length; at += GLYPH_SIZE) {
    const [screenCode] = toScreenCodes(String.fromCharCode(FIRST_CHARACTER + at / GLYPH_SIZE));
    put(symbols.font + screenCode * GLYPH_SIZE, font.subarray(at, at + GLYPH_SIZE));
  }
  put(symbols.font + symbols.GLYPH_POINTER * GLYPH_SIZE, glyphs(SIGNS));
}

function putColors(put: Put, symbols: Symbols, { menu, picture }: Directory): void {
  const { bands, selected } = bandsOf(menu, picture ? layout.PICTURE_ROWS : layout.ROWS);
  if (picture) bands[layout.BAND_PICTURE_HEADING] = bands[layout.BAND_HEADING + 1];
  put(
    symbols.band_papers,
    bands.map(([paper]) => paper),
  );
  put(
    symbols.band_inks,
    bands.map(([, ink]) => ink),
  );
  put(symbols.top_paper, [picture?.ground ?? bands[layout.BAND_TABS][0]]);
  put(symbols.selected_paper, [selected[0]]);
  put(symbols.selected_ink, [selected[1]]);
}

/** Each of the optional parts gives the address at which the menu may end if no later one is in use. */
function putNeeds(put: Put, symbols: Symbols): number {
  for (const hook of [symbols.after_title, symbols.after_selection, symbols.before_start]) put(hook, [JMP]);
  return symbols.letters_start;
}

function putLetters(put: Put, symbols: Symbols, letters: string): number {
  const table = [...placedLetters(letters).flatMap(({ code, plain, glyph }) => [code, plain, ...glyph]), 0];
  put(symbols.after_font, [JMP]);
  put(symbols.letters, table);
  return symbols.letters + table.length;
}

function putPicture(put: Put, symbols: Symbols, picture: MenuPicture): number {
  put(symbols.rows, [layout.PICTURE_ROWS]);
  put(symbols.first_list, wordBytes(symbols.picture_list));
  put(symbols.first_interrupt, wordBytes(symbols.paint_picture));
  put(symbols.list_rows + (layout.PICTURE_ROWS - 1) * ROW_INSTRUCTIONS, [LIST_JUMP, ...wordBytes(symbols.below_list)]);
  put(symbols.picture, writeMenuPicture(picture));
  return symbols.picture + PICTURE_SIZE;
}

/** The menu as the boot code copies it to RAM. */
export function dressMenu(directory: Directory, hasTabs: boolean): Uint8Array {
  const { board, title, letters, picture, entries, expertMenu } = directory;
  const { bytes, symbols } = menuFirmware[board];
  const code = bytes.slice(symbols.BOOT_SIZE + WINDOW + BANK_SIZE - symbols.TRAILER_START);
  const put: Put = (address, content) => code.set(content, address - symbols.STARTER);
  putFont(put, symbols);
  put(symbols.heading, centred(toScreenCodes(title, letters)));
  put(symbols.help, helpLine(hasTabs, expertMenu !== undefined));
  putColors(put, symbols, directory);
  const end = Math.max(
    entries.some(({ needs }) => needs?.length) ? putNeeds(put, symbols) : symbols.needs_start,
    letters ? putLetters(put, symbols, letters) : 0,
    picture ? putPicture(put, symbols, picture) : 0,
  );
  return code.subarray(0, end - symbols.STARTER);
}
