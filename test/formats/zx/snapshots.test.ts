import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSna } from '../../../src/formats/zx/sna.js';
import { bankOf, ramOffset } from '../../../src/formats/zx/snapshot.js';
import { readSzx, writeSzx } from '../../../src/formats/zx/szx.js';
import { readZ80 } from '../../../src/formats/zx/z80.js';
import { ascii, concat, noise } from '../../../src/model/bytes.js';
import { snapshotDifferences } from '../../../src/verify/zx/compare.js';
import { fuzz } from '../../support/fuzz.js';
import { randomSnapshot, word, writeSna, writeZ80 } from '../../support/zx.js';

const small = randomSnapshot(1, { noisy: 1 });
const large = randomSnapshot(2, { noisy: 1, memory: 128 });

function patched(file, changes) {
  const copy = Uint8Array.from(file);
  for (const [at, value] of Object.entries(changes)) copy[at] = value;
  return copy;
}

function expectSame(actual, expected) {
  expect(snapshotDifferences(actual, expected)).toEqual([]);
  expect([actual.memory, actual.ay === undefined]).toEqual([expected.memory, expected.ay === undefined]);
}

test('random snapshots come back from every format', () => {
  const property = fc.property(fc.nat(1e6), fc.constantFrom(48, 128), fc.boolean(), (seed, memory, packed) => {
    const snapshot = randomSnapshot(seed, { memory });
    snapshot.ram.fill(0xed, 0x14100, 0x14102 + (seed % 600));
    expectSame(readSzx(writeSzx(snapshot)).snapshot, snapshot);
    for (const version of memory === 48 ? [1, 2, 3] : [2, 3]) {
      expectSame(readZ80(writeZ80(snapshot, version, packed)).snapshot, snapshot);
    }
    const { pc, sp } = snapshot.registers;
    if (memory === 48) for (const [at, byte] of word(pc).entries()) snapshot.ram[ramOffset(sp - 2 + at, 0)] = byte;
    expectSame(readSna(writeSna(snapshot)).snapshot, { ...snapshot, ay: undefined });
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

describe('SNA', () => {
  test('a bank that is stored twice makes the file longer', () => {
    const snapshot = { ...large, port7ffd: 0x15, ay: undefined };
    expect(writeSna(snapshot).length).toBe(147_487);
    expectSame(readSna(writeSna(snapshot)).snapshot, snapshot);
  });

  test('spare bits of the border and interrupt bytes are ignored', () => {
    const { snapshot } = readSna(patched(writeSna(small), { 19: 0xff, 25: 0xfe, 26: 0x65 }));
    expect(snapshot).toMatchObject({ border: 5, registers: { iff1: true, iff2: true, im: 2 } });
  });

  test.each([
    [writeSna(small).subarray(0, 40_000), 'it has 40,000 bytes, not 49,179'],
    [patched(writeSna(small), { 23: 0xff, 24: 0x3f }), 'SP is $3FFF'],
    [patched(writeSna(small), { 23: 0xff, 24: 0xff }), 'SP is $FFFF'],
    [patched(writeSna(large), { 49182: 1 }), 'TR-DOS'],
  ])('refusal %#', (file, message) => expect(() => readSna(file)).toThrow(message));
});

describe('Z80', () => {
  const read = (changes, file = writeZ80(small)) => readZ80(patched(file, changes));

  test('bit 7 of R comes from byte 12, where 255 means 1', () => {
    expect(read({ 11: 0x85, 12: 0 }).snapshot.registers.r).toBe(0x05);
    expect(read({ 11: 0x05, 12: 255 }).snapshot).toMatchObject({ border: 0, registers: { r: 0x85 } });
  });

  test('interrupt mode 3 is read as 1, with a warning', () => {
    expect(read({ 29: 0xff })).toMatchObject({
      snapshot: { registers: { im: 1 } },
      warnings: [{ code: 'bad-interrupt-mode' }],
    });
  });

  test('hardware 3 is a 128K machine in version 2 and a 48K one in version 3', () => {
    expect([read({ 34: 3 }, writeZ80(large, 2)).machine, read({ 34: 3 }).machine]).toEqual(['128K', '48K']);
  });

  test('$FF as filler is neither an AY state nor a paged Interface 1', () => {
    expect(readZ80(writeZ80(large).fill(0xff, 36, 55)).snapshot.ay).toBeUndefined();
  });

  test("version 1's packing bit means nothing later on", () => {
    expectSame(read({ 12: writeZ80(small)[12] | 0x20 }).snapshot, small);
  });

  test('a 16K file needs only one page, ROM pages are skipped, and a packed page may be 16,384 bytes long', () => {
    const page = concat([Uint8Array.of(0xed, 0xed, 4, 7), new Uint8Array(0x3ffc).fill(1)]);
    const header = writeZ80({ ...small, memory: 16 }).subarray(0, 86);
    const { snapshot } = readZ80(concat([header, Uint8Array.of(1, 0, 0, 9, 0x00, 0x40, 8), page]));
    expect([snapshot.memory, ...bankOf(snapshot.ram, 5).subarray(0, 5)]).toEqual([16, 7, 7, 7, 7, 1]);
  });

  const plus3 = concat([patched(writeZ80(large).subarray(0, 86), { 30: 55, 34: 7 }), Uint8Array.of(1)]);
  test.each([
    [writeZ80(small).subarray(0, -10), 'page 5 lacks 10 bytes'],
    [writeZ80(small, 3, false).subarray(0, -0x4003), 'RAM bank 0 is missing'],
    [writeZ80(small, 1).subarray(0, -10), 'cut short'],
    [patched(noise(60_000), { 12: 0 }), 'no Z80 snapshot'],
    [patched(writeZ80(small), { 34: 14 }), 'a Timex machine'],
    [patched(writeZ80(small), { 32: 8, 33: 0x17, 34: 1, 36: 0xff }), 'Interface 1'],
    [patched(writeZ80(small), { 60: 0xff }), 'Multiface'],
    [plus3, 'all-RAM'],
    [concat([writeZ80(small), ascii('\0\0\0SLT')]), 'levels to be loaded later'],
  ])('refusal %#', (file, message) => expect(() => readZ80(file)).toThrow(message));
});

describe('an interface is a reason to refuse only while it is paged in', () => {
  const withChunk = (snapshot, id, ...body) =>
    concat([writeSzx(snapshot), ascii(id), Uint8Array.of(body.length, 0, 0, 0, ...body)]);
  const inRom = { ...small, registers: { ...small.registers, pc: 0x1708 } };

  test.each([
    ['Multiface', small, 'MFCE', [0, 1], [1, 0]],
    ['DivIDE', small, 'DIDE', [2, 0], [1, 0]],
    ['Interface 1', inRom, 'IF1\0', [5, 0], [1, 0]],
  ])('%s', (name, snapshot, id, paged, present) => {
    expect(() => readSzx(withChunk(snapshot, id, ...paged))).toThrow(name);
    expectSame(readSzx(withChunk(snapshot, id, ...present)).snapshot, snapshot);
  });

  test("Interface 1's flag is stale while the CPU is in RAM, or before that ROM has ever run", () => {
    const inBasic = { ...inRom, ram: Uint8Array.from(small.ram) };
    inBasic.ram.set(word(0x5cb6), ramOffset(0x5c4f, 0));
    for (const snapshot of [small, inBasic]) {
      expectSame(readZ80(patched(writeZ80(snapshot), { 34: 1, 36: 0xff })).snapshot, snapshot);
      expectSame(readSzx(withChunk(snapshot, 'IF1\0', 5, 0)).snapshot, snapshot);
    }
  });
});

describe('SZX', () => {
  const chunk = (id, ...parts) => {
    const body = concat(parts.map((part) => Uint8Array.from(part)));
    return concat([ascii(id), Uint8Array.of(...word(body.length), 0, 0), body]);
  };
  const withChunks = (...chunks) => concat([writeSzx(small), ...chunks]);
  const withLastBank = (bytes) =>
    concat([writeSzx(small).subarray(0, -0x400b), chunk('RAMP', [1, 0, 0], deflateSync(bytes))]);

  test('packed banks are read; unknown chunks, and the AY of a machine without one, are skipped', () => {
    const others = [chunk('ZXPR', [1, 0]), chunk('AY\0\0', new Uint8Array(18)), chunk('B128', [1, 0, 0, 0])];
    expectSame(readSzx(concat([withLastBank(bankOf(small.ram, 0)), ...others])).snapshot, small);
  });

  test.each([
    ['0.4.0', true],
    ['0.5.0', true],
    ['0.5.0.1', false],
    ['1.5.0', false],
  ])('libspectrum %s swaps A and F: %s', (version, swapped) => {
    const { af } = readSzx(withChunks(chunk('CRTR', new Uint8Array(36), ascii(`libspectrum: ${version}\n`)))).snapshot
      .registers;
    expect(word(af)).toEqual(swapped ? word(small.registers.af).reverse() : word(small.registers.af));
  });

  test('open paging on a 48K snapshot is kept', () => {
    expect(readSzx(writeSzx({ ...small, port7ffd: 0x10 })).snapshot.port7ffd).toBe(0x10);
  });

  test.each([
    [writeSzx(small).subarray(0, -1), 'a chunk lacks 1 byte'],
    [patched(writeSzx(small), { 6: 10 }), 'a Scorpion machine'],
    [withChunks(chunk('ROM\0', [0])), 'a system ROM of its own'],
    [withChunks(chunk('B128', [5, 0, 0, 0])), 'TR-DOS'],
    [withLastBank(new Uint8Array(1 << 20)), 'cannot be unpacked'],
  ])('refusal %#', (file, message) => expect(() => readSzx(file)).toThrow(message));
});

test('damaged files give a snapshot or an input error', () => {
  fuzz([writeSna(small), writeSna(large)], readSna, 100);
  fuzz([writeZ80(small, 1), writeZ80(small, 2), writeZ80(large)], readZ80);
  fuzz([writeSzx(small), writeSzx(large)], readSzx);
});
