// Gives a cart's accented letters their places in the Atari menu's font.
import { fromScreenCodes, LETTER_CODES, toScreenCodes } from '../../formats/atari/directory-layout.js';
import { chooseLetters } from '../menu/letters.js';

/** In screen codes, a small letter is its capital plus $40. */
const FOLD_CASE = 0x3f;
const FIRST_SIGN = 0x60;
const COPYRIGHT = 0x7f;

export interface PlacedLetter {
  code: number;
  /** The code that a search finds it by. */
  plain: number;
  glyph: Uint8Array;
}

/** As `Directory.letters`. A sign gives up its place only if no text has it. */
export function lettersFor(texts: readonly string[]): string {
  const isTaken = (code: number): boolean =>
    code >= FIRST_SIGN &&
    code !== COPYRIGHT &&
    texts.some((text) => text.includes(fromScreenCodes(Uint8Array.of(code))));
  const free = LETTER_CODES.filter((code) => !isTaken(code));
  const chosen = chooseLetters(texts, free.length);
  return LETTER_CODES.map((code) => chosen[free.indexOf(code)]?.character ?? ' ')
    .join('')
    .trimEnd();
}

export function placedLetters(letters: string = ''): PlacedLetter[] {
  return chooseLetters([letters], letters.length).map(({ character, plain, glyph }) => ({
    code: toScreenCodes(character, letters)[0],
    plain: toScreenCodes(plain)[0] & FOLD_CASE,
    glyph,
  }));
}
