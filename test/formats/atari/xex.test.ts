import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStoredXex } from '../../../src/formats/atari/stored-xex.js';
import { callsInit, MAX_SEGMENTS, readXex, writeXex } from '../../../src/formats/atari/xex.js';
import { concat, noise } from '../../../src/model/bytes.js';
import { prepareExecutable } from '../../../src/packers/atari/xex/prepare.js';
import { fuzz } from '../../support/fuzz.js';
import { init, initCode, run, segment, xex } from '../../support/xex.js';

const body = xex(segment(0x3000, 1, 2, 3));
const sample = xex(
  segment(0x3f0, new Uint8Array(300)),
  initCode(0x3000),
  { ...segment(0x5000, noise(40), noise(40)), marked: true },
  run(0x3000),
);

test('segments come back as they were written', () => {
  const anySegment = fc.record({
    address: fc.integer({ min: 0x80, max: 0xf000 }),
    bytes: fc.uint8Array({ minLength: 1, maxLength: 50 }),
    marked: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(anySegment, { minLength: 1 }), ([first, ...rest]) => {
      const segments = [{ ...first, marked: true }, ...rest];
      expect(readXex(writeXex(segments))).toEqual({ segments, problems: [] });
    }),
    { seed: 1 },
  );
});

test.each([
  [[7], 'the file ends with 1 stray byte'],
  [[0xff, 0xff, 0xff, 0xff], 'the file ends with 4 bytes of $FF padding'],
  [Array(7).fill(0xff), 'the file ends with 7 bytes of $FF padding'],
  [Array(9).fill(0), 'the file ends with 9 bytes of $00 padding'],
  [[0x1a, 0x1a, 0x1a, 0x1a, 0x1a, 0, 0], 'the file ends with 7 bytes of $1A padding'],
  [
    [0, 0x50, 0, 0x40, 1],
    'the file ends with 5 bytes that are no segment (it would run backwards, from $5000 to $4000)',
  ],
])('a tail of %j is left out with a warning', (tail, message) => {
  const { segments, problems } = readXex(concat([body, Uint8Array.from(tail)]));
  expect(writeXex(segments)).toEqual(body);
  expect(problems).toMatchObject([{ severity: 'warning', message }]);
});

test('of a segment that is cut short, the rest is kept', () => {
  const { segments, problems } = readXex(body.subarray(0, -2));
  expect(segments[0].bytes).toEqual(Uint8Array.of(1));
  expect(problems[0].message).toContain('at $3000, lacks 2 bytes');
});

test.each([
  [[1, 2, 3], 'does not start with $FF $FF'],
  [[0xff, 0xff], 'holds no segment'],
  [[0xfa, 0xff, 0, 0x30, 0, 0x30, 1], 'SpartaDOS X'],
  [[...body, 0xfe, 0xff, 1, 0, 0, 0, 1, 0, 0x60], 'SpartaDOS X (its block at offset 9'],
])('%j is refused', (bytes, message) => {
  expect(() => readXex(Uint8Array.from(bytes))).toThrow(message);
});

test('the number of segments is limited', () => {
  expect(() => readXex(xex(Array(MAX_SEGMENTS + 1).fill(segment(0x3000, 1))))).toThrow('more than 20,000 segments');
});

test('a segment calls an INIT unless it leaves INITAD alone or clears it', () => {
  const segments = [init(0x3000), segment(0x2e0, 0, 0x30, 0, 0x30), run(0x3000), segment(0x2e0, 0, 0x30, 0, 0)];
  expect(segments.map(callsInit)).toEqual([true, true, false, false]);
});

test('the stored form gives back the very file', () => {
  const { data, task } = prepareExecutable(sample, { basic: true }, {}, 'thecart').item;
  const { plan, segments } = readStoredXex(data);
  expect(writeXex(segments)).toEqual(sample);
  expect(plan).toEqual(task.plan);
  expect(() => readStoredXex(data.with(1, 3))).toThrow('stored in format 3');
});

test('damaged files and damaged stored data give a result or an input error', () => {
  fuzz([sample], readXex);
  fuzz([sample], (file) => prepareExecutable(file, {}, {}, 'jataricart'), 15);
  fuzz([prepareExecutable(sample, {}, {}, 'jataricart').item.data], readStoredXex);
});
