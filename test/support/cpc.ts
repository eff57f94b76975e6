import { readFileSync } from 'node:fs';
import { ayMasks } from '../../src/formats/ay-state.js';
import { writeCpcSna } from '../../src/formats/cpc/sna.js';
import type { CpcChips, CpcSnapshot } from '../../src/formats/cpc/snapshot.js';
import { writePng } from '../../src/formats/png.js';
import { mapZ80Pairs, type Z80Registers, z80Pairs } from '../../src/formats/z80-registers.js';
import { waitFor } from '../../src/machines/computer.js';
import { Cpc } from '../../src/machines/cpc/cpc.js';
import { STANDARD_CRTC } from '../../src/machines/cpc/crtc.js';
import { type CpcKey, cpcKeys } from '../../src/machines/cpc/keyboard.js';
import { cpcBoards } from '../../src/mappers/cpc/cartridges.js';
import { ramIndex } from '../../src/mappers/cpc/mappers.js';
import { concat, noise, readWord } from '../../src/model/bytes.js';
import { buildCart } from './build.js';
import { hexByte } from './code-bytes.js';

export const boards = ['plus', 'dandanator'] as const;
export type Board = (typeof boards)[number];

export interface SnapshotOptions extends Partial<Z80Registers>, Partial<Pick<CpcChips, 'rmr' | 'ramConfig'>> {
  kilobytes?: 64 | 128;
  /** By default all is noise, which cannot be packed. */
  ram?: Uint8Array;
  /** At PC. By default a jump to itself. */
  code?: number[];
  model?: CpcSnapshot['model'];
}

export const bytesOf = (text: string) => [...Buffer.from(text.replaceAll(' ', ''), 'hex')];

/** Random in all that a program can do without. Interrupts are off, and so are both ROMs, unless options say else. */
export function randomSnapshot(seed: number, options: SnapshotOptions = {}): CpcSnapshot {
  const { kilobytes = 64, code = [0x18, 0xfe], model = '6128', ramConfig = 0, ram: given, rmr, ...chosen } = options;
  const dice = noise(128, seed + 1000);
  const ram = given ? Uint8Array.from(given) : noise(kilobytes * 1024, seed);
  const registers = {
    ...mapZ80Pairs((pair) => readWord(dice, 2 * z80Pairs.indexOf(pair))),
    ...{ i: dice[30], r: dice[31], im: dice[32] % 3, iff1: false, pc: 0x8100, sp: 0xa000, ...chosen },
  };
  const crtc = Uint8Array.from(STANDARD_CRTC);
  crtc.set([0x20 + (dice[33] & 7)], 1);
  crtc.set([dice[34] & 0x33, dice[35], dice[36] & 0x3f, dice[37]], 12);
  const chips = {
    ...{
      palette: dice.slice(40, 57).map((color) => color & 31),
      pen: dice[57] % 17,
      rmr: rmr ?? 0x0c | (dice[58] % 3),
    },
    ...{ ramConfig, upperRom: dice[59] & 15, crtc, crtcSelected: dice[60] & 15 },
    ...{ ppiA: dice[61], ppiC: dice[62] & 0x3f, ppiControl: 0x82 },
    ...{ psg: dice.slice(64, 80).map((value, at) => value & ayMasks[at]), psgSelected: dice[63] % 14 },
  };
  for (const [at, byte] of code.entries()) ram[ramIndex(ramConfig, (registers.pc + at) & 0xffff)] = byte;
  return { model, registers: { ...registers, iff2: registers.iff1 }, chips, ram };
}

/** As a file, with empty RAM, so that it is quick to pack. */
export function smallSna(seed: number, options: SnapshotOptions = {}) {
  const ram = new Uint8Array((options.kilobytes ?? 64) * 1024);
  ram[ram.length - 1] = 1;
  return writeCpcSna(randomSnapshot(seed, { ram, ...options }));
}

