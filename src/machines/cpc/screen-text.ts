// Reads text back from the screen's pixels. A CPC has no character mode, so each cell is looked up in the fonts.
import { accentedGlyph, latinLetters } from '../../firmware/accented-letters.js';
import { SIGN_CHARACTERS, signs } from '../../firmware/cpc/signs.js';
import { font as menuFont } from '../../firmware/font.js';
import { RMR } from '../../mappers/cpc/mappers.js';
import { sameBytes } from '../../model/bytes.js';
import { once } from '../../model/once.js';
import type { Cpc } from './cpc.js';
import { CRTC } from './crtc.js';
import { penAt, videoAddress } from './video.js';

export interface TextLine {
  text: string;
  /** Its first line of pixels. */
  top: number;
  /** The pen behind it. */
  paper: number;
}

/** What the pixels say if a line of text starts at `top`. */
interface Reading extends TextLine {
  bottom: number;
  letters: number;
}

/** Characters by a hash of their eight rows of pixels. */
type Glyphs = Map<number, string>;

const GLYPH = 8;
const [FIRST_CHARACTER, CHARACTER_COUNT] = [32, 95];
/** Every OS ROM ends with its font. */
const OS_FONT = 0x3800 + FIRST_CHARACTER * GLYPH;
/** By mode: how many of a byte's eight places one pixel takes. */
const PIXEL_WIDTHS = [4, 2, 1, 4];
const UNKNOWN = '\ufffd';
const knownFonts = new WeakMap<Uint8Array, Glyphs>();

const withRow = (hash: number, row: number): number => (Math.imul(hash, 0x01000193) + row) | 0;

function glyphsOf(bytes: Uint8Array, start: number): Glyphs {
  const known = knownFonts.get(bytes) ?? new Map<number, string>();
  if (known.size > 0) return known;
  for (let index = CHARACTER_COUNT - 1; index >= 0; index--) {
    const at = start + index * GLYPH;
    known.set(hashOf(bytes.subarray(at, at + GLYPH)), String.fromCharCode(FIRST_CHARACTER + index));
  }
  knownFonts.set(bytes, known);
  return known;
}

const hashOf = (glyph: Uint8Array): number => glyph.reduce(withRow, 0);

/** With its signs, and every accented letter that a cart may have. */
const menuGlyphs = once((): Glyphs => {
  const accented = latinLetters().flatMap((letter): [number, string][] => {
    const glyph = accentedGlyph(letter);
    return glyph ? [[hashOf(glyph), letter]] : [];
  });
  const signed = Array.from(SIGN_CHARACTERS, (sign, at): [number, string] => [
    hashOf(signs.subarray(at * GLYPH, (at + 1) * GLYPH)),
    sign,
  ]);
  return new Map([...accented, ...signed, ...glyphsOf(menuFont, 0)]);
});

/** A menu's text as it is read back: some accented letters look alike. */
export function asOnScreen(text: string): string {
  return text.replace(/[^ -~]/g, (letter) => {
    const glyph = accentedGlyph(letter);
    return (glyph && menuGlyphs().get(hashOf(glyph))) ?? letter;
  });
}

/** The pens of each line of pixels, as the CRTC's registers now have the screen. */
function pixelLines({ chips: { crtc }, ram }: Cpc, mode: number): Uint8Array[] {
  const [step, width, rasters] = [PIXEL_WIDTHS[mode], crtc[CRTC.horizontalDisplayed], (crtc[CRTC.lastRaster] & 7) + 1];
  const start = (crtc[CRTC.startHigh] << 8) | crtc[CRTC.startLow];
  return Array.from({ length: (crtc[CRTC.verticalDisplayed] & 0x3f) * rasters }, (_, y) => {
    const line = new Uint8Array((width * 16) / step);
    const row = start + Math.floor(y / rasters) * width;
    for (let x = 0; x < width * 16; x += step) {
      line[x / step] = penAt(ram[videoAddress(row + (x >> 4), y % rasters) | ((x >> 3) & 1)], x & 7, mode);
    }
    return line;
  });
}

/** A bit for each pixel of a cell's row that is not paper. */
function inkOf(line: Uint8Array, left: number, paper: number): number {
  let bits = 0;
  for (let x = left; x < left + GLYPH; x++) bits = (bits << 1) | Number(line[x] !== paper);
  return bits;
}

function readLine(rows: readonly Uint8Array[], fonts: readonly Glyphs[]): Omit<Reading, 'top' | 'bottom'> | undefined {
  // Letters leave their right column clear.
  const paper = rows[0][GLYPH - 1];
  let text = '';
  for (let left = 0; left + GLYPH <= rows[0].length; left += GLYPH) {
    let shape = 0;
    for (const row of rows) shape = withRow(shape, inkOf(row, left, paper));
    text += fonts[0].get(shape) ?? fonts[1]?.get(shape) ?? UNKNOWN;
  }
  // Strokes and dots alone may be slices of something else.
  const letters = text.replace(/[\ufffd _.,'"`=-]/g, '').length;
  const isText = letters > 0 && 2 * letters >= text.split(UNKNOWN).length - 1;
  return isText ? { text: text.replaceAll(UNKNOWN, ' ').trimEnd(), paper, letters } : undefined;
}

/** The eight rows of a line of text whose pixels are `stretch` lines high, if it can be one. */
function rowsAt(lines: readonly Uint8Array[], top: number, stretch: number): Uint8Array[] | undefined {
  const all = lines.slice(top, top + GLYPH * stretch);
  const fits = all.length === GLYPH * stretch && all.every((row, y) => y % stretch === 0 || sameBytes(row, all[y - 1]));
  return fits ? all.filter((_, y) => y % stretch === 0) : undefined;
}

/** The lines that have letters or digits, of single or double height, in the menu's font or the OS's. */
export function textLines(cpc: Cpc, { os = cpc.roms.os, mode = cpc.chips.rmr & RMR.mode } = {}): TextLine[] {
  const fonts = [menuGlyphs(), ...(os ? [glyphsOf(os, OS_FONT)] : [])];
  const lines = pixelLines(cpc, mode);
  const readings = lines.flatMap((_, top) =>
    [1, 2].flatMap((stretch): Reading[] => {
      const rows = rowsAt(lines, top, stretch);
      const line = rows && readLine(rows, fonts);
      return line ? [{ ...line, top, bottom: top + GLYPH * stretch }] : [];
    }),
  );
  // Some letters are others, moved up or down.
  const isOutdone = ({ top, bottom, letters }: Reading): boolean =>
    readings.some((other) => other.top < bottom && other.bottom > top && other.letters > letters);
  return readings.filter((reading) => !isOutdone(reading));
}
