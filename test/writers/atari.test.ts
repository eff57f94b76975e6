import { readdirSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { goldenBytes, goldenEntries, goldenHashes, goldenLabel, sha256 } from '../formats/atari/golden.js';
import { buildCart, buildIn } from '../support/build.js';
import { writeFiles } from '../support/folders.js';

const DISKS = ['single.atr', { file: 'part.atr', format: 'atr-split' }];

const manifestOf = (entries, outputs) => ({
  target: 'thecart',
  title: goldenLabel.name,
  banks: entries.map(([seed, , bank]) => ({ file: `${seed}.bin`, bank })),
  outputs,
});

function build(entries, outputs) {
  vi.stubEnv('SOURCE_DATE_EPOCH', String(goldenLabel.date));
  const files = Object.fromEntries(entries.map(([seed, size]) => [`${seed}.bin`, goldenBytes(seed, size)]));
  return buildCart(manifestOf(entries, outputs), files, { verify: false });
}

afterEach(() => vi.unstubAllEnvs());

test("a build writes the official tools' bytes in every format", async () => {
  const { read } = await build(goldenEntries.A, [...DISKS, 'a.car', 'a.rom']);
  expect(['single.atr', 'part_1.atr', 'a.car', 'a.rom'].map((name) => sha256([read(name)]))).toEqual(
    ['A single', 'A split', 'A car', 'A rom'].map((key) => goldenHashes[key]),
  );
});

test('a part left from a larger build is removed', async () => {
  const { read, folder } = await build(goldenEntries.B, DISKS);
  expect(sha256([read('part_2.atr')])).toBe(goldenHashes['B part 2']);
  writeFiles(folder, { 'cart.yaml': JSON.stringify(manifestOf(goldenEntries.A, DISKS)) });
  await buildIn(folder, { verify: false });
  expect(readdirSync(folder).filter((name) => name.startsWith('part'))).toEqual(['part_1.atr']);
});

test("data in the hashes' block is refused for programming disks", async () => {
  const { diagnostics } = await build([[1, 8192, 20]], DISKS);
  expect(diagnostics).toMatchObject([{ code: 'hash-block', line: expect.any(Number) }]);
});
