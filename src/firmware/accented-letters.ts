// Accented Latin letters for the menus' font, put together from a plain letter and its accent.
import { FIRST_CHARACTER, font, GLYPH_SIZE, glyphs } from './font.js';

/** Grave, acute, circumflex, tilde, macron, breve, dot, diaeresis, ring, double acute, caron. */
const MARKS_ABOVE = '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c';
/** They take the two rows above a small letter. */
const ACCENTS = `
  .##.... ....##. ..###.. .###.## .#####. .#...#. ...##.. .##.##. ..###.. ..##.## .##.##.
  ..##... ...##.. .##.##. ##.###. ....... ..###.. ....... ....... ..#.#.. .##.##. ..###..`;
/** Comma, cedilla and ogonek, in the row under the letter. */
const MARKS_BELOW: Record<string, number> = { '\u0326': 0x30, '\u0327': 0x38, '\u0328': 0x07 };

/** Letters that are no letter with an accent, or whose accent finds no room above them. */
const DRAWN = 'ŁłØøĐđÐßÆæŒœıďťľĽ';
const DRAWINGS = `
  .##.... .###... .#####. ....... #####.. ....##. #####.. .####.. .###### ....... .###### .......
  .##.... ..##... ##..### ....... .##.##. ..##### .##.##. ##..##. ##.##.. ....... ##.##.. .......
  .####.. ..####. ##.#.## .#####. .##..## ....##. .##..## ##.##.. ##.##.. ###.##. ##.##.. .##.##.
  .###... ..###.. ##.#.## ##..### ####.## .#####. ####.## ##..##. ####### ...#.## ##.#### ##.#.##
  ###.... .###... ##.#.## ##.#.## .##..## ##..##. .##..## ##...## ##.##.. .###### ##.##.. ##.####
  .##.... ####... ###..## ###..## .##.##. ##..##. .##.##. ##...## ##.##.. ##.#... ##.##.. ##.#...
  .###### ...#### .#####. .#####. #####.. .#####. #####.. ##.###. ##.#### .##.### .###### .##.###
  ....... ....... ....... ....... ....... ....... ....... ....... ....... ....... ....... .......

  ....... ...##.# .##..## ###..## ##...##
  ....... ...##.# .##...# .##...# ##....#
  .####.. .####.. #####.. .##.... ##.....
  ...##.. ##.##.. .##.... .##.... ##.....
  ...##.. ##.##.. .##.... .##.... ##.....
  ...##.. ##.##.. .##.... .##.... ##.....
  .###### .####.. ..####. ..####. #######
  ....... ....... ....... ....... .......`;

const ACCENT_ROWS = 2;
const BODY_ROWS = 5;

function glyphAt(set: Uint8Array, index: number): number[] {
  return [...set.subarray(index * GLYPH_SIZE, (index + 1) * GLYPH_SIZE)];
}

/** A tall letter makes room for its accent by losing the rows that are most like the one above them. */
function shortened(rows: number[]): number[] {
  if (rows.length <= BODY_ROWS) return rows;
  const differences = rows.map((row, at) =>
    at === 0 ? Infinity : (row ^ rows[at - 1]).toString(2).replaceAll('0', '').length,
  );
  const least = Math.min(...differences);
  // One from each half, where there is a choice, keeps the letter's waist in the middle.
  return shortened(rows.toSpliced(rows.length % 2 ? differences.indexOf(least) : differences.lastIndexOf(least), 1));
}

function accentRows(mark: string): number[] {
  const blankRows = `\n${'. '.repeat(MARKS_ABOVE.length)}`.repeat(GLYPH_SIZE - ACCENT_ROWS);
  return glyphAt(glyphs(ACCENTS + blankRows), MARKS_ABOVE.indexOf(mark)).slice(0, ACCENT_ROWS);
}

/** Eight bytes, as in `font`; undefined for a character that we cannot draw. */
export function accentedGlyph(character: string): Uint8Array | undefined {
  if (DRAWN.includes(character)) return Uint8Array.from(glyphAt(glyphs(DRAWINGS), DRAWN.indexOf(character)));
  const [letter, mark, ...more] = character.normalize('NFD');
  if (!/[A-Za-z]/.test(letter) || !mark || more.length > 0) return undefined;
  const rows = glyphAt(font, letter.charCodeAt(0) - FIRST_CHARACTER);
  const [upper, lowest] = [rows.slice(0, -1), rows[GLYPH_SIZE - 1]];
  if (mark in MARKS_BELOW) return lowest === 0 ? Uint8Array.of(...upper, MARKS_BELOW[mark]) : undefined;
  if (!MARKS_ABOVE.includes(mark)) return undefined;
  const isTall = /[A-Zbdfhklt]/.test(letter);
  return Uint8Array.of(...accentRows(mark), ...(isTall ? shortened(upper) : upper.slice(ACCENT_ROWS)), lowest);
}

/** Unicode's blocks of accented Latin letters. */
const LATIN_BLOCKS = [
  [0xc0, 0x250],
  [0x1e00, 0x1f00],
];

/** Every character that may have a glyph here. */
export function latinLetters(): string[] {
  return LATIN_BLOCKS.flatMap(([first, end]) =>
    Array.from({ length: end - first }, (_, at) => String.fromCharCode(first + at)),
  );
}
