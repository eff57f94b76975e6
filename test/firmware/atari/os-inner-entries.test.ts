import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { osSymbols } from '../../../src/firmware/atari/os/rom.js';
import { readWord } from '../../../src/model/bytes.js';
import { CART_START, call, started } from '../../machines/atari/workbench.js';

const [WARMST, ICAX1Z, DINDEX, CH] = [0x08, 0x2a, 0x57, 0x2fc];
const [KEY_A, KEY_RETURN] = [0x3f, 0x0c];

test('$F2B0 prints, and $EF94 opens the screen afresh', () => {
  const atari = started();
  for (const a of [0x48, 0x49]) call(atari, 0xf2b0, { a });
  expect(atari.screenText()).toContain('HI');
  call(atari, 0xef94);
  atari.run(2);
  expect(atari.screenText()).not.toContain('HI');
});

test.each([0xef90, 0xef9c])('%d opens the graphics mode in A', (entry) => {
  const atari = started();
  call(atari, entry, { a: 7 });
  expect(atari.peek(DINDEX)).toBe(7);
});

test.each([
  [0xf302, KEY_A, 0x41],
  [0xf2fd, KEY_A, 0x41],
  [0xf24a, KEY_RETURN, 0x9b],
])('%d reads the keyboard', (entry, key, character) => {
  const atari = started();
  atari.poke(ICAX1Z, 0x0c);
  atari.poke(CH, key);
  expect(call(atari, entry).a).toBe(character);
});

test('$F2F8 waits for a new key', () => {
  const atari = started();
  atari.poke(ICAX1Z, 0x0c);
  atari.poke(CH, KEY_A);
  atari.poke(0x600, [0x20, 0xf8, 0xf2, 0x85, 0x80, 0x4c, 0x05, 0x06]);
  atari.cpu.pc = 0x600;
  atari.run(2);
  atari.press('B');
  expect([atari.stop, atari.peek(0x80)]).toEqual([undefined, 0x42]);
});

test.each([
  [0xc290, 0xff],
  [0xc2aa, 0xff],
  [0xc2c8, 0],
])('%d restarts the computer', (entry, warm) => {
  const atari = started();
  atari.poke(0x600, [0x4c, entry & 0xff, entry >> 8]);
  atari.cpu.pc = 0x600;
  expect([atari.runUntil(CART_START, 100), atari.peek(WARMST)]).toEqual([CART_START, warm]);
});

const [ROWCRS, COLCRS, SAVMSC, OLDROW, ADRESS, RAMTOP, DMASK, ATACHR] = [
  0x54, 0x55, 0x58, 0x5a, 0x64, 0x6a, 0x2a0, 0x2fb,
];

/** Graphics mode 7, with the cursor at column 5 of row 2, and colour 2. */
function drawing() {
  const atari = started();
  call(atari, 0xef9c, { a: 7 });
  atari.poke(ROWCRS, [2, 5, 0]);
  atari.poke(ATACHR, 2);
  return { atari, screen: atari.peekWord(SAVMSC) };
}

test('$EF9C refuses a mode above 15, and $EF94 keeps only the direction in ICAX1Z', () => {
  const atari = started();
  expect(call(atari, 0xef9c, { a: 16 }).y).toBe(0x91);
  atari.poke(ICAX1Z, 0x3c);
  call(atari, 0xef94);
  expect(atari.peek(ICAX1Z)).toBe(0x0c);
});

test('$C642 prints the line at X and Y', () => {
  const atari = started();
  atari.poke(0x3105, [0x48, 0x49, 0x9b, 0x58]);
  call(atari, 0xc642, { x: 0x05, y: 0x31 });
  expect(atari.screenText().trim()).toBe('HI');
});

test('$C42C returns with the carry clear', () => {
  expect(call(started(), 0xc42c, { carry: 1 }).carry).toBe(0);
});

test.each([0xf1ca, 0xf1d8])('%d plots at the cursor and leaves it there, and $F18F reads the point', (entry) => {
  const { atari, screen } = drawing();
  expect(call(atari, entry).y).toBe(0);
  expect([atari.peek(screen + 81), atari.peek(COLCRS), call(atari, 0xf18f).a]).toEqual([0x20, 5, 2]);
});

test("$F5AC gives the cursor's byte and bits", () => {
  const { atari, screen } = drawing();
  call(atari, 0xf5ac);
  expect([atari.peekWord(ADRESS), atari.peek(DMASK)]).toEqual([screen + 81, 0x30]);
});

test.each([
  [0xf9c2, 2],
  [0xf9c4, 4],
])('%d draws a line', (entry, lastRow) => {
  const { atari, screen } = drawing();
  atari.poke(OLDROW, [0, 5, 0]);
  call(atari, entry, { a: 4 });
  const rows = [1, 2, 3, 4, 5].filter((row) => atari.peek(screen + 40 * row + 1) === 0x20);
  expect(rows.at(-1)).toBe(lastRow);
  expect(rows.length).toBe(lastRow);
});

test('$F420 clears from SAVMSC to RAMTOP, and homes the cursor', () => {
  const { atari } = drawing();
  atari.poke(0x3000, new Uint8Array(0x300).fill(1));
  atari.poke(SAVMSC, [0x10, 0x30]);
  atari.poke(RAMTOP, 0x32);
  call(atari, 0xf420);
  expect([0x300f, 0x3010, 0x31ff, 0x3200, ROWCRS].map((at) => atari.peek(at))).toEqual([1, 0, 0, 1, 0]);
});

test('$F983 clicks for 128 scan lines, and keeps A', () => {
  const atari = started();
  const before = atari.cycles;
  expect(call(atari, 0xf983, { a: 77 }).a).toBe(77);
  expect(Math.abs((atari.cycles - before) / 114 - 128)).toBeLessThan(16);
});

test('no firmware of ours calls an inner entry, which a replacement OS would lack', async () => {
  const inner = Object.entries(osSymbols).flatMap(([name, at]): number[] =>
    name.startsWith('entry_inner_') ? [at] : [],
  );
  const callsIn = (code: Uint8Array) =>
    [...code.keys()].filter((at) => [0x20, 0x4c].includes(code[at]) && inner.includes(readWord(code, at + 1)));
  expect(callsIn(Uint8Array.of(0xea, 0x20, 0xb0, 0xf2))).toEqual([1]);

  const folder = new URL('../../../src/firmware/generated/', import.meta.url);
  const names = readdirSync(folder).filter((name) => name.startsWith('atari-') && name !== 'atari-os.ts');
  expect(names).toContain('atari-disk-thecart.ts');
  for (const name of names) expect(callsIn((await import(new URL(name, folder).href)).bytes), name).toEqual([]);
});
