import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { crc32 } from '../../src/model/bytes.js';
import { buildCart, buildIn } from '../support/build.js';
import { writeFiles } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const xex = tinyXex();
const archive = zipSync(
  { 'set/One.xex': xex, 'set/two.XEX': xex, 'readme.txt': Buffer.from('Hello'), '__MACOSX/set/._One.xex': xex },
  { level: 0 },
);
const files = {
  'games/part10.xex': xex,
  'games/Part2.XEX': xex,
  'games/River (1984)[!].xex': xex,
  'games/more/deep.xex': xex,
  'games/README.txt': 'Have fun\n',
  'games/.DS_Store': xex,
  'games/._part10.xex': xex,
  'games/cover.png': xex,
  'Set [EU]/a.xex': xex,
  'pack.zip': archive,
};
const quick = { verify: false, dryRun: true };
const cartOf = (entries, more = {}) => ({ target: 'jataricart', entries, ...more });

test.each([
  ['games', ['games/more/deep.xex', 'games/Part2.XEX', 'games/part10.xex', 'games/River (1984)[!].xex']],
  ['games/p*.xex', ['games/Part2.XEX', 'games/part10.xex']],
  ['**/deep.*', ['games/more/deep.xex']],
  ['games/part{2,3}.xex', ['games/Part2.XEX']],
  ['games/River (1984)[!].xex', ['games/River (1984)[!].xex']],
  ['games/* (1984)[!].xex', ['games/River (1984)[!].xex']],
  ['Set [EU]/*.xex', ['Set [EU]/a.xex']],
  ['GAMES/more/../part2.xex', ['games/Part2.XEX']],
  ['pack.zip', ['pack.zip/set/One.xex', 'pack.zip/set/two.XEX']],
  ['pack.zip/set/one.xex', ['pack.zip/set/One.xex']],
  ['*.zip/*/t*.xex', ['pack.zip/set/two.XEX']],
])('%s gives its files, sorted by name', async (name, expected) => {
  const { cart, diagnostics } = await buildCart(cartOf([name]), files, quick);
  expect(diagnostics).toEqual([]);
  expect(cart.entries.map(({ file }) => file)).toEqual(expected);
});

test('a folder says how many files it passed over', async () => {
  const { cart } = await buildCart(cartOf(['games']), files, quick);
  expect(cart.notes).toContain('passed over 4 files that are no programs');
});

test('a foreign file in a folder is an error, not an omission', async () => {
  const { diagnostics } = await buildCart(
    cartOf(['games']),
    { ...files, 'games/tape.tzx': 'ZXTape!\x1a\x01\x14\0\0' },
    quick,
  );
  expect(diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining('games/tape.tzx') }]);
});

test('names in an archive may begin with ./ or ../', async () => {
  const { cart } = await buildCart(cartOf(['p.zip']), { 'p.zip': zipSync({ './a.xex': xex, '../b.xex': xex }) }, quick);
  expect(cart.entries.map(({ file }) => file)).toEqual(['p.zip/a.xex', 'p.zip/b.xex']);
});

test('a damaged file in an archive is named', async () => {
  const damaged = Buffer.from(archive);
  damaged[damaged.indexOf(xex) + 8] ^= 1;
  const { diagnostics } = await buildCart(cartOf(['pack.zip']), { 'pack.zip': damaged }, quick);
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/pack\.zip.*One\.xex.*CRC/) }]);
});

test.skipIf(process.platform !== 'linux')('two files that differ only in case are not guessed between', async () => {
  const { codes } = await buildCart(cartOf(['game.XEX']), { 'game.xex': xex, 'Game.xex': xex }, quick);
  expect(codes).toEqual(['ambiguous-file']);
});

test.skipIf(process.platform === 'win32')('a link back to a folder above gives no file twice', async () => {
  const { folder } = await buildCart(cartOf(['games']), files, quick);
  symlinkSync(join(folder, 'games'), join(folder, 'games', 'more', 'loop'));
  expect((await buildIn(folder, quick)).cart.entries).toHaveLength(4);
});

test("a second build passes over its own outputs, but never overwrites the user's file", async () => {
  const manifest = cartOf(['.'], { size: '128K', outputs: ['cart.car', 'cart.rom', 'flash.xex', 'cart.html'] });
  const { folder, read } = await buildCart(manifest, { 'a.xex': xex, 'b.xex': tinyXex(2) }, { verify: false });
  expect((await buildIn(folder, { verify: false })).cart.entries.map(({ file }) => file)).toEqual(['a.xex', 'b.xex']);
  writeFiles(folder, { 'flash.xex': xex });
  expect((await buildIn(folder, { verify: false })).codes).toEqual(['output-is-input']);
  expect(read('flash.xex')).toEqual(xex);
});

test('titles come from the manifest, then the database, then the name; `sort` orders by them', async () => {
  const known = tinyXex(7);
  const crc = crc32(known).toString(16).padStart(8, '0');
  const list = `<?xml version="1.0"?><datafile><game name="Asteroid Belt (USA)"><rom name="x" size="${known.length}" crc="${crc}"/></game></datafile>`;
  const manifest = cartOf([{ file: 'z.xex', title: 'Zebra' }, 'games/R*', 'z.xex'], {
    database: 'list.dat',
    menu: { sort: true },
  });
  const { cart } = await buildCart(manifest, { ...files, 'z.xex': known, 'list.dat': list }, quick);
  expect(cart.entries.map(({ title }) => title)).toEqual(['Asteroid Belt', 'River', 'Zebra']);
});
