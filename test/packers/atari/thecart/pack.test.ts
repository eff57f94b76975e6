import { describe, expect, test } from 'vitest';
import { readCar } from '../../../../src/formats/atari/car.js';
import { blockCountOf, blockHashes, writeProgrammingAtrs } from '../../../../src/formats/atari/programming-atr.js';
import { readProgrammingAtrs } from '../../../../src/formats/atari/programming-atr-reader.js';
import { readLock, writeLock } from '../../../../src/formats/lock.js';
import { concat, sameBytes } from '../../../../src/model/bytes.js';
import { readImage, touchesRange } from '../../../../src/model/image.js';
import { KB, MB } from '../../../../src/model/units.js';
import { buildCart, buildIn } from '../../../support/build.js';
import { writeFiles } from '../../../support/folders.js';
import { tinyXex } from '../../../support/programs.js';
import {
  fakeExpertMenu,
  game,
  gameCar,
  gameRom,
  historyOf,
  packCart,
  settingsOf,
  theCart,
} from '../../../support/thecart.js';

const BANK = 8 * KB;
const banksOf = ({ build }) => Object.fromEntries(build.entries.map(({ title, bank }) => [title, bank]));
const xex = (id: number, padding = 0) => ({
  title: `Program ${id}`,
  file: { name: `${id}.xex`, bytes: tinyXex(id, padding) },
});
const throughText = (lock) => readLock(writeLock(new Map([['cart', lock]]))).get('cart');
const many = (count: number, keys = (_: number) => ({})) => {
  const { file } = game(0);
  return Array.from({ length: count }, (_, id) => ({ title: `Game ${id}`, file, ...keys(id) }));
};

describe('placing', () => {
  test('a small collection lies low, aligned, and clear of the hash block', () => {
    const packed = packCart([game(1), game(2, 14), game(3, 2), xex(4)]);
    expect(Object.values(banksOf(packed))).toEqual([50, 32, 48, 51]);
    expect(touchesRange(packed.build.image, 128 * KB, 128 * KB)).toBe(false);
    expect(blockCountOf(packed.build.image)).toBe(4);
  });

  test('equal files are stored once, and never copied', () => {
    const entries = [game(1), { ...game(1), title: 'Again' }, game(2)];
    const { build } = packCart(entries);
    expect(build.entries.map(({ bank }) => bank)).toEqual([32, 32, 33]);
    expect(build.used).toBe(34 * BANK);
    expect(build.image.ranges.at(-1).bytes.buffer).toBe(entries[2].file.bytes.buffer);
  });

  test('pins are kept, and the rest fills the room around them', () => {
    const packed = packCart([game(1, 2), game(2, 1, { bank: 33 }), game(3), { ...xex(4), bank: 100 }]);
    expect(Object.values(banksOf(packed))).toEqual([34, 33, 32, 100]);
  });

  test('the user space stays empty, and a line can point into it', () => {
    const { build } = packCart([game(1, 42), { title: 'Mine', bank: 4080, type: 'xegs-32' }], { userSpace: 100 * KB });
    expect(build.entries[1]).toMatchObject({ kind: 'user-space', bank: 4080, carType: 12, stored: 0 });
    expect(build.regions.at(-1)).toMatchObject({ offset: 4080 * BANK, length: 128 * KB, label: 'user space' });
    expect(build.checks.map(({ entry }) => entry)).not.toContain(1);
  });

  test('the expert menu keeps every byte but those of our boot code', () => {
    const expertMenu = fakeExpertMenu();
    const stored = readImage(packCart([game(1), game(2)], { expertMenu }).build.image, 0, 5 * BANK);
    for (const [from, to] of [
      [0, 0x1800],
      [0x1fe0, 0x1ffa],
      [0x2000, 5 * BANK],
    ]) {
      expect(sameBytes(stored.subarray(from, to), expertMenu.bytes.subarray(from, to))).toBe(true);
    }
  });

  test('a Maxflash programming disk becomes the cartridge on it', () => {
    const rom = gameRom(128 * KB, 1).fill(0xff, 2 * BANK, 15 * BANK);
    const head = new Uint8Array(16 + 19 * 128).fill(0xff);
    head.set([0x96, 0x02]);
    head[17] = 19;
    head.set(Buffer.from('ATARIMAX Flash Utility Build 04072012'), 0x62b);
    for (const bank of [0, 1, 15]) head[0x5a9 + bank] = 0;
    const disk = concat([head, rom.subarray(0, 2 * BANK), rom.subarray(15 * BANK)]);
    const pack = (bytes: Uint8Array) => packCart([{ title: 'Disk', file: { name: 'max.atr', bytes } }]);
    const { build } = pack(disk);
    expect(build.entries[0]).toMatchObject({ kind: 'cartridge', carType: 41 });
    expect(sameBytes(readImage(build.image, 32 * BANK, rom.length), rom)).toBe(true);
    expect(pack(disk.subarray(0, -1)).problems).toMatchObject([{ code: 'bad-maxflash-disk' }]);
  });
});

