import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openCache } from '../../src/cache/cache.js';
import { digestOf } from '../../src/cache/digest.js';
import { findCache } from '../../src/cache/place.js';
import { Names } from '../../src/pipeline/anonymous.js';
import { scratchFolder } from '../support/folders.js';

test('values that differ have different digests', () => {
  const values = [
    [undefined, null, 0, '0', 0n, false, '', [], {}, [[]], [undefined], 'undefined', '\ud800', '\ud801'],
    [['ab', 'c'], ['a', 'bc'], [['a'], 'b'], [['a', 'b']], { a: 'b' }, ['a', 'b'], [1, 23], [12, 3]],
    [Uint8Array.of(1, 0), Uint16Array.of(1), [1, 0], [Uint8Array.of(1), Uint8Array.of(0)], new Uint8Array()],
    [new Set([1]), new Set([2]), [1], new Map([[1, 2]]), new Map([[1, 3]])],
  ].flat();
  expect(new Set(values.map(digestOf)).size).toBe(values.length);
  const small = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
  fc.assert(fc.property(small, small, (a, b) => (digestOf(a) === digestOf(b)) === isDeepStrictEqual(a, b)));
});

test('only content counts', () => {
  const view = Uint8Array.of(9, 1, 2, 9).subarray(1, 3);
  expect(digestOf({ a: 1, b: view, c: undefined })).toBe(digestOf({ b: Buffer.of(1, 2), a: 1 }));
});

test('nothing is remembered under a key that can hide something', () => {
  const cache = openCache({ folder: scratchFolder(), build: 'a' });
  for (const hiding of [() => 1, new Date()]) {
    for (const slot of [cache.slot({ hiding }), cache.within([hiding]).slot(1)]) {
      slot.write('found');
      expect(slot.read()).toBeUndefined();
    }
  }
});

test('the build and each common part belong to the key', () => {
  const folder = scratchFolder();
  const slot = (build, common, key) => openCache({ folder, build }).within(common).slot(key);
  const value = { bytes: Uint8Array.of(1), seen: new Set([2]) };
  slot('a', 'b', 'c').write(value);
  const slots = [slot('a', 'b', 'c'), slot('x', 'b', 'c'), slot('a', 'x', 'c'), slot('a', 'b', 'x')];
  expect(slots.map((each) => each.read())).toEqual([value, undefined, undefined, undefined]);
});

test('from source, there is a cache only where the option names one', async () => {
  expect([await findCache(), await findCache(false)]).toEqual([undefined, undefined]);
  expect((await findCache('/somewhere')).folder).toMatch(/somewhere$/);
});

test('names and paths come back into a result, and the result that is remembered has none', () => {
  const file = { name: 'games/$& (1984).ATR', bytes: Uint8Array.of(1) };
  const pokes = [{ path: ['entries', 3, 'pokes', 0], file: { ...file, name: 'cheats' } }];
  const names = new Names();
  const entry = names.hideInEntry({ title: 'Title', path: ['entries', 3], genre: 'Maze', file, disks: [file], pokes });
  const resultFor = ({ title, path, disks, pokes: [poke] }) => ({
    notes: [`${title}.txt is ${disks[0].name}, with ${poke.file.name}.`],
    problems: [{ path: [...path, 'disks', 0] }, { path: poke.path }, { path: ['roms'] }],
  });
  const result = resultFor(entry);
  expect(names.restore(result)).toEqual(resultFor({ title: 'Title', path: ['entries', 3], disks: [file], pokes }));
  expect(JSON.stringify([entry, result])).not.toMatch(/Title|games|cheats|entries|Maze/);
  expect(entry.file.name).toMatch(/\.atr$/);
});
