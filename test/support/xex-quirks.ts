// One executable for each thing that real files do to a loader, with what must be in RAM when it starts.
import { expect } from 'vitest';
import type { Segment } from '../../src/formats/atari/xex.js';
import type { Key } from '../../src/machines/atari/atari.js';
import { concat, noise, sameBytes } from '../../src/model/bytes.js';
import { hex } from '../../src/model/units.js';
import {
  copy,
  FOREVER,
  fillPages,
  increment,
  init,
  initCode,
  jump,
  load,
  PHA,
  PHP,
  PLA,
  RTI,
  RTS,
  run,
  SEI,
  save,
  segment,
  store,
  storeWord,
  waitFor,
  word,
  xex,
} from './xex.js';

export interface Quirk {
  name: string;
  file: Uint8Array;
  /** By offset in the RAM chips: the 130XE's banks follow the first 64K. */
  ram: Segment[];
  portb?: number;
  options?: { basic?: boolean; compress?: boolean };
  warning?: string;
  /** It waits for this while it loads. */
  key?: Key;
}

/** Where every one of them ends up. */
export const START = 0x3f00;

const [VDSLST, VVBLKI, SDMCTL, SDLSTL, MEMLO, CRITIC, RAMTOP] = [0x200, 0x222, 0x22f, 0x230, 0x2e7, 0x42, 0x6a];
const [CDTMV1, VVBLKD, CDTMA1, STICK0, CH, XITVBV] = [0x218, 0x224, 0x226, 0x278, 0x2fc, 0xe462];
const [CONSOL, IRQEN, PORTB, NMIEN, SYSVBV] = [0xd01f, 0xd20e, 0xd301, 0xd40e, 0xe45f];
const LOG = 0x3f80;

const idle = segment(START, FOREVER);
const finish = [idle, run(START)];
/** It packs to about two thirds, and differs from every other one. */
const data = (address: number, length: number, seed = address) =>
  segment(
    address,
    noise(length, seed + length).map((byte) => byte & 0x1b),
  );
const inBank = (bank: number, { address, bytes }: Segment) => ({
  address: 0x10000 + (bank - 1) * 0x4000 + address,
  bytes,
});

/** A file whose segments all stay as they are. */
function plainLoad(name: string, ...segments: Segment[]): Quirk {
  return { name, file: xex(segments, finish), ram: segments };
}

function withTail(name: string, tail: number[]): Quirk {
  const body = data(0x5000, 300 + tail.length);
  return { name, file: concat([xex(body, finish), Uint8Array.from(tail)]), ram: [body], warning: 'xex-tail' };
}

/** Each NMI passes a stretch under the window where the cartridge has other bytes, and notes that it got through. */
function handlerUnderWindow(name: string, install: Segment[], handlers: Segment[]): Quirk {
  const body = data(0x4000, 6000, name.length);
  const check = initCode(0x3100, store(LOG, 0), waitFor(LOG, 1));
  return { name, file: xex(handlers, install, body, check, finish), ram: [body, ...handlers] };
}

/** The second INIT clears the loader's usual place, and only a player who finds the right key ever sees that. */
function wipeAfter(key: Key, address: number, value: number): Quirk {
  const body = data(0x5000, 910 + value);
  const inits = [initCode(0x3000, waitFor(address, value)), initCode(0x3000, fillPages(4, 0x30, 0))];
  return { name: `a wipe after ${key}`, file: xex(...inits, body, finish), ram: [body], key };
}

/** A vertical blank handler that does `work` only once a later segment has set LOG + 1. */
function sleepingHandler(...work: number[][]): Segment[] {
  const { bytes } = segment(0, work);
  const handler = segment(0x3200, load(LOG + 1), 0xf0, bytes.length, bytes, jump(SYSVBV)); // BEQ
  return [handler, ...initCode(0x3000, store(NMIEN, 0), storeWord(VVBLKI, 0x3200), store(NMIEN, 0x40))];
}

