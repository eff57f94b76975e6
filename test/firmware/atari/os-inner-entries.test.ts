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
