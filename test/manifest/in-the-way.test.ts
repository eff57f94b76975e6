import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { noise } from '../../src/model/bytes.js';
import { buildCart, buildIn } from '../support/build.js';
import { scratchFolder, writeFiles } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const unverified = { verify: false };
const gameDisk = Buffer.concat([Buffer.of(0x96, 2, 0x80, 0x16, 0x80), Buffer.alloc(11), noise(92_160)]);
const split = { file: 'out/part.atr', format: 'atr-split' };
const chips = { file: 'out/chip.bin', format: 'chips' };
const theCart = (bank) => ({ target: 'thecart', banks: ['a.xex', { file: 'a.xex', bank }], outputs: [split] });
const board = (size) => ({ target: 'jataricart', size, entries: ['a.xex'], outputs: [chips] });
const build = (manifest, files = {}, options = {}) =>
  buildCart(manifest, { 'a.xex': tinyXex(), ...files }, { ...unverified, ...options });
const outputsIn = (folder) => readdirSync(join(folder, 'out'));

function rebuild(folder, manifest, options = {}) {
  writeFiles(folder, { 'cart.yaml': JSON.stringify(manifest) });
  return buildIn(folder, { ...unverified, ...options });
}

test.each([
  ['part_2.atr', theCart(2100), theCart(40)],
  ['chip_2.bin', board('1M'), board('256K')],
])('%s of a larger earlier build is removed, and the summary says so', async (name, large, small) => {
  const { folder } = await build(large);
  expect((await rebuild(folder, large)).codes).toEqual([]);
  expect((await rebuild(folder, small, { dryRun: true })).cart.notes.at(-1)).toContain(`would remove out/${name}`);
  expect(outputsIn(folder)).toContain(name);
  expect((await rebuild(folder, small)).cart.notes.at(-1)).toContain(`removed out/${name}`);
  expect(outputsIn(folder)).toEqual([name.replace('2', '1')]);
});

test.each([
  ['out/part_2.atr', theCart(2100), theCart(40), gameDisk],
  ['out/chip_2.bin', board('1M'), board('256K'), noise(0x80000)],
])("the user's own %s stays, with a warning", async (name, large, small, bytes) => {
  const { folder } = await build(large);
  writeFiles(folder, { [name]: bytes });
  const { ok, codes, read } = await rebuild(folder, small);
  expect([ok, codes, Buffer.from(read(name)).equals(bytes)]).toEqual([true, ['stray-part'], true]);
});

test('a part of another image stays, and --strict stops for it', async () => {
  const [other, { folder }] = [await build(theCart(2101)), await build(theCart(40))];
  copyFileSync(join(other.folder, 'out/part_2.atr'), join(folder, 'out/part_2.atr'));
  expect(await rebuild(folder, theCart(40), { strict: true })).toMatchObject({ ok: false, codes: ['stray-part'] });
  expect(outputsIn(folder)).toEqual(['part_1.atr', 'part_2.atr']);
});

test.each([
  ['out/part_1.atr', gameDisk, theCart(40)],
  ['game.atr', gameDisk, { ...theCart(40), outputs: ['game.atr'] }],
  ['out/chip_1.bin', noise(0x80000), board('512K')],
  ['out/chip_2.bin', noise(0x80000), board('1M')],
])("the user's own %s is not overwritten", async (name, bytes, manifest) => {
  const { ok, codes, read, folder } = await build(manifest, { [name]: bytes });
  expect([ok, codes, Buffer.from(read(name)).equals(bytes)]).toEqual([false, ['would-overwrite'], true]);
  expect(existsSync(join(folder, 'cart.lock'))).toBe(false);
});

test("an author's chips can be built again", async () => {
  const manifest = { target: 'jataricart', banks: ['a.xex'], outputs: [chips] };
  const { folder } = await build(manifest);
  writeFiles(folder, { 'a.xex': tinyXex(2) });
  expect((await rebuild(folder, manifest)).codes).toEqual([]);
});

test('no output may be the lock: by name, through a link, as the rule for Make, or from convert', async () => {
  const cart = (...outputs) => ({ target: 'thecart', entries: ['a.xex'], outputs: ['a.atr', ...outputs] });
  const folder = scratchFolder({ 'a.xex': tinyXex() });
  const lock = join(folder, 'cart.lock');
  symlinkSync('cart.lock', join(folder, 'link.txt'));
  for (const output of [{ file: 'Cart.LOCK', format: 'txt' }, 'link.txt'])
    expect((await rebuild(folder, cart(output))).codes).toEqual(['output-is-input']);
  const plain = { target: 'jataricart', entries: ['a.xex'] };
  expect((await rebuild(folder, plain, { depfile: lock })).codes).toEqual(['output-is-input']);

  await rebuild(folder, cart());
  const text = readFileSync(lock, 'utf8');
  const { diagnostics } = await convert(join(folder, 'a.xex'), lock, { format: 'txt', ...unverified });
  expect([diagnostics.map(({ code }) => code), readFileSync(lock, 'utf8')]).toEqual([['output-is-input'], text]);
});
