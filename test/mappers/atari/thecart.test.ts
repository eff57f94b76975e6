import { describe, expect, test } from 'vitest';
import { createOriginal } from '../../../src/mappers/atari/banked-cartridge.js';
import { convertForTheCart, imitationGap, placementOf, restoreFromTheCart } from '../../../src/mappers/atari/modes.js';
import { findUnreachableBank } from '../../../src/mappers/atari/reachability.js';
import { TheCart } from '../../../src/mappers/atari/thecart.js';
import { atariMappers, mapperOf } from '../../../src/mappers/atari/types.js';
import { noise, sameBytes } from '../../../src/model/bytes.js';
import { createImage } from '../../../src/model/image.js';
import { MB } from '../../../src/model/units.js';
import { numberedPages, shown } from './pages.js';

const SECOND = 1_800_000;
const _ = undefined;

function poke(cart, ...pairs) {
  for (let at = 0; at < pairs.length; at += 2) cart.write(pairs[at], pairs[at + 1], 0);
  return cart;
}

const numbered = numberedPages(4 * MB);
const board = (options?, size = 128 * MB) => new TheCart(createImage(size, [{ offset: 0, bytes: numbered }]), options);

/** As a menu starts an entry. */
function start(mapper, stored, { bank = 1024, mode = placementOf(mapper).mode } = {}) {
  const { startOffset, extraWrite, right } = placementOf(mapper);
  const cart = new TheCart(createImage(32 * MB, [{ offset: bank * 8192, bytes: stored }]));
  const register = right ? 0xd5a3 : 0xd5a0;
  poke(cart, 0xd5a2, 0, register, (bank + startOffset) & 255, register + 1, (bank + startOffset) >> 8, 0xd5a6, mode);
  if (extraWrite) poke(cart, extraWrite, 0);
  return poke(cart, 0xd5af, 0);
}

const fitting = atariMappers.filter(placementOf);

test('each type has the mode that the hardware documents', () => {
  const run = (mode, types) => types.map((type, index) => [type, mode + index]);
  const all = (mode, types) => types.map((type) => [type, mode]);
  expect(Object.fromEntries(fitting.map((mapper) => [mapper.carType, placementOf(mapper).mode]))).toEqual(
    Object.fromEntries(
      [
        ...[all(0x01, [1, 57, 58]), all(0x02, [41, 50, 51]), all(0x04, [15, 44]), run(0x08, [11, 10, 9])],
        ...[all(0x03, [42, 75, 104, 105, 106, 107, 108, 109, 110, 111]), all(0x0c, [17, 68]), all(0x0d, [8, 22, 76])],
        ...[all(0x20, [21, 53, 59]), run(0x21, [2, 61, 40, 56, 63]), all(0x24, [54, 55]), all(0x32, [67])],
        ...[run(0x28, [26, 27, 28, 29, 30, 31, 32, 64]), run(0x30, [12, 13, 14, 23, 24, 25])],
        run(0x38, [33, 34, 35, 36, 37, 38]),
      ].flat(),
    ),
  );
});

describe.each(fitting.map(({ id }) => id))('%s on The!Cart', (id) => {
  const mapper = mapperOf(id);
  const rom = noise(mapper.size, mapper.carType);
  const stored = convertForTheCart(mapper, rom);

  test('follows the original through a long run of reads and writes', () => {
    const [cart, original] = [start(mapper, stored), createOriginal(mapper, rom)];
    const dice = noise(3 * 3000, 5);
    const heads = ({ windows }) => windows.map((window) => window?.subarray(-8).join()).join('|');
    for (let at = 0; at < dice.length; at += 3) {
      const [address, isWrite] = [0xd500 + (dice[at] & (dice[at + 2] & 2 ? 255 : 15)), (dice[at + 2] & 1) === 1];
      if (imitationGap(mapper, address, isWrite)) continue;
      const [got, wanted] = [cart, original].map((each) => {
        const value = isWrite ? each.write(address, dice[at + 1], 0) : each.read(address, 0);
        return `${value} ${heads(each)}`;
      });
      if (got !== wanted) expect(got).toBe(wanted);
    }
  });

  test('is proved reachable, but not with a damaged byte at the end of any page that we try', () => {
    expect(findUnreachableBank(start(mapper, stored), mapper, rom)).toBeUndefined();
    const isHidden = (at) => mapper.carType === 63 && at >= 255 * 16384;
    for (const at of [Math.min(4095, rom.length - 1), rom.length / 2 - 1, rom.length - 1].filter(
      (at) => !isHidden(at),
    )) {
      const damaged = convertForTheCart(mapper, rom.with(at, rom[at] ^ 1));
      expect(findUnreachableBank(start(mapper, damaged), mapper, rom)).toMatch(/^bank \d+ is not as on the original/);
    }
  });

  test('comes back out', () => {
    const restored = restoreFromTheCart(mapper, stored);
    expect(sameBytes(convertForTheCart(restored.mapper, restored.rom), stored)).toBe(true);
    expect(sameBytes(restored.rom, rom)).toBe(id !== 'atrax-raw-128');
  });
});

test('the proof names a wrong mode, a misaligned entry and the damaged bank', () => {
  const [mapper, rom] = [mapperOf('xegs-128'), noise(128 * 1024)];
  expect(findUnreachableBank(start(mapper, rom, { mode: 0x3a }), mapper, rom)).toMatch(/mode \$3A.*needs mode \$32/);
  expect(findUnreachableBank(start(mapper, rom, { bank: 40 }), mapper, rom)).toMatch(/bank 40.*aligned.*16 banks/);
  expect(findUnreachableBank(start(mapper, rom.with(5 * 8192 + 7, 0)), mapper, rom)).toMatch(
    /^bank 5 .*\$8007 reads \$00/,
  );
});

