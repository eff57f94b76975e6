import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trailerBlock } from '../../../src/formats/atari/trailer-block.js';
import { allocate, freeSpans } from '../../../src/packers/atari/jataricart/allocate.js';

const SEEDED = { seed: 1, numRuns: 300 };

test('what is placed is aligned, in free flash and overlaps nothing', () => {
  const taken = [
    { start: 0, end: 30 },
    { start: 120, end: 128 },
    { start: 1000, end: 1024 },
  ];
  const block = fc.record({ length: fc.integer({ min: 1, max: 128 }), alignment: fc.constantFrom(1, 1, 16, 128) });
  fc.assert(
    fc.property(fc.array(block, { maxLength: 12 }), (blocks) => {
      const { offsets, excess } = allocate(blocks, freeSpans(1024, taken));
      fc.pre(excess === 0);
      const placed = [...offsets].map(([{ length }, start]) => ({ start, end: start + length }));
      const all = [...taken, ...placed].sort((a, b) => a.start - b.start);
      expect(offsets.size).toBe(blocks.length);
      expect([...offsets].filter(([{ alignment }, offset]) => offset % alignment !== 0)).toEqual([]);
      expect(all.filter(({ end }, index) => end > (all[index + 1]?.start ?? 1024))).toEqual([]);
    }),
    SEEDED,
  );
});

test('programs too long for the rest of bank 0 still fill it, since one steps over its end', () => {
  const spans = [
    { start: 5000, end: trailerBlock.start },
    { start: trailerBlock.end, end: 30_000 },
  ];
  const room = 25_000 - (trailerBlock.end - trailerBlock.start);
  const excessOf = (total: number, head: number) => {
    const blocks = [9000, total - 9000].map((length) => ({ length, alignment: 1, head }));
    return allocate(blocks, spans).excess;
  };
  expect([excessOf(room, 14), excessOf(room + 1, 14), excessOf(room, 4000)]).toEqual([0, 1, trailerBlock.start - 5000]);
});

test('programs that can fill both free spans to the last byte are made to', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 8 });
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  fc.assert(
    fc.property(lengths, lengths, (first, second) => {
      const blocks = [...first, ...second].sort((a, b) => b - a).map((length) => ({ length, alignment: 1 }));
      const spans = [
        { start: 0, end: sum(first) },
        { start: 10_000, end: 10_000 + sum(second) },
      ];
      expect(allocate(blocks, spans).excess).toBe(0);
      expect(allocate([...blocks, { length: 1, alignment: 1 }], spans).excess).toBe(1);
    }),
    SEEDED,
  );
});
