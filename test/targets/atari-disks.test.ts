import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { extract, verify } from '../../src/index.js';
import { sameBytes } from '../../src/model/bytes.js';
import { diskSet } from '../support/atari-disks/cases.js';
import { listing, savedProgram } from '../support/atari-disks/programs.js';
import { buildCart, buildIn } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';

test('an image with disks and BASIC from the first version still opens', async () => {
  const folder = scratchFolder({
    'old.car': gunzipSync(readFileSync(new URL('../stored/atari-disks-v1.car.gz', import.meta.url))),
  });
  const report = await verify(join(folder, 'old.car'), { frames: 1 });
  expect(report.carts[0].entries).toMatchObject([
    { kind: 'disk', method: 'patch', stub: 0x100, verdict: 'ok' },
    { kind: 'disk', method: 'os-copy', stub: 0xcc00, verdict: 'unknown', reason: expect.stringContaining('writes') },
    { kind: 'basic', verdict: 'ok' },
  ]);
  expect(await extract(join(folder, 'old.car'), join(folder, 'parts'))).toMatchObject({ ok: true, entries: 3 });
});

test('extracted disks and BASIC programs build the same image again', async () => {
  const files = { ...diskSet(), 'saved.bas': savedProgram(300), 'listed.lst': listing('10 END') };
  const entries = [{ disks: Object.keys(diskSet()), stub: 0x600 }, 'saved.bas', 'listed.lst'];
  const first = await buildCart({ target: 'jataricart', size: '32K', entries }, files, { verify: false });
  const parts = join(first.folder, 'parts');
  await extract(join(first.folder, 'cart.car'), parts);
  const again = await buildIn(parts, { verify: false });
  expect(sameBytes(again.read(again.cart.outputs[0].file), first.read('cart.car'))).toBe(true);
});
