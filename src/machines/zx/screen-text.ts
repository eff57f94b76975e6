// The Spectrum has no text mode, so its screen is read by matching each character cell against fonts.
import { latinLetters } from '../../firmware/accented-letters.js';
import { FIRST_CHARACTER, GLYPH_SIZE } from '../../firmware/font.js';
import { spectrumFont, spectrumLetter } from '../../firmware/zx/font.js';
import { once } from '../../model/once.js';
import { ATTRIBUTES, lineOffset } from './screen.js';

const [COLUMNS, ROWS] = [32, 24];
/** For a cell that is in no font. */
const UNKNOWN = '\ufffd';

/** The characters of some fonts, by their shapes. */
type Alphabet = ReadonlyMap<string, string>;

/** Each font starts with the space. Where shapes are equal, the earlier character counts. */
function alphabetOf(fonts: readonly Uint8Array[]): Alphabet {
  const alphabet = new Map<string, string>();
  for (const font of fonts) {
    for (let at = 0; at < font.length; at += GLYPH_SIZE) {
      const glyph = font.subarray(at, at + GLYPH_SIZE);
      for (const shape of [glyph, glyph.map((line) => ~line)].map((lines) => String.fromCharCode(...lines))) {
        if (!alphabet.has(shape)) alphabet.set(shape, String.fromCharCode(FIRST_CHARACTER + at / GLYPH_SIZE));
      }
    }
  }
  return alphabet;
}

const shapeOf = (glyph: Uint8Array): string => String.fromCharCode(...glyph);

/** Our font with every accented letter that a menu can have. */
const menuAlphabet = once((): Alphabet => {
  const alphabet = new Map(alphabetOf([spectrumFont()]));
  for (const letter of latinLetters()) {
    const glyph = spectrumLetter(letter);
    if (glyph && !alphabet.has(shapeOf(glyph))) alphabet.set(shapeOf(glyph), letter);
  }
  return alphabet;
});

/** A text of the menu's as it is read back: some accented letters look alike. */
export function asRead(text: string): string {
  return text.replace(
    /[^ -~]/g,
    (letter) => menuAlphabet().get(shapeOf(spectrumLetter(letter) ?? new Uint8Array())) ?? UNKNOWN,
  );
}

function readCell(screen: Uint8Array, row: number, column: number, alphabet: Alphabet): string {
  const read = (top: number, step: number): string | undefined => {
    let shape = '';
    for (let y = 0; y < GLYPH_SIZE; y++) shape += String.fromCharCode(screen[lineOffset(top + y * step) + column]);
    return alphabet.get(shape) ?? menuAlphabet().get(shape);
  };
  const top = row * GLYPH_SIZE;
  const plain = read(top, 1);
  if (row === ROWS - 1 || (plain !== undefined && plain !== ' ')) return plain ?? UNKNOWN;
  // A character that is twice as tall counts in its upper row.
  const tall = read(top, 2);
  return (tall === read(top + 1, 2) ? tall : undefined) ?? plain ?? UNKNOWN;
}

/** One line of text for each row. */
export function readScreenText(screen: Uint8Array, fonts: readonly Uint8Array[]): string {
  const alphabet = alphabetOf(fonts);
  const readRow = (row: number): string =>
    Array.from({ length: COLUMNS }, (_, column) => readCell(screen, row, column, alphabet)).join('');
  return Array.from({ length: ROWS }, (_, row) => readRow(row)).join('\n');
}

/** The last row that is a bar of one paper colour other than the border's, as a menu's selection is; or -1. */
export function highlightedRow(screen: Uint8Array, border: number): number {
  const paper = (attribute: number): number => (attribute >> 3) & 7;
  const rows = Array.from({ length: ROWS }, (_, row) => screen.subarray(ATTRIBUTES + row * COLUMNS).slice(0, COLUMNS));
  return rows.findLastIndex((row) => paper(row[0]) !== border && row.every((attribute) => attribute === row[0]));
}
