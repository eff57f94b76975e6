import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeProgrammingAtrs } from '../../src/formats/atari/programming-atr.js';
import { writeCpr } from '../../src/formats/cpc/cpr.js';
import { concat } from '../../src/model/bytes.js';
import { readImage } from '../../src/model/image.js';
import { diskCases } from '../support/atari-disks/cases.js';
import { tinyXex } from '../support/programs.js';
import { cpcBanks, cpcSna, workshop, zxRom, zxSna } from '../support/samples.js';
import { studioImage } from '../support/studio.js';
import { gameCar, gameRom } from '../support/thecart.js';

const disk = diskCases['single.atr'][1];
const atari = { 'a.xex': tinyXex(), 'b.car': gameCar(1, 1), 'c.atr': disk };

test.each([
  [{ target: 'thecart', size: '32M', userSpace: '128K' }, atari, 'cart.car'],
  [{ target: 'jataricart', size: '256K', carType: 42 }, atari, 'cart.car'],
  [{ target: 'maxflash', size: '128K', menu: { color: 'red' } }, atari, 'cart.car'],
  [{ target: 'kartusho' }, { 'a.sna': zxSna(), 'b.rom': zxRom() }, 'cart.rom'],
  [{ target: 'cpc-plus' }, { 'a.sna': cpcSna(1), 'b.sna': cpcSna(2) }, 'cart.cpr'],
  [{ target: 'cpc-plus', size: '128K' }, { 'a.sna': cpcSna(1) }, 'cart.cpr'],
  [{ target: 'cpc-dandanator' }, { 'a.sna': cpcSna(1), 'b.sna': cpcSna(2) }, 'cart.rom'],
])('an image of ours is rebuilt byte for byte: %j', (keys, files, image) => {
  const shop = workshop({
    ...files,
    'cart.yaml': JSON.stringify({ ...keys, title: 'Mine', entries: Object.keys(files) }),
  });
  shop.succeed('build', '--no-verify');
  expect(shop.succeed('extract', image, 'back')).toMatchObject({ entries: Object.keys(files).length });
  shop.succeed('build', 'back', '--no-verify');
  expect(shop.read(`back/${image}`).equals(shop.read(image))).toBe(true);
});

test.each([
  ['cart.car', gameCar(29, 1), 8],
  ['cart.cpr', writeCpr(cpcBanks(3)), 3],
])("someone else's %s comes out as banks", (name, bytes, banks) => {
  const shop = workshop({ [name]: bytes });
  expect(shop.succeed('extract', name, 'back').written).toHaveLength(1 + banks);
  shop.succeed('build', 'back');
  expect(shop.read(`back/${name}`).equals(bytes)).toBe(true);
});

const studio = studioImage([
  { title: 'River', mode: 0x30, bank: 100, bytes: gameRom(0x8000, 1), marked: true },
  { title: 'Demo', mode: 0xe2, bank: 40, bytes: tinyXex() },
  { title: 'Quest', mode: 0xe0, bank: 50, bytes: disk },
  { title: 'Tune', mode: 0xe3, bank: 41, bytes: Uint8Array.of(1) },
]);
const parts = writeProgrammingAtrs(studio, { name: 'Old games', date: 0 }, 'split').map((chunks, index) => [
  `Part_${index + 1}.atr`,
  concat([...chunks]),
]);

test.each([
  ['old.bin', { 'old.bin': readImage(studio) }],
  ['Part_2.atr', Object.fromEntries(parts)],
])("Studio's %s gives its files, and a lock that keeps cartridges in place", (name, files) => {
  const shop = workshop(files);
  expect(shop.succeed('extract', name, 'back').diagnostics.map(({ code }) => code)).toEqual([
    'left-out',
    'patched-disks',
  ]);
  expect(shop.read('back/River.car').equals(gameCar(12, 1))).toBe(true);
  expect(shop.read('back/Quest.atr').equals(disk)).toBe(true);
  expect(shop.text('back/cart.yaml')).toContain('userSpace: 128K');
  expect(shop.succeed('build', 'back', '--dry-run').carts[0]).toMatchObject({
    title: 'Old games',
    size: 32 << 20,
    entries: [{ title: 'River', bank: 100, genre: 'Action', favorite: true }, { kind: 'executable' }, { kind: 'disk' }],
  });
});

test('titles cannot lead out of the folder, or onto each other', () => {
  const entries = ['../../up', '/root', 'C:\\x', '..', 'CON', 'Cart', 'same', 'SAME'].map((title) => ({
    file: 'a.car',
    title,
  }));
  const shop = workshop({ 'a.car': gameCar(1, 1), 'cart.yaml': JSON.stringify({ target: 'maxflash', entries }) });
  shop.succeed('build', '--no-verify');
  const stems = ['up', 'root', 'C x', 'entry', 'CON_', 'Cart (2)', 'same', 'SAME (2)'];
  expect(shop.succeed('extract', 'cart.car', 'back').written).toEqual([
    'back/cart.yaml',
    ...stems.map((stem) => `back/${stem}.car`),
  ]);
});

test('a file or a link that is in the way stops it before anything is written', () => {
  const shop = workshop({ 'a.car': gameCar(12, 1), 'one/bank02.bin': 'mine' });
  mkdirSync(join(shop.folder, 'two'));
  symlinkSync('../elsewhere', join(shop.folder, 'two/bank02.bin'));
  for (const folder of ['one', 'two']) {
    expect(shop.run('extract', 'a.car', folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('never overwrites'),
    });
    expect(readdirSync(join(shop.folder, folder))).toEqual(['bank02.bin']);
  }
});

test('a damaged entry is named by extract and by inspect', () => {
  const shop = workshop({
    'a.car': gameCar(1, 1),
    'cart.yaml': 'target: maxflash\nentries: [a.car]\noutputs: [cart.rom]',
  });
  const { bank } = shop.succeed('build').carts[0].entries[0];
  writeFileSync(join(shop.folder, 'cart.rom'), shop.read('cart.rom').fill(7, bank * 0x2000 + 9, bank * 0x2000 + 19));
  for (const args of [
    ['extract', 'cart.rom', 'back'],
    ['inspect', 'cart.rom'],
  ]) {
    expect(shop.run(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(/A\b.*damaged/) });
  }
});

test('the result names the target that the manifest has', () => {
  const manifest = 'target: jataricart\nsize: 64K\ncarType: 42\nentries: [a.xex]\n';
  const shop = workshop({ 'a.xex': tinyXex(), 'cart.yaml': manifest });
  shop.succeed('build', '--no-verify');
  expect(shop.succeed('extract', 'cart.car', 'out').target).toBe('jataricart');
});
