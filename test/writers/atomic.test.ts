import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../src/writers/atomic.js';
import { root } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';

const before = { 'part_1.atr': 'old 1', 'part_2.atr': 'old 2' };
const file = (folder, name, text) => ({ path: join(folder, name), chunks: [Buffer.from(text)] });
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1').slice(0, 9)]));

test('new files replace old ones, stale ones go, and nothing else stays', async () => {
  const folder = scratchFolder(before);
  const sizes = await writeFiles([file(folder, 'part_1.atr', 'new')], { remove: [join(folder, 'part_2.atr')] });
  expect(sizes).toEqual([3]);
  expect(contents(folder)).toEqual({ 'part_1.atr': 'new' });
});

test('when one file cannot be written, none is, and no new folder stays', async () => {
  const folder = scratchFolder(before);
  const files = ['part_1.atr', 'new/deep/a.rom', 'part_2.atr/inside.rom'].map((name) => file(folder, name, 'new'));
  await expect(writeFiles(files)).rejects.toThrow(/cannot write .*inside\.rom: a part of its path is a file/);
  expect(contents(folder)).toEqual(before);
});

test('a rename that fails takes back those before it', async () => {
  const folder = scratchFolder(before);
  const late = join(scratchFolder(), 'late.rom');
  function* sabotage() {
    yield Buffer.from('new');
    mkdirSync(late);
  }
  const files = [file(folder, 'part_1.atr', 'new'), { path: late, chunks: sabotage() }];
  await expect(writeFiles(files, { remove: [join(folder, 'part_2.atr')] })).rejects.toThrow('it is a folder');
  expect(contents(folder)).toEqual(before);
});

describe.skipIf(process.platform === 'win32')('in a process of its own', () => {
  const script = join(root, 'test', 'writers', 'endless-writer.ts');
  const args = (folder) => ['--import', 'tsx', script, folder];

  async function interrupt(signal) {
    const folder = scratchFolder(before);
    const child = spawn(process.execPath, args(folder), { cwd: root });
    await once(child.stdout, 'data');
    child.kill(signal);
    expect((await once(child, 'exit'))[1]).toBe(signal);
    return folder;
  }

  test.each(['SIGINT', 'SIGTERM'])('%s leaves everything as it was', async (signal) => {
    expect(contents(await interrupt(signal))).toEqual(before);
  });

  test('a kill leaves the old files whole, and the next run clears its remains', async () => {
    const folder = await interrupt('SIGKILL');
    expect(contents(folder)).toMatchObject(before);
    expect(readdirSync(folder).length).toBeGreaterThan(2);
    await writeFiles([file(folder, 'part_1.atr', 'new')]);
    expect(contents(folder)).toEqual({ ...before, 'part_1.atr': 'new' });
  });

  test('running out of room leaves everything as it was', () => {
    const folder = scratchFolder(before);
    const { stderr } = spawnSync('sh', ['-c', 'ulimit -f 2000; exec "$@"', 'sh', process.execPath, ...args(folder)], {
      cwd: root,
    });
    expect(String(stderr)).toMatch(/cannot write .*part_2\.atr: the file is larger than the system allows/);
    expect(contents(folder)).toEqual(before);
  });

  test('several writes at once share one handler, and Ctrl-C takes them all back', async () => {
    const folders = Array.from({ length: 12 }, () => scratchFolder(before));
    const child = spawn(process.execPath, [...args(folders[0]), ...folders.slice(1)], { cwd: root });
    const stderr = text(child.stderr);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[1]).toBe('SIGINT');
    expect([await stderr, folders.map(contents)]).toEqual(['', folders.map(() => before)]);
  });

  test('an output keeps its mode', async () => {
    const folder = scratchFolder(before);
    chmodSync(join(folder, 'part_1.atr'), 0o660);
    await writeFiles([file(folder, 'part_1.atr', 'new')]);
    expect(statSync(join(folder, 'part_1.atr')).mode & 0o777).toBe(0o660);
  });

  test('a link to a file that is not there yet stays a link', async () => {
    const [folder, card] = [scratchFolder(), scratchFolder()];
    symlinkSync(join(card, 'new.atr'), join(folder, 'link.atr'));
    await writeFiles([file(folder, 'link.atr', 'new')]);
    expect([lstatSync(join(folder, 'link.atr')).isSymbolicLink(), contents(card)]).toEqual([
      true,
      { 'new.atr': 'new' },
    ]);
  });

  test('an output that is a link is written through', async () => {
    const [folder, card] = [scratchFolder(), scratchFolder(before)];
    symlinkSync(join(card, 'part_1.atr'), join(folder, 'link.atr'));
    await writeFiles([file(folder, 'link.atr', 'new')]);
    expect(lstatSync(join(folder, 'link.atr')).isSymbolicLink()).toBe(true);
    expect(contents(card)['part_1.atr']).toBe('new');
  });
});