describe('the lock', () => {
  const entries = [game(1), game(2, 2), xex(3, 500), game(4, 12), xex(5, 900), game(6)];
  const first = packCart(entries);
  const again = (changed, history = {}, keys = {}) =>
    packCart(changed, keys, { lock: throughText(first.lock), now: 2000, ...history });

  test('adding, removing, renaming and reordering move nothing else', () => {
    const renamed = { ...entries[5], file: { ...entries[5].file, name: 'other.car' } };
    const { 'Game 2': _, ...kept } = banksOf(first);
    const second = again([game(7, 14), renamed, entries[4], entries[3], entries[2], entries[0], xex(8, 2000)]);
    expect(banksOf(second)).toMatchObject(kept);
    const programs = ({ lock }) =>
      lock.places.filter(({ name }) => /^[35].xex/.test(name)).sort((a, b) => a.offset - b.offset);
    expect(programs(second)).toEqual(programs(first));
  });

  test('a changed file keeps its place', () => {
    const patched = { ...entries[5], file: { name: 'game-6.car', bytes: gameCar(1, 99) } };
    expect(banksOf(again([patched, entries[1]]))['Game 6']).toBe(banksOf(first)['Game 6']);
  });

  test('a pin takes its bank, with a warning for the entry that has to move', () => {
    const { problems } = again([...entries, game(7, 1, { bank: banksOf(first)['Game 1'] })]);
    expect(problems).toMatchObject([
      { severity: 'warning', code: 'entry-moved', message: expect.stringContaining('Game 1') },
    ]);
  });

  test('--repack closes the gaps', () => {
    expect(banksOf(again([entries[5], entries[0]], { repack: true }))).toEqual({ 'Game 6': 32, 'Game 1': 33 });
  });

  test('the date changes only with the content, and SOURCE_DATE_EPOCH comes first', () => {
    const dateOf = ({ build }) => build.plan.label.date;
    expect([first, again(entries), again(entries.slice(1)), again(entries, { sourceDate: 5 })].map(dateOf)).toEqual([
      1000, 1000, 2000, 5,
    ]);
    expect(again(entries).build.notes).toEqual(['no block changed since the last programming disks: nothing to flash']);
  });

  test('tables that outgrow block 0 keep their banks', () => {
    const titled = many(1500, (id) => ({ title: `${id}`.padEnd(70, '.') }));
    const before = packCart(titled);
    const after = packCart([game(1, 41), ...titled], {}, { lock: throughText(before.lock) });
    expect(before.lock.tables).toEqual([32, 33, 34, 35, 36, 37]);
    expect(after.lock.tables).toEqual(before.lock.tables);
  });

  test('adding 1 MB to 1000 entries rewrites at most 12 blocks', () => {
    const thousand = Array.from({ length: 1000 }, (_, id) =>
      game(id, [1, 1, 2, 2, 12][id % 5], { title: `${id}`.padEnd(76, 'x') }),
    );
    const keys = { expertMenu: fakeExpertMenu() };
    const before = packCart(thousand, keys);
    const after = packCart([game(1000, 42), ...thousand], keys, { lock: throughText(before.lock) });
    const [old, { image }] = [blockHashes(before.build.image), after.build];
    const rewritten = blockHashes(image).filter(
      (hash, block) => touchesRange(image, block * 128 * KB, 128 * KB) && !(old[block] && sameBytes(hash, old[block])),
    );
    expect(rewritten.length + 1).toBeLessThanOrEqual(12); // with the hash block
    expect(after.build.notes[0]).toMatch(
      /^\d+ of \d+ blocks changed since the last programming disks: flashing takes about \d+ (minutes|seconds)/,
    );
  });

  test('a second build of a folder gives the same disk, and reads its cart.lock', async () => {
    const manifest = { target: 'thecart', entries: ['*.car'], outputs: ['out/disk.atr'] };
    const one = await buildCart(manifest, { 'b.car': gameCar(1, 1), 'c.car': gameCar(1, 2) }, { verify: false });
    const disk = one.read('out/disk.atr');
    expect(sameBytes((await buildIn(one.folder, { verify: false })).read('out/disk.atr'), disk)).toBe(true);
    writeFiles(one.folder, { 'a.car': gameCar(2, 3) });
    expect((await buildIn(one.folder, { verify: false })).cart.entries.map(({ bank }) => bank)).toEqual([34, 32, 33]);
  });
});