const NOPS = new Uint8Array(40).fill(0xea);
const verticalBlank = segment(0xa100, NOPS, store(LOG, 1), jump(SYSVBV));
export const busyDisplay = [
  segment(0xa800, 0x70, 0xc2, word(0xb000), new Uint8Array(26).fill(0x82), 0x41, word(0xa800)),
  segment(0xa900, PHA, NOPS, store(LOG, 1), PLA, RTI),
];
export const showBusyDisplay = [storeWord(VDSLST, 0xa900), storeWord(SDLSTL, 0xa800), store(NMIEN, 0xc0)];
const banks = [0, 1, 2, 3].map((bank) => data(0x4000, 0x4000, bank + 1));
const everything = [data(0x400, START - 0x400), data(START + 0x100, 0xbc00 - START - 0x100)];
const repeated = segment(0x4000, noise(256), data(0, 9000).bytes, noise(256));
/** LDX #0; INC $4000,X; INX; BNE */
const churn = [0xa2, 0, 0xfe, 0x00, 0x40, 0xe8, 0xd0, -6];
/** LDY #7; DEX; BNE; DEY; BNE: longer than the blank. */
export const slowVerticalBlank = segment(0xa100, 0xa0, 7, 0xca, 0xd0, -3, 0x88, 0xd0, -6, jump(SYSVBV));
const cut = data(0x5000, 500);

