import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSna } from '../../../src/formats/zx/sna.js';
import { ramOffset } from '../../../src/formats/zx/snapshot.js';
import { Kartusho } from '../../../src/mappers/kartusho.js';
import { firstDifference, isFilledWith } from '../../../src/model/bytes.js';
import { snapshotDifferences } from '../../../src/verify/zx/compare.js';
import {
  buildKartusho,
  fakeBasic,
  numberedRom,
  randomSnapshot,
  startWith,
  switchOn,
  writeSna,
} from '../../support/zx.js';

const [roomy, full] = [fakeBasic({ roomy: true }), fakeBasic()];
const withRegisters = (registers, seed = 1) => randomSnapshot(seed, { registers: { im: 1, ...registers } });
const interrupts = (on) => ({ iff1: on, iff2: on });

/** Starts an entry from the menu, without the verifier, and names what differs from its snapshot. */
function differencesAtStart(image, index, snapshot, memory = snapshot.memory, reading = undefined) {
  const spectrum = switchOn(image, memory, new Kartusho(image, reading));
  expect(startWith(spectrum, [...Array(index).fill('A'), 'ENTER'], snapshot.registers.pc)).toBe(true);
  return snapshotDifferences(spectrum.snapshot(), snapshot);
}

async function restore(snapshot, basic) {
  const built = await buildKartusho([snapshot, numberedRom(0)], { basic });
  expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const basicChanged = basic && firstDifference(built.image.subarray(0x4000, 0x8000), basic) >= 0;
  const { changedBytes } = built.cart.entries[0];
  return { differences: differencesAtStart(built.image, 0, snapshot), changedBytes, basicChanged, codes: built.codes };
}

const exact = { differences: [], changedBytes: [] };

test('random snapshots come back exactly', async () => {
  const property = fc.asyncProperty(fc.nat(1e6), fc.constantFrom(48, 128), fc.boolean(), async (seed, memory, own) => {
    expect(await restore(randomSnapshot(seed, { memory }), own ? roomy : undefined)).toMatchObject(exact);
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});

test('data that span many pages come back under every reading, and leave the paging addresses erased', async () => {
  const snapshots = [128, 48].map((memory) => randomSnapshot(memory, { memory, noisy: 0x4000 }));
  const { image } = await buildKartusho(snapshots, { verify: false });
  for (const byteFrom of ['old', 'new']) {
    for (const refreshPages of [false, true]) {
      const index = Number(refreshPages === (byteFrom === 'old'));
      expect(differencesAtStart(image, index, snapshots[index], 128, { byteFrom, refreshPages })).toEqual([]);
    }
  }
  const pagingBytes = [0, 2, 3, 4, 12].map((page) => image.subarray(page * 0x4000 + 0x3ffc, (page + 1) * 0x4000));
  expect(pagingBytes.every((bytes) => isFilledWith(bytes, 0xff))).toBe(true);
});

describe.each([true, false])('with interrupts on: %s', (on) => {
  test('a 48K SNA changes neither RAM nor BASIC', async () => {
    const { snapshot } = readSna(writeSna(withRegisters(interrupts(on))));
    expect(await restore(snapshot, full)).toMatchObject({ ...exact, basicChanged: false });
  });

  test('nor does a PC in ROM', async () => {
    const snapshot = withRegisters({ ...interrupts(on), pc: 0x110 });
    expect(await restore(snapshot, full)).toMatchObject({ ...exact, basicChanged: false });
  });

  test('any other changes two reported bytes, if BASIC has no room for a stub', async () => {
    const snapshot = withRegisters({ ...interrupts(on), sp: 0xc001, pc: 0x8123 });
    const { image, cart, codes } = await buildKartusho([snapshot, numberedRom(0)], { basic: full });
    expect([cart.entries[0].changedBytes, codes]).toEqual([[0xbfff, 0xc000], on ? [] : ['ram-changed']]);
    expect(cart.notes.join()).toContain('$BFFF and $C000');
    snapshot.ram[ramOffset(0xbfff, 0)] = 0x23;
    snapshot.ram[ramOffset(0xc000, 0)] = 0x81;
    expect(differencesAtStart(image, 0, snapshot)).toEqual([]);
  });

  test('with I at $3F, every R near the paging addresses is restored through a longer stub', async () => {
    const values = [0xfb, 0xfc, 0xff, 0x80, 0x84, 0x85, 0x86];
    const snapshots = values.map((r) => withRegisters({ ...interrupts(on), i: 0x3f, r }));
    const { cart, codes } = await buildKartusho(snapshots, { basic: roomy });
    expect([codes, cart.entries.map(({ verdict }) => verdict)]).toEqual([[], values.map(() => 'ok')]);
  });
});

test('without room for that stub, R moves a little, with a warning', async () => {
  const { snapshot } = readSna(writeSna(withRegisters({ ...interrupts(false), i: 0x3f, r: 0x82 })));
  expect(await restore(snapshot, full)).toMatchObject({ differences: ['R is $86 instead of $82'], codes: ['r-moved'] });
});

test('snapshots whose gates would overlap all start', async () => {
  const snapshots = [0x110, 0x112, 0x110].map((pc, index) => withRegisters({ ...interrupts(index < 2), pc }));
  const { image } = await buildKartusho(snapshots, { basic: roomy, verify: false });
  expect(snapshots.flatMap((snapshot, index) => differencesAtStart(image, index, snapshot))).toEqual([]);
});

test('a stack in ROM needs a stub, and is refused without room for one', async () => {
  const snapshot = withRegisters({ ...interrupts(false), sp: 0x4001 });
  expect(await restore(snapshot, roomy)).toMatchObject({ ...exact, basicChanged: true });
  expect((await buildKartusho([snapshot], { basic: full })).codes).toEqual(['no-way-in']);
});

test('interrupt flags that differ are both set as IFF1, with a warning', async () => {
  const { differences, codes } = await restore(withRegisters({ iff1: false, iff2: true }), roomy);
  expect([differences, codes]).toEqual([['IFF2 is off instead of on'], ['interrupt-flags']]);
});

test('a 48K game that does not pack at all starts within two seconds', async () => {
  const snapshot = randomSnapshot(1, { noisy: 0x4000 });
  const spectrum = switchOn((await buildKartusho([snapshot, numberedRom(0)], { verify: false })).image);
  const pressed = spectrum.seconds;
  startWith(spectrum, ['ENTER'], snapshot.registers.pc);
  expect(spectrum.seconds - pressed).toBeLessThan(2);
});
