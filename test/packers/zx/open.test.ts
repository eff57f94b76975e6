import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { symbols as layout } from '../../../src/firmware/generated/zx-menu.js';
import { extract, verify } from '../../../src/index.js';
import { asBuffer, concat, crc32, readWord, sameBytes } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/zx/open.js';
import { buildIn, root } from '../../support/build.js';
import { scratchFolder } from '../../support/folders.js';
import { fuzz } from '../../support/fuzz.js';
import { buildKartusho, fakeBasic, numberedRom, randomSnapshot } from '../../support/zx.js';

let image: Uint8Array;
beforeAll(async () => {
  const contents = [randomSnapshot(1), numberedRom(0).slice(0, 0x2000), randomSnapshot(2, { memory: 128, noisy: 9 })];
  const keys = { basic: fakeBasic({ roomy: true }), title: 'Three', menu: { color: 'red' }, verify: false };
  ({ image } = await buildKartusho(contents, keys));
});

const saved = (bytes) => join(scratchFolder({ 'image.rom': bytes }), 'image.rom');

async function rebuilt(bytes) {
  const folder = join(scratchFolder(), 'out');
  expect((await extract(saved(bytes), folder)).ok).toBe(true);
  const built = await buildIn(folder, { frames: 5 });
  return { ...built, image: built.read(built.cart.outputs[0].file) };
}

test('an image is verified from its directory alone', async () => {
  const { carts } = await verify(saved(image), { frames: 5 });
  expect(carts[0].entries.map(({ title, verdict }) => `${title} ${verdict}`)).toEqual([
    'Entry0 ok',
    'Entry1 ok',
    'Entry2 ok',
  ]);
});

test('what is extracted builds the same image', async () => {
  expect(sameBytes((await rebuilt(image)).image, image)).toBe(true);
});

test.each([
  [0x3b00, 'its menu'],
  [0x4100, 'its BASIC page'],
  [0x8100, '"Entry1"'],
  [0xc100, '"Entry0"'],
])('a changed byte at %i is found in %s', async (at, part) => {
  const { diagnostics } = await verify(saved(image.with(at, image[at] ^ 1)));
  expect(diagnostics).toMatchObject([{ code: 'damaged-image', message: expect.stringContaining(part) }]);
});

test('a newer directory is not guessed at', () => {
  expect(() => openImage('kartusho', imageOf(image.with(layout.H_VERSION, 3)))).toThrow('version 3');
});

test('a damaged directory with a right CRC gives a result or an input error', () => {
  const openWith = (at, bytes) => {
    const page = asBuffer(image.slice(0, 0x4000));
    page.set(bytes, at);
    page.writeUInt32LE(crc32(page.fill(0xff, layout.H_CRC, layout.H_CRC + 4)), layout.H_CRC);
    return openImage('kartusho', imageOf(concat([page, image.subarray(0x4000)])));
  };
  const table = readWord(image, layout.H_TABLE);
  for (const at of [layout.H_BASIC, table, readWord(image, table), 4]) {
    fuzz([image.slice(at, at + 64)], (bytes) => openWith(at, bytes), 50);
  }
});

test('the stored image of version 1 still verifies and extracts', async () => {
  const stored = gunzipSync(readFileSync(join(root, 'test/stored/kartusho-v1.rom.gz')));
  const summary = ({ entries }) => entries.map(({ title, verdict }) => `${title} ${verdict}`);
  const expected = ['Plasma ok', 'Starfield ok', 'Starfield in gold ok', 'Chimes ok'];
  expect(summary((await verify(saved(stored), { frames: 5 })).carts[0])).toEqual(expected);
  expect(summary((await rebuilt(stored)).cart)).toEqual(expected);
});
