import { describe, expect, test } from 'vitest';
import { readStoredBasic } from '../../../src/formats/atari/stored-basic.js';
import { concat } from '../../../src/model/bytes.js';
import { openProgram } from '../../../src/packers/atari/program.js';
import { checkProgram } from '../../../src/verify/atari/program.js';
import { boards, prepare } from '../../support/atari-disks/boot.js';
import { listing, PROGRAM_AREA, savedProgram, standInBasic } from '../../support/atari-disks/programs.js';
import { fuzz } from '../../support/fuzz.js';

const withBasic = (bytes = standInBasic) => ({ basic: { name: 'basic.rom', bytes } });
const programs = { 'a.bas': savedProgram(9000), 'a.lst': listing('10 PRINT "HELLO"', '20 GOTO 10') };

function check(bytes: Uint8Array, roms: object, spoil = {}) {
  const { item, switchOn } = prepare({ 'a.bas': bytes }, {}, 'jataricart', roms);
  return checkProgram(() => switchOn({ ...item, ...spoil }), item.task, { roms, screenshots: false });
}

describe.each(Object.entries(programs))('%s', (name, bytes) => {
  test.each(boards)('reaches BASIC whole on %s, runs, and gets the keyboard back', (board) => {
    const roms = withBasic();
    const { item, switchOn } = prepare({ [name]: bytes }, {}, board, roms);
    const atari = switchOn();
    expect(checkProgram(() => atari, item.task, { roms, screenshots: false })).toEqual({ verdict: 'ok' });
    expect(atari.peekBytes(PROGRAM_AREA, bytes.length)).toEqual(bytes);
    atari.type('HI\n');
    expect(atari.screenText()).toMatch(/RUNNING\s+HI\s+RUNNING/);
  });

  test('is verified as far as the hand-over without a BASIC ROM', () => {
    expect(check(bytes, {})).toEqual({ verdict: 'ok', notes: [expect.stringContaining('hand-over')] });
  });

  test.each([{}, withBasic()])('fails with a damaged byte', (roms) => {
    const data = prepare({ [name]: bytes }).item.data.with(30, 0x55);
    expect(check(bytes, roms, { data })).toMatchObject({
      verdict: 'failed',
      reason: expect.stringMatching(/byte 27 .*damaged/),
    });
  });

  test('comes back as it was', () => {
    expect(openProgram(prepare({ [name]: bytes }).item.data, 'a').extracted).toEqual({ file: { name, bytes } });
  });
});

test.each([
  [
    'BASIC stops reading',
    listing('10 END'),
    withBasic(concat([Uint8Array.of(0x4c, 0, 0xa0), standInBasic.subarray(3)])),
    {},
  ],
  ['BASIC never starts', listing('10 END'), {}, { starter: Uint8Array.of(0x4c, 0, 0x20) }],
])('fails: %s', (reason, bytes, roms, spoil) => {
  expect(check(bytes, roms, spoil)).toMatchObject({ verdict: 'failed', reason: expect.stringContaining(reason) });
});

test.each([
  ['10 PRINT !', { reason: 'BASIC says "10 ERROR- !"' }],
  ['9 OPEN #1,4,0,"D:A"', { reason: 'BASIC says "ERROR- 130 AT LINE 9"', hint: expect.stringContaining('DOS disk') }],
  ['8 END', { reason: "it ends, and returns to BASIC's prompt" }],
])('a program that BASIC stops cannot be judged: %s', (line, expected) => {
  expect(check(listing(line), withBasic())).toMatchObject({ verdict: 'unknown', ...expected });
});

test('a program needs BASIC', () => {
  expect(prepare({ 'a.lst': programs['a.lst'] }).item.needs).toEqual(['basic']);
});

test.each(boards)('on %s, the header and the program may cross a bank anywhere', (board) => {
  const { item, switchOn } = prepare({ 'a.lst': programs['a.lst'] }, {}, board);
  for (const end of board === 'thecart' ? [100 * 0x2000, 256 * 0x2000] : [100 * 0x2000]) {
    const checks = [1, 2, 3, 4, 5].map((before) =>
      checkProgram(() => switchOn(item, end - before), item.task, { roms: {}, screenshots: false }),
    );
    expect(checks.map(({ verdict }) => verdict)).toEqual(Array(5).fill('ok'));
  }
});

test("a listing's own RUN is not left for the program to read", () => {
  const dataOf = (...lines: string[]) => prepare({ 'a.lst': listing(...lines) }).item.data;
  expect(dataOf('10 INPUT A', 'RUN')).toEqual(dataOf('10 INPUT A'));
});

test('a program too large for BASIC is refused, and padding and disk keys get a warning', () => {
  expect(() => prepare({ 'a.bas': savedProgram(38_000) })).toThrow('94 bytes more');
  const { problems } = prepare({ 'a.bas': concat([savedProgram(50), new Uint8Array(9)]) }, { stub: 0x600 });
  expect(problems.map(({ code }) => code)).toEqual(['basic-tail', 'ignored-key']);
});

test('survives mutated data', () => {
  fuzz(
    [savedProgram(40), programs['a.lst']].map((bytes) => prepare({ 'a.bas': bytes }).item.data),
    readStoredBasic,
  );
});
