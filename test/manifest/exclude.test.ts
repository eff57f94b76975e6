import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { concat } from '../../src/model/bytes.js';
import { buildCart } from '../support/build.js';
import { tinyXex } from '../support/programs.js';
import { workshop } from '../support/samples.js';
import { gameCar, gameRom } from '../support/thecart.js';

const files = {
  'g/a.xex': tinyXex(1),
  'g/b [b].xex': tinyXex(2),
  'g/b b.xex': tinyXex(3),
  'g/old/c.xex': tinyXex(4),
  'g/z.zip': zipSync({ 'd.xex': tinyXex(5) }),
};
const build = (keys, more = {}) =>
  buildCart({ target: 'jataricart', entries: ['g'], ...keys }, { ...files, ...more }, { verify: false, dryRun: true });

test.each([
  [['g/b [b].xex'], ['g/b [b].xex']],
  [
    ['./G/Old/', 'g/z.zip/d.xex'],
    ['g/old/c.xex', 'g/z.zip/d.xex'],
  ],
  [
    ['**/b*.xex', 'g/*.zip'],
    ['g/b [b].xex', 'g/b b.xex', 'g/z.zip/d.xex'],
  ],
])('exclude: %j', async (exclude, gone) => {
  const { cart, codes } = await build({ exclude });
  const all = Object.keys(files).map((name) => name.replace('.zip', '.zip/d.xex'));
  expect([codes, cart.entries.map(({ file }) => file)]).toEqual([[], all.filter((name) => !gone.includes(name))]);
});

test('a file that is named stays in, so that it can have keys of its own', async () => {
  const { cart } = await build({ entries: ['g/old', { file: 'g/old/c.xex', title: 'Mine' }], exclude: 'g/old/c.xex' });
  expect(cart.entries).toMatchObject([{ title: 'Mine' }]);
});

test('excluding nothing is a warning, and everything an error', async () => {
  expect((await build({ exclude: ['*.xex'] })).diagnostics).toMatchObject([
    { severity: 'warning', hint: expect.stringContaining('**/*.xex') },
  ]);
  expect((await build({ exclude: ['g'] })).codes).toEqual(['no-content']);
});

test.each([
  ['g/jam [b].xex', tinyXex(9).fill(0x02, 6, 7)],
  ['g/cut.car', gameCar(1, 1).subarray(0, 99)],
  ['g/broken.zip', 'PK\x03\x04'],
])('the hint for %s gives the line that mends the build', (name, bytes) => {
  const manifest = 'target: jataricart\nentries: [g]\n';
  const shop = (text) => workshop({ 'g/a.xex': tinyXex(), [name]: bytes, 'cart.yaml': text });
  const [{ hint }] = shop(manifest).run('build', '--json').json().diagnostics;
  expect(shop(manifest + /exclude: .*/.exec(hint)[0]).succeed('build').diagnostics).toEqual([]);
});

test('the hint for a wrong checksum is a command that mends it', () => {
  const shop = workshop({ 'a.car': gameCar(1, 1).fill(9, 8, 9), 'cart.yaml': 'target: jataricart\nentries: [a.car]' });
  const [{ hint }] = shop.run('build', '--json').json().diagnostics;
  shop.succeed(.../cartbuild (.*)/.exec(hint)[1].replaceAll('"', '').split(' '));
  expect(shop.succeed('inspect', 'mended.car').checksumOk).toBe(true);
});

test('a padded dump is told by its excess', async () => {
  const { diagnostics } = await build(
    { entries: ['a.rom'] },
    { 'a.rom': concat([gameRom(0x2000, 1), Buffer.alloc(128, 0x1a)]) },
  );
  expect(diagnostics).toMatchObject([
    {
      message: expect.stringContaining('128 bytes longer than a cartridge of 8K'),
      hint: expect.stringContaining('padding'),
    },
  ]);
});

test.each([
  [{ entries: [{ file: 'g/a.xex', roms: { basic: 'a.rom' } }] }, 'beside "target"'],
  [{ genre: 'Action' }, 'in an item of "entries"'],
  [{ os: 'a.rom' }, 'under "roms"'],
])('the misplaced key in %j gets one error, which says where it belongs', async (keys, place) => {
  expect((await build(keys)).diagnostics).toMatchObject([
    { code: 'unknown-key', hint: expect.stringContaining(place) },
  ]);
});

test('the summary shows the entries that want attention first', () => {
  const shop = workshop({
    'g/a.xex': tinyXex(),
    'g/Игра.xex': tinyXex(2),
    'g/z.xex': tinyXex(9).fill(0x02, 6, 7),
    'cart.yaml': 'target: jataricart\nentries: [g]',
  });
  expect(shop.run('build').stdout).toMatch(/failed +Z .*\n(.*\n)* +ok +Игра .*\n(.*\n)* +ok +A /);
});
