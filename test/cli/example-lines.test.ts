// Runs every command line of the README, the manual and each --help, with a small file of ours under each name.

import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { writeCpr } from '../../src/formats/cpc/cpr.js';
import { executable, runCli } from '../support/build.js';
import { code, part, tapeRoms } from '../support/cdt.js';
import { discRoms, dskWith } from '../support/cpc-disc.js';
import { examples, pages } from '../support/docs.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { cpcBanks, maxflashDisk, workshop, zxSna } from '../support/samples.js';
import { selfCheckingRom } from '../support/self-check/cartridges.js';
import { workbook } from '../support/studio.js';
import { gameCar, gameRom } from '../support/thecart.js';
import { tzx } from '../support/tzx.js';
import { fakeBasic } from '../support/zx.js';

const linesIn = (text: string) => [...text.matchAll(/^ *(cartbuild [^#\n]*?) *(#.*)?$/gm)].map(([, line]) => line);
const commands = [...runCli(['--help']).stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
const lines = new Set([
  ...examples('sh').flatMap(({ code }) => linesIn(code)),
  ...pages.flatMap(({ text }) =>
    [...text.matchAll(/\| `(convert \w[^`]*)` +\|/g)].map(([, line]) => `cartbuild ${line}`),
  ),
  ...commands.flatMap((name) => linesIn(runCli([name, '--help']).stdout.split(/^Examples?:/m)[1] ?? '')),
]);

const manifest = (target: string, size: string, outputs: string) =>
  `target: ${target}\nsize: ${size}\nentries: [games]\noutputs: [${outputs}]\n`;

const shop = workshop({
  'games/a.xex': tinyXex(1),
  'games/b.xex': tinyXex(2),
  'demo.xex': tinyXex(3),
  'river.rom': selfCheckingRom(14),
  'game.car': gameCar(1, 1),
  'maxflash.atr': maxflashDisk(gameRom(0x20000, 1), [0]),
  'game.cpr': writeCpr(cpcBanks(2)),
  'game.dsk': dskWith(''),
  'os6128.rom': discRoms.os,
  'basic11.rom': discRoms.basic,
  'amsdos.rom': discRoms.amsdos,
  'game.cdt': tzx(part(code.idle)),
  'os464.rom': tapeRoms().files['os.rom'],
  'basic10.rom': tapeRoms().files['basic.rom'],
  'game.sna': zxSna(),
  'tapes/a.sna': zxSna(),
  '48.rom': fakeBasic(),
  'Collection.tcw': workbook([{ title: 'A', fileName: 'a.xex', contentType: 'FILE_EXECUTABLE' }]),
  'Collection.tcd/a.xex': tinyXex(1),
  'games.yaml': manifest('jataricart', '128K', 'games.car'),
  'menu.yaml': manifest('jataricart', '256K', 'menu.car'),
  'collection.yaml': manifest('thecart', '32M', 'collection.car, { file: part.atr, format: atr-split }'),
});

beforeAll(() => {
  for (const name of ['games', 'menu', 'collection']) shop.succeed('build', `${name}.yaml`, '--no-verify');
});

test('lines are found for every command, and in the tables', () => {
  const used = new Set([...lines].map((line) => line.split(' ')[1]));
  expect(lines).toContain('cartbuild convert game.cpr clean.cpr --trim');
  expect([...used].sort()).toEqual(['build', 'convert', 'extract', 'init', 'inspect', 'targets', 'verify']);
});

test.each([...lines])('%s', (line) => {
  const cwd = scratchFolder();
  cpSync(shop.folder, cwd, {
    recursive: true,
    filter: (path) => !path.endsWith('collection.car') || /collection/.test(line),
  });
  const first = line === 'cartbuild build' ? 'cartbuild init games' : '';
  const script = `cartbuild() { "${process.execPath}" "${executable}" "$@"; }\n${first}\n${line}`;
  const { status, stderr } = spawnSync(script, { cwd, shell: true, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  rmSync(cwd, { recursive: true });
});
