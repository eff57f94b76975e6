import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readLock } from '../../src/formats/lock.js';
import { build } from '../../src/index.js';
import { scratchFolder, writeFiles } from '../support/folders.js';
import { gameCar } from '../support/thecart.js';

const cart = (entries, output) => ({ target: 'thecart', size: '32M', entries: [entries], outputs: [output] });
const records = (folder) => readLock(readFileSync(join(folder, 'cart.lock'), 'utf8'));
const files = Object.fromEntries(
  ['a', 'b'].flatMap((set, at) => [1, 2, 3].map((id) => [`${set}/${id}.car`, gameCar(1, 10 * at + id)])),
);

async function banksOf(folder, manifest, asObject = false) {
  if (!asObject) writeFiles(folder, { 'cart.yaml': JSON.stringify(manifest) });
  const { carts } = await build(asObject ? manifest : folder, { folder, verify: false });
  return carts.map(({ entries }) => entries.map(({ bank }) => bank));
}

/** After a removal, only the lock keeps the other entries in their places. */
async function withGaps(manifest, asObject = false) {
  const folder = scratchFolder(files);
  await banksOf(folder, manifest, asObject);
  for (const name of ['a/1.car', 'b/2.car']) rmSync(join(folder, name));
  return { folder, banks: await banksOf(folder, manifest, asObject) };
}

test.each(['other.atr', 'a.atr'])("a script that writes %s leaves the manifest's record alone", async (output) => {
  const { folder, banks } = await withGaps(cart('a', 'a.atr'));
  const before = records(folder).get('a.atr');
  await banksOf(folder, cart('b', output), true);
  expect(records(folder).get('a.atr')).toEqual(before);
  expect(await banksOf(folder, cart('a', 'a.atr'))).toEqual(banks);
});

test("a script's cart keeps its places, whatever else is built", async () => {
  const { folder, banks } = await withGaps(cart('a', 'a.atr'), true);
  await banksOf(folder, cart('b', 'b.atr'));
  await banksOf(folder, cart('b', 'c.atr'), true);
  expect(await banksOf(folder, cart('a', 'a.atr'), true)).toEqual(banks);
});

test('a script goes on from a record under the plain name of its output', async () => {
  const { folder, banks } = await withGaps(cart('a', 'a.atr'));
  rmSync(join(folder, 'cart.yaml'));
  expect(await banksOf(folder, cart('a', 'a.atr'), true)).toEqual(banks);
  expect([...records(folder).keys()]).toEqual(['script: a.atr']);
});

test('the flashing time counts from the last build that wrote programming disks', async () => {
  const folder = scratchFolder(files);
  const note = async (entries, ...outputs) => {
    writeFiles(folder, { 'cart.yaml': JSON.stringify({ ...cart(entries), outputs }) });
    return (await build(folder, { verify: false })).carts[0].notes.at(-1);
  };
  await note('a', 'list.txt');
  expect(await note('a', 'list.txt', 'a.atr')).toMatch(/^\d+ blocks to flash/);
  expect(await note('a', 'list.txt', 'a.atr')).toContain('nothing to flash');
  await note('b', 'list.txt');
  expect(await note('b', 'list.txt', 'a.atr')).toMatch(/^\d+ of \d+ blocks changed/);
});

test('scripts that build at once all get their records', async () => {
  const folder = scratchFolder(files);
  await Promise.all(['a', 'b'].map((set) => banksOf(folder, cart(set, `${set}.atr`), true)));
  expect([...records(folder).keys()]).toEqual(['script: a.atr', 'script: b.atr']);
});

test("a manifest's carts keep their records when their outputs are renamed", async () => {
  const { folder, banks } = await withGaps({ carts: [cart('a', 'z.atr'), cart('b', 'y.atr')] });
  await banksOf(folder, cart('b', 'script.atr'), true);
  expect(await banksOf(folder, { carts: [cart('a', 'm.atr'), cart('b', 'n.atr')] })).toEqual(banks);
});
