import { describe, expect, test } from 'vitest';
import { createOriginal } from '../../../src/mappers/atari/banked-cartridge.js';
import { isEmulated } from '../../../src/mappers/atari/create.js';
import { atariMappers, findMapper, mapperOf, mappersOfSize } from '../../../src/mappers/atari/types.js';
import { noise } from '../../../src/model/bytes.js';
import { numberedPages, shown } from './pages.js';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

test('every assigned CAR number has one row, with an id of its own', () => {
  expect(atariMappers.map(({ carType }) => carType)).toEqual([...range(1, 112), 159, 160]);
  for (const mapper of atariMappers) {
    expect(findMapper(mapper.id.toUpperCase())).toBe(mapper);
    expect(findMapper(String(mapper.carType))).toBe(mapper);
    expect(isEmulated(mapper)).toBe(mapper.machine !== '5200' && !mapper.reserved);
    expect(mapper.mode === undefined).toBe(mapper.noMode !== undefined);
  }
});

test.each([
  ['XEGS_128', 14],
  ['xegs 128KB', 14],
  ['xegs-1024', 25],
  ['MaxFlash 1 MB', 75],
  ['atarimax-1024k-old', 42],
  ['STD_16', 2],
  ['OSS 034M 16', 3],
  ['J(atari)Cart 256K', 109],
  ['The!Cart 128M', 62],
  ['constructor', undefined],
  [0, undefined],
])('%s is type %s', (name, carType) => {
  expect(findMapper(name)?.carType).toBe(carType);
});

test('the candidates for a size come commonest first, without 5200 and reserved types', () => {
  expect(mappersOfSize(8192).map(({ carType }) => carType)).toEqual([1, 39, 21, 44, 53, 104]);
  expect(mappersOfSize(2048).map(({ carType }) => carType)).toEqual([57]);
});

// The maps below are written out from the CAR specification, apart from the schemes: 4K pages at $8000 to $B000.
const _ = undefined;
const FF = 'floating';
const off = [_, _, _, _];
const high = (bank) => [_, _, 2 * bank, 2 * bank + 1];
const low = (bank) => [2 * bank, 2 * bank + 1, _, _];
const pair = (first, second) => [2 * first, 2 * first + 1, 2 * second, 2 * second + 1];
const wide = (bank) => pair(2 * bank, 2 * bank + 1);
const downFrom = (row) => (a) => (a >> 4 !== row ? high(0) : a & 8 ? off : high(~a & 7));
const twoChip = (pieces) => (a) => (a & 8 ? off : [_, _, pieces[a & 7], 3]);
const halves = (bank, showLow, showHigh) => wide(bank).map((page, at) => ((at < 2 ? showLow : showHigh) ? page : _));

/** CAR types, whether reads switch too, the map at power-on, and the map after touching `a` with `d`. */
const specification = [
  [[1], false, () => high(0), () => high(0)],
  [[2], false, () => wide(0), () => wide(0)],
  [[21, 53], false, () => low(0), () => low(0)],
  [[39], true, () => high(0), () => off],
  [[40], true, () => wide(0), () => off],
  [[52, 60, 69, 70], true, () => high(0), () => high(1)],
  [[45], true, () => [_, _, 0, 3], twoChip([0, FF, FF, 2, 1, FF, FF, 2])],
  [[3], true, () => [_, _, 0, 3], twoChip([0, FF, FF, 1, 2, FF, FF, 1])],
  [[15], true, () => [_, _, 1, 0], (a) => ((a & 9) === 8 ? off : [_, _, { 0: 1, 1: 3, 9: 2 }[a & 9], 0])],
  [[44], true, () => [_, _, 1, 0], (a) => ((a & 9) === 8 ? off : [_, _, (a & 9) === 9 ? 0 : 1, 0])],
  [[5], true, () => pair(0, 3), (a) => pair(a & 3, 3)],
  [[8, 22], true, () => high(0), (a, _d, n) => (a > 15 ? high(0) : a & 8 ? off : high(a % n))],
  [[9], true, () => high(0), downFrom(7)],
  [[10], true, () => high(0), downFrom(13)],
  [[11], true, () => high(0), downFrom(14)],
  [[43], true, () => high(0), (a) => (a < 0xe0 ? high(0) : a & 8 ? off : high((~a & 7) + (a < 0xf0 ? 8 : 0)))],
  [[12, 13, 14, 23, 24, 25], false, (n) => pair(0, n - 1), (_a, d, n) => pair(d % n, n - 1)],
  [[67], false, () => [FF, FF, 14, 15], (_a, d) => (d & 8 ? pair(d & 7, 7) : [FF, FF, 14, 15])],
  [range(33, 38), false, (n) => pair(0, n - 1), (_a, d, n) => (d & 0x80 ? off : pair(d % n, n - 1))],
  [[...range(26, 32), 64], false, () => wide(0), (_a, d, n) => (d & 0x80 ? off : wide(d % (n / 2)))],
  [[63], false, () => wide(254), (a, d) => (a > 0x1f ? wide(254) : d === 255 ? off : wide(d))],
  [[61], true, () => wide(0), (a) => (a & 0x80 ? off : wide(a))],
  [[17], false, () => high(0), (_a, d) => (d & 0x80 ? off : high(d & 15))],
  [[50, 51], true, () => high(0), (a, _d, n) => (a & 0x10 ? off : high(a % n))],
  [[41], true, () => high(0), (a) => (a > 0x1f ? high(0) : a & 0x10 ? off : high(a))],
  [[42], true, () => high(127), (a) => (a & 0x80 ? off : high(a))],
  [[75, ...range(104, 111)], true, () => high(0), (a, _d, n) => (a & 0x80 ? off : high(a % n))],
  [[112], false, () => high(0), (a) => (a & 0x80 ? off : high(a & 63))],
  [[54, 55, 56], false, () => high(1), (a, d, n) => (a > 31 ? high(1) : halves(d % (n / 2), d & 32, !(d & 64)))],
  [[94, 95], false, () => high(1), (_a, d, n) => halves((d >> 3) % (n / 2), d & 2, !(d & 1))],
  [[96], false, () => high(1), (_a, d) => halves(((d >> 3) & 7) + (d & 4) * 2, d & 2, !(d & 1))],
  [[97, 98, 99], false, () => high(1), (a, d) => (a ? high(1) : halves((d >> 3) & 7, d & 2, !(d & 1)))],
  [[103], false, () => off, (_a, d) => (d < 0x80 && d & 0x10 ? low(d & 3) : off)],
];

