import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Store } from '../../src/cache/store.js';
import { noise } from '../../src/model/bytes.js';
import { KB, MB } from '../../src/model/units.js';
import { cacheFiles } from '../support/cache.js';
import { scratchFolder } from '../support/folders.js';

vi.mock('node:fs', { spy: true });
afterEach(() => vi.resetAllMocks());

const keyOf = (number: number) => createHash('sha256').update(String(number)).digest('hex');
const value = Buffer.from(noise(1000));

function filled() {
  const folder = scratchFolder();
  const store = new Store(folder);
  store.write(keyOf(1), value);
  return { folder, store, file: cacheFiles(folder)[0] };
}

test('what one store has written, another reads', () => {
  const other = new Store(filled().folder);
  expect([other.read(keyOf(1)), other.read(keyOf(2))]).toEqual([value, undefined]);
});

test.each([
  ['a flipped bit', (bytes) => bytes.map((byte, at) => (at === 500 ? byte ^ 1 : byte))],
  ['a lost end', (bytes) => bytes.subarray(0, -1)],
  ['no bytes', () => ''],
])('a file with %s is a miss, and the next write mends it', (_, damage) => {
  const { store, file } = filled();
  fs.writeFileSync(file, damage(fs.readFileSync(file)));
  expect(store.read(keyOf(1))).toBeUndefined();
  store.write(keyOf(1), value);
  expect(store.read(keyOf(1))).toEqual(value);
});

test("a sound file under another key's name is a miss", () => {
  const { folder, store, file } = filled();
  store.write(keyOf(2), Uint8Array.of(2));
  fs.renameSync(
    cacheFiles(folder).find((other) => other !== file),
    file,
  );
  expect(store.read(keyOf(1))).toBeUndefined();
});

test.each([
  ['folder', (file) => fs.mkdirSync(file)],
  ['pipe', (file) => spawnSync('mkfifo', [file])],
])("a %s in a file's place is a miss", (_, make) => {
  const { folder, store, file } = filled();
  fs.rmSync(file);
  make(file);
  expect(store.read(keyOf(1))).toBeUndefined();
  store.write(keyOf(1), value);
  expect(fs.readdirSync(join(folder, keyOf(1)[0]))).toHaveLength(1);
});

test('a full disk leaves no half-written file', () => {
  const { folder, store, file } = filled();
  vi.mocked(fs.writeFileSync).mockImplementationOnce((path) => {
    fs.closeSync(fs.openSync(path as string, 'w'));
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  store.write(keyOf(2), value);
  expect([store.read(keyOf(2)), cacheFiles(folder)]).toEqual([undefined, [file]]);
});

test('a read-only folder is still read', () => {
  const { folder } = filled();
  for (const change of [fs.mkdirSync, fs.writeFileSync, fs.utimesSync, fs.unlinkSync]) {
    vi.mocked(change).mockImplementation(() => {
      throw Object.assign(new Error('read-only'), { code: 'EROFS' });
    });
  }
  const store = new Store(folder);
  store.write(keyOf(2), value);
  expect([store.read(keyOf(1)), store.read(keyOf(2))]).toEqual([value, undefined]);
});

test('it keeps within its limit, and keeps what is in use and what is not its own', () => {
  const foreign = `${keyOf(0)[0]}/${keyOf(0)}`;
  const folder = scratchFolder({ [foreign]: 'mine' });
  const large = noise(10 * KB);
  for (let number = 0; number < 400; number++) {
    const store = new Store(folder, MB);
    store.write(keyOf(number), large);
    // Earlier than the read that follows, however coarse the clock is.
    fs.utimesSync(join(folder, keyOf(number)[0], `${keyOf(number)}.cartbuild`), number, number);
    expect(store.read(keyOf(0))).toBeDefined();
  }
  const total = cacheFiles(folder).reduce((sum, file) => sum + fs.statSync(file).size, 0);
  expect([total > MB / 4, total <= MB]).toEqual([true, true]);
  expect(fs.readFileSync(join(folder, foreign), 'utf8')).toBe('mine');
});

test('a value that would push out all others is not kept', () => {
  const folder = scratchFolder();
  new Store(folder, MB).write(keyOf(1), noise(MB / 2));
  expect(cacheFiles(folder)).toEqual([]);
});
