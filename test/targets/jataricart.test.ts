import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCar, writeCar } from '../../src/formats/atari/car.js';
import { extract, verify } from '../../src/index.js';
import { concat, noise, sameBytes } from '../../src/model/bytes.js';
import { imageOf } from '../../src/model/image.js';
import { KB } from '../../src/model/units.js';
import { jatariCartTargets } from '../../src/targets/jataricart.js';
import { buildCart, buildIn } from '../support/build.js';
import { type Files, scratchFolder } from '../support/folders.js';
import { fuzz } from '../support/fuzz.js';
import { tinyXex } from '../support/programs.js';
import { cartridgeRom, FOREVER, segment, store, waitFor, xex } from '../support/xex.js';

const UNVERIFIED = { verify: false };

/** Every file is an entry, unless `keys` lists the entries. */
const buildFiles = (keys: object, files: Files, options = {}) =>
  buildCart({ target: 'jataricart', entries: Object.keys(files), outputs: ['out.car'], ...keys }, files, options);

const car = (type: number, rom: Uint8Array) => writeCar({ type, rom });

describe('sizes and types', () => {
  test.each([
    [{ size: '8K' }, 104, 8],
    [{ size: '16K' }, 105, 16],
    [{ size: '32K' }, 106, 32],
    [{ size: '64K' }, 107, 64],
    [{ size: '128K' }, 108, 128],
    [{ carType: 109 }, 109, 256],
    [{ size: '512K' }, 110, 512],
    [{}, 111, 1024],
    [{ carType: 42 }, 42, 1024],
    [{ size: '256K', carType: 75 }, 75, 1024],
    [{ target: 'maxflash', size: '128K' }, 41, 128],
    [{ target: 'maxflash' }, 75, 1024],
    [{ target: 'maxflash', carType: 42 }, 42, 1024],
  ])('%o gives a CAR of type %i that starts', async (keys, type, kilobytes) => {
    const built = await buildFiles(keys, { 'a.xex': tinyXex() }, { frames: 1 });
    const written = readCar(built.read('out.car'));
    expect([written.type, written.rom.length, built.cart.entries[0].verdict]).toEqual([type, kilobytes * KB, 'ok']);
  });

  test.each([
    [
      { size: '256K', carType: 42, entries: undefined, banks: ['a.xex'] },
      'CAR type 42 starts in its last bank, and a board of 256K in its first',
    ],
    [{ carType: 41 }, '41 is no CAR type of jataricart'],
    [{ size: '256K', carType: 111 }, 'CAR type 111 has 1M, but the size is 256K'],
    [{ target: 'maxflash', size: '128K', carType: 42 }, 'CAR type 42 has 1M, but the size is 128K'],
  ])('%o is refused', async (keys, message) => {
    expect((await buildFiles(keys, { 'a.xex': tinyXex() })).diagnostics).toMatchObject([{ message }]);
  });
});

test.each(['jataricart', 'maxflash'])("banks on %s hold the user's own program and nothing else", async (target) => {
  const rom = cartridgeRom(8 * KB, FOREVER);
  const built = await buildCart({ target, size: '128K', banks: ['a.rom'], outputs: ['out.rom'] }, { 'a.rom': rom });
  expect(sameBytes(built.read('out.rom'), concat([rom, new Uint8Array(120 * KB).fill(0xff)]))).toBe(true);
  expect(built.cart.checks).toMatchObject([{ verdict: 'ok' }]);
});

