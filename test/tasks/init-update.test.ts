import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { build, init } from '../../src/index.js';
import { diskSet } from '../support/atari-disks/cases.js';
import { scratchFolder, writeFiles } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { cpcSna } from '../support/samples.js';

const games = (...names) =>
  Object.fromEntries(names.map((name) => [`g/${name}.xex`, tinyXex(name.charCodeAt(name.length - 1))]));

function project(files, name = 'cart.yaml') {
  const folder = scratchFolder(files);
  const output = join(folder, name);
  return {
    folder,
    text: () => readFileSync(output, 'utf8'),
    update: (...paths) =>
      init(
        paths.map((path) => join(folder, path)),
        { output, update: true, verify: false },
      ),
    builds: async () => (await build(output, { verify: false, dryRun: true })).ok,
  };
}

test('it adds and drops files, and keeps every title, order, setting and comment', async () => {
  const lines = [
    '# Mine',
    'Target: J(atari)Cart   # as typed',
    'size: 0x20000',
    'entries:',
    '    # the best first',
    "    - {file: g/c.xex,   title: '007'}",
    '    - file: g/gone.xex   # a pity',
    '      title: Gone',
    '    - g/a.xex',
    '    # - g/off.xex',
    '',
    'exclude: g/bad.xex',
    '',
  ];
  const { text, update, builds } = project({ ...games('a', 'b', 'c', 'off', 'bad'), 'cart.yaml': lines.join('\r\n') });
  expect(await update()).toMatchObject({
    ok: true,
    added: ['g/b.xex'],
    dropped: ['g/gone.xex'],
    carts: [{ entries: 3 }],
  });
  expect(text()).toBe(
    lines.toSpliced(9, 0, '    - { file: g/b.xex, title: B }').toSpliced(6, 2, '    # a pity').join('\r\n'),
  );
  expect([(await update()).written, await builds()]).toEqual([[], true]);
});

test.each([
  ['[g/a.xex, g/x.xex]', '[g/a.xex, { file: g/b.xex, title: B }]'],
  ['[g/x.xex, g/a.xex]', '[g/a.xex, { file: g/b.xex, title: B }]'],
  ['g/a.xex', '[g/a.xex, { file: g/b.xex, title: B }]'],
  ['[g]', '[g]'],
])('entries: %s', async (before, after) => {
  const { text, update } = project({
    ...games('a', 'b'),
    'cart.yaml': `target: jataricart\nentries: ${before} # hm\n`,
  });
  await update();
  expect(text()).toBe(`target: jataricart\nentries: ${after} # hm\n`);
});

test.each([[['a']], [['a', 'b']]])('a JSON manifest stays JSON', async (names) => {
  const manifest = JSON.stringify({ target: 'jataricart', entries: ['g/a.xex', { file: 'g/x.xex' }] }, undefined, 2);
  const { text, update } = project({ ...games(...names), 'cart.json': manifest }, 'cart.json');
  await update();
  expect(JSON.parse(text()).entries).toEqual(['g/a.xex', { file: 'g/b.xex', title: 'B' }].slice(0, names.length));
});

test('it follows a file that has moved, finds new folders, and ignores its own outputs and equal files', async () => {
  const { folder, text, update } = project(games('Action/a', 'Action/b'));
  await update('g');
  writeFiles(folder, {
    'cart.yaml': text().replace('title: A,', 'title: Mine,'),
    ...games('Demos/c', 'Demos/Better Name a'),
  });
  renameSync(join(folder, 'g/Action/b.xex'), join(folder, 'g/Demos/b.xex'));
  await update();
  await build(folder, { verify: false });
  expect(await update('.')).toMatchObject({ written: [], leftOut: [], duplicates: [{ sameAs: 'g/Action/a.xex' }] });
  expect(parse(text()).entries).toEqual([
    { file: 'g/Action/a.xex', title: 'Mine', genre: 'Action' },
    { file: 'g/Demos/b.xex', title: 'B', genre: 'Action' },
    { file: 'g/Demos/c.xex', title: 'C', genre: 'Demos' },
  ]);
});

test('a file that was left out is tried again', async () => {
  const { folder, text, update } = project({ ...games('a'), 'g/b.xex': '\xff\xff\0' });
  await update('g');
  expect(await update()).toMatchObject({ written: [], leftOut: [{ file: 'g/b.xex' }] });
  writeFiles(folder, games('b'));
  expect((await update()).added).toEqual(['g/b.xex']);
  expect(text()).not.toContain('Left out');
});

test('a disk that was missing joins its set', async () => {
  const [first, second] = Object.values(diskSet());
  const { folder, text, update } = project({ 'g/Q (Disk 1 of 2).atr': first });
  expect((await update('g')).diagnostics).toContainEqual(
    expect.objectContaining({ code: 'incomplete-set', message: expect.stringContaining('disk 2') }),
  );
  writeFiles(folder, { 'g/Q (Disk 2 of 2).atr': second });
  await update();
  expect(parse(text()).entries).toEqual([{ disks: ['g/Q (Disk 1 of 2).atr', 'g/Q (Disk 2 of 2).atr'], title: 'Q' }]);
});

test('what does not fit, or is for another machine, gets a further cart, which goes with its last file', async () => {
  const manifest = '# top\ntarget: jataricart\nsize: 32K # small\nentries:\n- g/a.xex\n';
  const files = {
    'g/a.xex': tinyXex(1, 20_000),
    'g/b.xex': tinyXex(2, 20_000),
    'g/c.sna': cpcSna(),
    'cart.yaml': manifest,
  };
  const { folder, text, update, builds } = project(files);
  await update();
  expect(text()).toContain(
    '# top\ncarts:\n  - target: jataricart\n    size: 32K # small\n    entries:\n    - g/a.xex\n  - target',
  );
  expect([parse(text()).carts.map(({ target }) => target), await builds()]).toEqual([
    ['jataricart', 'jataricart', 'cpc-plus'],
    true,
  ]);
  rmSync(join(folder, 'g/c.sna'));
  await update();
  expect([parse(text()).carts.length, await builds()]).toEqual([2, true]);
});

test.each([
  ['a folder is not there', 'target: jataricart\nentries: [g/a.xex, drive/b.xex]\n'],
  ['the manifest has an error', 'target: jataricart\nentrys: [g/a.xex]\n'],
  [
    'its letters would be lost',
    Buffer.from('target: jataricart\nentries: [g/a.xex] # \xcc\xee\xe8 \xe4\xe5\xec\xee\n', 'latin1'),
  ],
])('nothing is changed when %s', async (_, manifest) => {
  const { folder, update } = project({ ...games('a', 'c'), 'cart.yaml': manifest });
  expect((await update()).ok).toBe(false);
  expect(readFileSync(join(folder, 'cart.yaml'))).toEqual(Buffer.from(manifest));
});
