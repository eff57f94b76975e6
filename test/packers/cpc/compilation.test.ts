import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCpr } from '../../../src/formats/cpc/cpr.js';
import { readCpcSna, writeCpcSna } from '../../../src/formats/cpc/sna.js';
import { isUnderRom } from '../../../src/mappers/cpc/mappers.js';
import { noise } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { findTarget } from '../../../src/targets/index.js';
import { writeAmsdos } from '../../support/amsdos.js';
import { compressible } from '../../support/compressible.js';
import { type Board, boards, buildCpc, bytesOf, randomSnapshot, smallSna, switchOn } from '../../support/cpc.js';

const QUICK = { frames: 2 };
const MOST_CHANGED = { plus: 14, dandanator: 2 };

function firstSnapshot(board: Board, image: Uint8Array) {
  const file = findTarget(`cpc-${board}`)?.extract?.(imageOf(image)).entries[0].file;
  return readCpcSna(file?.bytes ?? image).snapshot;
}

describe.each(boards)('a compilation for %s', (board) => {
  test('resumes any snapshot exactly', async () => {
    const address = fc.oneof(
      fc.nat(0xffff),
      fc.constantFrom(0, 1, 0x4000, 0x4001, 0x8002, 0xbf40, 0xbff0, 0xc000, 0xc001, 0xfffe),
    );
    const state = fc
      .record({
        seed: fc.nat(),
        pc: address,
        sp: address,
        rmr: fc.nat(15),
        ramConfig: fc.oneof(fc.constant(0), fc.nat(7)),
      })
      .filter(({ pc, rmr }) => !isUnderRom(rmr, pc) && !isUnderRom(rmr, (pc + 1) & 0xffff));
    await fc.assert(
      fc.asyncProperty(state, compressible(), async ({ seed, ...options }, data) => {
        const ram = new Uint8Array(options.ramConfig ? 0x20000 : 0x10000);
        for (let at = 0x3000; at < ram.length; at += 0x4000) ram.set(data.subarray(0, ram.length - at), at);
        const { cart, diagnostics } = await buildCpc(
          board,
          [writeCpcSna(randomSnapshot(seed, { ...options, ram }))],
          {},
          QUICK,
        );
        expect([diagnostics, cart.entries[0].verdict]).toEqual([[], 'ok']);
        expect(cart.entries[0].changedBytes?.length).toBeLessThanOrEqual(MOST_CHANGED[board]);
      }),
      { seed: 5, numRuns: 20 },
    );
  });

  test('starts a 64K snapshot within 2.5 s, even one that is full of tiny matches', async () => {
    const ram = noise(0x10000).map((byte) => byte & 31);
    const { image } = await buildCpc(board, [writeCpcSna(randomSnapshot(1, { ram }))], {}, { verify: false });
    const cpc = switchOn(board, image, 64);
    expect(cpc.run(125, () => cpc.cpu.pc === 0x8100 && cpc.cpu.sp === 0xa000)).toBe(true);
  });

  test('has room for many entries whose stack is at one place in the window', async () => {
    const rmr = board === 'plus' ? 12 : 4;
    const entries = Array.from({ length: 34 }, (_, seed) => smallSna(seed, { rmr, sp: 0 }));
    const { cart } = await buildCpc(board, entries, {}, QUICK);
    expect(new Set(cart.entries.map(({ verdict, bank }) => `${verdict} ${bank < 2}`))).toEqual(new Set(['ok true']));
  });

  test('stores equal blocks once', async () => {
    const entries = [1, 2].map((hl) => writeCpcSna(randomSnapshot(1, { hl })));
    const { cart } = await buildCpc(board, entries, {}, QUICK);
    expect(cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'ok']);
    expect(cart.entries[0].stored).toBeGreaterThan(65_000);
    expect(cart.entries[1].stored).toBeLessThan(450);
  });

  test('leaves alone the bytes below SP when the program reads them', async () => {
    // LD HL,($9FFE), then a loop.
    const { cart } = await buildCpc(board, [smallSna(1, { code: bytesOf('2afe9f 18fe') })], {}, QUICK);
    expect(cart.entries[0].verdict).toBe('ok');
    expect(cart.entries[0].changedBytes?.filter((address) => address >= 0x9ffe && address < 0xa000)).toEqual([]);
  });

  test('applies pokes as the program sees memory, or to a block', async () => {
    const pokes = ['0x4001,17', { address: 0x4002, value: 34, bank: 1 }];
    const { image } = await buildCpc(
      board,
      [{ bytes: smallSna(1, { kilobytes: 128, ramConfig: 5 }), pokes }],
      {},
      QUICK,
    );
    const { ram } = firstSnapshot(board, image);
    expect([ram[0x14001], ram[0x4001], ram[0x4002]]).toEqual([17, 0, 34]);
  });

  test('runs AMSDOS and raw binaries, which may wait for interrupts and return', async () => {
    // HALT; LD A,$5A; LD ($7000),A; RET.
    const data = Uint8Array.from(bytesOf('00 76 3e5a 320070 c9'));
    const amsdos = {
      name: 'a.bin',
      bytes: writeAmsdos({ name: 'A.BIN', type: 'binary', load: 0x100, run: 0x101, data }),
    };
    for (const entry of [amsdos, { name: 'b.bin', bytes: data, load: 0xbff8, run: 0xbff8 }]) {
      const { cart, image } = await buildCpc(board, [entry], {}, QUICK);
      expect(cart.entries[0]).toMatchObject({
        kind: 'executable',
        size: 8,
        reason: expect.stringContaining('it returns'),
      });
      const cpc = switchOn(board, image, 64);
      cpc.run(50);
      expect([cpc.ram[0x7000], cpc.ram[cpc.cpu.pc]]).toEqual([0x5a, 0x18]);
    }
  });
});