describe('packing', () => {
  test('programs lie byte-tight across banks, and equal files are stored once', async () => {
    const files = { 'a.xex': tinyXex(1, 9000), 'b.xex': tinyXex(2, 9000), 'c.xex': tinyXex(1, 9000) };
    const { cart, read } = await buildFiles({ size: '32K' }, files);
    expect(cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'ok', 'ok']);
    const image = Buffer.from(read('out.car'));
    const [a, b] = [1, 2].map((id) => image.indexOf(noise(9000, id)));
    expect(b - a).toBe(cart.entries[0].stored);
    expect(image.lastIndexOf(noise(9000, 1))).toBe(a);
  });

  test('a program is stored plain where that is smaller, or where the entry says so', async () => {
    const files = { 'noise.xex': tinyXex(1, 5000), 'zeros.xex': xex(segment(0x3000, FOREVER, new Uint8Array(5000))) };
    const entries = ['noise.xex', 'zeros.xex', { file: 'zeros.xex', compress: false }];
    const { cart } = await buildFiles({ entries }, files, UNVERIFIED);
    const [plain, packed, forced] = cart.entries.map(({ stored, size }) => stored - size);
    expect(plain).toBeLessThan(20);
    expect(packed).toBeLessThan(-4900);
    expect(forced).toBeGreaterThan(0);
  });

  test('only space limits the number of entries', async () => {
    const entries = Array.from({ length: 600 }, (_, index) => ({ file: 'a.car', title: `Game number ${index}` }));
    const built = await buildFiles(
      { size: '64K', entries },
      { 'a.car': car(1, cartridgeRom(8 * KB, FOREVER)) },
      UNVERIFIED,
    );
    expect(built.cart.entries).toHaveLength(600);
  });

  test('too much is refused with the amount, the largest entries and a size that would do', async () => {
    const files = { 'small.xex': tinyXex(1, 100), 'huge.xex': tinyXex(2, 30_000), 'big.xex': tinyXex(3, 20_000) };
    const [problem] = (await buildFiles({ size: '32K' }, files)).diagnostics;
    expect(problem).toMatchObject({ code: 'does-not-fit', hint: 'size: 64K would hold everything' });
    expect(problem.message).toMatch(/[\d,]+ bytes too many for 32K; the largest are huge \(30,0.*big \(20,0.*small/i);
  });

  test('a program that needs the rest of bank 0 steps over the boot trailer, and comes back whole', async () => {
    const file = tinyXex(1, 14_000);
    const built = await buildFiles({ size: '16K' }, { 'a.xex': file });
    expect(built.cart.entries).toMatchObject([{ verdict: 'ok', bank: 0 }]);
    const { written } = await extract(join(built.folder, 'out.car'), join(scratchFolder(), 'parts'));
    expect(written.some((path) => sameBytes(readFileSync(path), file))).toBe(true);
  });

  test('the amount that is named is exact', async () => {
    const build = (padding: number) => buildFiles({ size: '16K' }, { 'a.xex': tinyXex(1, padding) }, UNVERIFIED);
    const excess = Number(
      /is ([\d,]+) bytes too many/.exec((await build(17_000)).diagnostics[0].message)?.[1].replace(',', ''),
    );
    expect((await build(17_000 - excess)).ok).toBe(true);
    expect((await build(17_000 - excess + 1)).codes).toEqual(['does-not-fit']);
  });

  test('a directory that is too large for the board is refused', async () => {
    const entries = Array.from({ length: 600 }, (_, index) => ({ file: 'a.xex', title: `Game number ${index}` }));
    expect((await buildFiles({ size: '8K', entries }, { 'a.xex': tinyXex() })).codes).toEqual(['does-not-fit']);
  });
});

describe('cartridges', () => {
  test('small ones get a bank each, and one of 16K runs from RAM', async () => {
    const files = Object.fromEntries(
      [
        [57, 2],
        [58, 4],
        [1, 8],
        [2, 16],
      ].map(([type, size]) => [`${type}k.car`, car(type, cartridgeRom(size * KB, FOREVER))]),
    );
    const { cart } = await buildFiles({ size: '64K' }, files);
    expect(cart.entries).toMatchObject([
      { kind: 'cartridge', verdict: 'ok', carType: 57, bank: 1, stored: 8 * KB },
      { kind: 'cartridge', verdict: 'ok', carType: 58, bank: 2 },
      { kind: 'cartridge', verdict: 'ok', carType: 1, bank: 3 },
      { kind: 'cartridge', verdict: 'ok', carType: 2, size: 16 * KB, notes: [expect.stringContaining('from RAM')] },
    ]);
  });

  test.each([
    ['overwrites its own byte at $9000', [waitFor(0xd01f, 6), store(0x9000, 0)]],
    ['touches $D500', store(0xd500, 0)],
    ['switches BASIC on', store(0xd301, 0xfd)],
  ])('a 16K cartridge that %s is refused, unless the entry insists', async (reason, code) => {
    const files = { 'a.car': car(2, cartridgeRom(16 * KB, code, FOREVER)) };
    const { diagnostics } = await buildFiles({}, files);
    expect(diagnostics).toMatchObject([{ code: 'needs-rom', message: expect.stringContaining(reason) }]);
    expect((await buildFiles({ entries: [{ file: 'a.car', verify: false }] }, files)).ok).toBe(true);
  });

  test('a ROM that begins with $FF $FF is a cartridge', async () => {
    const rom = cartridgeRom(8 * KB).fill(0xff, 0, 100);
    rom.set(segment(0, FOREVER).bytes, 0x100);
    rom[8 * KB - 5] = 0xa1;
    const { cart } = await buildFiles({}, { 'a.rom': rom });
    expect(cart.entries).toMatchObject([{ kind: 'cartridge', verdict: 'ok' }]);
  });
});

test('every bad entry is named in one run', async () => {
  const { ok, diagnostics } = await buildFiles(
    {},
    {
      'noise.xex': noise(100),
      'sparta.com': Uint8Array.of(0xfe, 0xff, 1, 0, 0, 0, 1, 0, 0x60),
      'switch.xex': xex(segment(0xd4ff, 0, 0)),
      'full.xex': xex(segment(0x100, new Uint8Array(0xc0)), segment(0x400, new Uint8Array(0xbc00))),
      'stack.xex': xex(segment(0x100, new Uint8Array(0x100))),
      'banked.car': car(12, cartridgeRom(32 * KB)),
      'spectrum.szx': concat([Buffer.from('ZXST'), noise(100)]),
    },
  );
  expect(ok).toBe(false);
  expect(diagnostics.map(({ code, message }) => [code, /\w+\.\w+/.exec(message)?.[0]])).toEqual([
    ['not-xex', 'noise.xex'],
    ['sparta-relocatable', 'sparta.com'],
    ['segment-switches-cartridge', 'switch.xex'],
    ['no-room-for-loader', 'full.xex'],
    ['no-room-for-loader', 'stack.xex'],
    ['unsupported-type', 'banked.car'],
    ['wrong-kind', 'spectrum.szx'],
  ]);
});

test('a segment that BASIC would hide gets a warning', async () => {
  const files = { 'a.xex': xex(segment(0x3000, FOREVER), segment(0xa000, 1)) };
  const { diagnostics } = await buildFiles({ entries: [{ file: 'a.xex', basic: true }] }, files);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'segment-under-rom', hint: 'leave `basic` out' }]);
});

