import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildIn, root } from '../../support/build.js';

const demo = join(root, 'fixtures/demo/zx');

test('the demo carts build and start', async () => {
  const { carts, codes } = await buildIn(demo, { dryRun: true, frames: 10 });
  const verdicts = carts.map(({ entries, checks }) => [...entries, ...checks].map(({ verdict }) => verdict).join());
  expect([verdicts, codes]).toEqual([['ok,ok,ok,ok,ok', 'ok', 'ok,ok,ok,ok', 'ok'], ['basic-stand-in']]);
});

test.each([
  ['spectrum.md', 'paging.inc'],
  ['zx-dandanator.md', 'paging-dandanator.inc'],
])("%s shows the demo's paging routine", (page, routine) => {
  expect(readFileSync(join(root, 'docs', page), 'utf8')).toContain(readFileSync(join(demo, routine), 'utf8'));
});
