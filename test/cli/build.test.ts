import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { runCli } from '../support/build.js';
import { scratchFolder, writeFiles } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { cartridgeRom, FOREVER, store, waitFor } from '../support/xex.js';

const manifest = 'target: jataricart\nsize: 128K\ntitle: Games\nentries:\n  - games/*.xex\n';
const project = (more = {}) =>
  scratchFolder({ 'cart.yaml': manifest, 'games/One.xex': tinyXex(1), 'games/Two.xex': tinyXex(2), ...more });
const jams = tinyXex(3).fill(0x02, 6, 7);

test('a build ends with entries, verdicts, a bar and the files written', () => {
  const { status, stdout, stderr } = runCli(['build'], { cwd: project(), env: { CI: 'true', FORCE_COLOR: '' } });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/ok +One .*\n(.*\n)* +ok +Two /);
  expect(stdout).toMatch(/2 entries: 2 ok\n +\[#+-+\] .* used, .* free\n/);
  expect(stdout).toContain('wrote cart.car (131,088 bytes)');
  expect(stdout).not.toContain('\x1b');
});

test('--json prints one document with entries and outputs', () => {
  expect(runCli(['build', '--json'], { cwd: project() }).json()).toMatchObject({
    ok: true,
    carts: [
      {
        target: 'jataricart',
        size: 131072,
        entries: [{ title: 'One', file: 'games/One.xex', kind: 'executable', verdict: 'ok' }, { title: 'Two' }],
        outputs: [{ file: 'cart.car', format: 'car', size: 131088 }],
      },
    ],
    diagnostics: [],
  });
});

test('a problem is shown in its line, with a hint and no stack trace', () => {
  const { status, stdout, stderr } = runCli(['build'], {
    cwd: project({ 'cart.yaml': manifest.replace('title', 'titel') }),
  });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toBe(
    'cart.yaml:3:1: error[unknown-key]: unknown key "titel"\n  3 | titel: Games\n    | ^^^^^\n  hint: did you mean "title"?\n',
  );
});

test('a failed verdict leaves the earlier output, unless it is overridden', () => {
  const cwd = project({ 'cart.car': 'earlier', 'games/Bad.xex': jams });
  const failed = runCli(['build', '--json'], { cwd });
  expect(failed.status).toBe(1);
  expect(failed.json().carts[0].entries.map(({ verdict }) => verdict)).toEqual(['failed', 'ok', 'ok']);
  expect(readFileSync(join(cwd, 'cart.car'), 'utf8')).toBe('earlier');

  const verdicts = (...flags) =>
    runCli(['build', '--json', ...flags], { cwd })
      .json()
      .carts[0].entries.map(({ verdict }) => verdict);
  expect(verdicts('--no-verify')).toEqual(['skipped', 'skipped', 'skipped']);
  writeFiles(cwd, {
    'cart.yaml': manifest.replace('games/*.xex', '{ file: games/Bad.xex, verify: false }\n  - games/One.xex'),
  });
  expect(verdicts()).toEqual(['skipped', 'ok']);
});

test('--dry-run writes nothing, and --quiet prints nothing', () => {
  const cwd = project({ 'cart.yaml': manifest.replace('jataricart', 'thecart').replace('128K', '32M') });
  expect(runCli(['build', '--dry-run'], { cwd }).stdout).toContain('would write cart.car (33,554,448 bytes)');
  expect(runCli(['build', '--dry-run', '--quiet'], { cwd })).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(readdirSync(cwd)).toEqual(['cart.yaml', 'games']);
});

test('--strict lets a warning fail', () => {
  const cwd = project({ 'games/Игра.xex': tinyXex(3) });
  expect(runCli(['build', '--strict'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('title-characters'),
  });
  expect(existsSync(join(cwd, 'cart.car'))).toBe(false);
  expect(runCli(['build'], { cwd }).status).toBe(0);
});

test('--screenshots saves the menu and each entry', () => {
  const cwd = project();
  runCli(['build', '--screenshots', 'shots'], { cwd });
  expect(readdirSync(join(cwd, 'shots'))).toEqual(expect.arrayContaining(['001-one.png', '002-two.png', 'menu.png']));
  expect(new Set(decode(readFileSync(join(cwd, 'shots', 'menu.png'))).data).size).toBeGreaterThan(3);
});

test('the lock is rewritten only when it changes, and a damaged or newer one is never replaced unasked', () => {
  const cwd = project({ 'cart.yaml': 'target: thecart\nentries: [games]\noutputs: [cart.atr]\n' });
  const lock = join(cwd, 'cart.lock');
  const rebuild = (...flags) => runCli(['build', '--no-verify', ...flags], { cwd });
  rebuild();
  const [text, { ino }] = [readFileSync(lock, 'utf8'), statSync(lock)];
  rebuild();
  expect(statSync(lock).ino).toBe(ino);
  for (const bad of [text.slice(0, -20), text.replace('cartbuild-lock 1', 'cartbuild-lock 99')]) {
    writeFiles(cwd, { 'cart.lock': bad });
    expect(rebuild()).toMatchObject({ status: 1, stderr: expect.stringContaining('cart.lock') });
    expect(readFileSync(lock, 'utf8')).toBe(bad);
  }
  expect(rebuild('--repack')).toMatchObject({ status: 0, stderr: expect.stringContaining('warning') });
});

test('several carts are written together, under names of their own', () => {
  const cwd = project({
    'cart.yaml': 'carts:\n  - { target: jataricart, entries: [games] }\n  - { target: maxflash, entries: [games] }\n',
  });
  const { carts } = runCli(['build', '--json', '--no-verify'], { cwd }).json();
  expect(carts.map(({ outputs }) => outputs[0].file)).toEqual(['cart-jataricart.car', 'cart-maxflash.car']);
});

test('one thread and several give the same bytes and verdicts', () => {
  const games = Array.from({ length: 24 }, (_, id) => [`games/${id}.xex`, tinyXex(id + 3, 20_000)]);
  const cwd = project({ ...Object.fromEntries(games), 'cart.yaml': manifest.replace('128K', '1M') });
  const [one, several] = ['1', '3'].map((threads) => ({
    report: runCli(['build', '--json', '--threads', threads], { cwd }).json(),
    image: readFileSync(join(cwd, 'cart.car')).toString('base64'),
  }));
  expect(one.report.ok).toBe(true);
  expect(several).toEqual(one);
});

test.each([[[]], [['bild']], [['build', '--fast']], [['build', '--frames', 'many']], [['verify']]])(
  '%j is wrong usage',
  (args) => {
    expect(runCli(args)).toMatchObject({ status: 2, stdout: '' });
  },
);

test.each(['build', 'verify', 'inspect', 'init', 'convert', 'extract', 'targets'])(
  'the help of %s has an example',
  (command) => {
    expect(runCli([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(`Examples?:\n  cartbuild ${command}`),
    });
  },
);

test('targets lists targets, formats and mappers', () => {
  expect(runCli(['targets']).stdout).toMatch(/kartusho[\s\S]*atr-split[\s\S]*xegs-128 +14 +128K/);
  expect(runCli(['targets', '--json']).json().targets).toHaveLength(8);
});

test("a cartridge's screenshot waits until it has drawn something", () => {
  const [RTCLOK, COLOR4] = [0x14, 0x2c8];
  const rom = cartridgeRom(0x2000, waitFor(RTCLOK, 60), store(COLOR4, 0x36), FOREVER);
  const cwd = scratchFolder({
    'cart.yaml': 'target: jataricart\nsize: 32K\nentries: [{ file: a.rom, type: 1 }]\n',
    'a.rom': rom,
  });
  const corner = (...flags) => {
    runCli(['build', '--screenshots', '.', ...flags], { cwd });
    const { data, palette } = decode(readFileSync(join(cwd, '001-a.png')));
    return palette[data[0]].slice(0, 3);
  };
  expect(corner('--frames', '10')).toEqual([0, 0, 0]);
  expect(corner()).not.toEqual([0, 0, 0]);
});
