import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createImage, readImage, touchesRange } from '../../src/model/image.js';

test('any stretch of a sparse image reads as the flat one does', () => {
  const pieces = fc.array(fc.tuple(fc.nat(20), fc.uint8Array({ max: 254, maxLength: 20 })));
  const property = fc.property(pieces, fc.nat(), fc.nat(), (gapsAndBytes, a, b) => {
    const flat = [];
    const ranges = gapsAndBytes.map(([gap, bytes]) => ({
      offset: flat.push(...Array(gap).fill(0xff), ...bytes) - bytes.length,
      bytes,
    }));
    flat.push(0xff);
    const image = createImage(flat.length, ranges.reverse());
    const start = a % flat.length;
    const stretch = flat.slice(start, start + 1 + (b % (flat.length - start)));
    expect([...readImage(image, start, stretch.length)]).toEqual(stretch);
    expect(touchesRange(image, start, stretch.length)).toBe(stretch.some((byte) => byte !== 0xff));
  });
  fc.assert(property, { seed: 1 });
});

test('ranges that overlap or overhang make no image', () => {
  const bytes = new Uint8Array(4);
  expect(() =>
    createImage(
      16,
      [0, 3].map((offset) => ({ offset, bytes })),
    ),
  ).toThrow('no room');
  expect(() => createImage(16, [{ offset: 13, bytes }])).toThrow('no room');
});