export const quirks: Quirk[] = [
  {
    name: 'INITs in order',
    file: xex(
      [1, 2, 3].flatMap((turn) => [segment(0x3000, turn), ...initCode(0x2000, copy(0x3000, LOG + turn))]),
      finish,
    ),
    ram: [segment(LOG + 1, 1, 2, 3)],
  },
  {
    name: 'the state at INIT',
    file: xex(
      initCode(0x3000, store(CRITIC, 1), SEI, 0xf8), // SED
      initCode(0x3000, PHP, PLA, 0x29, 0x0d, save(LOG), copy(CRITIC, LOG + 1)), // AND the D, I and carry flags
      finish,
    ),
    ram: [segment(LOG, 0x01, 0)],
  },
  {
    name: 'an INIT that sets RUNAD',
    file: xex(idle, run(0x3000), initCode(0x3000, storeWord(0x2e0, START), increment(LOG))),
    ram: [segment(LOG, 1)],
  },
  {
    name: 'an INIT that waits for a key',
    file: xex(initCode(0x3000, waitFor(CONSOL, 6)), data(0x5000, 900), finish),
    ram: [data(0x5000, 900)],
    key: 'START',
  },
  wipeAfter('JUP', STICK0, 14),
  wipeAfter('Q', CH, 0x2f),
  { name: 'an INIT that never returns', file: xex(idle, init(START), data(0x5000, 901)), ram: [idle] },
  {
    name: 'an INIT that clears low memory',
    file: xex(initCode(0x3000, fillPages(4, 0x30, 0)), data(0x5000, 902), finish),
    ram: [data(0x5000, 902), segment(0x400, new Uint8Array(0x2c00))],
  },
  {
    name: 'an INIT that moves to MEMLO',
    // LDY #0; STA (pointer),Y
    file: xex(
      initCode(0x3000, copy(MEMLO, 0xf0), copy(MEMLO + 1, 0xf1), 0xa0, 0, 0x91, 0xf0),
      data(0x5000, 903),
      finish,
    ),
    ram: [data(0x5000, 903)],
  },
  {
    name: 'repeated FF FF',
    file: concat([xex(data(0x5000, 904)), Uint8Array.of(0xff, 0xff), xex(finish)]),
    ram: [data(0x5000, 904)],
  },
  { name: 'several RUNAD', file: xex(run(0x3000), run(START), idle, data(0x5000, 905)), ram: [data(0x5000, 905)] },
  { name: 'no RUNAD', file: xex(idle, initCode(0x3000, increment(LOG))), ram: [segment(LOG, 1)] },
  plainLoad('under the window', data(0x8000, 0x3c00)),
  plainLoad('over the display list', data(0xbc00, 0x400)),
  plainLoad('pages 4 to 8', data(0x400, 0x500)),
  plainLoad('pages 4 to 31', data(0x400, 0x1c00)),
  plainLoad('room only where DOS starts', data(0x400, 0x300), data(0x900, START - 0x900), everything[1]),
  plainLoad('all of memory', ...everything),
  plainLoad('page zero', data(0x80, 0x80), data(0x15, 2), data(0x32, 8), data(0x43, 7)),
  plainLoad('page one', data(0x100, 0x60), data(0x1e0, 0x20)),
  plainLoad('most of page one', data(0x100, 0xe0)),
  plainLoad('shadows and COLDST', segment(0x2c4, 0x12, 0x34, 0x56), segment(SDMCTL, 0x21), segment(0x244, 1)),
  {
    name: 'PORTB and the 130XE banks',
    file: xex(
      data(0x4000, 906),
      banks.flatMap((bank, number) => [segment(PORTB, 0xe3 | (number << 2)), bank]),
      finish,
    ),
    ram: [data(0x4000, 906), ...banks.map((bank, number) => inBank(number, bank))],
    portb: 0xef,
  },
  {
    name: 'a bank chosen by an INIT',
    file: xex(data(0x400, 0x3000), initCode(0x3800, store(PORTB, 0xe7)), data(0x4100, 907), finish),
    ram: [inBank(1, data(0x4100, 907))],
    portb: 0xe7,
  },
  {
    name: 'under the OS',
    file: xex(
      initCode(0x3000, SEI, store(NMIEN, 0), store(IRQEN, 0), store(PORTB, 0xfe)),
      data(0xc000, 0x1000),
      data(0xd800, 0x2800),
      finish,
    ),
    ram: [data(0xc000, 0x1000), data(0xd800, 0x2800)],
    portb: 0xfe,
  },
  {
    name: 'the OS switched off by a segment',
    file: xex(segment(PORTB, 0xfe), data(0xe000, 0x1f00), segment(PORTB, 0xff), finish),
    ram: [data(0xe000, 0x1f00)],
  },
  {
    name: 'data under a ROM',
    file: xex(data(0xc000, 2000), segment(PORTB, 0x7f), data(0x4800, 0x1800), segment(PORTB, 0xff), finish),
    ram: [segment(0x4800, data(0x4800, 0x1800).bytes.subarray(0, 0x800))],
    warning: 'segment-under-rom',
  },
  handlerUnderWindow('a vector before its handler', [verticalBlank], [segment(VVBLKI, word(0xa100))]),
  handlerUnderWindow(
    'a deferred vector first',
    [segment(PORTB, 0xff), segment(0xa100, store(LOG, 1), jump(XITVBV))],
    [segment(VVBLKD, word(0xa100))],
  ),
  handlerUnderWindow('a timer under the window', initCode(0x3000, storeWord(CDTMA1, 0xa100), store(CDTMV1, 1)), [
    segment(0xa100, NOPS, store(LOG, 1), store(CDTMV1, 1), RTS),
  ]),
  handlerUnderWindow(
    'a handler woken by a segment',
    [...sleepingHandler(jump(0xa100)), verticalBlank, segment(LOG + 1, 1)],
    [],
  ),
  {
    name: 'a handler that changes data',
    file: xex(sleepingHandler(churn), segment(LOG + 1, 1), repeated, finish),
    ram: [segment(0x4100, repeated.bytes.subarray(0x100))],
  },
  {
    name: 'all memory and a slow VBI',
    file: xex(
      everything,
      busyDisplay,
      slowVerticalBlank,
      initCode(0x3000, store(NMIEN, 0), storeWord(VVBLKI, 0xa100), showBusyDisplay),
      data(0x5000, 3000),
      finish,
    ),
    ram: [data(0x5000, 3000)],
  },
  handlerUnderWindow(
    'a VBI under the window',
    initCode(0x3000, store(NMIEN, 0), storeWord(VVBLKI, 0xa100), store(NMIEN, 0x40)),
    [verticalBlank],
  ),
  handlerUnderWindow('a VBI set by a segment', [segment(VVBLKI, word(0xa100))], [verticalBlank]),
  handlerUnderWindow('DLIs under the window', initCode(0x3000, showBusyDisplay), busyDisplay),
  {
    name: 'all memory and DLIs',
    file: xex(everything, busyDisplay, initCode(0x3000, showBusyDisplay), data(0x5000, 600), finish),
    ram: [data(0x5000, 600), ...busyDisplay],
  },
  {
    name: 'a cut tail',
    file: xex(finish, cut).subarray(0, -200),
    ram: [segment(0x5000, cut.bytes.subarray(0, 300), new Uint8Array(200))],
    warning: 'xex-cut-short',
  },
  withTail('stray bytes', [1, 2, 3]),
  withTail('padding of 00', Array(100).fill(0)),
  withTail('padding of 1A', Array(101).fill(0x1a)),
  withTail('a backward segment', [0x00, 0x50, 0x00, 0x40, 1, 2, 3]),
  {
    name: 'BASIC left on',
    file: xex(initCode(0x3000, load(RAMTOP), save(LOG)), finish),
    ram: [segment(LOG, 0xa0), segment(0x3f8, 0)],
    portb: 0xfd,
    options: { basic: true },
  },
  { ...plainLoad('no compression', data(0x4000, 0x5000)), options: { compress: false } },
  {
    name: 'the state handed over',
    file: xex(segment(START, FOREVER, RTS)),
    ram: [
      segment(0x08, 0, 1, word(0xe477), word(0xe4c0)), // WARMST, BOOT?, DOSVEC, DOSINI
      segment(RAMTOP, 0xc0),
      segment(0x80, new Uint8Array(0x80)),
      segment(SDMCTL, 0x22, word(0xbc20)),
      segment(0x244, 0),
      segment(0x2c4, 0x28, 0xca, 0x94, 0x46, 0x00),
      segment(0x2e4, 0xc0, word(0xbc1f)), // RAMSIZ, MEMTOP
      segment(0x2fc, 0xff),
      segment(0x300, 0x31),
      segment(0x3f8, 1),
      segment(0x3fa, 0),
      segment(0x400, new Uint8Array(0x300)),
      segment(0xa00, new Uint8Array(START - 0xa00)),
      segment(START + 4, new Uint8Array(0xbc20 - START - 4)),
    ],
  },
];

export const quirkLabel = (index: number) => `Q${String(index).padStart(2, '0')}`;

/** A manifest with all of them, and its files. */
export function quirkCart(target: string) {
  const size = target === 'thecart' ? '32M' : '1M';
  const entries = quirks.map(({ name, options }, index) => ({
    file: `${index}.xex`,
    title: `${quirkLabel(index)} ${name}`,
    ...options,
  }));
  const files = Object.fromEntries(quirks.map(({ file }, index) => [`${index}.xex`, file]));
  return { manifest: { target, size, entries, outputs: ['out.car'] }, files };
}

/** For a machine that has reached START. */
export function expectLoaded(quirk: Quirk, machine: { ram: Uint8Array; portb: number; trig3: number }) {
  const wrong = quirk.ram.filter(
    ({ address, bytes }) => !sameBytes(machine.ram.subarray(address, address + bytes.length), bytes),
  );
  expect(wrong.map(({ address }) => hex(address))).toEqual([]);
  expect([machine.portb, machine.trig3]).toEqual([quirk.portb ?? 0xff, 0]);
}
