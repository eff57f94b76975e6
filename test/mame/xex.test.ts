import { beforeAll, describe, expect, test } from 'vitest';
import { noise } from '../../src/model/bytes.js';
import { runAtariMame } from '../support/atari-mame.js';
import { buildCart } from '../support/build.js';
import { cartridgeRom, copy, FOREVER, jump, run, segment, xex } from '../support/xex.js';
import { expectLoaded, type Quirk, quirkCart, quirkLabel, quirks, START } from '../support/xex-quirks.js';

const trap = (name: string) => `trap ${START.toString(16)} ${name}`;

/** Back to the menu, which finds an entry by its title. */
function stepsFor({ key }: Quirk, index: number) {
  const pressKey = key ? ['wait 60', `key ${key}`] : [];
  const choose = [`type ${quirkLabel(index)}`, trap(`q${index}`), 'key RETURN 3'];
  return ['wait 40', ...choose, ...pressKey, 'await 1500', 'button', 'reset'].join('; ');
}

describe.each(['jataricart', 'thecart'])('on %s', (target) => {
  let mame: ReturnType<typeof runAtariMame>;

  beforeAll(async () => {
    const { manifest, files } = quirkCart(target);
    const built = await buildCart(manifest, files, { verify: false });
    mame = runAtariMame(built.read('out.car'), quirks.map(stepsFor).join('; '));
  }, 300_000);

  test.each(quirks.map((quirk, index) => ({ ...quirk, index })))('a file loads intact: $name', (quirk) => {
    expectLoaded(quirk, mame.dump(`q${quirk.index}`));
  });
});

test.each([
  { target: 'maxflash', size: '128K' },
  { target: 'maxflash', carType: 42 },
  { target: 'jataricart', size: '32K' },
  { target: 'jataricart', size: '256K', carType: 42 },
])('a single entry starts by itself on %o', async (settings) => {
  const body = segment(0x7000, noise(20_000));
  const file = xex(body, segment(START, FOREVER), run(START));
  const built = await buildCart({ ...settings, entries: ['a.xex'], outputs: ['a.car'] }, { 'a.xex': file });

  const mame = runAtariMame(built.read('a.car'), `${trap('run')}; await 300`, { driver: 'a800xlp' });

  expectLoaded({ name: '', file, ram: [body] }, mame.dump('run'));
});

test('a program that steps over the boot trailer of bank 0 loads intact', async () => {
  const body = segment(0x7000, noise(14_000));
  const file = xex(body, segment(START, FOREVER), run(START));
  const manifest = { target: 'jataricart', size: '16K', entries: ['a.xex'], outputs: ['a.car'] };
  const built = await buildCart(manifest, { 'a.xex': file });

  const mame = runAtariMame(built.read('a.car'), `${trap('run')}; await 300`);

  expectLoaded({ name: '', file, ram: [body] }, mame.dump('run'));
});

test.each([
  { size: 0x800, type: 57, trig3: 1 },
  { size: 0x2000, type: 1, trig3: 1 },
  { size: 0x4000, type: 2, trig3: 0 },
])('a cartridge of $size bytes starts from the menu with RAMTOP below it', async ({ size, type, trig3 }) => {
  const end = 0xc000 - size + 6;
  const rom = cartridgeRom(size, copy(0x6a, 0x600), jump(end));
  const entries = ['a.xex', { file: 'b.rom', type }];
  const files = { 'a.xex': xex(segment(START, FOREVER)), 'b.rom': rom };
  const built = await buildCart({ target: 'jataricart', size: '64K', entries, outputs: ['a.car'] }, files);

  const steps = `wait 60; key JDOWN; key FIRE; wait 60; trap ${end.toString(16)} run; await 10`;
  const dump = runAtariMame(built.read('a.car'), steps).dump('run');

  expect([dump.ram[0x600], dump.trig3]).toEqual([size > 0x2000 ? 0x80 : 0xa0, trig3]);
});
