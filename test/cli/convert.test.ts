import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { writeCar } from '../../src/formats/atari/car.js';
import { writeCpr } from '../../src/formats/cpc/cpr.js';
import { ascii, concat } from '../../src/model/bytes.js';
import { diskCases } from '../support/atari-disks/cases.js';
import { tinyXex } from '../support/programs.js';
import { cpcBanks, cpcSna, maxflashDisk, workshop, zxRom, zxSna } from '../support/samples.js';
import { selfCheckingCar, selfCheckingRom } from '../support/self-check/cartridges.js';
import { gameCar, gameRom } from '../support/thecart.js';
import { cartridgeRom, JAM } from '../support/xex.js';

test('ROM to CAR finds the type by running, and CAR to ROM gives the ROM back', () => {
  const shop = workshop({ 'a.zip': zipSync({ 'a.rom': selfCheckingRom(13) }) });
  expect(shop.succeed('convert', 'a.zip', 'a.car').carts[0].notes.join()).toContain('detected as xegs-64');
  expect(shop.read('a.car').equals(selfCheckingCar(13))).toBe(true);
  shop.succeed('convert', 'a.car', 'b.bin');
  expect(shop.read('b.bin').equals(selfCheckingRom(13))).toBe(true);
});

test('--type puts a wrong CAR header right', () => {
  const shop = workshop({ 'a.car': writeCar({ type: 42, rom: gameRom(0x40000, 1) }) });
  expect(shop.run('convert', 'a.car', 'b.car').status).toBe(1);
  shop.succeed('convert', 'a.car', 'b.car', '--type', '109');
  expect(shop.read('b.car').equals(gameCar(109, 1))).toBe(true);
});

test('a CPR is repaired, trimmed and padded, and goes to raw banks and back', () => {
  const rom = cpcBanks(3);
  const sloppy = concat([writeCpr(concat([rom, new Uint8Array(0x4000).fill(0xff)])), ascii('from a site')]);
  const shop = workshop({ 'a.cpr': sloppy });
  expect(shop.run('convert', 'a.cpr', 'b.cpr', '--trim').stderr).toContain('outside any chunk (repaired)');
  expect(shop.read('b.cpr').equals(writeCpr(rom))).toBe(true);
  shop.succeed('convert', 'b.cpr', 'c.bin', '--size', '128K');
  expect(shop.read('c.bin').equals(concat([rom, new Uint8Array(5 * 0x4000)]))).toBe(true);
  shop.succeed('convert', 'c.bin', 'd.cpr', '--trim');
  expect(shop.read('d.cpr').equals(writeCpr(rom))).toBe(true);
  expect(shop.run('convert', 'd.cpr', 'e.cpr', '--size', '32K').stderr).toContain('16,384 bytes more');
});

test('an image becomes a flasher, which verifies and gives the image back', () => {
  const shop = workshop({ 'a.car': gameCar(106, 1) });
  expect(shop.succeed('convert', 'a.car', 'flash.xex').carts[0].outputs).toMatchObject([{ format: 'flasher' }]);
  expect(shop.succeed('inspect', 'flash.xex')).toMatchObject({ kind: 'flasher', carType: 106 });
  shop.succeed('verify', 'flash.xex');
  shop.succeed('convert', 'flash.xex', 'b.car');
  expect(shop.read('b.car').equals(shop.read('a.car'))).toBe(true);
});

test('an image moves to a larger board only where it runs there', () => {
  const shop = workshop({ 'j.car': gameCar(106, 1), 'off.car': selfCheckingCar(41), 'xegs.car': gameCar(12, 1) });
  shop.succeed('convert', 'j.car', 'big.car', '--target', 'maxflash', '--car-type', '42');
  expect(shop.read('big.car').equals(writeCar({ type: 42, rom: concat(Array(32).fill(gameRom(0x8000, 1))) }))).toBe(
    true,
  );
  expect(shop.run('convert', 'off.car', 'x.car', '--size', '1M').stderr).toMatch(/cannot run as atarimax-1m: .*\$D51/);
  expect(shop.run('convert', 'xegs.car', 'x.xex').stderr).toContain('does not switch banks as jataricart does');
});

test('a compilation of ours keeps its menu on a larger board, and in two chips', () => {
  const manifest = 'target: jataricart\nsize: 32K\nentries: [a.xex, b.xex]';
  const shop = workshop({ 'cart.yaml': manifest, 'a.xex': tinyXex(1), 'b.xex': tinyXex(2) });
  shop.succeed('build');
  shop.succeed('convert', 'cart.car', 'chip.bin', '--size', '1M', '--format', 'chips');
  expect(shop.succeed('verify', 'chip_2.bin').carts[0]).toMatchObject({
    size: 1 << 20,
    entries: [{ verdict: 'ok' }, { verdict: 'ok' }],
  });
});

