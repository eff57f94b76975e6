import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readSna } from '../../src/formats/zx/sna.js';
import { bankOf, ramOffset } from '../../src/formats/zx/snapshot.js';
import { firstDifference } from '../../src/model/bytes.js';
import { asRestored, snapshotDifferences } from '../../src/verify/zx/compare.js';
import { buildCart, root } from '../support/build.js';
import {
  buildKartusho,
  LOOP,
  numberedRom,
  numberedRoms,
  randomSnapshot,
  switchOn,
  word,
  writeSna,
} from '../support/zx.js';
import { openSe, runSpectrum, starting } from '../support/zx-mame.js';

const readings = [
  { READ: 'new', REFRESH: '0' },
  { READ: 'old', REFRESH: '1' },
  { READ: 'new', REFRESH: '1' },
  { READ: 'old', REFRESH: '0' },
];
const interrupts = (on) => ({ iff1: on, iff2: on });

describe('31 ROMs', () => {
  let image: Uint8Array;
  beforeAll(async () => {
    ({ image } = await buildKartusho(numberedRoms(31)));
  });

  test.each([0, 15, 30])('number %i starts from the menu, locked, after five shifts', (index) => {
    const run = runSpectrum(image, [...starting(index, 0), 'dump end'], { env: readings[index % 4] });
    expect(run.json('start')).toMatchObject({ page: index + 1, locked: true, shifts: 5, I: 0, IM: 0, IFF1: 0 });
    expect(run.read('end.ram')[0x4000]).toBe(index);
  });

  test("the menu is the same as on our machine, and stays still without a joystick's interface", () => {
    const shown = runSpectrum(image, ['wait 200', 'dump menu']).read('menu.ram').subarray(0, 0x1b00);
    expect(firstDifference(shown, switchOn(image).screen())).toBe(-1);
  });

  test.each([
    ['cursor keys', 'CAPS+8 6 CAPS+6 7 ENTER', []],
    ['a Sinclair joystick', '2 3 3 4 5', []],
    ['a Kempston joystick', 'RIGHT DOWN DOWN UP FIRE', ['-exp', 'kempjoy']],
  ])('%s can do it all', (_, keys, args) => {
    const steps = ['wait 20', 'trap 0 start', ...keys.split(' ').map((key) => `key ${key} 4`), 'wait 20'];
    expect(runSpectrum(image, steps, { args }).json('start').page).toBe(18);
  });
});

describe('random snapshots', () => {
  const snapshots = [
    randomSnapshot(1, { noisy: 0x4000, registers: { ...interrupts(true), im: 1 } }),
    randomSnapshot(2, { noisy: 0x4000, memory: 128, registers: interrupts(false) }),
    randomSnapshot(3, { memory: 128, port7ffd: 0x3b, registers: { ...interrupts(true), im: 2, i: 0x98, sp: 0xe000 } }),
    readSna(writeSna(randomSnapshot(4, { registers: { ...interrupts(false), im: 0 } }))).snapshot,
    randomSnapshot(5, { registers: { ...interrupts(false), im: 1, pc: 0x38, sp: 0x7000 } }),
    randomSnapshot(6, { registers: { ...interrupts(true), im: 1, i: 0x3f, r: 0x82 } }),
  ];
  // The one that was saved in the interrupt handler returns to a loop.
  snapshots[4].ram.set([...word(0x7002), ...LOOP], ramOffset(0x7000, 0));
  const build = (basic) => buildKartusho([...snapshots, numberedRom(0)], { basic, verify: false });
  let withStandIn: Awaited<ReturnType<typeof build>>;
  let withOpenSe: typeof withStandIn;
  beforeAll(async () => {
    [withStandIn, withOpenSe] = [await build(undefined), await build(openSe())];
  });

  const started = ({ image }, index, memory = snapshots[index].memory) =>
    runSpectrum(image, starting(index, snapshots[index].registers.pc), { memory, env: readings[index % 4] });

  test.each([0, 1, 2, 3, 4, 5])('number %i resumes exactly with the stand-in', (index) => {
    const run = started(withStandIn, index);
    expect(run.json('start')).toMatchObject({ page: 1, locked: true });
    expect(snapshotDifferences(run.snapshot('start'), snapshots[index])).toEqual([]);
  });

  test.each([
    [0, 2],
    [2, 2],
    [3, 0],
    [4, 0],
  ])('number %i resumes with OpenSE, but for the %i bytes that are reported', (index, count) => {
    const snapshot = snapshots[index];
    const { changedBytes } = withOpenSe.cart.entries[index];
    expect(changedBytes).toHaveLength(count);
    const expected = asRestored({ snapshot, pcAt: changedBytes[0], r: snapshot.registers.r });
    expect(snapshotDifferences(started(withOpenSe, index).snapshot('start'), expected)).toEqual([]);
  });

  test('one of 48K resumes on a 128K machine, within two seconds', () => {
    const run = started(withStandIn, 0, 128);
    expect(snapshotDifferences(run.snapshot('start'), snapshots[0])).toEqual([]);
    expect(run.json('start').frame - 20).toBeLessThan(100);
  });

  test('one of 128K is declined on a 48K machine, and the menu goes on', () => {
    const steps = [
      'wait 20',
      'key A',
      'key ENTER',
      'wait 100',
      'dump after',
      'key Q',
      ...starting(0, snapshots[0].registers.pc),
    ];
    expect(runSpectrum(withStandIn.image, steps).json('after')).toMatchObject({ page: 0, shifts: 0 });
  });
});

test("the demo's paging routine shows each page in turn", async () => {
  const names = ['gallery.bin', 'sunset.bin', 'heart.bin', 'tree.bin'];
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(root, 'fixtures/demo/zx', name))]));
  const image = (await buildCart({ target: 'kartusho', banks: names }, files)).read('cart.rom');
  const run = runSpectrum(image, ['wait 40', 'dump a', 'wait 80', 'dump b', 'wait 80', 'dump c'], { env: readings[1] });
  expect(['a', 'b', 'c'].map((name) => run.json(name).page)).toEqual([1, 2, 3]);
  const ours = switchOn(image);
  ours.run(105);
  expect(firstDifference(bankOf(run.snapshot('b').ram, 5).subarray(0, 0x1b00), ours.screen())).toBe(-1);
});
