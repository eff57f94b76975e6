// The Spectrum has no text mode, so its screen is read by matching each character cell against fonts.
import { FIRST_CHARACTER, GLYPH_SIZE } from '../../firmware/font.js';
import { lineOffset } from './screen.js';

export const [COLUMNS, ROWS] = [32, 24];
/** For a cell that is in no font. */
const UNKNOWN = '\ufffd';

/** The characters of some fonts, by their shapes. */
export type Alphabet = ReadonlyMap<string, string>;

/** Each font starts with the space. Where shapes are equal, the earlier character counts. */
export function alphabetOf(...fonts: readonly Uint8Array[]): Alphabet {
  const alphabet = new Map<string, string>();
  for (const font of fonts) {
    for (let at = 0; at < font.length; at += GLYPH_SIZE) {
      const glyph = font.subarray(at, at + GLYPH_SIZE);
      for (const shape of [glyph, glyph.map((row) => ~row)].map(String)) {
        if (!alphabet.has(shape)) alphabet.set(shape, String.fromCharCode(FIRST_CHARACTER + at / GLYPH_SIZE));
      }
    }
  }
  return alphabet;
}

export function readRow(screen: Uint8Array, row: number, alphabet: Alphabet): string {
  const shapeAt = (column: number): string =>
    String(Array.from({ length: GLYPH_SIZE }, (_, y) => screen[lineOffset(row * GLYPH_SIZE + y) + column]));
  return Array.from({ length: COLUMNS }, (_, column) => alphabet.get(shapeAt(column)) ?? UNKNOWN).join('');
}
