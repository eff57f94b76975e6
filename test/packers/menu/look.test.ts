import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { accentedGlyph } from '../../../src/firmware/accented-letters.js';
import { readPng, writePng } from '../../../src/formats/png.js';
import { fitPicture, menuPicture } from '../../../src/packers/menu/fit-picture.js';
import { chooseLetters } from '../../../src/packers/menu/letters.js';
import { assignInks, chooseInks } from '../../../src/packers/menu/reduce-colors.js';
import { foldTitle } from '../../../src/packers/titles.js';

const [BLACK, RED, GREEN, WHITE] = [0, 0xff0000, 0x00ff00, 0xffffff];
const box = { width: 16, height: 8, aspect: 1, background: BLACK };

/** `colorAt` gives undefined for a transparent pixel. */
function drawn(width, height, colorAt) {
  const colors = Array.from({ length: width * height }, (_, at) => colorAt(at % width, Math.floor(at / width)));
  const data = Uint8Array.from(colors.flatMap((rgb) => [rgb >> 16, rgb >> 8, rgb, rgb === undefined ? 0 : 255]));
  return { width, height, data };
}

const rowsOf = ({ width, colors }) =>
  Array.from(colors, (rgb) => ({ [BLACK]: '.', [RED]: 'r', [WHITE]: 'w' })[rgb] ?? '?')
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'));

test('pixel art loses its empty margin, and grows by whole steps', () => {
  const art = drawn(20, 20, (x, y) => (x < 5 || x > 7 || y < 2 || y > 4 ? undefined : x === 6 ? RED : WHITE));
  const empty = '.'.repeat(16);
  expect(rowsOf(fitPicture(art, box))).toEqual([empty, ...Array(6).fill('.....wwrrww.....'), empty]);
});

test('a large picture shrinks whole, and keeps its shape on wide pixels', () => {
  const halves = drawn(400, 200, (x, y) => (x < 200 === y < 100 ? RED : WHITE));
  expect(rowsOf(fitPicture(halves, { ...box, aspect: 2 })).slice(3, 5)).toEqual([
    '....rrrrwwww....',
    '....wwwwrrrr....',
  ]);
});

test('a flat picture gets its own colours, and a gradient is mixed from the nearest', () => {
  const palette = [BLACK, GREEN, RED, WHITE];
  expect(chooseInks([RED, RED, 0xf00808, WHITE], palette, { count: 3, fixed: [0], isFlat: true }).inks).toEqual([
    0, 2, 3,
  ]);
  const gradient = fitPicture(
    drawn(256, 32, (x) => x * 0x010101),
    { ...box, width: 256, height: 32 },
  );
  const { inks } = chooseInks(gradient.colors, palette, { count: 2, isFlat: gradient.isFlat });
  expect(inks.toSorted()).toEqual([0, 3]);
  const lit = assignInks(gradient, palette, () => [0, 3]);
  const shareAround = (x) => lit.filter((ink, at) => ink && Math.abs((at % 256) - x) < 16).length / (31 * 32);
  for (const x of [80, 128, 176]) expect(Math.abs(shareAround(x) - x / 255)).toBeLessThan(0.08);
});

test('PNG files of every colour type are read, also with bytes after their end', () => {
  const grey = drawn(3, 2, (x) => x * 0x404040);
  for (const colorType of [0, 2, 4, 6]) {
    const file = Buffer.concat([PNG.sync.write(grey, { colorType }), Buffer.from('junk')]);
    expect([...readPng(file).data]).toEqual([...grey.data]);
  }
  const indexed = writePng({ width: 2, height: 1, palette: [RED, GREEN], pixels: Uint8Array.of(1, 0) });
  expect([...readPng(indexed).data]).toEqual([0, 255, 0, 255, 255, 0, 0, 255]);
});

test('a picture that is no PNG, cut short or enormous is refused by its cause', () => {
  const good = PNG.sync.write(drawn(9, 9, (x) => x));
  const huge = Buffer.from(good).fill(0x7f, 16, 24);
  const problems = [];
  for (const bytes of [Buffer.from('GIF89a'), good.subarray(0, 50), huge])
    menuPicture({ name: 'a.png', bytes }, box, problems);
  expect(problems.map(({ message }) => message)).toEqual(
    ['not a PNG', 'damaged', 'pixels'].map((part) => expect.stringContaining(part)),
  );
});

test('the letters of Polish, German, Czech, French, Spanish and Hungarian each have a glyph of their own', () => {
  const small = 'ąćęłńóśźżäöüčďěňřšťůžýàâçéèêëîïôùûáíñúőűåøæœ';
  const shapes = [...small, ...small.toUpperCase(), 'ß'].map((letter) => accentedGlyph(letter));
  expect(shapes.map((glyph) => glyph?.length)).toEqual(shapes.map(() => 8));
  expect(new Set(shapes.slice(0, small.length).map(String)).size).toBe(small.length);
  expect(accentedGlyph('ж')).toBeUndefined();
});

test('the most used letters are kept as far as there is room, and the rest are folded', () => {
  const letters = chooseLetters(['Żółw', 'Ko\u0301ł', 'Груз', 'łan'], 2);
  expect(letters.map(({ character, plain }) => character + plain)).toEqual(['łl', 'óo']);
  expect(foldTitle('Żółw', { width: 9, kept: 'łó' })).toEqual({ text: 'Zółw', problems: [] });
});
