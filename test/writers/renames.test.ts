// What happens around the renames, seen through a file system that we can watch and disturb.
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { writeFiles } from '../../src/writers/atomic.js';
import { buildCart } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, renameSync: vi.fn(real.renameSync), fsyncSync: vi.fn(real.fsyncSync) };
});
const { renameSync } = await vi.importActual('node:fs');
beforeEach(() => void vi.resetAllMocks());

const filesIn = (folder, ...names) => names.map((name) => ({ path: join(folder, name), chunks: [Buffer.from('new')] }));
const refusal = (code) => () => {
  throw Object.assign(new Error(code), { code, syscall: 'rename' });
};

test('a rename that is refused for a moment is tried again', async () => {
  const folder = scratchFolder({ a: 'old' });
  for (const code of ['EPERM', 'EBUSY', 'EACCES']) fs.renameSync.mockImplementationOnce(refusal(code));
  await writeFiles(filesIn(folder, 'a'));
  expect(fs.readFileSync(join(folder, 'a'), 'utf8')).toBe('new');
});

test('one that is refused for good leaves everything as it was', async () => {
  const folder = scratchFolder({ a: 'old', b: 'old' });
  fs.renameSync.mockImplementation((from, to) => (basename(to) === 'b' ? refusal('EBUSY')() : renameSync(from, to)));
  await expect(writeFiles(filesIn(folder, 'a', 'b'))).rejects.toThrow('another program is using it');
  expect(fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name), 'utf8'))).toEqual(['old', 'old']);
});

test('between two renames the first output looks older than the inputs, and afterwards newer', async () => {
  const folder = scratchFolder({ input: '' });
  const isCurrent = () => fs.statSync(join(folder, 'a')).mtimeMs >= fs.statSync(join(folder, 'input')).mtimeMs;
  const seen = [];
  fs.renameSync.mockImplementation((from, to) => {
    renameSync(from, to);
    seen.push(isCurrent());
  });
  await writeFiles(filesIn(folder, 'a', 'b'));
  expect([...seen, isCurrent()]).toEqual([false, false, true]);
});

test('the lock is synced before anything is renamed', async () => {
  const synced = [];
  fs.fsyncSync.mockImplementation((handle) => synced.push([fs.fstatSync(handle).ino, fs.renameSync.mock.calls.length]));
  const manifest = { target: 'thecart', entries: ['a.xex'], outputs: ['a.atr'] };
  const { folder } = await buildCart(manifest, { 'a.xex': tinyXex() }, { verify: false });
  expect(synced).toEqual([[fs.statSync(join(folder, 'cart.lock')).ino, 0]]);
});
