// What `init` finds beyond the files that it is given, and what it leaves the user with.
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { crc32, noise } from '../../src/model/bytes.js';
import { root, runCli } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { workshop, zxRom, zxSna } from '../support/samples.js';

/** Noise whose last four bytes are chosen to give this CRC-32, by running the register backwards. */
function withCrc(length, crc) {
  const bytes = Buffer.from(noise(length));
  let register = ~crc;
  for (let bit = 0; bit < 32; bit++) register = register < 0 ? ((register ^ 0xedb88320) << 1) | 1 : register << 1;
  bytes.writeInt32LE(register ^ ~crc32(bytes.subarray(0, -4)), length - 4);
  return bytes;
}

const SPECTRUM_BASIC = withCrc(0x4000, 0xddee531f);

function romsWritten(files, installed) {
  const [shop, home] = [workshop(files), scratchFolder(installed)];
  const env = { HOME: home, USERPROFILE: home, XDG_DATA_HOME: '', XDG_DATA_DIRS: join(home, 'share') };
  expect(runCli(['init', '--no-verify'], { cwd: shop.folder, env }).status).toBe(0);
  return parse(shop.text('cart.yaml').replace(home, '~')).roms;
}

test.each([
  [{ 'share/fuse/any name.bin': SPECTRUM_BASIC, 'share/fuse/48.rom': noise(0x4000) }, '~/share/fuse/any name.bin'],
  [
    { '.mame/roms/spectrum.zip': zipSync({ 'spectrum.rom': SPECTRUM_BASIC }) },
    '~/.mame/roms/spectrum.zip/spectrum.rom',
  ],
])("an emulator's ROM is known by its checksum", (installed, basic) => {
  expect(romsWritten({ 'a.sna': zxSna() }, installed)).toEqual({ basic });
});

test('a ROM among the files comes first, and none is written where none is needed', () => {
  const installed = { '.fuse/48.rom': SPECTRUM_BASIC };
  expect(romsWritten({ 'a.sna': zxSna(), 'own.rom': withCrc(0x4000, 0xb96a36be) }, installed)).toEqual({
    basic: 'own.rom',
  });
  expect(romsWritten({ 'a.rom': zxRom() }, installed)).toBeUndefined();
});

test("the schema line leads to the project's copy, or else to the running one", () => {
  const shop = workshop({ 'a.xex': tinyXex() });
  const schemaOf = (manifest) => {
    shop.succeed('init', 'a.xex', '--no-verify', '-o', manifest);
    return /\$schema=(.*)/.exec(shop.text(manifest))[1];
  };
  expect(existsSync(new URL(schemaOf('a.yaml'), 'file:///'))).toBe(true);
  mkdirSync(join(shop.folder, 'node_modules'));
  symlinkSync(root, join(shop.folder, 'node_modules/cartbuild'));
  expect(schemaOf('sub/b.yaml')).toBe('../node_modules/cartbuild/cartbuild.schema.json');
});

test.each([
  ['thecart', '32M', 'atr-split'],
  ['jataricart', '128K', 'flasher'],
  ['maxflash', '128K', 'flasher'],
])('init and build give something to flash a %s from', (target, size, format) => {
  const shop = workshop({ 'a.xex': tinyXex(), 'cart_1.atr': 'mine' });
  shop.succeed('init', 'a.xex', '--no-verify', '--target', target, '--size', size);
  expect(shop.succeed('build', '--no-verify').carts[0].outputs.map((output) => output.format)).toEqual(['car', format]);
});

test('it ends with a table', () => {
  const shop = workshop({
    'a.xex': tinyXex(),
    'copy.xex': tinyXex(),
    'b.cas': 'FUJI\0\0',
    'c.cas': 'FUJI\0\x01',
    'read.me': 'hi',
  });
  expect(shop.run('init').stdout).toMatch(
    /taken +1 .*\n +left out +2 +b.cas and 1 more: it is an Atari cassette.*\n +repeated +1 .*\n +passed over +1 .*\n\n.*Cart.*\n +jataricart +1 +cart.car, cart.xex\n/,
  );
});

test('it says when a cartridge that it does not choose would take more', () => {
  const callsBasic = zxSna();
  callsBasic.set([0xcd, 0x6b, 0x0d, 0x18, 0xfe], 27 + 0x5000);
  const shop = workshop({ 'a.sna': zxSna(), 'b.sna': callsBasic });
  const env = { HOME: shop.folder, XDG_DATA_HOME: '', XDG_DATA_DIRS: shop.folder };
  const { carts, diagnostics } = runCli(['init', '--json'], { cwd: shop.folder, env }).json();
  expect(carts).toMatchObject([{ target: 'kartusho' }]);
  expect(diagnostics.find(({ code }) => code === 'better-target').message).toMatch(
    /^--target zx-dandanator .* 1 entry/,
  );
});

test('a POK file becomes trainers, but a bad one does not cost the game its place', () => {
  const shop = workshop({
    'a.sna': zxSna(1),
    'a.pok': 'NLives\nZ 8 50000 1 0\nY\n',
    'b.sna': zxSna(2),
    'b.pok': 'NLives\nrubbish\n',
  });
  const { leftOut, diagnostics } = shop.succeed('init');
  expect([leftOut, diagnostics]).toMatchObject([
    [],
    [{ message: expect.stringContaining('B gets no trainers from b.pok') }],
  ]);
  expect(parse(shop.text('cart.yaml')).entries.map(({ trainers }) => trainers)).toEqual(['a.pok', undefined]);
  shop.succeed('build');
});
