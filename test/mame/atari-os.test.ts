import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeCar } from '../../src/formats/atari/car.js';
import { Atari } from '../../src/machines/atari/atari.js';
import { createCartridge } from '../../src/mappers/atari/create.js';
import { mapperOf } from '../../src/mappers/atari/types.js';
import { runAtariMame } from '../support/atari-mame.js';

const rom = new Uint8Array(readFileSync(new URL('../firmware/atari/os-tour.rom', import.meta.url)));
const [WARMST, DSTATS, TIMEOUT] = [0x08, 0x303, 0x8a];

test.each([
  ['a130xe', 'ntsc'],
  ['a800xlp', 'pal'],
] as const)('our OS does the same in MAME (%s) as in our machine', (driver, tv) => {
  const steps = 'until 200 Number?; type 200~; wait 40; text end; dump end; shot end; reset; wait 60; dump again';
  const mame = runAtariMame(writeCar({ type: 1, rom }), steps, { driver });
  const atari = new Atari({ cartridge: createCartridge(mapperOf(1), rom), tv });
  atari.waitFor(() => atari.screenText().includes('Number?'), 200);
  atari.type('200\n');
  atari.run(40);

  const { ram, interlockChecks } = mame.dump('end');
  expect(mame.text('end')).toMatch(/Number\? 200 +\n {2}2\.3010/);
  expect(mame.text('end')).toBe(`${atari.screenText()}\n`);
  expect(Buffer.compare(ram.subarray(0x400, 0xa000), atari.ram.subarray(0x400, 0xa000))).toBe(0);
  expect([ram[DSTATS], atari.peek(DSTATS)]).toEqual([TIMEOUT, TIMEOUT]);
  expect(interlockChecks).toBeGreaterThan(0);
  expect(mame.dump('again').ram[WARMST]).toBe(0xff);
});
