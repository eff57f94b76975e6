import { accentedGlyph } from '../accented-letters.js';
import { font, GLYPH_SIZE } from '../font.js';

/** Frees a glyph's top row, by dropping the first row that repeats the one above it. */
function lower(glyph: Uint8Array): void {
  const repeated = glyph.findIndex((row, at) => row === glyph[at - 1]);
  if (glyph[0] === 0 || repeated < 0) return;
  glyph.copyWithin(1, 0, repeated);
  glyph[0] = 0;
}

/** The Spectrum's rows of text have no gap between them, so its letters are one pixel shorter than the font's. */
export function spectrumFont(): Uint8Array {
  const lowered = Uint8Array.from(font);
  for (let at = 0; at < lowered.length; at += GLYPH_SIZE) lower(lowered.subarray(at, at + GLYPH_SIZE));
  return lowered;
}

/** An accent above needs the top row. Undefined for a character that we cannot draw. */
export function spectrumLetter(character: string): Uint8Array | undefined {
  const glyph = accentedGlyph(character);
  if (glyph && !/[\u0300-\u030c]/.test(character.normalize('NFD'))) lower(glyph);
  return glyph;
}