describe('a finished image', () => {
  const files = {
    'a.xex': tinyXex(1, 9000),
    'cut.xex': concat([tinyXex(2), xex(segment(0x5000, noise(100))).subarray(0, 50)]),
    'small.car': car(58, cartridgeRom(4 * KB, FOREVER)),
    'ram.car': car(2, cartridgeRom(16 * KB, FOREVER)),
  };
  const entries = [
    { file: 'a.xex', genre: 'Action', basic: true, compress: false },
    { file: 'cut.xex', favorite: true },
    'small.car',
    { file: 'ram.car', verify: false },
  ];
  const build = () => buildFiles({ size: '64K', title: 'Mixed', menu: { color: 'red' }, entries }, files, UNVERIFIED);

  test('comes apart into files that build it again', async () => {
    const built = await build();
    const folder = join(scratchFolder(), 'parts');
    const { written } = await extract(join(built.folder, 'out.car'), folder);
    const again = await buildIn(folder, UNVERIFIED);
    expect(sameBytes(again.read('cart.car'), built.read('out.car'))).toBe(true);
    const contents = written.map((path) => readFileSync(path));
    const comesBack = (bytes: Uint8Array) => contents.some((content) => sameBytes(content, bytes));
    expect(Object.values(files).map(comesBack)).toEqual([true, false, true, true]);
  });

  test.each([42, 75])('of a small board that claims CAR type %i builds again from its parts', async (carType) => {
    const built = await buildFiles({ size: '32K', carType }, { 'a.xex': tinyXex(1), 'b.xex': tinyXex(2) }, UNVERIFIED);
    const folder = join(scratchFolder(), 'parts');
    await extract(join(built.folder, 'out.car'), folder);
    const again = await buildIn(folder, UNVERIFIED);
    expect([again.cart.size, sameBytes(again.read('cart.car'), built.read('out.car'))]).toEqual([32 * KB, true]);
  });

  test('shows which entry is damaged', async () => {
    const { rom } = readCar((await build()).read('out.car'));
    rom[Buffer.from(rom).indexOf(noise(9000, 1))] ^= 1;
    const report = await verify(join(scratchFolder({ 'bad.car': car(107, rom) }), 'bad.car'), { frames: 1 });
    expect(report.carts[0].entries.map(({ verdict }) => verdict).slice(0, 3)).toEqual(['failed', 'ok', 'ok']);
    expect(report.carts[0].entries[0].reason).toContain('CRC-32');
  });

  test('gives a result or an input error, however it is damaged', async () => {
    const { rom } = readCar((await build()).read('out.car'));
    const [target] = jatariCartTargets;
    fuzz([rom.subarray(0, 8 * KB)], (bank) => {
      const image = imageOf(concat([bank, rom.subarray(bank.length)]));
      return target.recognises(image) && target.extract?.(image);
    });
  });

  test.each(['jataricart', 'maxflash'])('of %s from the first version still opens', async (target) => {
    const stored = gunzipSync(readFileSync(new URL(`../stored/${target}-v1.car.gz`, import.meta.url)));
    const folder = scratchFolder({ 'old.car': stored });
    const report = await verify(join(folder, 'old.car'), { frames: 1 });
    expect(report.carts[0]).toMatchObject({ target, entries: Array(3).fill({ verdict: 'ok' }) });
    expect(await extract(join(folder, 'old.car'), join(folder, 'parts'))).toMatchObject({ ok: true, entries: 3 });
  });
});
