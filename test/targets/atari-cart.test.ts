import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCar } from '../../src/formats/atari/car.js';
import { isFlasher, readFlasher } from '../../src/formats/atari/flasher.js';
import { isEmulated } from '../../src/mappers/atari/create.js';
import { atariMappers, mapperOf } from '../../src/mappers/atari/types.js';
import { concat, crc32, sameBytes } from '../../src/model/bytes.js';
import { imageOf, readImage } from '../../src/model/image.js';
import { findTarget } from '../../src/targets/index.js';
import { checkBanks } from '../../src/verify/atari/banks.js';
import { buildCart, buildIn, root } from '../support/build.js';
import { selfCheckingRom, selfCheckingTypes } from '../support/self-check/cartridges.js';
import { FOREVER, RTS, segment, store, waitFor, word } from '../support/xex.js';
import { tourableMappers, touringRom } from '../verify/atari/touring-rom.js';

const options = { roms: {}, screenshots: false };
const own = (path) => readFileSync(join(root, path));
const check = (type, rom) =>
  checkBanks(
    imageOf(rom),
    { kind: 'banks', carType: mapperOf(type).carType, rescueKey: false, otherStarts: [] },
    options,
  );

/** 8K with `code` at $A000 and an RTS at $A100. */
function program(code, trailer = [0x00, 0xa0, 0x00, 0x04, 0x00, 0xa1]) {
  const rom = new Uint8Array(8192).fill(0xff);
  rom.set(code);
  rom[0x100] = 0x60;
  rom.set(trailer, 8192 - 6);
  return rom;
}
const WAIT = [0x4c, 0x00, 0xa0];

test('the demo builds and verifies', async () => {
  const { ok, cart } = await buildIn(join(root, 'fixtures/demo/atari-cart'), { dryRun: true });
  expect([ok, cart.checks[0].verdict, cart.size]).toEqual([true, 'ok', 32768]);
});

test('the type gives the size, the bank size and the header', async () => {
  const banks = [{ file: 'main.bin', bank: 0, offset: 0x2000 }, 'data.bin'];
  const files = { 'main.bin': program(WAIT), 'data.bin': Uint8Array.of(7) };
  const { cart, read } = await buildCart({ target: 'atari-cart', type: 'MegaCart 32K', banks }, files);
  const { type, rom } = readCar(read('cart.car'));
  expect([cart.checks[0].verdict, type, rom.length, rom[0x4000], rom[0x4001]]).toEqual(['ok', 27, 32768, 7, 0xff]);
});

test.each([
  ['missing-type', {}],
  ['unknown-type', { type: 'xegs-33' }],
  ['wrong-size', { type: 'xegs-32', size: '64K' }],
  ['does-not-fit', { type: 'standard-4' }],
])('%s', async (code, keys) => {
  const { codes } = await buildCart({ target: 'atari-cart', ...keys, banks: ['a.bin'] }, { 'a.bin': program(WAIT) });
  expect(codes).toEqual([code]);
});

test('a 5200 cartridge is written, with the verdict unknown', async () => {
  const { ok, codes, read } = await buildCart(
    { target: 'atari-cart', type: 19, banks: ['a.bin'] },
    { 'a.bin': program([0]) },
  );
  expect([ok, codes, readCar(read('cart.car')).type]).toEqual([true, ['verify-unknown'], 19]);
});

test('a program that checks its banks, or for types without a mode visits them, is ok on its own mapper', () => {
  expect(selfCheckingTypes.filter((type) => check(type, selfCheckingRom(type)).verdict !== 'ok')).toEqual([]);
  const mappers = tourableMappers.filter(({ noMode }) => noMode);
  expect(mappers.filter((mapper) => check(mapper.id, touringRom(mapper)).verdict !== 'ok')).toEqual([]);
});

test('no type passes with erased ROM, and only those beyond our machine are unknown', () => {
  for (const mapper of atariMappers.filter(({ size }) => size <= 1 << 20)) {
    const isBeyond = !isEmulated(mapper) || mapper.machine || mapper.id === 'sidicar-32';
    expect([mapper.id, check(mapper.id, new Uint8Array(mapper.size).fill(0xff)).verdict]).toEqual([
      mapper.id,
      isBeyond ? 'unknown' : 'failed',
    ]);
  }
});

test('a program that takes over in its init routine needs no start vector', () => {
  expect(check(1, program(WAIT, [0x34, 0x12, 0x00, 0x00, 0x00, 0xa0])).verdict).toBe('ok');
});

test.each([
  ['DOSVEC', [0x0a, 0x0b], []],
  ['timer 2', [0x228, 0x229], store(0x21a, 5)],
])('a program that the OS comes back to through %s needs no start vector', (_, [low, high], rest) => {
  const hook = segment(0, store(low, 0x00), store(high, 0xa0), rest, RTS).bytes;
  const rom = program(WAIT, [0xff, 0xff, 0x00, 0x00, 0x00, 0xa2]);
  rom.set(hook, 0x200);
  expect(check(1, rom).verdict).toBe('ok');
});

