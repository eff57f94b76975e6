import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCpcSna, writeCpcSna } from '../../../src/formats/cpc/sna.js';
import { ascii, concat, crc32, noise } from '../../../src/model/bytes.js';
import { randomSnapshot } from '../../support/cpc.js';
import { fuzz } from '../../support/fuzz.js';

const chunk = (id: string, data: ArrayLike<number>) =>
  concat([ascii(id), new Uint8Array(Uint32Array.of(data.length).buffer), Uint8Array.from(data)]);

function version3(...chunks: Uint8Array[]) {
  const header = writeCpcSna(randomSnapshot(1)).slice(0, 256);
  header[0x10] = 3;
  header[0x6b] = 0;
  return concat([header, ...chunks]);
}

/** 01, E5, 254 of 07, then 256 runs of 255 nines. */
const packed = [1, 0xe5, 0, 0xe5, 254, 7, ...Array(256).fill([0xe5, 255, 9]).flat()];

test('any snapshot comes back', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(64, 128), fc.constantFrom('464', 'GX4000'), (seed, kilobytes, model) => {
      const snapshot = randomSnapshot(seed, { kilobytes, model });
      const read = readCpcSna(writeCpcSna(snapshot)).snapshot;
      expect({ ...read, ram: crc32(read.ram) }).toEqual({ ...snapshot, ram: crc32(snapshot.ram) });
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('fields are read from the offsets that the format gives', () => {
  const file = concat([Uint8Array.from({ length: 256 }, (_, at) => at), new Uint8Array(0x10000)]);
  file.set(ascii('MV - SNA'));
  Object.assign(file, { 16: 1, 37: 2, 107: 64, 108: 0 });
  const { registers, chips, model } = readCpcSna(file).snapshot;
  expect(registers).toEqual({
    ...{ af: 0x1211, bc: 0x1413, de: 0x1615, hl: 0x1817, r: 0x19, i: 0x1a, iff1: true, iff2: false, im: 2 },
    ...{ ix: 0x1e1d, iy: 0x201f, sp: 0x2221, pc: 0x2423, af2: 0x2726, bc2: 0x2928, de2: 0x2b2a, hl2: 0x2d2c },
  });
  expect(chips).toMatchObject({ pen: 0x0e, rmr: 0, ramConfig: 1, crtcSelected: 2, upperRom: 0x55, psgSelected: 0x0a });
  expect(chips).toMatchObject({ ppiA: 0x56, ppiC: 0x58, ppiControl: 0x82 });
  expect([chips.palette[0], chips.crtc[0], chips.psg[0], model]).toEqual([0x0f, 0x43, 0x5b, 'unknown']);
});

test('packed and stored chunks make up the RAM, and others are skipped', () => {
  const top = noise(0x10000);
  const { snapshot, warnings } = readCpcSna(version3(chunk('SYMB', [1]), chunk('MEM0', packed), chunk('MEM1', top)));
  expect([0, 1, 2, 255, 256, 0xffff].map((at) => snapshot.ram[at])).toEqual([1, 0xe5, 7, 7, 9, 9]);
  expect([crc32(snapshot.ram.subarray(0x10000)), warnings]).toEqual([crc32(top), []]);
});

const asicWith = (at: number, value: number) => [...new Uint8Array(0x8f8).fill(6, 0x880, 0x8c0).with(at, value)];

test.each([
  ['only colours', asicWith(0, 0), []],
  ['pixels of a hidden sprite', asicWith(0, 0x12), []],
  ['a sprite left on', asicWith(0x80c, 5), ['plus-state']],
  ['a raster interrupt left on', asicWith(0x8c0, 99), ['plus-state']],
])('a locked ASIC with %s', (_name, state, codes) => {
  const { warnings } = readCpcSna(version3(chunk('MEM0', packed), chunk('CPC+', state)));
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test('Plus state and ROM chunks get a warning', () => {
  const { warnings } = readCpcSna(
    version3(chunk('MEM0', packed), chunk('CPC+', asicWith(0x8f6, 1)), chunk('LOWR', [1])),
  );
  expect(warnings.map(({ code }) => code)).toEqual(['plus-state', 'rom-chunk']);
});

test.each([
  ['chunk MEM0 is damaged: it unpacks to 65,535 bytes', version3(chunk('MEM0', packed.slice(1)))],
  ['chunk MEM0 is damaged: it unpacks to 65,537 bytes', version3(chunk('MEM0', [0, ...packed]))],
  ['chunk MEM0 is damaged: it ends inside a run', version3(chunk('MEM0', packed.slice(0, -1)))],
  ['chunk MEM0 is damaged: it should have 774 bytes', version3(chunk('MEM0', packed)).subarray(0, -9)],
  ['RAM expansion', version3(chunk('MEM0', packed), chunk('MEM2', packed))],
  ['holds no RAM', version3()],
  ['promises 64K', writeCpcSna(randomSnapshot(1)).subarray(0, 5000)],
])('refused: %s', (message, file) => {
  expect(() => readCpcSna(file)).toThrow(message);
});

test('a mutated file is read or refused', () => {
  fuzz([version3(chunk('MEM0', packed), chunk('MEM1', packed)), writeCpcSna(randomSnapshot(1))], readCpcSna);
});
