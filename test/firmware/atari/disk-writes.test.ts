// What a disk writes on The!Cart, and how long the cartridge's RAM keeps it.
import { describe, expect, test } from 'vitest';
import { readDisk, type SectorSize } from '../../../src/formats/atari/disk.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { Ram, Rom } from '../../../src/mappers/atari/storage.js';
import type { TheCart } from '../../../src/mappers/atari/thecart.js';
import { createImage } from '../../../src/model/image.js';
import { switchOnWith } from '../../../src/packers/atari/disk/bench.js';
import { diskProgram } from '../../../src/packers/atari/disk/method-search.js';
import { prepare } from '../../support/atari-disks/boot.js';
import { diskWith, poke, STAY, sector, wait } from '../../support/atari-disks/code.js';
import {
  BLANK,
  FORMAT,
  hasFinished,
  MIXED,
  ORIGINAL,
  type Row,
  resultOf,
  terminalDisk,
  wasProtected,
} from '../../support/atari-disks/terminal.js';

const redirection = {
  method: 'os-copy',
  stub: 0x100,
  patches: [],
  basic: false,
  holdsPortB: false,
  blankOnly: false,
} as const;
const ramOf = (size: number) => new Ram(createImage(size, []));

function switchOn(files: Uint8Array[], ram?: Ram) {
  const atari = switchOnWith(
    diskProgram({ disks: files.map(readDisk), redirection, board: 'thecart' }),
    'thecart',
    {},
  ) as Atari;
  const cart = atari.cartridge as TheCart;
  cart.ram = ram ?? cart.ram;
  return { atari, cart };
}

/** `ram` is the cartridge's, as an earlier start left it. */
function run(
  rows: Row[],
  { ram, sectorSize = 128, sectors }: { ram?: Ram; sectorSize?: SectorSize; sectors?: number } = {},
) {
  const { atari, cart } = switchOn([terminalDisk(rows, sectorSize, sectors)], ram);
  atari.run(30);
  expect(atari.waitFor(() => hasFinished(atari.ram), 6000)).toBe(true);
  return { results: rows.map((_, row) => resultOf(atari.ram, row)), ram: cart.ram, atari };
}

const good = (count: number, salt: number) => ({ status: 1, good: count, salt });

describe.each([128, 256] as const)('with sectors of %i bytes', (sectorSize) => {
  test('what is written is read back, and the rest stays', () => {
    const rows: Row[] = [
      ['W', 110, 20, 7],
      ['P', 238, 2, 9],
      ['W', 115, 5, 8],
      ['R', 100, 10],
      ['R', 110, 5],
      ['R', 115, 5],
      ['R', 238, 2],
      ['W', 721],
    ];
    const { results, atari } = run(rows, { sectorSize });
    expect(results.slice(3)).toEqual([
      good(10, ORIGINAL),
      good(5, 7),
      good(5, 8),
      good(2, 9),
      { status: 0x8b, good: 0, salt: 0 },
    ]);
    expect(wasProtected(atari.ram)).toBe(false);
  });

  test('a formatted disk is blank, and can be written again', () => {
    const rows: Row[] = [
      ['W', 110, 4, 7],
      [FORMAT, 0],
      ['R', 100, 20],
      ['W', 111, 2, 8],
      ['R', 111, 2],
      ['R', 113],
      ['R', 721],
    ];
    const { results } = run(rows, { sectorSize });
    expect(results.slice(1)).toMatchObject([
      good(1, MIXED),
      good(20, BLANK),
      good(2, 8),
      good(2, 8),
      good(1, BLANK),
      { status: 0x8b },
    ]);
  });

  test('with the RAM full, a write fails and nothing is lost', () => {
    const room = (96 * 1024) / sectorSize;
    const rows: Row[] = [
      ['W', 10, 1000, 7],
      ['W', 10, 2, 8],
      [FORMAT, 0],
      ['R', 10, 2],
      ['R', 12, room - 2],
      ['R', 10 + room],
    ];
    expect(run(rows, { sectorSize, sectors: 1040 }).results).toMatchObject([
      { status: 0x90, good: room },
      good(2, 8),
      { status: 0x90 },
      good(2, 8),
      good(room - 2, 7),
      good(1, BLANK),
    ]);
  });
});

