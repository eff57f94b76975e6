import { describe, expect, test } from 'vitest';
import { symbols } from '../../../src/firmware/generated/atari-flasher.js';
import { isFlasher, readFlasher } from '../../../src/formats/atari/flasher.js';
import { readXex, writeXex } from '../../../src/formats/atari/xex.js';
import { createFlashBoard } from '../../../src/mappers/atari/flash-board.js';
import { FlashChip, socketChips } from '../../../src/mappers/atari/flash-chip.js';
import { PAGE_SIZE, Rom } from '../../../src/mappers/atari/storage.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { concat, firstDifference, noise } from '../../../src/model/bytes.js';
import { createImage, imageOf, readImage } from '../../../src/model/image.js';
import { KB, MB } from '../../../src/model/units.js';
import { buildFlasher } from '../../../src/packers/atari/flasher.js';
import { startReference } from '../../../src/trials/atari/xex/direct-load.js';
import { checkFlasher, contentOf, runFlasher } from '../../../src/verify/atari/flasher.js';
import { fuzz } from '../../support/fuzz.js';
import { BANK, sparseRom } from './flash-images.js';

const small = sparseRom(128 * KB, [0, 1, 9, 15]);
const large = sparseRom(MB, [0, 63, 64, 127]);
const smallFlasher = buildFlasher(imageOf(small), 108, 'Small');
const largeFlasher = buildFlasher(imageOf(large), 111, 'Large');
const DAMAGED_AT = smallFlasher.length - 1000;

/** A chip that starts with `bytes`, and is erased after them. Erasing is quick unless `changes` say otherwise. */
function chip(id, bytes = noise(20 * KB), changes = {}) {
  const type = { ...socketChips[id], seconds: { ...socketChips[id].seconds, sector: 0.004 }, ...changes };
  return new FlashChip(type, createImage(type.size, [{ offset: 0, bytes }]));
}

function flash(flasher, chips, { answer = 'START', type = 111 } = {}) {
  const board = createFlashBoard(mapperOf(type), chips);
  const { atari, fault } = runFlasher(flasher, board, answer);
  expect(fault).toBeUndefined();
  const differsFrom = (rom) => firstDifference(contentOf(board.storage, rom.length), rom);
  return { screen: atari.screenText().replace(/\s+/g, ' '), differsFrom, atari };
}

const untouched = (...chips) => chips.every(({ erases, programmed }) => erases + programmed === 0);

test.each(Object.keys(socketChips))('a %s is found, shown and programmed', (id) => {
  const { screen, differsFrom } = flash(smallFlasher, [chip(id)]);
  expect(screen).toMatch(
    new RegExp(`Small Chip 1: ${socketChips[id].name.replace(/(?<=Am29F040)B/, '')} .*Bank 16 of 16.*Finished`),
  );
  expect(differsFrom(small)).toBe(-1);
});

test('a MaxFlash 128K is switched off by its own address', () => {
  expect(flash(smallFlasher, [chip('29f010')], { type: 41 }).differsFrom(small)).toBe(-1);
});

test('two unlike chips each get their own commands, and a 28SF040 is protected again', () => {
  const chips = [chip('28sf040'), chip('39sf040')];
  const { screen, differsFrom } = flash(largeFlasher, chips);
  expect(screen).toMatch(/Chip 1: SST28SF040 512K Chip 2: SST39SF040 512K.*Finished/);
  expect([differsFrom(large), chips[0].guarded]).toEqual([-1, true]);
});

test('a chip whose content looks like its id is still found', () => {
  expect(flash(smallFlasher, [chip('39sf010', Uint8Array.of(0xbf, 0xb5, 1))]).differsFrom(small)).toBe(-1);
});