test('registers read back, with unused bits 0', () => {
  const cart = board();
  const read = () => Array.from({ length: 8 }, (_, index) => cart.read(0xd5a0 + index, 0));
  expect(read()).toEqual([0, 0, 1, 0, 0, 0, 1, 0]);
  for (let address = 0xd5a0; address < 0xd5a8; address++) poke(cart, address, 0xff);
  expect(read()).toEqual([0xff, 0x3f, 1, 0xff, 0x3f, 1, 0x3f, 0x0f]);
  expect(shown(cart)).toEqual([_, _, _, _]);
});

test('the lock gives the hole to the mapper until the button is pressed', () => {
  const cart = poke(board(), 0xd5a6, 0x03, 0xd5a0, 5);
  expect(shown(cart)).toEqual([_, _, 10, 11]);
  expect(shown(poke(cart, 0xd5af, 0, 0xd5a0, 5))).toEqual([_, _, _, _]);
  cart.pressButton();
  expect(shown(poke(cart, 0xd5a0, 5))).toEqual([_, _, 10, 11]);
});

test('the old logic has no lock, no mode $25, and no enabling by a bank write', () => {
  expect(shown(poke(board({ logic: 'old' }), 0xd5af, 0, 0xd5a0, 5))).toEqual([_, _, 10, 11]);
  expect(shown(poke(board({ logic: 'old' }), 0xd5a6, 0x25))).toEqual([_, _, _, _]);
  expect(shown(poke(board({ logic: 'old' }), 0xd5a2, 0, 0xd5a0, 5))).toEqual([_, _, _, _]);
  expect(shown(poke(board(), 0xd5a2, 0, 0xd5a0, 5))).toEqual([_, _, 10, 11]);
});

test('flexi mode has two windows, and bank numbers wrap at the size of the flash', () => {
  expect(shown(poke(board({}, 32 * MB), 0xd5a6, 0x20, 0xd5a3, 3, 0xd5a4, 0x10, 0xd5a0, 1))).toEqual([6, 7, 2, 3]);
});

test.each([
  [32, 16],
  [128, 64],
])('the %i MB board has %i banks of RAM, which a clone does not share', (megabytes, banks) => {
  const cart = poke(board({}, megabytes * MB), 0xd5a6, 0x20, 0xd5a3, 0, 0xd5a7, 0x0c, 0x8000, 11);
  const copy = poke(cart.clone(), 0x8000, 22);
  poke(cart, 0x8001, 33, 0xd5a7, 0x08, 0x8000, 44);
  expect([cart.windows[0][0], copy.windows[0][0]]).toEqual([11, 22]);
  expect(copy.windows[0][1]).not.toBe(33);
  expect(poke(cart, 0xd5a3, banks / 2).windows[0][0]).not.toBe(11);
  expect(poke(cart, 0xd5a3, banks).windows[0][0]).toBe(11);
});

describe('the flash', () => {
  const unlock = [0xaaaa, 0xaa, 0xa555, 0x55];

  test('identifies itself, but only when it is writable', () => {
    expect(poke(board(), ...unlock, 0xaaaa, 0x90).watchesReads).toBe(false);
    const cart = poke(board({}, 64 * MB), 0xd5a7, 1, ...unlock, 0xaaaa, 0x90);
    expect([0xa000, 0xa002, 0xa01c, 0xa01e].map((address) => cart.read(address, 0))).toEqual([1, 0x7e, 0x23, 1]);
    expect(poke(cart, 0xa000, 0xf0).watchesReads).toBe(false);
  });

  test('erases one block, shows that it is busy, and programs through its buffer', () => {
    const cart = poke(board(), 0xd5a7, 1, 0xd5a0, 17, ...unlock, 0xaaaa, 0x80, ...unlock, 0xa000, 0x30);
    expect(cart.read(0xa000, 0) ^ cart.read(0xa000, 0)).toBe(0x40);
    expect(cart.read(0xa000, SECOND)).toBe(0xff);
    poke(cart, ...unlock, 0xa000, 0x25, 0xa000, 1, 0xa002, 7, 0xa003, 8, 0xa000, 0x29);
    expect([...cart.windows[2].subarray(0, 5)]).toEqual([0xff, 0xff, 7, 8, 0xff]);
    expect([15, 16, 31, 32].map((bank) => shown(poke(cart, 0xd5a0, bank))[2])).toEqual([
      30,
      'floating',
      'floating',
      64,
    ]);
  });
});

test('the EEPROM keeps enabled writes, wrapping inside a page, and is busy meanwhile', () => {
  const cart = board();
  const command = (cycle, ...bytes) => {
    cart.write(0xd5a8, 0, cycle);
    const replies = bytes.map((byte) => {
      let reply = 0;
      for (let bit = 0; bit < 8; bit++) {
        for (const clock of [0, 1]) cart.write(0xd5a8, ((byte << bit) & 0x80) | clock, cycle);
        reply = (reply << 1) | (cart.read(0xd5a8, cycle) >> 7);
      }
      return reply;
    });
    cart.write(0xd5a8, 2, cycle);
    return replies;
  };
  command(0, 2, 0x11, 9);
  command(0, 6);
  command(0, 2, 0x1f, 1, 2);
  expect([command(0, 5, 0)[1] & 1, command(SECOND, 5, 0)[1] & 1]).toEqual([1, 0]);
  expect(command(SECOND, 3, 0x10, 0, 0).slice(2)).toEqual([2, 0xff]);
  expect(cart.eeprom.cells[0x1f]).toBe(1);
  expect(board({ eeprom: 'absent' }).read(0xd5a8, 0)).toBe(0xff);
});
