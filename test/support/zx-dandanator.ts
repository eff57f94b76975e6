// Small programs for the ZX Dandanator, and carts of them.
import { buildKartusho, LOOP, word } from './zx.js';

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
