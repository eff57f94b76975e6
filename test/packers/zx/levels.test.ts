import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { levelLayout } from '../../../src/formats/zx/stored-levels.js';
import { findTapeLoaders } from '../../../src/formats/zx/tape-loader.js';
import { extract, verify } from '../../../src/index.js';
import { asBuffer, concat, firstDifference, noise } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/zx/open.js';
import { withDandanator } from '../../../src/trials/zx/dandanator-watch.js';
import { zxVerifier } from '../../../src/verify/zx/verifier.js';
import { buildCart, buildIn } from '../../support/build.js';
import { scratchFolder } from '../../support/folders.js';
import { fakeBasic, LOOP, word } from '../../support/zx.js';
import { basicWithLoader, buildMultiLoad, request, standardTape } from '../../support/zx-dandanator.js';

/** The RAM after the image's one entry has run for a while. */
function ranOn(image: Uint8Array, frames = 300) {
  const spectrum = withDandanator(image, 48, undefined);
  spectrum.run(frames);
  const { fault, mode } = spectrum.cartridge;
  expect([fault, mode]).toEqual([undefined, 'locked']);
  return (address: number, length = 1) => Uint8Array.from({ length }, (_, at) => spectrum.peek(address + at));
}
const level = (number: number, length = 20) => Array(length).fill(number);

describe('a multi-load of two sides', async () => {
  const large = concat([noise(20_000), new Uint8Array(3000)]);
  const code = [0x9000, 0x9100, 0x9200].flatMap((address) => request(address, 20));
  const built = await buildMultiLoad(
    [...code, ...request(0xa000, large.length, { flag: 7 }), ...LOOP],
    [standardTape([255, level(1)], [255, level(2)]), standardTape([255, level(3)], [7, large])],
  );

  test('gets its blocks in turn, from several pages, and is ok', () => {
    expect([built.codes, built.cart.entries[0].verdict]).toEqual([[], 'ok']);
    const ram = ranOn(built.image);
    expect([0x9000, 0x9100, 0x9200].map((address) => ram(address)[0])).toEqual([1, 2, 3]);
    expect(firstDifference(ram(0xa000, large.length), large)).toBe(-1);
  });

  test('is verified from the image alone, and built again from what is extracted', async () => {
    const path = join(built.folder, 'cart.rom');
    expect((await verify(path, { frames: 100 })).carts[0].entries[0].verdict).toBe('ok');
    await extract(path, join(built.folder, 'back'));
    const again = await buildIn(join(built.folder, 'back'), { verify: false });
    expect(firstDifference(again.read('cart.rom'), built.image)).toBe(-1);
  });

  test('with a changed byte in its levels is damaged', async () => {
    const folder = scratchFolder({ 'a.rom': built.image.with(0xc800, built.image[0xc800] ^ 1) });
    expect((await verify(join(folder, 'a.rom'))).diagnostics).toMatchObject([
      { message: expect.stringContaining('levels') },
    ]);
  });

  const serverCode = (code: number[]) => asBuffer(built.image).indexOf(Buffer.from(code), 0x8000);
  test.each([
    ['a wrong byte', () => 0xc800, /on no tape/],
    ['a cartridge that stays open', () => 0xc000 + levelLayout.basic_slot - 1, /left open/, 4],
    [
      'a position that is kept in the wrong place',
      () => 0x8000 + levelLayout.tables + levelLayout.T_PLACES,
      /changes byte/,
      0x10,
    ],
    ['a lost register', () => serverCode([0xfd, 0xe5, 0x08]), /changes IY/, 0x20],
  ])('fails for %s', (_, at, reason, flip = 1) => {
    const { plan, checks } = openImage('dandanator', imageOf(built.image)).build;
    const image = imageOf(built.image.with(at(), built.image[at()] ^ flip));
    const outcome = zxVerifier({ image, plan }, { roms: {}, frames: 200, screenshots: false })(checks[0].task);
    expect(outcome).toMatchObject({ verdict: 'failed', reason: expect.stringMatching(reason) });
  });
});

test('the tape rewinds by itself, and winds on to the block that is asked for', async () => {
  const code = [request(0x9000, 30), request(0x9100, 20), request(0x9200, 20), request(0x9300, 20), LOOP].flat();
  const side = standardTape([255, level(1)], [255, level(2, 30)], [255, level(3)]);
  const ram = ranOn((await buildMultiLoad(code, [side], { verify: false })).image);
  expect([0x9000, 0x9100, 0x9200, 0x9300].map((address) => ram(address)[0])).toEqual([2, 3, 1, 3]);
});

