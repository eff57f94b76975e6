import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readSna } from '../../src/formats/zx/sna.js';
import { officialSet } from '../support/official-set.js';
import { workshop, zxRom, zxSna } from '../support/samples.js';

const { snapshot } = readSna(zxSna());
const rom = new Uint8Array(0x4000);
rom.set(zxRom());
const set = officialSet([
  { title: 'Maze: part 2', snapshot, trainers: [{ name: 'Lives', pokes: [[40_000, 0]] }] },
  { title: 'Tester', pages: rom },
  { title: 'Saver', pages: rom, type: 0xc3 },
]);
const shop = workshop({ 'set.rom': set, 'pack.zip': zipSync({ 'set.rom': set, 'readme.txt': Buffer.from('Hello') }) });
const built = (manifest: string) => shop.succeed('build', manifest).carts[0];
const rebuilt = {
  target: 'zx-dandanator',
  entries: ['Maze: part 2', 'Tester'].map((title) => ({ title, verdict: 'ok' })),
};

test('inspect lists the entries and their trainers', () => {
  expect(shop.succeed('inspect', 'set.rom')).toMatchObject({
    target: 'zx-dandanator',
    maker: 'official',
    version: '10.4.3',
    entries: [{ title: 'Maze: part 2', memory: '48K', trainers: 1 }, { kind: 'rom' }, { kind: 'dan-snap' }],
    trainers: [{ entry: 'Maze: part 2', name: 'Lives', pokes: 1 }],
  });
});

test('extract gives files and a manifest that builds', () => {
  expect(shop.succeed('extract', 'set.rom', 'out')).toMatchObject({ entries: 2, diagnostics: [{ code: 'left-out' }] });
  expect(shop.text('out/Maze part 2.pok')).toBe('NLives\nZ 8 40000 0 0\nY\n');
  expect(built('out/cart.yaml')).toMatchObject(rebuilt);
});

test('init names the entries inside the set', () => {
  expect(shop.succeed('init', 'set.rom').written).toEqual(['cart.yaml']);
  expect(shop.text('cart.yaml')).toContain('set.rom/01 Maze part 2.szx');
  expect(built('cart.yaml')).toMatchObject(rebuilt);
});

test('init finds a set that is the only program in an archive', () => {
  expect(shop.succeed('init', 'pack.zip', '-o', 'pack.yaml', '--no-verify').carts).toMatchObject([{ entries: 2 }]);
  expect(shop.text('pack.yaml')).toContain('pack.zip/set.rom/02 Tester.rom');
});