describe('after the menu button', () => {
  const saver: Row[] = [
    ['R', 110],
    ['W', 110, 3, 7],
  ];
  const other: Row[] = [
    ['R', 110],
    ['W', 110, 3, 8],
  ];

  test('each entry finds its own sectors', () => {
    const { ram } = run(saver, { ram: ramOf(512 * 1024) });
    expect([other, saver, other].map((rows) => run(rows, { ram }).results[0].salt)).toEqual([ORIGINAL, 7, 8]);
  });

  test('an entry that has formatted its disk gets it back, however often', () => {
    const formatter: Row[] = [
      ['R', 110],
      [FORMAT, 0],
      ['W', 110, 1, 9],
      ['R', 110],
    ];
    const { ram } = run(saver);
    const salts = () => run(formatter, { ram }).results.map(({ salt }) => salt);
    for (let start = 0; start < 3; start++) expect(salts()).toEqual([ORIGINAL, MIXED, 9, 9]);
    expect(run(saver, { ram }).results[0].salt).toBe(7);
    for (let start = 3; start < 18; start++) expect(salts()).toEqual([ORIGINAL, MIXED, 9, 9]);
  });

  test.each([
    ['the signature', 128 * 8 + 4],
    ['the first free place', 128 * 8 + 1],
    ['a head', 110 * 8],
    ["a node's link", 257 * 8],
    ["a node's key", 257 * 8 + 5],
  ])('damage to %s clears the table', (_, address) => {
    const { ram } = run(saver);
    ram.write(address, ram.read(address) ^ 0x41);
    expect(run(saver, { ram }).results).toEqual([good(1, ORIGINAL), good(3, 7)]);
  });
});

test('a larger RAM is used beyond the size of the smallest', () => {
  const rows: Row[] = [
    ['W', 10, 400, 7],
    ['R', 390, 20],
  ];
  expect(run(rows, { ram: ramOf(512 * 1024), sectorSize: 256 }).results).toEqual([good(400, 7), good(20, 7)]);
});

test('where there is no RAM, the disk is write-protected', () => {
  const { results, atari } = run(
    [
      ['W', 110],
      [FORMAT, 0],
      ['R', 110],
    ],
    { ram: new Rom(createImage(128 * 1024, [])) },
  );
  expect([...results.map(({ status }) => status), results[2].salt, wasProtected(atari.ram)]).toEqual([
    0x90,
    0x90,
    1,
    ORIGINAL,
    true,
  ]);
});

test('each disk of a set has its own sectors', () => {
  const code = [
    poke(0x4000, 77),
    sector('W', 9, 0x4000),
    wait(100),
    sector('R', 9, 0x5000),
    wait(100),
    sector('R', 9, 0x6000),
    STAY,
  ];
  const { atari } = switchOn([diskWith(code)['a.atr'], diskWith([], { 9: [5] })['a.atr']]);
  for (const key of ['SHIFT+CONTROL+2', 'SHIFT+CONTROL+1'] as const) {
    atari.run(80);
    atari.press(key);
  }
  atari.run(150);
  expect([atari.peek(0x5000), atari.peek(0x6000)]).toEqual([5, 77]);
});

test.each(['pal', 'ntsc'] as const)('with %s, no vertical blank finds the cartridge on', (tv) => {
  const { cart } = switchOn([
    terminalDisk([
      ['W', 10, 300, 7],
      [FORMAT, 0],
      ['W', 10, 50, 8],
      ['R', 10, 100],
    ]),
  ]);
  const atari = new Atari({ cartridge: cart, tv });
  atari.runUntil(0x3006, 100);
  let covered = 0;
  while (!hasFinished(atari.ram) && atari.runUntil(atari.peekWord(0xfffa), 2)) covered += atari.trig3;
  expect([hasFinished(atari.ram), covered]).toEqual([true, 0]);
});

test.each(['thecart', 'jataricart'] as const)('on %s, a sector call clears CRITIC', (board) => {
  const atari = prepare(diskWith([poke(0x42, 1), sector('R', 9, 0x4000), STAY], { 9: [2, 1] }), {}, board).switchOn();
  expect(atari.waitFor(() => atari.peek(0x4000) === 2 && atari.peek(0x4001) === 1, 100)).toBe(true);
  atari.run(5);
  expect(atari.peek(0x42)).toBe(0);
});

test("a call needs no more of the stack than the OS's own serial code would", () => {
  const { atari } = switchOn([
    terminalDisk([
      ['W', 110, 3],
      [FORMAT, 0],
      ['R', 110, 3],
    ]),
  ]);
  atari.runUntil(0x3006, 100);
  atari.poke(0xd40e, 0); // an interrupt's bytes come on top, with any serial code
  const top = atari.cpu.s;
  let lowest = top;
  atari.hooks = {
    write: () => {
      lowest = Math.min(lowest, atari.cpu.s);
    },
  };
  expect(atari.waitFor(() => hasFinished(atari.ram), 100)).toBe(true);
  expect(top - lowest).toBeLessThanOrEqual(14);
});