describe.each(specification.flatMap(([types, ...rest]) => types.map((type) => [mapperOf(type).id, ...rest])))(
  '%s',
  (id, readsSwitch, atPowerOn, after) => {
    test('maps as specified after every read, and every write to any address or of any value', () => {
      const { size } = mapperOf(id);
      const banks = size / 8192;
      const fresh = createOriginal(mapperOf(id), numberedPages(size));
      const [actual, expected] = [[shown(fresh)], [atPowerOn(banks)]];
      for (let n = 0; n < 256; n++) {
        for (const [a, d] of [[n, (n * 37 + 1) & 255], [0, n], [n]]) {
          const cartridge = fresh.clone();
          if (d === undefined) cartridge.read(0xd500 + a, 0);
          else cartridge.write(0xd500 + a, d, 0);
          actual.push(shown(cartridge));
          expected.push(d === undefined && !readsSwitch ? atPowerOn(banks) : after(a, d, banks));
        }
      }
      expect(actual.join('\n')).toBe(expected.join('\n'));
    });
  },
);

const powerOn = (type, rom = numberedPages(mapperOf(type).size)) => createOriginal(mapperOf(type), rom);

test.each([
  [60, [1, 2, 3, _, _, _]],
  [52, [1, 2, 3, _, 0, 1]],
  [69, [1, 2, 3, 0, 1, 2]],
])('type %i steps through its banks', (type, banks) => {
  const cartridge = powerOn(type);
  for (const bank of banks) {
    cartridge.read(0xd500, 0);
    expect(shown(cartridge)).toEqual(bank === _ ? off : high(bank));
  }
});

test('small ROMs sit at the top of the window, but a Blizzard 4K shows twice', () => {
  expect(shown(powerOn(58))).toEqual([_, _, FF, 0]);
  expect(shown(powerOn(59))).toEqual([FF, 0, _, _]);
  expect(shown(powerOn(46))).toEqual([_, _, 0, 0]);
  expect([...powerOn(57, new Uint8Array(2048)).windows[3].subarray(2047, 2049)]).toEqual([0xff, 0]);
});

test('Bounty Bob switches when its own windows are read or written', () => {
  const cartridge = powerOn(18);
  expect(cartridge.watchesReads).toBe(true);
  cartridge.read(0x8ff8, 0);
  cartridge.write(0x9ff9, 0, 0);
  cartridge.read(0xaff6, 0);
  expect(shown(cartridge)).toEqual([2, 7, 8, 9]);
});

test('AST and DCart show ROM at $D5xx, also when off', () => {
  const rom = noise(512 * 1024);
  const ast = powerOn(47, rom.subarray(0, 32768));
  expect([ast.windows[3][0xf12], ast.read(0xd512, 0)]).toEqual([rom[0x12], rom[0x12]]);
  ast.write(0xd500, 0, 0);
  expect([shown(ast), ast.read(0xd512, 0)]).toEqual([off, rom[0x112]]);
  const dcart = powerOn(112, rom);
  dcart.write(0xd503, 0, 0);
  dcart.write(0xd580, 0, 0);
  expect([shown(dcart), dcart.read(0xd512, 0)]).toEqual([off, rom[3 * 8192 + 0x1512]]);
});

test('a small Ram-Cart can lock its register, and a large one takes the megabyte at $D501', () => {
  const small = powerOn(94);
  small.write(0xd500, 0x0c, 0);
  small.write(0xd500, 0x01, 0);
  expect(shown(small)).toEqual(high(3));
  const large = powerOn(100);
  large.write(0xd501, 3, 0);
  large.write(0xd500, 0x86, 0);
  expect(shown(large)).toEqual(wide(3 * 64 + 32 + 8));
});

test.each([
  // Bus A0 and A2, then D0 and D2.
  [68, (1 << 5) | (1 << 7), (1 << 5) | (1 << 2)],
  [48, (1 << 6) | (1 << 12), (1 << 4) | (1 << 5)],
  [49, (1 << 6) | (1 << 12), (1 << 4) | (1 << 5)],
])('type %i undoes the swapped lines', (type, romAddress, romByte) => {
  const rom = new Uint8Array(mapperOf(type).size).fill(romByte, romAddress, romAddress + 1);
  expect([...powerOn(type, rom).windows[2].subarray(4, 7)]).toEqual([0, 5, 0]);
});
