import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { BANK_SIZE } from '../../../src/formats/zx/snapshot.js';
import { extract } from '../../../src/index.js';
import { Controls } from '../../../src/machines/zx/keyboard.js';
import { asRead } from '../../../src/machines/zx/screen-text.js';
import type { Spectrum } from '../../../src/machines/zx/spectrum.js';
import { ascii, sameBytes } from '../../../src/model/bytes.js';
import { withDandanator } from '../../../src/trials/zx/dandanator-watch.js';
import { selectedLine } from '../../../src/verify/zx/menu.js';
import { buildCart, buildIn } from '../../support/build.js';
import { scratchFolder } from '../../support/folders.js';
import { buildKartusho, numberedRom, switchOn, writeSna } from '../../support/zx.js';
import { buildFullMenu, chequers, small, ZX_TARGETS } from '../../support/zx-menu.js';

const squeezed = (line = '') => line.trim().replace(/ {2,}/g, ' | ');
const rowText = (spectrum, row) => squeezed(spectrum.screenText().split('\n')[row]);

function press(spectrum: Spectrum, keys: string[]) {
  for (const key of keys) {
    spectrum.tap([key], 4);
    spectrum.run(8);
  }
  return spectrum;
}

function start(spectrum: Spectrum) {
  const arrived = () => spectrum.cpu.pc === small.registers.pc;
  expect(spectrum.tap(['FIRE'], 4, arrived) || spectrum.run(400, arrived)).toBe(true);
  return spectrum;
}

describe.each(ZX_TARGETS)('on %s', (target) => {
  let built: Awaited<ReturnType<typeof buildFullMenu>>;
  beforeAll(async () => {
    built = await buildFullMenu(target, true);
  });

  function menuAfter(keys: string[], memory: 48 | 128 = 48) {
    const { image } = built;
    const spectrum = target === 'kartusho' ? switchOn(image, memory) : withDandanator(image, memory, undefined);
    spectrum.run(30);
    return press(spectrum, keys);
  }

  test('every entry is verified', () => {
    expect(built.codes.filter((code) => code !== 'basic-stand-in')).toEqual([]);
    expect(built.cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'ok', 'ok']);
  });

  test('the head is the picture', () => {
    const { pixels, width, palette } = menuAfter([]).picture();
    const margin = (width - 256) / 2;
    const top = (pixels.length / width - 192) / 2;
    const shown = chequers.pixels.map((_, at) => pixels[(top + (at >> 8)) * width + margin + (at & 255)]);
    expect(shown.every((color, at) => palette[color] === palette[chequers.pixels[at]])).toBe(true);
  });

  test('titles keep their letters, and the selected entry says what it needs', () => {
    const spectrum = menuAfter(['DOWN']);
    expect(built.cart.entries.map(({ title }) => title)).toEqual(['Żółty robot', 'Großer Preis', 'Año']);
    expect([8, 11, 20].map((row) => rowText(spectrum, row))).toEqual([
      asRead('Café'),
      `${asRead('Großer Preis')} | 128K`,
      'Needs 128K',
    ]);
    expect(rowText(press(spectrum, ['FIRE']), 22)).toContain('Needs a 128K Spectrum');
    expect(rowText(press(spectrum, ['DOWN']), 20)).toBe('');
  });

  test('only the trainers that are switched on are made', () => {
    const spectrum = menuAfter(['FIRE', 'DOWN', 'FIRE', 'DOWN', 'FIRE', 'FIRE', 'RIGHT', 'FIRE']);
    expect(squeezed(selectedLine(spectrum))).toBe('Level 12 | on');
    start(press(spectrum, ['DOWN']));
    const values = [16_384, 16_500, 65_535, 40_010].map((address) => spectrum.peek(address));
    expect(values).toEqual([1, 2, 3, 20]);
    expect(spectrum.peek(40_000)).toBe(small.ram[2 * BANK_SIZE + 40_000 - 0x8000]);
  });

  test('a trainer pokes any bank', () => {
    const { ram } = start(menuAfter(['DOWN', 'FIRE', 'DOWN', 'FIRE', 'UP'], 128)).snapshot();
    expect([ram[3 * BANK_SIZE], ram[BANK_SIZE + 1]]).toEqual([33, 44]);
  });

  test('held fire stops at the list, and left goes back from it and forgets the switches', () => {
    const spectrum = menuAfter([]);
    spectrum.controls = new Controls(['FIRE']);
    spectrum.run(80);
    spectrum.release();
    spectrum.run(4);
    expect(squeezed(selectedLine(spectrum))).toBe('Start');
    press(spectrum, ['DOWN', 'FIRE', 'UP', 'LEFT']);
    expect(squeezed(selectedLine(spectrum))).toBe(asRead('Żółty robot'));
    expect(squeezed(selectedLine(press(spectrum, ['FIRE', 'DOWN'])))).toMatch(/off$/);
  });

  test('what is extracted builds the same image', async () => {
    const folder = scratchFolder({ 'image.rom': built.image });
    expect((await extract(join(folder, 'image.rom'), join(folder, 'out'))).ok).toBe(true);
    const again = await buildIn(join(folder, 'out'), { verify: false });
    expect(sameBytes(again.read(again.cart.outputs[0].file), built.image)).toBe(true);
  });
});

test('a single entry with trainers opens their list', async () => {
  const { image } = await buildKartusho([small], { entry: { trainers: [{ name: 'Lives', pokes: ['40000,1'] }] } });
  const spectrum = switchOn(image);
  expect([4, 5].map((row) => rowText(spectrum, row))).toEqual(['Start', 'Lives | off']);
});

test("a POK file's trainer for another machine is left out", async () => {
  const files = { 'a.sna': writeSna(small), 'a.pok': ascii('NMusic\nZ 3 49152 0 0\nNLives\nZ 8 40000 1 0\nY\n') };
  const manifest = { target: 'kartusho', entries: [{ file: 'a.sna', trainers: ['a.pok'] }] };
  const { ok, codes } = await buildCart(manifest, files, { verify: false });
  expect([ok, codes]).toEqual([true, expect.arrayContaining(['trainer-left-out'])]);
});

test('a ROM cannot have trainers', async () => {
  const entry = { trainers: [{ name: 'Lives', pokes: ['40000,1'] }] };
  expect((await buildKartusho([numberedRom(0)], { entry })).ok).toBe(false);
});
