// The files in fixtures/examples, run in a project that has cartbuild installed.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { executable, hasProgram, root, runCli } from '../support/build.js';
import { type Files, scratchFolder, writeFiles } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const examples = join(root, 'fixtures/examples');
const page = (name: string) => readFileSync(join(root, 'docs', name), 'utf8');

function project(files: Files) {
  const folder = scratchFolder({ ...files, 'package.json': '{}' });
  cpSync(examples, folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(root, join(folder, 'node_modules/cartbuild'));
  symlinkSync(executable, join(folder, 'node_modules/.bin/cartbuild'));
  // Offline, npx can run only what is installed here.
  const env = { ...process.env, npm_config_offline: 'true' };
  return {
    folder,
    shell: (command: string) => spawnSync(command, { cwd: folder, env, shell: true, encoding: 'utf8' }),
  };
}

test.runIf(hasProgram('make'))(
  'make rebuilds when an input is touched, added or removed, and else does nothing',
  async () => {
    const awkward = ['games/River Run (1984)[!].xex', 'games/sub dir/#1 $5 100% a=b; c:d.xex'];
    const { folder, shell } = project({ [awkward[0]]: tinyXex(1), [awkward[1]]: tinyXex(2) });
    const makeBuilds = async () => {
      const { status, stdout, stderr } = shell(`make CARTBUILD='node ${executable}'`);
      expect([status, stderr]).toEqual([0, '']);
      // Longer than a tick of the file system's clock.
      await setTimeout(30);
      return stdout.includes('--depfile');
    };
    const changes = [
      () => {},
      ...awkward.map((name) => () => utimesSync(join(folder, name), new Date(), new Date())),
      () => writeFiles(folder, { 'games/sub dir/new.xex': tinyXex(3) }),
      () => rmSync(join(folder, awkward[1])),
    ];
    for (const change of changes) {
      change();
      expect([await makeBuilds(), await makeBuilds()]).toEqual([true, false]);
    }
  },
);

test('the CI step builds with screenshots, and fails on a bad file', () => {
  const { steps } = parse(readFileSync(join(examples, 'ci.yml'), 'utf8')).jobs.cartridge;
  const command = steps.find(({ run }) => run?.includes('cartbuild')).run;
  const { folder, shell } = project({ 'games/a.xex': tinyXex(1), 'games/b.xex': tinyXex(2) });
  expect(shell(command).status).toBe(0);
  expect(readdirSync(join(folder, 'out/screenshots'))).toEqual(expect.arrayContaining(['001-a.png', 'menu.png']));
  writeFiles(folder, { 'games/b.xex': tinyXex(2, 99).subarray(0, 50) });
  expect(shell(command).status).toBe(1);
});

test('the script finds the smallest cartridge through the library', () => {
  const { shell } = project(Object.fromEntries([1, 2, 3, 4, 5].map((id) => [`games/${id}.xex`, tinyXex(id, 28_000)])));
  expect(shell('node smallest-cart.mjs')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ok: 5\n\d+ of 262144 bytes/),
  });
});

test('docs/automation.md shows the examples as they are', () => {
  for (const name of readdirSync(examples))
    expect(page('automation.md')).toContain(readFileSync(join(examples, name), 'utf8'));
});

test.each(['build', 'verify', 'inspect', 'init', 'convert', 'extract', 'targets'])(
  '%s has an example, and its flags are in the manual',
  (name) => {
    const { stdout } = runCli([name, '--help']);
    expect(stdout).toMatch(new RegExp(`Examples?:\\n {2}cartbuild ${name}`));
    for (const flag of stdout.match(/--[a-z-]+/g) ?? []) expect(page('commands.md')).toContain(`\`${flag}`);
  },
);
