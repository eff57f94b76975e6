// Small programs for the ZX Dandanator, and carts of them.
import { ramOffset } from '../../src/formats/zx/snapshot.js';
import { writeSzx } from '../../src/formats/zx/szx.js';
import { concat } from '../../src/model/bytes.js';
import { buildCart } from './build.js';
import { buildKartusho, fakeBasic, LOOP, randomSnapshot, tapeBlock, word } from './zx.js';

export const buildDandanator: typeof buildKartusho = (contents, options) =>
  buildKartusho(contents, { target: 'zx-dandanator', ...options });

export const pause = (loops = 45) => [0x06, loops, 0x10, 0xfe];

/** Sends a number: a write every 26 T-states and 4 more for each NOP, then a pause. */
export function number(count: number, { nops = 1, loops = 45 } = {}) {
  return [0x06, count, 0x32, ...word(1), ...Array(nops).fill(0), 0x10, 251 - nops, ...pause(loops)];
}

export const command = (...numbers: number[]) => [...numbers.flatMap((each) => number(each)), 0x32, 0, 0, ...pause()];

/** A page that copies `code` to $8000 and runs it there. */
export function fromRam(code: number[]) {
  const page = new Uint8Array(0x4000);
  const copy = [0xf3, 0x31, ...word(0x7000), 0x21, ...word(0x100), 0x11, ...word(0x8000), 0x01, ...word(code.length)];
  page.set([...copy, 0xed, 0xb0, 0xc3, ...word(0x8000)]);
  page.set(code, 0x100);
  return page;
}

/**
 * An MLD file of two pages, made for page 3. It shows its second page by the number in its table, and copies the first
 * byte of that, $5A, to $9000. Then it runs `then`.
 */
export function mldFile({ type = 0x83, sectors = 0, then = LOOP } = {}) {
  const TABLE = 0x3000;
  const showSecond = [0x3a, ...word(TABLE + 1), 0xe6, 0x7f, 0x3c, 0x47, 0x32, ...word(1), 0, 0x10, 250, ...pause(16)];
  const file = new Uint8Array(0x8000);
  file.set(fromRam([...showSecond, 0x3a, 0, 0, 0x32, ...word(0x9000), ...then]));
  file.set([0xee, 0x84], TABLE);
  file.set([3, type, sectors, 0, 0, 0, 0, ...word(TABLE), ...word(2), ...word(1), 1], 0x3fea);
  file.set(Buffer.from('MLD'), 0x3ffc);
  file[0x4000] = 0x5a;
  return file;
}

/** Stands for a user's BASIC, with the outline of its tape loader. Our machine does the loading itself there. */
export function basicWithLoader() {
  const rom = fakeBasic();
  // INC D; EX AF,AF'; DEC D; DI; CP A
  rom.set([0x14, 0x08, 0x15, 0xf3, 0xbf], 0x556);
  rom.set([0xc0, 0xcd, ...word(0x5e7), 0x30, 0xfa, 0x08, 0xdd, 0x75, 0, 0xdd, 0x23], 0x56b);
  rom.set([0x7c, 0xfe, 0x01, 0xc9], 0x5df);
  return rom;
}

/** Calls a tape loader, and keeps its flags at `flagsAt`. */
export function request(
  address: number,
  length: number,
  { flag = 255, loader = 0x556, loads = true, flagsAt = 0x8800 } = {},
) {
  const call = [
    0xdd,
    0x21,
    ...word(address),
    0x11,
    ...word(length),
    0x3e,
    flag,
    loads ? 0x37 : 0xa7,
    0xcd,
    ...word(loader),
  ];
  return [...call, 0xf5, 0xe1, 0x22, ...word(flagsAt)];
}

export const standardTape = (...contents: [flag: number, data: ArrayLike<number>][]) =>
  concat(contents.map(([flag, data]) => tapeBlock(flag, data)));

/** A cart of one 48K program at $8000, in RAM that is otherwise zero, with further sides of tape. */
export async function buildMultiLoad(
  code: number[],
  sides: Uint8Array[],
  { basic = basicWithLoader(), verify = true } = {},
) {
  const snapshot = randomSnapshot(1, { registers: { pc: 0x8000, sp: 0x7f00, im: 1, iff1: false, iff2: false } });
  snapshot.ram.fill(0).set(code, ramOffset(0x8000, 0));
  const tapes = {
    'game.szx': writeSzx(snapshot),
    ...Object.fromEntries(sides.map((side, at) => [`side${at}.tap`, side])),
  };
  const manifest = { target: 'zx-dandanator', roms: { basic: 'basic.rom' }, entries: [{ tapes: Object.keys(tapes) }] };
  const result = await buildCart(manifest, { ...tapes, 'basic.rom': basic }, { verify });
  return { ...result, image: result.ok ? result.read('cart.rom') : new Uint8Array() };
}