/** Builds a compilation as a raw image. An entry is a file's bytes, or `{ bytes, name, ...its keys }`. */
export async function buildCpc(board: Board, items: (Uint8Array | Record<string, unknown>)[], cart = {}, options = {}) {
  const { files = {}, ...keys } = cart as { files?: Record<string, Uint8Array> };
  const contents = { ...files };
  const entries = items.map((item, index) => {
    const {
      bytes,
      name = `game${index}.sna`,
      ...rest
    } = item instanceof Uint8Array ? { bytes: item, name: undefined } : item;
    contents[name as string] = bytes as Uint8Array;
    return { file: name, ...rest };
  });
  const built = await buildCart({ target: `cpc-${board}`, entries, outputs: ['out.rom'], ...keys }, contents, options);
  return { ...built, image: built.ok ? built.read('out.rom') : new Uint8Array() };
}

/** 'plus2cpc' is a CPR in a classic. */
export function switchOn(board: Board | 'plus2cpc', image: Uint8Array, kilobytes = 128) {
  const cartridge = cpcBoards[board === 'plus2cpc' ? 'plus' : board].create(image);
  return new Cpc({ plus: board === 'plus', ramSize: kilobytes * 1024, cartridge });
}

/** Just switched on, with the menu drawn. */
export function atMenu(...setup: Parameters<typeof switchOn>) {
  const cpc = switchOn(...setup);
  if (!waitFor(cpc, () => /\d\/\d/.test(cpc.screenText()), 150)) throw new Error('no menu');
  cpc.run(2);
  return cpc;
}

/** The shortest that the menu must notice. */
export function tap(cpc: Cpc, key: CpcKey) {
  cpc.hold(key);
  cpc.run(4);
  cpc.release();
  cpc.run(2);
}

/** Waits until that key is down. */
export function waitingFor(key: CpcKey, careless = false) {
  const place = cpcKeys.indexOf(key);
  const select = `0182f7ed49 010ef4ed49 01c0f6ed49 ${careless ? '' : '0100f6ed49'} 0192f7ed49`;
  const scan = `${select} 01${hexByte(0x40 + (place >> 3))}f6ed49 06f4ed78 0100f6ed49 e6${hexByte(1 << (place & 7))}`;
  return `${scan} 20${hexByte(254 - bytesOf(scan).length)}`;
}

/** As large as the menu's picture, with an upright stripe of each colour. */
export function stripedPng(palette: number[]) {
  const pixels = new Uint8Array(320 * 56).map((_, at) => Math.floor((((at % 320) >> 1) * palette.length) / 160));
  return writePng({ width: 320, height: 56, palette, pixels });
}

/** Where test/support/cpc-os.asm keeps its counters. */
export const STAND_IN = { ticks: 0xb800, printed: 0xb801 };

/** The `roms` key and its files, for a stand-in of one model's firmware. */
export function standInRoms(model: '464' | '6128' = '6128') {
  const padded = (bytes: Uint8Array) => concat([bytes, new Uint8Array(0x4000 - bytes.length)]);
  const os = padded(readFileSync(new URL('cpc-os.bin', import.meta.url)));
  if (model === '464') os[6] = 0x80;
  const basic = padded(Uint8Array.of(0x80, 1, model === '464' ? 0 : 2, 0, 0, 0, 0x18, 0xfe));
  return { roms: { os: 'os.rom', basic: 'basic.rom' }, files: { 'os.rom': os, 'basic.rom': basic } };
}

/** A snapshot of that firmware, idling in BASIC with interrupts on. */
export function firmwareSna(model: '464' | '6128' = '6128') {
  const { files } = standInRoms(model);
  const roms = { os: files['os.rom'], basic: files['basic.rom'] };
  const cpc = new Cpc({ plus: false, ramSize: 0x10000, roms }, new Uint8Array(0x10000));
  cpc.run(2);
  cpc.run(1, () => cpc.cpu.pc === 0xc006 && cpc.cpu.iff1);
  return writeCpcSna(cpc.snapshot());
}

/** LD A,'X'; CALL $BB5A; and a loop. */
export const printingBinary = {
  name: 'print.bin',
  bytes: Uint8Array.from(bytesOf('3e58 cd5abb 18fe')),
  load: 0x4000,
  run: 0x4000,
};