describe('a first chip that cannot be written', () => {
  const firstHalf = large.subarray(0, 512 * KB);

  test('is accepted when it matches', () => {
    const { screen, differsFrom } = flash(largeFlasher, [new Rom(imageOf(firstHalf)), chip('29f040')]);
    expect(screen).toMatch(/Chip 1: protected.*Finished/);
    expect(differsFrom(large)).toBe(-1);
  });

  test('stops everything when one bit differs', () => {
    const second = chip('29f040');
    const { screen } = flash(largeFlasher, [new Rom(imageOf(firstHalf.with(63 * BANK + 5000, 0xfe))), second]);
    expect(screen).toMatch(/FAILED: a chip cannot be written.*bank 63/);
    expect(untouched(second)).toBe(true);
  });
});

describe('a 29F chip with a protected sector', () => {
  /** Its second sector, which is banks 8 to 15, says so while the chip identifies itself. */
  function protectedChip(content) {
    const target = chip('29f040', content);
    const read = target.read.bind(target);
    target.read = (address, cycle) => {
      const value = read(address, cycle);
      return address >> 16 === 1 && (address & 0xff) === 2 && read(address - 1, cycle) === 0xa4 ? 1 : value;
    };
    return target;
  }

  test('is left untouched when that sector differs', () => {
    const target = protectedChip(small.with(3, 0).with(9 * BANK + 3, 0));
    expect(flash(smallFlasher, [target]).screen).toMatch(/protected sector differs.*bank 9/);
    expect(untouched(target)).toBe(true);
  });

  test('is written when only other sectors differ', () => {
    expect(flash(smallFlasher, [protectedChip(small.with(3, 0))]).differsFrom(small)).toBe(-1);
  });
});

test('with no cartridge it asks for one, and goes on a second after one is put in', () => {
  const [code, job] = readXex(smallFlasher).segments;
  const atari = startReference({ basic: false, ramTop: 0xc0, memLo: 0x700, stack: 0xff }, [code], {});
  for (const { address, bytes } of [code, job]) atari.poke(address, bytes);
  atari.cpu.pc = symbols.begin;
  atari.run(100);
  expect(atari.screenText()).toContain('Insert the cartridge');
  atari.cartridge = createFlashBoard(mapperOf(108), [chip('39sf010')]);
  atari.run(40);
  expect(atari.screenText()).not.toContain('Chip 1');
  expect(atari.run(60)).toBeUndefined();
  expect(atari.screenText()).toMatch(/Chip 1: SST39SF010.*START/s);
});

test.each([
  ['a chip that is too small', () => [chip('39sf020'), chip('39sf040')], /does not fit.*bank 63.*size: 256K/],
  ['a board with one socket', () => [chip('39sf040')], /Chip 2: none.*does not fit.*bank 64.*size: 512K/],
  [
    'an empty second socket',
    () => [chip('39sf040'), new Rom(createImage(512 * 1024, []))],
    /cannot be written.*bank 64/,
  ],
  ['an unknown chip', () => [chip('39sf040', undefined, { ids: [0x12, 0x34] })], /unknown, id \$1234.*FAILED/],
])('nothing is erased with %s', (_, sockets, message) => {
  const chips = sockets();
  expect(flash(largeFlasher, chips).screen).toMatch(message);
  expect(untouched(chips[0])).toBe(true);
});

test.each([
  ['39sf010', 4 * KB],
  ['29f010', 16 * KB],
  ['29f040', 64 * KB],
  ['28sf040', 256],
])('on a %s only the sector that differs is written', (id, sectorSize) => {
  const [equal, changed] = [chip(id, small), chip(id, small.with(9 * BANK + 3, 0))];
  expect(flash(smallFlasher, [equal]).screen).toContain('Finished');
  expect(untouched(equal)).toBe(true);
  expect(flash(smallFlasher, [changed]).differsFrom(small)).toBe(-1);
  const start = (9 * BANK) & -sectorSize;
  const bytes = small.subarray(start, start + sectorSize).filter((byte) => byte !== 0xff).length;
  expect([changed.erases, changed.programmed]).toEqual([1, bytes]);
});