test('a stray BRK, or a few bytes of erased ROM, are no crash', () => {
  expect(check(1, program([0xea, 0x00, 0x00, 0x00, 0x00, 0xff, 0xff, 0xff, ...FOREVER])).verdict).toBe('ok');
});

// Copies STA $D500; JMP * to $0600, and runs it with interrupts on.
const SWITCH_OFF = [0x8d, 0x00, 0xd5, 0x4c, 0x03, 0x06]
  .flatMap((byte, at) => [0xa9, byte, 0x8d, at, 0x06])
  .concat(0x4c, 0x00, 0x06);

const SLOW_INIT = segment(0, waitFor(0x14, 150), RTS).bytes;

test.each([
  [/\$BFFC holds \$01/, program(WAIT, [0x00, 0xa0, 0x01, 0x04, 0x00, 0xa1])],
  [/init vector at \$BFFE points to \$2000.*outside/, program(WAIT, [0x00, 0xa0, 0x00, 0x04, 0x00, 0x20])],
  [/start vector at \$BFFA points to \$B000.*no code/, program(WAIT, [0x00, 0xb0, 0x00, 0x04, 0x00, 0xa1])],
  [/start vector at \$BFFA points to \$8000.*empty RAM/, program(WAIT, [0x00, 0x80, 0x00, 0x04, 0x00, 0xa1])],
  [/flags at \$BFFD \(\$00\)/, program(WAIT, [0x00, 0xa0, 0x00, 0x00, 0x00, 0xa1])],
  [/jams on opcode \$02 at \$A001/, program([0xea, 0x02])],
  [/interlock/, program(SWITCH_OFF)],
  [/runs into empty RAM at \$3000, which holds only \$00/, program([0x4c, 0x00, 0x30])],
  [/runs into empty ROM at \$B000, which holds only \$FF/, program([0x4c, 0x00, 0xb0])],
  [/start vector at \$BFFA points to \$FFFF/, program(SLOW_INIT, [0xff, 0xff, 0x00, 0x04, 0x00, 0xa0])],
])('fails with %s', (reason, rom) => {
  expect(check('phoenix-8', rom)).toMatchObject({ verdict: 'failed', reason: expect.stringMatching(reason) });
});

test.each([0xa000, 0xbff0])('fails when the code at %d switches to a bank that no file fills', (address) => {
  const rom = new Uint8Array(128 * 1024).fill(0xff);
  rom.set(program([], [...word(address), 0x00, 0x04, 0x00, 0xa1]));
  rom.set([0x8d, 0x03, 0xd5], address - 0xa000);
  expect(check('atarimax-128', rom)).toMatchObject({ verdict: 'failed', reason: expect.stringMatching(/empty ROM/) });
});

describe.each([
  ['thecart', '32M'],
  ['jataricart', '128K'],
])('banks on %s', (target, size) => {
  const build = (code, offset) =>
    buildCart({ target, size, banks: [{ file: 'a.bin', offset }] }, { 'a.bin': code }, { dryRun: true });

  test('gets a warning where SELECT does nothing', async () => {
    expect(await build(program(WAIT), 0)).toMatchObject({ ok: true, codes: ['no-rescue-key'] });
  });

  test("gets none with the manual's code", async () => {
    expect(await build(own(`test/targets/rescue-${target}.bin`), 0x1f00)).toMatchObject({ ok: true, codes: [] });
  });
});

test('the manual shows the code that is tested', () => {
  expect(String(own('docs/atari-cart.md'))).toContain(
    /^init:.*rescue_end:/ms.exec(String(own('test/targets/rescue.s')))[0],
  );
});

test('one image goes to a verified flasher and to a file for each chip', async () => {
  const banks = [
    { file: 'a.bin', offset: 0x1f00 },
    { file: 'a.bin', bank: 100 },
  ];
  const outputs = ['cart.rom', 'flash.xex', { file: 'chip.bin', format: 'chips' }];
  const files = { 'a.bin': own('test/targets/rescue-jataricart.bin') };
  const { cart, read } = await buildCart({ target: 'jataricart', size: '1M', banks, outputs }, files);
  expect(cart.checks.map(({ label, verdict }) => `${label} ${verdict}`)).toEqual(['banks ok', 'flasher ok']);
  expect(sameBytes(concat([read('chip_1.bin'), read('chip_2.bin')]), read('cart.rom'))).toBe(true);
  expect(sameBytes(readImage(readFlasher(read('flash.xex')).image), read('cart.rom'))).toBe(true);
});

test('an image and a flasher of version 1 still open', () => {
  const { type, rom } = readCar(gunzipSync(own('test/stored/atari-cart-v1.car.gz')));
  const target = findTarget('atari-cart');
  const { build } = target.open(imageOf(rom), { type, formats: [] }, {});
  expect(target.verifier(build, options)(build.checks[0].task).verdict).toBe('ok');
  const flasher = gunzipSync(own('test/stored/flasher-v1.xex.gz'));
  expect([isFlasher(flasher), crc32(readImage(readFlasher(flasher).image))]).toEqual([true, crc32(rom)]);
});
