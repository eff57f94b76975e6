// The functions as a script calls them.
import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { build, convert, extract, init, inspect, verify } from '../../src/index.js';
import { root } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const folder = scratchFolder({ 'a.xex': tinyXex(), 'games/b.xex': tinyXex(2) });
const [input, output] = [join(folder, 'a.xex'), join(folder, 'a.car')];

test.each([
  { frames: Number.NaN },
  { frames: -1 },
  { frames: 1.5 },
  { frames: Infinity },
  { frames: [5] },
  { threads: 0 },
  { size: 'big' },
  { strict: 'perhaps' },
  { screenshots: true },
  { onProgress: 1 },
  { target: 5 },
  { os: {} },
  'fast',
])('the options %o are refused', async (options) => {
  expect(await convert(input, output, options)).toMatchObject({ ok: false, diagnostics: [{ code: 'bad-value' }] });
  expect(existsSync(output)).toBe(false);
});

test('an argument that is no path is refused', async () => {
  const calls = [inspect(), verify(5), convert(input), extract(null, folder), init([{}]), build('a\0b')];
  for (const result of await Promise.all(calls))
    expect(result).toMatchObject({ ok: false, diagnostics: [{ code: 'bad-value' }] });
});

test.each([
  [{ dryrun: true }, 'did you mean dryRun?'],
  [{ noVerify: true }, 'did you mean verify: false?'],
])('the unknown option %o is a warning', async (options, hint) => {
  const result = await convert(input, output, { verify: false, dryRun: true, ...options });
  expect(result).toMatchObject({ ok: true, diagnostics: [{ severity: 'warning', code: 'unknown-option', hint }] });
});

test('a size may be text, and one path needs no list', async () => {
  const { carts } = await convert(input, output, { size: '128K', dryRun: true, verify: false });
  expect(carts[0].size).toBe(0x20000);
  const result = await init(join(folder, 'games'), { output: join(folder, 'games.yaml'), verify: false });
  expect(result.carts).toMatchObject([{ entries: 1 }]);
});

test("the caller's timers run while entries are packed", async () => {
  const games = Array.from({ length: 12 }, (_, id) => [`${id}.xex`, tinyXex(id + 1, 20_000)]);
  const ticksAtEntry = [];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const onProgress = ({ stage }) => stage === 'packing' && ticksAtEntry.push(ticks);
  const options = {
    folder: scratchFolder(Object.fromEntries(games)),
    verify: false,
    dryRun: true,
    threads: 1,
    onProgress,
  };
  await build({ target: 'jataricart', entries: ['.'] }, options).finally(() => clearInterval(timer));
  expect(ticksAtEntry.at(-1)).toBeGreaterThan(ticksAtEntry[0]);
});

test('threads that write into one folder each get their own bytes', async () => {
  const program = `const { size, gate, library, input, file } = require('node:worker_threads').workerData;
    import(library).then(({ convert }) => {
      const onProgress = ({ stage }) => {
        if (stage !== 'packing') return;
        for (Atomics.add(gate, 0, 1); Atomics.load(gate, 0) < 2; ) Atomics.wait(gate, 0, 1, 2);
      };
      return convert(input, file, { target: 'thecart', size, verify: false, onProgress });
    });`;
  const shared = {
    input,
    gate: new Int32Array(new SharedArrayBuffer(4)),
    library: pathToFileURL(join(root, 'dist/index.js')).href,
  };
  const jobs = [32 << 20, 64 << 20].map((size) => ({ ...shared, size, file: join(folder, `out/${size}.rom`) }));
  await Promise.all(jobs.map((workerData) => once(new Worker(program, { eval: true, workerData }), 'exit')));
  expect(jobs.map(({ file }) => statSync(file).size)).toEqual(jobs.map(({ size }) => size));
});
