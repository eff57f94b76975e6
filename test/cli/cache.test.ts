// The cache as the bundled command uses it.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { osRom } from '../../src/firmware/atari/os/rom.js';
import { families } from '../contract/programs.js';
import { executable, root, runCli } from '../support/build.js';
import { cacheFiles } from '../support/cache.js';
import { scratchFolder } from '../support/folders.js';

const { file, idle, end } = families.atari;
const game = (number: number) => file([...idle, number])[1];

function project(manifest: string = 'target: jataricart\nentries: [games]\n') {
  const cwd = scratchFolder({ 'games/B.xex': game(1), 'games/C.xex': file(end)[1] });
  const cache = scratchFolder();
  if (manifest) writeFileSync(join(cwd, 'cart.yaml'), manifest);
  /** With how many results it has added to the cache. */
  const run = (args = ['build'], env = {}) => {
    const before = cacheFiles(cache).length;
    const { status, stdout, stderr } = runCli(args, { cwd, env: { CARTBUILD_CACHE: cache, ...env } });
    return { printed: [status, stdout, stderr], added: cacheFiles(cache).length - before };
  };
  return { cwd, cache, run };
}

test('a damaged or unusable cache only costs time, and --no-cache leaves it alone', () => {
  const { cwd, cache, run } = project();
  const without = run(['build', '--no-cache']);
  expect([without.printed[0], without.added]).toEqual([0, 0]);
  expect(without.printed[2]).toContain('games/C.xex');
  expect(run().printed).toEqual(without.printed);
  expect(run()).toEqual(without);
  for (const path of cacheFiles(cache)) writeFileSync(path, readFileSync(path).fill(0, 40, 60));
  expect(run()).toEqual(without);
  expect(run(['build'], { CARTBUILD_CACHE: join(cwd, 'cart.yaml', 'below a file') })).toEqual(without);
});

test('builds can share it at the same time', async () => {
  const { cwd, cache, run } = project();
  const args = ['build', '--dry-run', '--json'];
  const env = { ...process.env, CARTBUILD_CACHE: cache };
  const runs = await Promise.all(
    [1, 2, 3].map(() => promisify(execFile)(process.execPath, [executable, ...args], { cwd, env })),
  );
  const alone = run([...args, '--no-cache']).printed[1];
  expect([...runs.map(({ stdout }) => stdout), run(args).added]).toEqual([alone, alone, alone, 0]);
});

test.runIf(process.platform === 'linux')("by default it lies in the user's cache folder", () => {
  const home = scratchFolder();
  project().run(['build'], { CARTBUILD_CACHE: '', XDG_CACHE_HOME: '', HOME: home });
  expect(cacheFiles(join(home, '.cache', 'cartbuild')).length).toBeGreaterThan(0);
});

// What is left is the check of the flasher, which is an output.
test.each([
  ['thecart', 0],
  ['jataricart', 1],
])('init fills it for the first build of %s', (target, added) => {
  const { cwd, run } = project('');
  writeFileSync(join(cwd, 'games', 'a.xex'), game(2));
  writeFileSync(join(cwd, 'games', 'Broken.xex'), file([0x02])[1]);
  expect(run(['init', 'games', '--target', target, '--no-cache', '-o', 'other.yaml']).added).toBe(0);
  expect(run(['init', 'games', '--target', target]).added).toBeGreaterThan(0);
  expect(run()).toMatchObject({ printed: [0, expect.anything(), expect.anything()], added });
});

test('one more file on The!Cart leaves the others remembered, though they move down the menu', () => {
  const { cwd, run } = project('target: thecart\nsize: 32M\nentries: [games]\n');
  run();
  writeFileSync(join(cwd, 'games', 'A.xex'), game(3));
  // Its packing, its verdict, and as the first of its kind its start on the other board.
  expect([run().added, existsSync(join(cwd, 'cart.lock'))]).toEqual([3, true]);
});

test("a ROM's bytes count, and its name does not", () => {
  const { cwd, run } = project();
  const withOs = (name: string, bytes: Uint8Array) => {
    writeFileSync(join(cwd, name), bytes);
    writeFileSync(join(cwd, 'cart.yaml'), `target: jataricart\nroms: { os: ${name} }\nentries: [games]\n`);
    return run().added;
  };
  const os = osRom();
  const all = withOs('a.rom', os);
  // A byte of the font.
  const other = os.map((byte, at) => (at === 0x2300 ? byte ^ 1 : byte));
  expect([all > 0, withOs('b.rom', os), withOs('b.rom', other)]).toEqual([true, 0, all]);
});

test('another build of cartbuild finds nothing', async () => {
  const { cwd, cache, run } = project();
  const { added } = run();
  const copy = scratchFolder();
  for (const folder of ['bin', 'dist']) cpSync(join(root, folder), join(copy, folder), { recursive: true });
  const program = join(copy, 'dist', 'cli.cjs');
  const text = readFileSync(program, 'utf8');
  writeFileSync(program, text.replace(/bundled="[0-9a-f]{64}"/, 'bundled="another"'));
  const env = { ...process.env, CARTBUILD_CACHE: cache };
  await promisify(execFile)(process.execPath, [program, 'build', '--threads', '1'], { cwd, env });
  expect(cacheFiles(cache)).toHaveLength(2 * added);
});