describe('bad input', () => {
  const raw = (size: number) => ({ name: 'raw.rom', bytes: gameRom(size, 1) });
  const large = (count: number) => Array.from({ length: count }, (_, id) => game(id, 63));

  test.each([
    ['no-mode', [game(1, 5)], {}, /no mode for DB 32K, db-32 \(CAR type 5\): no mode with a fixed last bank/],
    [
      'overlap',
      [game(1, 14, { bank: 48 }), game(2, 1, { bank: 50 })],
      {},
      /Game 2 \(bank 50\) overlaps Game 1 \(banks 48 to 63\)/,
    ],
    ['bad-pin', [game(1, 14, { bank: 50 })], {}, /cannot start at bank 50.*multiple of 16 banks.*bank: 48/],
    ['bad-pin', [game(1, 1, { bank: 20 })], {}, /bank 20, but the room for entries is banks 32 to 4095/],
    ['bad-pin', [game(1, 1, { bank: 4090 })], { userSpace: MB }, /banks 32 to 3967/],
    ['bad-pin', [{ title: 'Mine', bank: 40 }], {}, /no userSpace/],
    ['bad-pin', [{ title: 'Mine', bank: 40 }], { userSpace: MB }, /the user space is banks 3968 to 4095/],
    ['bad-user-space', [game(1)], { userSpace: 32 * MB }, /at most 32512K/],
    ['bad-flexi', [game(1, 2, { ram: true })], {}, /"ram" needs a plain left cartridge/],
    ['bad-flexi', [game(1, 1, { ram: true, right: raw(BANK) })], {}, /both want \$8000/],
    ['bad-flexi', [game(1, 1, { right: raw(2 * BANK) })], {}, /right half must be a plain cartridge/],
    ['unused-key', [{ ...xex(1), right: raw(BANK) }], {}, /"right" does not apply/],
    ['bad-expert-menu', [game(1)], { expertMenu: raw(5 * BANK) }, /it uses \$BD00-/],
    ['too-many-genres', many(127, (id) => ({ genre: `G${id}` })), {}, /126 genres/],
    ['too-many-entries', many(16_001), {}, /holds 16,000 entries, but there are 16,001/],
  ])('%s is named', (code, entries, keys, text) => {
    const { problems } = packCart(entries, keys);
    expect(problems).toMatchObject([{ severity: 'error', code }]);
    expect(`${problems[0].message} ${problems[0].hint}`).toMatch(text);
  });

  test('too much for the flash: by how much, and which size would do', () => {
    const { message, hint } = packCart(large(8)).problems.at(-1);
    expect([message, hint]).toEqual([
      expect.stringContaining('262,144 bytes more than'),
      'size: 64M would hold everything',
    ]);
  });

  test('a lock that leaves only scattered room suggests --repack', () => {
    const keys = { userSpace: 32 * MB - 256 * KB - 16 * BANK };
    const { lock } = packCart([game(1, 1, { bank: 32 }), game(2, 1, { bank: 40 })], keys);
    expect(packCart([game(1), game(2), game(3, 13)], keys, { lock }).problems[0].hint).toMatch(/--repack/);
  });

  test('the 4M MegaCart warns that it needs new logic', () => {
    expect(packCart(large(1)).problems).toMatchObject([{ severity: 'warning', code: 'needs-new-logic' }]);
  });

  test('all problems come at once, each at its line', async () => {
    const manifest = `target: thecart
entries:
  - db.car
  - short.car
  - { file: a.car, bank: 33 }
  - { file: b.car, bank: 33 }
  - missing.car
`;
    const files = {
      'db.car': gameCar(5, 1),
      'short.car': gameCar(1, 2).subarray(0, 99),
      'a.car': gameCar(1, 3),
      'b.car': gameCar(1, 4),
    };
    const { ok, diagnostics } = await buildCart(manifest, files);
    expect([ok, diagnostics.map(({ line }) => line).sort()]).toEqual([false, [3, 4, 6, 7]]);
  });
});

