// Dresses the menu's code: font, heading, help line and colours.
import { FIRST_CHARACTER, font, GLYPH_SIZE, glyphs } from '../../firmware/font.js';
import { type Directory, layout, menuFirmware, toScreenCodes, WINDOW } from '../../formats/atari/directory-layout.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import type { Color, Settings } from '../../model/cart.js';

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

function bandsOf({ color = 'blue', background = 'black' }: Settings['menu']): { bands: Band[]; selected: Band } {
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
  const listBands = Array<Band>(layout.BAND_RULE - layout.BAND_ABOVE_LIST).fill(list);
  return { bands: [...heading, ...stripes, accent(0, 12), ...listBands, rule, bar, help], selected };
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

/** The menu as the boot code copies it to RAM. */
export function dressMenu({ board, title, menu, expertMenu }: Directory, hasTabs: boolean): Uint8Array {
  const { bytes, symbols } = menuFirmware[board];
  const code = bytes.slice(symbols.BOOT_SIZE + WINDOW + BANK_SIZE - symbols.TRAILER_START);
  const put = (address: number, content: ArrayLike<number>): void => code.set(content, address - symbols.STARTER);
  for (let at = 0; at < font.length; at += GLYPH_SIZE) {
    const [screenCode] = toScreenCodes(String.fromCharCode(FIRST_CHARACTER + at / GLYPH_SIZE));
    put(symbols.font + screenCode * GLYPH_SIZE, font.subarray(at, at + GLYPH_SIZE));
  }
  put(symbols.font + symbols.GLYPH_POINTER * GLYPH_SIZE, glyphs(SIGNS));
  put(symbols.heading, centred(toScreenCodes(title)));
  put(symbols.help, helpLine(hasTabs, expertMenu !== undefined));
  const { bands, selected } = bandsOf(menu);
  put(
    symbols.band_papers,
    bands.map(([paper]) => paper),
  );
  put(
    symbols.band_inks,
    bands.map(([, ink]) => ink),
  );
  put(symbols.selected_paper, [selected[0]]);
  put(symbols.selected_ink, [selected[1]]);
  return code;
}
