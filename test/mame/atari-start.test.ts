// What an entry finds when it starts, whatever happened in the menu and however little RAM there is.
import { expect, test } from 'vitest';
import { writeCar } from '../../src/formats/atari/car.js';
import { concat } from '../../src/model/bytes.js';
import { runAtariMame } from '../support/atari-mame.js';
import { buildCart } from '../support/build.js';
import { cartridgeRom, FOREVER, JAM, jump, run, segment, store, xex } from '../support/xex.js';

const [BRKKEY, RAMTOP, SDLSTH, RAMSIZ] = [0x11, 0x6a, 0x231, 0x2e4];
const DONE = [store(0x6ff, 77), FOREVER];
const plain = xex(segment(0x3000, DONE), run(0x3000));

async function ramAfter(target, files, steps, options = {}) {
  const size = target === 'thecart' ? '32M' : '128K';
  const built = await buildCart({ target, size, entries: Object.keys(files), outputs: ['out.car'] }, files);
  expect(built.codes).toEqual([]);
  const { ram } = runAtariMame(built.read('out.car'), `wait 60; ${steps}; wait 60; dump end`, options).dump('end');
  expect(ram[0x6ff]).toBe(77);
  return ram;
}

test('BREAK in the menu does not reach the entry', async () => {
  const ram = await ramAfter(
    'jataricart',
    { 'a.xex': plain, 'b.xex': xex(segment(0x3000, FOREVER)) },
    'key BREAK; key FIRE',
  );
  expect(ram[BRKKEY]).not.toBe(0);
});

test.each([
  ['jataricart', 'a600xl', 0x40],
  ['thecart', 'a600xl', 0x40],
  ['jataricart', 'a800xl', 0xc0],
])('on %s in an %s, the screen lies below page %i', async (target, driver, top) => {
  const ram = await ramAfter(target, { 'a.xex': plain, 'b.xex': xex(segment(0x3000, FOREVER)) }, 'key FIRE', {
    driver,
  });
  expect([ram[RAMTOP], ram[RAMSIZ], ram[SDLSTH]]).toEqual([top, top, top - 4]);
});

test.each([
  ['touches $D5xx', [segment(0xa000, DONE), segment(0x3000, store(0xd500, 0), jump(0xa000))]],
  [
    'leaves the loader no room below the starter',
    [segment(0x100, Array(0x80).fill(7)), segment(0x400, Array(0x1c00).fill(1)), segment(0x3000, DONE)],
  ],
])('an executable that %s runs', async (_, segments) => {
  await ramAfter('jataricart', { 'a.xex': xex(segments, run(0x3000)) }, 'wait 1');
});

test('a Williams cartridge of 16K switches its banks on The!Cart', async () => {
  const rom = concat([cartridgeRom(0x2000, 0x8d, 1, 0xd5, JAM), cartridgeRom(0x2000, JAM, JAM, JAM, DONE)]);
  await ramAfter('thecart', { 'a.car': writeCar({ type: 76, rom }) }, 'wait 1');
});