test('a system ROM of the wrong size is refused once, at its key', () => {
  const { problems } = packCart([game(1), game(2)], {
    roms: { os: { name: 'os.rom', bytes: new Uint8Array(10 * KB) } },
  });
  expect(problems).toMatchObject([{ code: 'bad-system-rom', path: ['roms', 'os'] }]);
});

describe('reading an image back', () => {
  const keys = { title: 'Mine', menu: { color: 'red' }, userSpace: MB, expertMenu: fakeExpertMenu() };
  const entries = [
    game(1, 42, { genre: 'Action', favorite: true }),
    game(2, 22, { lock: false }),
    game(3, 1, { right: game(4, 21).file }),
    game(5, 1, { ram: true, verify: false }),
    xex(6, 3000),
    { title: 'Saved', bank: 3968, type: 'standard-16' },
  ];

  test.each([
    ['as packed afresh', entries, entries],
    ['with equal files pinned twice', entries, [...entries, game(7, 2, { bank: 1000 }), game(7, 2, { bank: 1002 })]],
    ['with gaps that removed entries left', [xex(8, 5000), game(9, 14), ...entries], entries],
    ['whose tables have grown', [game(9, 14), ...entries], [...entries, ...Array(2500).fill(game(10))]],
  ])('extract gives the files, keys and lock that rebuild an image %s', (_, before, given) => {
    const { image } = packCart(given, keys, { lock: packCart(before, keys).lock }).build;
    const { settings, entries: extracted, problems, lock } = theCart.extract(image);
    expect(problems).toEqual([]);
    expect(sameBytes(readCar(extracted[1].file.bytes).rom, gameRom(32 * KB, 2))).toBe(true);
    const again = packCart(extracted, settings, { lock: lock(({ name }) => name, 0) }).build;
    expect(blockHashes(again.image)).toEqual(blockHashes(image));
    expect(again.notes).toEqual([expect.stringMatching(/^no block changed/)]);
  });

  test('programming disks come back with the size of their board, and so with the user space in its place', () => {
    const { image, plan } = packCart(entries, keys).build;
    const [chunks] = writeProgrammingAtrs(image, plan.label, 'single');
    expect(readProgrammingAtrs([{ name: 'cart.atr', bytes: concat([...chunks]) }]).image.size).toBe(32 * MB);
  });

  test('open reports the entries as the build did', () => {
    const { build } = packCart(entries, keys);
    expect(theCart.recognises(build.image)).toBe(true);
    const opened = theCart.open(build.image, settingsOf(), historyOf()).build;
    expect([opened.entries, opened.used, opened.title]).toEqual([build.entries, build.used, 'Mine']);
  });
});
