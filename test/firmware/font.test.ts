import { expect, test } from 'vitest';
import { font, GLYPH_SIZE, glyphs } from '../../src/firmware/font.js';

test('glyphs that stand side by side come out one after the other', () => {
  const picture = `#....... .......#\n${'. ##\n'.repeat(7)}`;
  expect([...glyphs(picture)]).toEqual([0x80, ...Array(7).fill(0), 0x01, ...Array(7).fill(0xc0)]);
});

test('the font has 96 different glyphs', () => {
  const shapes = Array.from({ length: 96 }, (_, index) =>
    font
      .subarray(index * GLYPH_SIZE)
      .subarray(0, 8)
      .join(),
  );
  expect(font.length).toBe(768);
  expect(new Set(shapes).size).toBe(96);
});
