import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ascii, readText } from '../../../src/model/bytes.js';
import { BUFFER, call, started, word } from '../../machines/atari/workbench.js';

const [AFP, FASC, IFP, FPI, FSUB, FADD, FMUL, FDIV] = [0xd800, 0xd8e6, 0xd9aa, 0xd9d2, 0xda60, 0xda66, 0xdadb, 0xdb28];
const [PLYEVL, EXP, EXP10, LOG, LOG10, ATCOEF] = [0xdd40, 0xddc0, 0xddcc, 0xdecd, 0xded1, 0xdfae];
const [FR0, FR1, CIX, INBUFF] = [0xd4, 0xe0, 0xf2, 0xf3];
const SEEDED = { seed: 6502, numRuns: 300 };

const atari = started();

function encode(value: number) {
  if (value === 0) return [0, 0, 0, 0, 0, 0];
  const [mantissa, power] = Math.abs(value).toExponential(9).split('e');
  const digits = (Number(power) & 1 ? '' : '0') + mantissa.replace('.', '');
  return [(value < 0 ? 0xc0 : 0x40) + (Number(power) >> 1), ...Buffer.from(digits.slice(0, 10), 'hex')];
}

function result() {
  const [exponent, ...digits] = atari.peekBytes(FR0, 6);
  return Number(`${exponent & 0x80 ? '-' : ''}${Buffer.from(digits).toString('hex')}e${2 * ((exponent & 0x7f) - 68)}`);
}

function compute(routine: number, first: number, second = 0, registers = {}) {
  atari.poke(FR0, encode(first));
  atari.poke(FR1, encode(second));
  return call(atari, routine, registers).carry ? 'error' : result();
}

function parse(text: string) {
  atari.poke(BUFFER, ascii(`${text}\x9b`));
  atari.poke(CIX, [0, ...word(BUFFER)]);
  return call(atari, AFP).carry ? 'error' : result();
}

function print(value: number) {
  compute(FASC, value);
  const start = atari.peekWord(INBUFF);
  const length = atari.peekBytes(start, 20).findIndex((byte) => byte > 0x7f) + 1;
  return readText(
    atari.peekBytes(start, length).map((byte) => byte & 0x7f),
    0,
    length,
  );
}

const numbers = (range: number) =>
  fc
    .tuple(fc.integer({ min: -999_999_999, max: 999_999_999 }), fc.integer({ min: -range, max: range }))
    .map(([digits, power]) => Number(`${digits}e${power}`));

function expectNear(actual: number | 'error', wanted: number, scale = wanted, tolerance = 1e-8) {
  expect(Math.abs(Number(actual) - wanted)).toBeLessThanOrEqual(Math.abs(scale) * tolerance);
}

test('numbers come back from text as they went in', () => {
  fc.assert(
    fc.property(numbers(88), (value) => parse(print(value)) === value),
    SEEDED,
  );
});

test.each(['0', '1', '-12.5', '100', '0.5', '0.01', '9999999999', '1E+10', '1.5E-03', '-2.25E+97'])(
  '%s is printed so',
  (text) => {
    expect(print(Number(text))).toBe(text);
  },
);

test.each([
  ['  +007.50,', 7.5, 9],
  ['.001E2X', 0.1, 6],
  ['12END', 12, 2],
  ['1.2.3', 1.2, 3],
  ['123456789012', 123456789000, 12],
])('%j is read as %d', (text, value, length) => {
  expect([parse(text), atari.peek(CIX)]).toEqual([value, length]);
});

test('errors set the carry', () => {
  const outcomes = [
    parse('X'),
    parse('-.'),
    parse('1E99'),
    compute(FDIV, 1, 0),
    compute(FMUL, 1e60, 1e60),
    compute(FDIV, 1e90, 1e-90),
  ];
  outcomes.push(compute(LOG, 0), compute(LOG10, -1), compute(EXP10, 98), compute(FPI, 65535.5), compute(FPI, -1));
  expect(new Set(outcomes)).toEqual(new Set(['error']));
});

test('what is too small becomes 0', () => {
  expect([
    compute(FMUL, 1e-60, 1e-60),
    compute(FDIV, 1e-90, 1e90),
    compute(EXP, -500),
    compute(FSUB, 7.5, 7.5),
  ]).toEqual([0, 0, 0, 0]);
});

test('integers convert both ways, with rounding', () => {
  const property = fc.property(
    fc.integer({ min: 0, max: 65535 }),
    fc.constantFrom(0, 0.49, -0.5),
    (value, fraction) => {
      compute(FPI, Math.max(0, value + fraction));
      expect(atari.peekWord(FR0)).toBe(value);
      call(atari, IFP);
      expect(result()).toBe(value);
    },
  );
  fc.assert(property, SEEDED);
});

test('the four operations are right to the last digit or so', () => {
  const property = fc.property(numbers(8), numbers(8), (a, b) => {
    const larger = Math.max(Math.abs(a), Math.abs(b));
    expectNear(compute(FADD, a, b), a + b, larger, 3e-8);
    expectNear(compute(FSUB, a, b), a - b, larger, 3e-8);
    expectNear(compute(FMUL, a, b), a * b);
    if (b !== 0) expectNear(compute(FDIV, a, b), a / b);
  });
  fc.assert(property, SEEDED);
});

test('powers, logarithms and the arctangent table are right to seven digits', () => {
  for (let x = -20; x <= 20; x += 0.625) {
    const [positive, tangent] = [Number((1.7 ** x).toPrecision(8)), x / 20];
    expectNear(compute(EXP10, x), 10 ** x, 10 ** x, 1e-7);
    expectNear(compute(EXP, x), Math.exp(x), Math.exp(x), 1e-7);
    expectNear(compute(LOG10, positive), Math.log10(positive), 1, 1e-7);
    expectNear(compute(LOG, positive), Math.log(positive), 1, 1e-7);
    const series = compute(PLYEVL, tangent ** 2, 0, { a: 11, x: ATCOEF & 0xff, y: ATCOEF >> 8 });
    expectNear(Number(series) * tangent, Math.atan(tangent), 1, 1e-7);
  }
  expect([compute(EXP10, 3), compute(LOG10, 1000), compute(LOG10, 0.01), compute(LOG, 1)]).toEqual([1000, 3, -2, 0]);
});