test('OPTION only compares, and names the first address that differs', () => {
  const changed = chip('39sf010', small.with(9 * BANK + 0x123, 0));
  expect(flash(smallFlasher, [changed], { answer: 'OPTION' }).screen).toMatch(/differs.*bank 9, address \$A123/);
  expect(untouched(changed)).toBe(true);
  expect(flash(smallFlasher, [chip('39sf010', small)], { answer: 'OPTION' }).screen).toMatch(/Finished.*matches/);
});

test('the trailers go last, so a file that is cut short leaves a cartridge that does not start', () => {
  const cut = writeXex(readXex(smallFlasher).segments.slice(0, -1).toSpliced(-8, 2));
  const target = chip('39sf010');
  expect(flash(cut, [target]).screen).toContain('incomplete');
  const withoutTrailers = small
    .slice()
    .fill(0xff, BANK - 6, BANK)
    .fill(0xff, -6);
  expect(firstDifference(contentOf(target, small.length), withoutTrailers)).toBe(-1);
});

describe('a board that wires too few bank bits', () => {
  const image = sparseRom(512 * KB, [0, 32, 63]);
  const flasher = buildFlasher(imageOf(image), 110, 'Large');
  const old = sparseRom(256 * KB, [0, 9, 31]).with(5, 0);
  /** The chip as such a board reaches it. */
  const wired = (target, size) => ({
    get answers() {
      return target.answers;
    },
    page: (number) => target.page(number % (size / PAGE_SIZE)),
    read: (address, cycle) => target.read(address % size, cycle),
    write: (address, value, cycle) => target.write(address % size, value, cycle),
  });

  test.each([
    ['an earlier image', '39sf040', old, 256],
    ['nothing', '39sf040', new Uint8Array(), 256],
    ['only zeros', '39sf040', new Uint8Array(256 * KB), 256],
    ['noise', '28sf040', noise(128 * KB), 128],
  ])('and holds %s in a %s stays as it is, and its size is named', (_, id, content, kilobytes) => {
    const target = chip(id, content);
    const before = contentOf(target, 512 * KB);
    expect(flash(flasher, [wired(target, kilobytes * KB)]).screen).toMatch(
      new RegExp(`FAILED.*repeat.*size: ${kilobytes}K`),
    );
    expect(firstDifference(contentOf(target, 512 * KB), before)).toBe(-1);
  });

  test('loses one byte of an erased bank where sectors are large', () => {
    const target = chip('m29f040b', old);
    expect(flash(flasher, [wired(target, 256 * KB)]).screen).toContain('size: 256K');
    expect(firstDifference(contentOf(target, old.length), old.with(30 * BANK, 0))).toBe(-1);
  });

  test('is not written to for a comparison, or for an image that has no room', () => {
    const target = chip('39sf040', old);
    expect(flash(flasher, [wired(target, 256 * KB)], { answer: 'OPTION' }).screen).toContain('differs');
    expect(flash(largeFlasher, [wired(target, 256 * KB)]).screen).toMatch(/does not fit.*size: 256K/);
    expect(untouched(target)).toBe(true);
  });

  test.each(['39sf040', '29f040'])('takes an image that repeats likewise, on a %s', (id) => {
    const half = sparseRom(256 * KB, [0, 2, 31]);
    const twice = concat([half, half]);
    const { screen, differsFrom } = flash(buildFlasher(imageOf(twice), 110, ''), [wired(chip(id, old), 256 * KB)]);
    expect([screen.includes('Finished'), differsFrom(twice)]).toEqual([true, -1]);
  });

  test.each(['39sf040', '29f040'])('is not suspected where a %s merely holds the same twice', (id) => {
    expect(flash(flasher, [chip(id, concat([old, old]))]).differsFrom(image)).toBe(-1);
  });
});

