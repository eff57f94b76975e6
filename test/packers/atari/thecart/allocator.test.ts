import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allFit, allocate, FIRST_OFFSET } from '../../../../src/packers/atari/thecart/allocator.js';

const BANK = 8192;
const BLOCK = 16 * BANK;
const cartridge = fc.nat(7).map((power) => ({ length: BANK << power, alignment: BANK << power }));
const program = fc.integer({ min: 1, max: 40 * BANK }).map((length) => ({ length, alignment: 1 }));
const requests = fc.array(fc.oneof(cartridge, program), { maxLength: 40, size: 'max' });
const total = (all) => all.reduce((sum, { length }) => sum + length, 0);
const check = (property) => fc.assert(property, { seed: 3, numRuns: 300 });

function expectSound(all, offsets, end: number) {
  const placed = all
    .map((request, index) => ({ ...request, offset: offsets[index] }))
    .sort((a, b) => a.offset - b.offset);
  let free = FIRST_OFFSET;
  for (const { offset, length, alignment } of placed) {
    expect(offset >= free && offset % alignment === 0).toBe(true);
    free = offset + length;
  }
  expect(free).toBeLessThanOrEqual(end);
  return placed;
}

test('all is aligned, nothing overlaps, and no gap is left that a later entry could fill', () => {
  check(
    fc.property(requests, (all) => {
      const placed = expectSound(all, allocate(all, 8192 * BANK), 8192 * BANK);
      for (const [index, next] of placed.entries()) {
        const start = index ? placed[index - 1].offset + placed[index - 1].length : FIRST_OFFSET;
        const fills = ({ length, alignment }) => Math.ceil(start / alignment) * alignment + length <= next.offset;
        expect(placed.slice(index).some(fills)).toBe(false);
      }
    }),
  );
});

test('cartridges fit whenever a fit exists, whatever the user space leaves', () => {
  // For each size, the cartridges of that size and above need as many aligned slots of it as they cover.
  const fitExists = (all, end: number) =>
    all.every(({ length: slot }) => {
      const slots = Math.floor(end / slot) - Math.ceil(FIRST_OFFSET / slot);
      return total(all.filter(({ length }) => length >= slot)) / slot <= slots;
    });
  check(
    fc.property(fc.array(cartridge, { maxLength: 12 }), fc.nat(7), (all, spare) => {
      const end = FIRST_OFFSET + (Math.ceil(total(all) / BLOCK) + spare) * BLOCK;
      const offsets = allocate(all, end);
      expect(allFit(offsets)).toBe(fitExists(all, end));
      if (allFit(offsets)) expectSound(all, offsets, end);
    }),
  );
});

test('cartridges and programs fit whenever their sum does, to the last byte', () => {
  check(
    fc.property(requests, (some) => {
      const end = 128 * BANK * Math.ceil((FIRST_OFFSET + total(some) + 1) / (128 * BANK));
      const all = [...some, { length: end - FIRST_OFFSET - total(some), alignment: 1 }];
      expectSound(all, allocate(all, end), end);
      expect(allFit(allocate([...all, { length: 1, alignment: 1 }], end))).toBe(false);
    }),
  );
});

test('an earlier place is never given up, whatever is added, removed or reordered', () => {
  const end = 16384 * BANK;
  check(
    fc.property(requests, requests, fc.func(fc.nat()), (first, added, rank) => {
      const offsets = allocate(first, end);
      const kept = first.map((request, index) => ({
        ...request,
        before: { offset: offsets[index], length: request.length },
      }));
      const all = [...kept.filter((_, index) => rank(index) % 4), ...added].sort((a, b) => rank(a) - rank(b));
      for (const { offset, before } of expectSound(all, allocate(all, end), end))
        expect(offset).toBe(before?.offset ?? offset);
    }),
  );
});

test('a program that grows moves rather than push its neighbour away', () => {
  const at = (offset: number, was: number, length: number) => ({
    length,
    alignment: 1,
    before: { offset, length: was },
  });
  const offsets = allocate([at(FIRST_OFFSET, 100, 101), at(FIRST_OFFSET + 100, 100, 100)], 4096 * BANK);
  expect(offsets).toEqual([FIRST_OFFSET + 200, FIRST_OFFSET + 100]);
});
