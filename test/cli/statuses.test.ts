import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { executable, runCli } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const project = (more) =>
  scratchFolder({ 'cart.yaml': `target: jataricart\nentries: [a.xex]\n${more}`, 'a.xex': tinyXex() });

test.each([
  [0, 'roms: { amsdos: a.xex }'],
  [1, 'size: 3K'],
])('the status is %i although nobody reads', async (status, more) => {
  const child = spawn(process.execPath, [executable, 'build', '--no-verify', '--json'], { cwd: project(more) });
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await once(child, 'exit'))[0]).toBe(status);
});

test.each([
  [['build', '--frames', 'many', '--json'], /whole number from 0/],
  [['verify', '--json'], /missing required argument/],
  [['bild', '--json'], /unknown/],
])('%j is wrong usage, told in JSON', (args, message) => {
  const { status, json } = runCli(args);
  expect([status, json()]).toMatchObject([
    2,
    { ok: false, diagnostics: [{ code: 'usage', message: expect.stringMatching(message) }] },
  ]);
});

test("a bug's stack trace names our functions and files", () => {
  const cwd = project('');
  const sabotage = 'data:text/javascript,Date.now = () => { throw new TypeError("planted"); }';
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', sabotage, executable, 'build', '--json'],
    { cwd, encoding: 'utf8' },
  );
  expect([status, JSON.parse(stdout).diagnostics[0].code]).toEqual([1, 'internal-error']);
  expect(stderr).toMatch(/at freshHistory \(cartbuild\/src\/manifest\/lock-file\.ts:\d+:\d+\)/);
});
