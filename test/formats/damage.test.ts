import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readExtras, writeExtras } from '../../src/formats/extras.js';
import { extract, verify } from '../../src/index.js';
import { imageOf } from '../../src/model/image.js';
import { InputError } from '../../src/model/problem.js';
import { targetNamed } from '../../src/targets/named.js';
import { buildCart, buildIn } from '../support/build.js';
import { smallSna } from '../support/cpc.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { zxSna } from '../support/samples.js';

const carts = [
  { target: 'jataricart', size: '128K', extension: 'xex', program: tinyXex },
  { target: 'thecart', size: '32M', extension: 'xex', program: tinyXex },
  { target: 'kartusho', extension: 'sna', program: zxSna },
  { target: 'zx-dandanator', extension: 'sna', program: zxSna },
  { target: 'cpc-plus', extension: 'sna', program: smallSna },
  { target: 'cpc-dandanator', extension: 'sna', program: smallSna },
];

describe.each(carts)('an image for $target', async ({ target, size, extension, program }) => {
  const [first, second] = [`a.${extension}`, `b.${extension}`];
  const built = await buildCart(
    {
      target,
      size,
      memory: '128K',
      entries: [first, { file: second, verify: false }],
      outputs: [
        { file: 'out.bin', format: 'rom' },
        { file: 'map.txt', format: 'json' },
      ],
    },
    { [first]: program(1), [second]: program(2) },
    { verify: false },
  );
  const rom = built.read('out.bin');
  const { regions } = JSON.parse(Buffer.from(built.read('map.txt')).toString());
  const own = regions.filter(({ kind }) => kind === 'firmware' || kind === 'directory');

  test('is refused after a flip in any byte of its firmware or directory', () => {
    const row = targetNamed(target);
    const image = imageOf(rom);
    const isRefused = () => {
      try {
        row.extract(image);
        return false;
      } catch (thrown) {
        return thrown instanceof InputError;
      }
    };
    const unnoticed = [];
    for (const { offset, length } of own) {
      // All of each part's first bytes, where the headers are, and a sample of the rest.
      for (let at = offset; at < offset + length; at += at < offset + 100 || (at % 0x4000) >> 6 === 0xe4 ? 1 : 23) {
        rom[at] ^= 1 << (at % 8);
        if (!row.recognises(image) || !isRefused()) unnoticed.push(at);
        rom[at] ^= 1 << (at % 8);
      }
    }
    expect([isRefused(), unnoticed]).toEqual([false, []]);
  });

  test('fails verify when it was read back with a damaged menu', async () => {
    const { offset, length } = own.toSorted((a, b) => b.length - a.length)[0];
    const folder = scratchFolder({ 'dump.rom': rom.with(offset + length - 1, rom[offset + length - 1] ^ 1) });
    const { ok, diagnostics } = await verify(join(folder, 'dump.rom'));
    expect([ok, diagnostics.map(({ code }) => code)]).toEqual([false, ['damaged-image']]);
  });

  test("gives verify: false and the owner's memory back to what extract writes", async () => {
    await extract(join(built.folder, 'out.bin'), join(built.folder, 'back'));
    const again = await buildIn(join(built.folder, 'back'), { frames: 2 });
    expect(again.cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'skipped']);
    expect(Buffer.from(again.read('cart.yaml')).toString()).toContain('memory: 128K');
  });
});

test('extras of an unknown tag are passed over', () => {
  const bytes = Uint8Array.of(200, 2, 0, 1, 1, ...writeExtras({ tv: 'pal' }), 99);
  expect(readExtras(bytes)).toEqual({ extras: { tv: 'pal' }, length: bytes.length - 1 });
});