test('other requests end as with a tape', async () => {
  const requests = [
    request(0x9000, 5),
    request(0x9100, 50),
    request(0x9200, 20, { flag: 9 }),
    request(0x9300, 20, { loads: false }),
    request(0x0000, 20),
    request(0xfff6, 20),
  ].map((code, at) => code.toSpliced(-2, 2, ...word(0x8800 + 2 * at)));
  const { image } = await buildMultiLoad([...requests.flat(), ...LOOP], [standardTape([255, level(1)])], {
    verify: false,
  });
  const ram = ranOn(image);
  expect(requests.map((_, at) => ram(0x8800 + 2 * at)[0] & 1)).toEqual([0, 0, 0, 1, 1, 1]);
  const ones = (address: number) => ram(address, 10).filter((byte) => byte === 1).length;
  expect([0x9000, 0x9110, 0x9200, 0x9300, 0xfff6].map(ones)).toEqual([5, 4, 0, 0, 10]);
});

test("a game that takes over the position's place keeps its bytes, and goes on from another", async () => {
  const side = standardTape([255, level(1)], [255, level(2)]);
  const code = [...request(0x9000, 20), ...request(0x9100, 20), ...LOOP];
  const { image } = await buildMultiLoad(code, [side], { verify: false });
  const place = asBuffer(image).readUInt16LE(0x8000 + levelLayout.tables + levelLayout.T_PLACES);
  const spectrum = withDandanator(image, 48, undefined);
  spectrum.run(300, () => spectrum.cpu.pc === 0x8000);
  spectrum.poke(place, 77);
  spectrum.run(50);
  expect([place, 0x9000, 0x9100].map((address) => spectrum.peek(address))).toEqual([77, 1, 2]);
});

test('levels that cover the best place for the position still come in turn', async () => {
  const size = 0x7000;
  const side = standardTape(
    ...[1, 2, 3].map((number): [number, Uint8Array] => [255, new Uint8Array(size).fill(number, 0, 9)]),
  );
  const copyFirstByte = (to: number) => [0x3a, ...word(0x9000), 0x32, ...word(to)];
  // No key that the player tries leads here, so the build cannot know where the levels go.
  const WAIT_FOR_Q = [0x3e, 0xfb, 0xdb, 0xfe, 0x1f, 0x38, 0xf9];
  const code = [
    ...WAIT_FOR_Q,
    ...[0, 1, 2].flatMap((at) => [...request(0x9000, size), ...copyFirstByte(0x8810 + at)]),
    ...LOOP,
  ];
  const image = Uint8Array.from((await buildMultiLoad(code, [side], { verify: false })).image);
  asBuffer(image).writeUInt16LE(0xc000, 0x8000 + levelLayout.tables + levelLayout.T_PLACES);
  const spectrum = withDandanator(image, 48, undefined);
  spectrum.hold('Q');
  spectrum.run(300);
  expect([0x8810, 0x8811, 0x8812, 0xc000, 0xc001].map((address) => spectrum.peek(address))).toEqual([1, 2, 3, 0, 0]);
});

test('a block that is loaded over the stack starts itself, as from a tape', async () => {
  const block = noise(0x200);
  block.set(word(0x7f80), 0xfe);
  block.set([0x3e, 42, 0x32, ...word(0x9000), ...LOOP], 0x180);
  const { image, cart } = await buildMultiLoad(request(0x7e00, block.length), [standardTape([255, block])]);
  expect([cart.entries[0].verdict, ranOn(image)(0x9000)[0]]).toEqual(['ok', 42]);
});

test.each([
  ['searches for a block that is missing', [...request(0x9000, 20, { flag: 0 }), 0x18, 256 - 20], /does not find/],
  ['loads over the screen and its stack', [...request(0x5000, 0x2f00), ...LOOP], /screen and its own stack/],
  ['has a loader of its own', [0x04, 0xdb, 0xfe, 0xe6, 0x40, 0x28, 0xf9, 0x18, 0xf7], /loader of its own/],
])('a game that %s is unknown', async (_, code, reason) => {
  const { cart } = await buildMultiLoad(code, [standardTape([255, level(1)])]);
  expect(cart.entries[0]).toMatchObject({ verdict: 'unknown', reason: expect.stringMatching(reason) });
});

test('a BASIC with another loader, a side that is no tape, and `tapes` on a Kartusho are refused', async () => {
  const side = standardTape([255, level(1)]);
  expect((await buildMultiLoad(LOOP, [side], { basic: fakeBasic() })).codes).toEqual(['bad-basic']);
  expect((await buildMultiLoad(LOOP, [Buffer.from('some words\n')])).codes).toEqual(['wrong-kind']);
  expect((await buildCart({ target: 'kartusho', entries: [{ tapes: ['a.tap'] }] }, { 'a.tap': side })).codes).toContain(
    'wrong-key',
  );
});

test('a loader is found wherever it lies, but not without the store of its bytes', () => {
  const loader = basicWithLoader().subarray(0x556, 0x5e3);
  expect(findTapeLoaders(concat([noise(1000), loader]))).toEqual([{ start: 1022, end: 1140 }]);
  expect(findTapeLoaders(loader.with(0x573 - 0x556, 0x77))).toEqual([]);
});