test("The!Cart's image and its programming disks go both ways, as a build writes them", () => {
  const manifest =
    'target: thecart\nsize: 32M\nentries: [a.car, { file: b.car, bank: 2100 }]\noutputs: [cart.car, { file: p.atr, format: atr-split }]';
  const shop = workshop({ 'cart.yaml': manifest, 'a.car': gameCar(1, 1), 'b.car': gameCar(2, 2) });
  shop.succeed('build');
  shop.succeed('convert', 'cart.car', 'q.atr', '--format', 'atr-split');
  expect([1, 2].map((part) => shop.read(`q_${part}.atr`).equals(shop.read(`p_${part}.atr`)))).toEqual([true, true]);
  expect(shop.run('convert', 'p_2.atr', 'p.atr', '--format', 'atr-split').stderr).toContain(
    'would overwrite the input',
  );
  shop.succeed('convert', 'p_2.atr', 'one.atr');
  expect(shop.succeed('convert', 'one.atr', 'back.car').carts[0].entries).toMatchObject([
    { verdict: 'ok' },
    { verdict: 'ok' },
  ]);
  expect(shop.read('back.car').equals(shop.read('cart.car'))).toBe(true);

  writeFileSync(join(shop.folder, 'q_2.atr'), 'lost');
  expect(shop.run('verify', 'q_1.atr').stderr).toContain('missing: part 2');
});

test.each([
  ['a.xex', tinyXex(), 'out.car', 'jataricart'],
  ['a.xex', tinyXex(), 'out.atr', 'thecart'],
  ['a.car', gameCar(12, 1), 'out.atr', 'thecart'],
  ['a.atr', diskCases['single.atr'][1], 'out.rom', 'jataricart'],
  ['zx.sna', zxSna(), 'out.rom', 'kartusho'],
  ['zx.rom', zxRom(), 'out.rom', 'kartusho'],
  ['cpc.sna', cpcSna(), 'out.cpr', 'cpc-plus'],
  ['cpc.sna', cpcSna(), 'out.rom', 'cpc-dandanator'],
])('%s alone becomes a cartridge that starts it (%#)', (name, bytes, output, target) => {
  const shop = workshop({ [name]: bytes });
  shop.succeed('convert', name, output);
  expect(shop.succeed('verify', output).carts).toMatchObject([{ target, entries: [{ verdict: 'ok' }] }]);
  expect(readdirSync(shop.folder).sort()).toEqual([name, output].sort());
});

test('nothing is written for an image that does not start, unless it is asked for', () => {
  const shop = workshop({ 'a.rom': cartridgeRom(0x2000, JAM) });
  expect(shop.run('convert', 'a.rom', 'a.car', '--type', '1').stderr).toContain('verify-failed');
  expect(shop.run('convert', 'a.rom', 'a.rom', '--type', '1', '--no-verify').stderr).toContain('output-is-input');
  shop.succeed('convert', 'a.rom', 'a.car', '--type', '1', '--no-verify', '--dry-run');
  expect(readdirSync(shop.folder)).toEqual(['a.rom']);
  shop.succeed('convert', 'a.rom', 'a.car', '--type', '1', '--no-verify');
  expect(shop.read('a.car')).toHaveLength(0x2010);
});

test('a Maxflash programming disk stands for the cartridge on it', () => {
  const rom = gameRom(0x20000, 1).fill(0xff, 2 * 0x2000, 15 * 0x2000);
  const shop = workshop({ 'max.atr': maxflashDisk(rom, [0, 1, 15]) });
  expect(shop.succeed('inspect', 'max.atr')).toMatchObject({ carType: 41, banks: 16 });
  shop.succeed('convert', 'max.atr', 'max.rom');
  expect(shop.read('max.rom').equals(rom)).toBe(true);
  expect(shop.succeed('init', 'max.atr').carts).toMatchObject([{ target: 'thecart', entries: 1 }]);
});

test.each([
  ['a.xex', 'out.car', '--trim'],
  ['a.xex', 'out.car', '--run=0x2000'],
  ['a.xex', 'out.car', '--type=14'],
  ['a.cpr', 'out.cpr', '--type=14'],
])('convert %s %s does not pass over %s', (input, output, flag) => {
  const shop = workshop({ 'a.xex': tinyXex(), 'a.cpr': writeCpr(cpcBanks(1)) });
  expect(shop.run('convert', input, output, flag)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${flag.split('=')[0]} means nothing`),
  });
});