test('a 128K file whose top half is empty counts as 64K, unless that half is paged in', async () => {
  const ram = new Uint8Array(0x20000);
  const { cart } = await buildCpc('plus', [smallSna(1, { ram }), smallSna(1, { ram, ramConfig: 4 })], {}, QUICK);
  expect(cart.entries.map(({ size, verdict }) => `${size} ${verdict}`)).toEqual(['65536 ok', '131072 ok']);
});

test.each([0x5000, 0xc7d0])('a tail goes where `stub` says: %i', async (stub) => {
  const { cart } = await buildCpc(
    'plus',
    [
      { bytes: smallSna(1), stub },
      { bytes: smallSna(2), stub },
    ],
    {},
    QUICK,
  );
  for (const entry of cart.entries) expect([entry.verdict, entry.changedBytes?.[0]]).toEqual(['ok', stub]);
});

test('a tail goes below the stack, also across the edges of the window', async () => {
  const stacks = [0xc001, 0xc00c, 0xc00d, 0xc00e, 0xc100, 0x0001, 0x000c, 0x000d];
  const { cart, codes } = await buildCpc(
    'plus',
    stacks.map((sp) => smallSna(sp, { sp })),
    {},
    QUICK,
  );
  expect([codes, cart.entries.map(({ verdict, changedBytes }) => [verdict, changedBytes?.[0]])]).toEqual([
    [],
    stacks.map((sp) => ['ok', (sp - 14) & 0xffff]),
  ]);
});

test('with the stack under a ROM, a Dandanator lands just past any 16K boundary, and changes no RAM', async () => {
  const entries = [0x0001, 0x0002, 0x4001, 0x4002, 0x8001, 0x8002, 0xc001, 0xc002].map((pc) =>
    smallSna(pc, pc < 0x8000 ? { pc, rmr: 4, sp: 0xd000 } : { pc, rmr: 8, sp: 0x1000 }),
  );
  const { cart } = await buildCpc('dandanator', entries, {}, QUICK);
  expect(cart.entries.map(({ verdict, changedBytes }) => [verdict, changedBytes])).toEqual(
    entries.map(() => ['ok', []]),
  );
});

test('a single entry has no menu, so its title may be of any length', async () => {
  const { codes } = await buildCpc('plus', [{ bytes: smallSna(1), title: 'Long'.repeat(10) }], {}, QUICK);
  expect(codes).toEqual([]);
});

test('a tail that has to overwrite unknown bytes gets a warning', async () => {
  const { codes, cart } = await buildCpc('plus', [writeCpcSna(randomSnapshot(1, { rmr: 4, sp: 0xc004 }))], {}, QUICK);
  expect([codes, cart.entries[0].verdict]).toEqual([['tail-place'], 'ok']);
});

test('a CPR is as long as it needs to be, or as `size`', async () => {
  const builds = await Promise.all([{}, { size: '128K' }].map((cart) => buildCpc('plus', [smallSna(1)], cart, QUICK)));
  expect(builds.map(({ image }) => image.length)).toEqual([0x4000, 0x20000]);
});

test('entries that do not fit are named, with the size that would do', async () => {
  const entries = [smallSna(1), { bytes: writeCpcSna(randomSnapshot(1)), title: 'Big' }];
  const { diagnostics } = await buildCpc('plus', entries, { size: '64K' });
  expect(diagnostics).toMatchObject([{ code: 'does-not-fit', hint: 'size: 128K would hold everything' }]);
  expect(diagnostics[0].message).toMatch(/^Big does not fit: the cart needs [\d,]+ bytes more than 64K/);
});

const amsdos = (type: 'basic' | 'binary', run: number) =>
  writeAmsdos({ name: 'A', type, load: 0x170, run, data: noise(9) });
const raw = { name: 'a.bin', bytes: noise(100) };

test.each([
  [{ name: 'a.cpr', bytes: writeCpr(noise(100)) }, /absolute numbers/, /cartridge of its own/],
  [{ bytes: noise(49_179) }, /ZX Spectrum SNA/, /kartusho/],
  [{ bytes: smallSna(1).subarray(0, 999) }, /promises 64K/, /again/],
  [{ name: 'a.bas', bytes: amsdos('basic', 0) }, /BASIC program/, /disc or tape/],
  [{ name: 'a.bin', bytes: amsdos('binary', 0) }, /no entry address/, /`run`/],
  [raw, /neither a snapshot nor/, /`load` and `run`/],
  [{ ...raw, load: 0x4000 }, /needs both/, /add `run`/],
  [{ ...raw, load: 0xfff0, run: 0xfff0 }, /84 bytes past \$FFFF/, /lower/],
  [{ ...raw, load: 0x4000, run: 0x5000 }, /outside the 100 bytes/, /inside/],
  [{ bytes: smallSna(1), run: 0x4000 }, /for binaries/, /remove/],
  [{ bytes: smallSna(1), pokes: [{ address: 1, value: 1, bank: 5 }] }, /only blocks 0 to 3/, /`bank`/],
  [{ bytes: smallSna(1, { rmr: 0x08 }), stub: 0x100 }, /cannot be run as RAM/, /under no ROM/],
])('a bad entry is refused, with what to do: %#', async (entry, message, hint) => {
  const { diagnostics } = await buildCpc('plus', [smallSna(1), entry]);
  expect(diagnostics).toMatchObject([
    { severity: 'error', message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
  ]);
});
