import { describe, expect, test } from 'vitest';
import { readCar, writeCar } from '../../src/formats/atari/car.js';
import { concat, firstDifference, isFilledWith } from '../../src/model/bytes.js';
import { imageOf } from '../../src/model/image.js';
import { KB, MB } from '../../src/model/units.js';
import { buildFlasher } from '../../src/packers/atari/flasher.js';
import { BANK, sparseRom } from '../packers/atari/flash-images.js';
import { runAtariMame } from '../support/atari-mame.js';

const STEPS =
  'wait 200; xex flash.xex; until 500 START; key START; until 20000 Finished; wait 10; shot end; save result; dump end';

/** MAME's cartridge starts as the image, which is what a protected chip must hold; FLASH overwrites the others. */
test.each([
  ['39sf010', 108, { FLASH: '5A' }],
  ['29f040', 108, { FLASH: '5A' }],
  ['29f040b', 41, { FLASH: 'FF' }],
  ['28sf040', 108, { FLASH: '5A' }],
  ['28sf040,39sf040', 111, { FLASH: '5A', BUSY: '0.2' }],
  ['39sf040,29f040', 42, { FLASH: '5A', BUSY: '0.2', PROTECT: '1' }],
])('the flasher turns %s into an image of type %i, with %o', (chips, type, env) => {
  const rom = [41, 108].includes(type) ? sparseRom(128 * KB, [0, 1, 9, 15]) : sparseRom(MB, [0, 63, 64, 127]);
  // A program that waits, for the board that starts with this image in it.
  for (const start of [0, rom.length - BANK]) rom.fill(0x60, start + 0x10, start + 0x11).set([0x4c, 0x00, 0xa0], start);
  const run = runAtariMame(writeCar({ type, rom }), STEPS, {
    env: { CHIPS: chips, ...env },
    files: { 'flash.xex': buildFlasher(imageOf(rom), type, 'Saturday games') },
  });
  expect(firstDifference(readCar(run.read('result.car')).rom, rom)).toBe(-1);
  expect(run.dump('end')).toMatchObject({ writesWhileBusy: 0 });
});

describe('a 256K board with a 512K chip', () => {
  const half = sparseRom(256 * KB, [0, 9, 31]);
  const flash = (chips: string, rom: Uint8Array, lastWords: string) => {
    const steps = `wait 200; xex flash.xex; until 500 START; key START; until 20000 ${lastWords}; wait 10; text end; save result`;
    const run = runAtariMame(writeCar({ type: 110, rom }), steps, {
      env: { CHIPS: chips, LINES: '5', FLASH: '5A', BUSY: '0.2' },
      files: { 'flash.xex': buildFlasher(imageOf(rom), 110, 'Too large') },
    });
    return { screen: run.text('end'), flash: readCar(run.read('result.car')).rom };
  };

  test('is spared by a 512K image', () => {
    const { screen, flash: after } = flash('39sf040', sparseRom(512 * KB, [0, 32, 63]), 'size:');
    expect(screen).toContain('size: 256K');
    expect(isFilledWith(after.subarray(0, 8 * BANK), 0x5a)).toBe(true);
  });

  test('takes a 512K image that repeats', () => {
    expect(
      firstDifference(flash('m29f040b', concat([half, half]), 'Finished').flash.subarray(0, half.length), half),
    ).toBe(-1);
  });
});
