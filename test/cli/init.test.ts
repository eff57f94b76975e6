import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { diskSet } from '../support/atari-disks/cases.js';
import { tinyXex } from '../support/programs.js';
import { cpcSna, workshop, zxRom, zxSna } from '../support/samples.js';
import { selfCheckingRom } from '../support/self-check/cartridges.js';
import { workbook } from '../support/studio.js';
import { gameCar, gameRom } from '../support/thecart.js';
import { JAM, run, segment, xex } from '../support/xex.js';

const columns = (rows, ...keys: string[]) => rows.map((row) => keys.map((key) => row[key]));

test('a messy folder becomes a manifest that builds with no editing', () => {
  const shop = workshop({
    'my games/Action/River Run (1984)(Publisher)[!].car': gameCar(12, 1),
    'my games/Action/River Run (1985)(Publisher).car': gameCar(1, 2),
    'my games/Action/cut.car': gameCar(2, 3).subarray(0, 9000),
    'my games/Demos/crash.xex': xex(segment(0x3000, JAM), run(0x3000)),
    'my games/Demos/pack.zip': zipSync({ 'yes, no #1.xex': tinyXex(), 'readme.txt': new Uint8Array([65]) }),
    'my games/Demos/broken.zip': 'PK\x03\x04 and no more',
    'my games/1942.rom': selfCheckingRom(14),
    'my games/.DS_Store': '\0\0\0\x01Bud1',
    'my games/notes.txt': 'hello',
  });
  const result = shop.succeed('init', 'my games');
  expect(result).toMatchObject({ written: ['cart.yaml'], passedOver: 3, carts: [{ target: 'thecart', entries: 4 }] });
  expect(columns(result.leftOut, 'file', 'reason')).toEqual([
    ['my games/Action/cut.car', expect.stringContaining('truncated')],
    ['my games/Demos/crash.xex', expect.stringMatching(/jam/i)],
    ['my games/Demos/broken.zip', expect.stringContaining('the archive is damaged')],
  ]);
  expect(shop.text('cart.yaml')).toMatch(/^# yaml-language-server: \$schema=.*cartbuild.schema.json\n/);
  expect(shop.text('cart.yaml')).toMatch(/# Left out: .*truncated.*\n +# - \{ file: my games\/Action\/cut.car/);

  const [cart] = shop.succeed('build', '--dry-run').carts;
  expect(cart.title).toBe('My Games');
  expect(columns(cart.entries, 'title', 'genre', 'carType', 'verdict')).toEqual([
    ['1942', undefined, 14, 'ok'],
    ['River Run (1984)', 'Action', 12, 'ok'],
    ['River Run (1985)', 'Action', 1, 'ok'],
    ['Yes, No #1', 'Demos', undefined, 'ok'],
  ]);
});

test('files for several machines give a cart for each, or with --target a list of what is left out', () => {
  const shop = workshop({
    'a.xex': tinyXex(),
    'b.sna': zxSna(),
    'c.rom': zxRom(),
    'd.sna': cpcSna(),
    'e.cas': 'FUJI\0\0',
  });
  shop.succeed('init');
  const { carts } = shop.succeed('build');
  expect(carts.map(({ target, entries }) => [target, entries.length])).toEqual([
    ['jataricart', 1],
    ['kartusho', 2],
    ['cpc-plus', 1],
  ]);

  const { leftOut } = shop.succeed('init', 'a.xex', 'b.sna', 'e.cas', '--target', 'Kartusho', '-o', 'sub/zx.yaml');
  expect(columns(leftOut, 'file')).toEqual([['../a.xex'], ['../e.cas']]);
  expect(shop.succeed('build', 'sub/zx.yaml').carts[0].entries[0].file).toBe('../b.sna');
});

test('what does not fit goes on into a further cart, and what can never fit is left out', () => {
  const sizes = [12000, 12000, 33000, 12000, 12000];
  const shop = workshop(Object.fromEntries(sizes.map((size, index) => [`${index}.xex`, tinyXex(index + 1, size)])));
  const { carts, leftOut } = shop.succeed('init', '--target', 'jataricart', '--size', '32K');
  expect([columns(carts, 'entries'), columns(leftOut, 'file')]).toEqual([[[2], [2]], [['2.xex']]]);
  expect(shop.succeed('build').carts.map(({ outputs }) => outputs[0].file)).toEqual([
    'cart-jataricart.car',
    'cart-jataricart-2.car',
  ]);
});

test('the disks of one program are one entry', () => {
  const [first, second] = Object.values(diskSet());
  const shop = workshop({ 'Quest (Disk 1 of 2).atr': first, 'Quest (Disk 2 of 2).atr': second });
  shop.succeed('init');
  expect(parse(shop.text('cart.yaml')).entries).toEqual([
    { disks: ['Quest (Disk 1 of 2).atr', 'Quest (Disk 2 of 2).atr'], title: 'Quest' },
  ]);
});

test('nothing is overwritten, by init or by the build after it', () => {
  const shop = workshop({ 'cart.car': gameCar(1, 1) });
  expect(shop.run('init').stdout).toContain('next: cartbuild build');
  const manifest = shop.text('cart.yaml');
  expect(parse(manifest).outputs).toEqual(['cart-2.car', 'cart-2.xex']);
  expect(shop.run('init', '--title', 'Other')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('never overwrites'),
  });
  expect(shop.text('cart.yaml')).toBe(manifest);
});

test.each([[['notes.txt']], [['missing']], [['--strict']], [['--target', 'thekart']], [['--size', '1M']]])(
  'init %s writes nothing',
  (args) => {
    const shop = workshop({ 'notes.txt': 'hello', 'a.xex': tinyXex(), 'empty.xex': '' });
    expect(shop.run('init', ...args, '--json').json().ok).toBe(false);
    expect(existsSync(join(shop.folder, 'cart.yaml'))).toBe(false);
  },
);

test('a workbook keeps its titles, genres, favourites, types, user space and banks', () => {
  const entries = [
    {
      title: 'Zed &amp; Co',
      fileName: 'z.rom',
      contentType: 'CARTRIDGE_SWXEGS_32',
      startBankNumber: 200,
      genreName: 'Action',
      favoriteIndicator: true,
    },
    {
      title: 'Bee',
      fileName: 'b.car',
      fileHeaderType: 'CART',
      contentType: 'CARTRIDGE_STD_8',
      startBankNumber: 77,
      displayMode: 'MULTIPLE_ENTRIES',
    },
    { title: 'Tune', fileName: 't.sap', contentType: 'FILE_SAP' },
    { title: 'Demo', fileName: 'd.xex', contentType: 'FILE_EXECUTABLE', contentCRC32: 'ABC' },
    { title: 'Gone', fileName: 'gone.xex', contentType: 'FILE_EXECUTABLE' },
    { title: 'Mine', type: 'USER_SPACE_ENTRY', contentType: 'CARTRIDGE_STD_8', startBankNumber: 4090 },
  ];
  const data = {
    'old.tcd/z.rom': gameRom(0x8000, 1),
    'old.tcd/b.car': gameCar(1, 2),
    'old.tcd/t.sap': 'SAP',
    'old.tcd/d.xex': tinyXex(),
  };
  const shop = workshop({ 'old.tcw': workbook(entries, 0x20000), ...data });
  const { written, diagnostics } = shop.succeed('init', 'old.tcw');
  expect(written).toEqual(['cart.yaml', 'cart.lock']);
  expect(diagnostics.map(({ code }) => code)).toEqual(['not-carried-over', 'changed-file', 'left-out', 'left-out']);
  expect(parse(shop.text('cart.yaml'))).toMatchObject({ title: 'Old games', size: '32M', userSpace: '128K' });
  const [cart] = shop.succeed('build', '--dry-run').carts;
  expect(cart.notes.join()).toMatch(/^3 of 13 blocks changed/);
  expect(cart.entries).toMatchObject([
    { title: 'Bee', bank: 77 },
    { title: 'Demo', kind: 'executable' },
    { title: 'Mine', kind: 'user-space', bank: 4090 },
    { title: 'Zed & Co', bank: 200, carType: 33, genre: 'Action', favorite: true },
  ]);
});

test('a menu4car list keeps its titles, order and options', () => {
  const list = 'Żółw|games\\b.xex|c0\r\n#Off|games/x.xex\r\nFirst|games/a.xex|c3\r\nNo file\r\n';
  const shop = workshop({ 'list/menu.txt': list, 'list/games/a.xex': tinyXex(1), 'list/games/b.xex': tinyXex(2) });
  expect(shop.succeed('init', 'list/menu.txt').leftOut).toMatchObject([
    { reason: 'line 4 of list/menu.txt names no file' },
  ]);
  expect(parse(shop.text('cart.yaml'))).toMatchObject({
    target: 'maxflash',
    entries: [{ file: 'list/games/b.xex', title: 'Żółw', compress: false }, { title: 'First' }],
  });
  shop.succeed('build');
});

test('awkward names are quoted, and those that no manifest can hold are left out', () => {
  const names = ['"Go", it\'s #1.xex', '007.xex', 'back\\slash.xex', 'two\nlines.xex'];
  const shop = workshop(Object.fromEntries(names.map((name, id) => [name, tinyXex(id)])));
  expect(shop.succeed('init').leftOut).toEqual(
    names.slice(2).map((file) => ({ file, reason: expect.stringContaining('rename it') })),
  );
  expect(columns(shop.succeed('build').carts[0].entries, 'file').flat()).toEqual(names.slice(0, 2));
});

test("a workbook's types and choices that are lost are listed", () => {
  const entries = [
    { title: 'A', fileName: 'a.car', fileHeaderType: 'CART', contentType: 'CARTRIDGE_SWXEGS_32', startBankNumber: 200 },
    { title: 'B', fileName: 'b.rom', contentType: 'CARTRIDGE_NOVEL_8' },
  ];
  const shop = workshop({
    'old.tcw': workbook(entries).replace('<workbook', '<workbook cartridgeMenuType="NONE"'),
    'old.tcd/a.car': gameCar(12, 1),
    'old.tcd/b.rom': gameRom(0x2000, 2),
  });
  expect(shop.succeed('init', 'old.tcw').diagnostics.map(({ message }) => message)).toEqual([
    'B: its type CARTRIDGE_NOVEL_8 is unknown here, and is not carried over',
    expect.stringMatching(/^A: old.tcd\/a.car says CAR type 12, so its type .* is not carried over/),
    'the workbook: its choice of having no menu is not carried over',
  ]);
  expect(shop.text('cart.lock')).not.toContain('a.car');
});