test.each(['39sf010', '29f010', '29f040', '28sf040'])('on a %s no trailer ever stands over unfinished code', (id) => {
  const last = small.length - BANK;
  for (const changedAt of [3, last + 3]) {
    const old = small.with(changedAt, small[changedAt] ^ 0xff);
    const target = chip(id, old);
    const write = target.write.bind(target);
    const bankAt = (start) =>
      concat(Array.from({ length: BANK / PAGE_SIZE }, (_, page) => target.page(start / PAGE_SIZE + page)));
    const isWhole = (start) =>
      [old, small].some(
        (rom) => firstDifference(bankAt(start).subarray(0, -6), rom.subarray(start, start + BANK - 6)) < 0,
      );
    let [changes, moments] = [0, 0];
    target.write = (address, value, cycle) => {
      write(address, value, cycle);
      if (changes === target.erases + target.programmed) return;
      changes = target.erases + target.programmed;
      const starts = (start) => bankAt(start)[BANK - 4] === 0;
      if ((starts(0) && !isWhole(0)) || (starts(last) && !(isWhole(last) && isWhole(0)))) moments++;
    };
    expect([flash(smallFlasher, [target]).differsFrom(small), moments]).toEqual([-1, 0]);
  }
});

test('a bank that a later write spoils is found before the trailers are written', () => {
  const target = chip('39sf010');
  const write = target.write.bind(target);
  let hasSpoilt = false;
  target.write = (address, value, cycle) => {
    const slips = !hasSpoilt && address === 9 * BANK + 0xf80;
    if (slips) target.page(BANK / PAGE_SIZE)[5] ^= 1;
    hasSpoilt ||= slips;
    write(address, value, cycle);
  };
  expect(flash(smallFlasher, [target]).screen).toMatch(/no longer right.*bank 1\b/);
  expect(contentOf(target, BANK)[BANK - 4]).toBe(0xff);
});

test('a damaged file is noticed before its bank is written', () => {
  const damaged = smallFlasher.with(DAMAGED_AT, ~smallFlasher[DAMAGED_AT]);
  expect(flash(damaged, [chip('39sf010')]).screen).toMatch(/file is damaged.*bank 1\b/);
  expect(() => readFlasher(damaged)).toThrow(/bank 1 does not match/);
});

test('a worn cell and a chip that stays busy end with the address', () => {
  const worn = chip('39sf010');
  const write = worn.write.bind(worn);
  worn.write = (address, value, cycle) => write(address, address === BANK + 0x234 ? 0xff : value, cycle);
  expect(flash(smallFlasher, [worn]).screen).toMatch(/FAILED.*bank 1, address \$A234/);
  const stuck = chip('29f040', undefined, { seconds: { byte: 0, sector: 1000, chip: 0 } });
  expect(flash(smallFlasher, [stuck]).screen).toMatch(/stays busy.*bank 0, address \$A000/);
});

test("the build's check passes a good flasher, and fails one that is damaged or for another image", () => {
  const check = (rom, flasher) =>
    checkFlasher(
      imageOf(rom),
      { kind: 'flasher', carType: 108, family: '39sf', flasher },
      { roms: {}, screenshots: false },
    );
  expect(check(small, smallFlasher).verdict).toBe('ok');
  expect(check(small.with(BANK + 1, ~small[BANK + 1]), smallFlasher).reason).toMatch(/wrong byte in bank 1, at \$A001/);
  expect(check(small, smallFlasher.with(DAMAGED_AT, ~smallFlasher[DAMAGED_AT])).reason).toMatch(
    /does not finish.*damaged/,
  );
});

test('the image comes back out of a flasher, and mutated ones give a diagnostic', () => {
  const { image, carType } = readFlasher(largeFlasher);
  expect([firstDifference(readImage(image), large), carType]).toEqual([-1, 111]);
  expect([largeFlasher, large, writeXex([{ address: 0x4000, bytes: noise(2000) }])].map(isFlasher)).toEqual([
    true,
    false,
    false,
  ]);
  fuzz([smallFlasher], readFlasher);
});
