// Images of directory version 2, as a release wrote them. The CPC's are in test/packers/cpc/open.test.ts.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readPng } from '../../src/formats/png.js';
import { carriesData } from '../../src/formats/tape/blocks.js';
import { readTape } from '../../src/formats/tape/tape.js';
import { relocateMld } from '../../src/formats/zx/mld.js';
import { extract, verify } from '../../src/index.js';
import { crc32 } from '../../src/model/bytes.js';
import { scratchFolder } from '../support/folders.js';

async function open(name: string) {
  const folder = scratchFolder({ [name]: gunzipSync(readFileSync(new URL(`../stored/${name}.gz`, import.meta.url))) });
  const { carts } = await verify(join(folder, name));
  expect(await extract(join(folder, name), join(folder, 'parts'))).toMatchObject({ ok: true });
  const read = (file: string) => readFileSync(join(folder, 'parts', file));
  const rows = carts[0].entries.map(({ title, verdict, needs }) => [title, verdict, ...needs].join(', '));
  return { rows, read, manifest: parse(read('cart.yaml').toString()) };
}

test.each([
  ['thecart', 'ok'],
  ['jataricart', 'unknown'],
  ['maxflash', 'unknown'],
])('a stored %s image opens whole', async (target, diskThatSaves) => {
  const { rows, read, manifest } = await open(`${target}-v2.car`);
  expect(rows).toEqual(['Große Bären, ok, 128K', 'Patched, ok', 'Cartridge, ok', `Disk, ${diskThatSaves}`, 'Set, ok']);
  expect(manifest).toMatchObject({
    target,
    title: 'Łódź',
    memory: '128K',
    tv: 'pal',
    entries: [{ genre: 'Rätsel' }, { verify: false }, {}, { keys: ['START'] }, {}],
  });
  expect(readPng(read(manifest.menu.picture)).height).toBe(60);
  // Those of the files that went in. The cartridge comes back with a CAR header.
  const files = manifest.entries.flatMap(({ file, disks }) => disks ?? file);
  const crcs = files.map((file) => crc32(read(file).subarray(file.endsWith('.car') ? 16 : 0)));
  expect(crcs).toEqual([0x341d1303, 0x3b725bd5, 0x551d5134, 0x3fb83bcd, 0xef1abdaf, 0xd27f26f2, 0x0df8ed9f]);
});

test.each([
  ['kartusho', []],
  ['zx-dandanator', ['Levels, ok', 'Pages, ok']],
])('a stored %s image opens whole', async (target, more) => {
  const { rows, read, manifest } = await open(`${target}-v2.rom`);
  expect(rows).toEqual(['Żółty robot, ok', 'Großer Preis, ok, 128K', 'Cartridge, ok', ...more]);
  expect(manifest).toMatchObject({ target, title: 'Café' });
  expect(readPng(read(manifest.menu.picture)).height).toBe(64);
  const [small, large, rom] = manifest.entries;
  expect([small, large].map(({ trainers }) => read([trainers].flat()[0]).toString())).toEqual([
    'NLives\nZ 8 35899 1 0\nY\n',
    'NBanks\nM 3 49153 33 0\nZ 8 40000 44 0\nY\n',
  ]);
  expect([small.file, large.file]).toEqual(['Zolty robot.szx', 'Grosser Preis.szx']);
  expect([small, large, rom].map(({ file }) => crc32(read(file)))).toEqual([0x1a7714e6, 0x7703b4ee, 0x10034746]);
});

test('a stored zx-dandanator image gives its levels and its MLD program back', async () => {
  const { read, manifest } = await open('zx-dandanator-v2.rom');
  const [levels, mld] = manifest.entries.slice(3);
  expect(crc32(read(levels.tapes[0]))).toBe(0x899a99a1);
  const blocks = readTape(read(levels.tapes[1])).blocks.filter(carriesData);
  expect(blocks.map(({ bytes }) => [...bytes])).toEqual([1, 2].map((level) => [255, ...Array(20).fill(level), 255]));
  // It went in as made for page 3.
  expect(crc32(relocateMld(read(mld.file), 3, 0))).toBe(0x723f3233);
});
