import { expect, test } from 'vitest';
import { prepareExecutable } from '../../../src/packers/atari/xex/prepare.js';
import { buildCart } from '../../support/build.js';
import {
  cartridgeRom,
  copy,
  FOREVER,
  fillPages,
  initCode,
  JAM,
  load,
  run,
  segment,
  store,
  waitFor,
  xex,
} from '../../support/xex.js';

const PORTB = 0xd301;
const program = (...code) => [segment(0x3000, code, FOREVER), run(0x3000)];
const needsOf = (file, options = {}, roms = {}) => prepareExecutable(file, options, roms, 'jataricart').item.needs;

/** Leaves 1 at $80 if the two values of PORTB give different banks, else 2. */
const tellBanks = (a, b) => [
  [store(PORTB, a), store(0x4000, 1), store(PORTB, b), store(0x4000, 2)],
  [store(PORTB, a), copy(0x4000, 0x80), store(PORTB, 0xff)],
];
const unless = (address, value, ...code) => [load(address), 0xc9, value, 0xf0, segment(0, code).bytes.length, code];
const readPage = (page) => [0xa2, 0, 0xbd, 0, page, 0xe8, 0xd0, -6];
const say = (text) => [...text].map((letter, at) => store(0xbc42 + at, letter.charCodeAt(0) - 32));

test.each([
  ['128K', 0xff, 0xe3],
  ['320K', 0xe3, 0xa3],
  ['576K', 0xe3, 0xe1],
  ['1088K', 0xe3, 0x63],
])('a program that jams without its banks needs %s', (need, a, b) => {
  expect(needsOf(xex(program(tellBanks(a, b), unless(0x80, 1, JAM))))).toEqual([need]);
});

test.each([
  ['stays in an INIT', [initCode(0x2000, tellBanks(0xe3, 0xa3), waitFor(0x80, 1)), program()]],
  ['stays in a loop', [program(tellBanks(0xe3, 0xa3), unless(0x80, 1, FOREVER))]],
  [
    'says so and waits for a key',
    [program(tellBanks(0xe3, 0xa3), unless(0x80, 1, say('NEEDS 320K')), waitFor(0x2fc, 1))],
  ],
  [
    'keeps data in both banks, and never checks',
    [program([0xe3, 0xa3].map((bank) => [store(PORTB, bank), fillPages(0x40, 0x41, bank), readPage(0x40)]))],
  ],
])('a program that lacks RAM and %s needs it', (_, segments) => {
  expect(needsOf(xex(...segments))).toEqual(['320K']);
});

test.each([
  ['measures the RAM', tellBanks(0xe3, 0xa3)],
  ['asks for the television system', unless(0xd014, 1, store(0x80, 6))],
])('a program that merely %s needs nothing', (_, code) => {
  expect(needsOf(xex(program(code)))).toEqual([]);
});

test.each([
  ['pal', unless(0xd014, 1, JAM)],
  ['ntsc', unless(0xd014, 15, JAM)],
  ['pal', [waitFor(0xd40b, 150), store(0x2c6, 0), store(0x2c5, 0)]],
])('a program needs %s, whichever computer the cart is for', (need, code) => {
  for (const tv of [undefined, 'ntsc']) expect(needsOf(xex(program(code)), { tv })).toEqual([need]);
});

test('a program that calls into BASIC is given it, unless the entry says otherwise', () => {
  const roms = { basic: { name: 'basic.rom', bytes: cartridgeRom(0x2000, FOREVER).with(0x1ffd, 5) } };
  const file = xex(program([0x20, 0x00, 0xa8]));
  expect([needsOf(file, {}, roms), needsOf(file, { basic: false }, roms)]).toEqual([['basic'], []]);
});

test("a build verifies an entry on the machine that it needs, and warns if that is not the owner's", async () => {
  const files = { 'a.xex': xex(program(tellBanks(0xe3, 0xa3), unless(0x80, 1, JAM))), 'b.xex': xex(program()) };
  const built = await buildCart({ target: 'jataricart', memory: '128K', entries: Object.keys(files) }, files);
  expect(built.codes).toEqual(['unmet-need']);
  expect(built.cart.entries).toMatchObject([
    { verdict: 'ok', needs: ['320K'] },
    { verdict: 'ok', needs: [] },
  ]);
});

test("an entry's `memory` is what it is tried with", async () => {
  const files = { 'a.xex': xex(program(tellBanks(0xe3, 0xa3), unless(0x80, 1, JAM))) };
  const built = await buildCart({ target: 'jataricart', entries: [{ file: 'a.xex', memory: '128K' }] }, files);
  expect(built.codes).toEqual(['verify-failed']);
});

test('a program in `banks` has needs too', async () => {
  const files = { 'a.bin': cartridgeRom(0x2000, tellBanks(0xff, 0xe3), unless(0x80, 1, JAM), FOREVER) };
  const built = await buildCart({ target: 'atari-cart', type: 'standard-8', banks: ['a.bin'] }, files);
  expect(built.cart.checks).toMatchObject([{ verdict: 'ok', needs: ['128K'] }]);
});
