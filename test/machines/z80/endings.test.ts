import { expect, test } from 'vitest';
import { z80Ending } from '../../../src/machines/z80/endings.js';
import { Z80 } from '../../../src/machines/z80/z80.js';

/** Runs `code` at $8000, in memory that is otherwise `filler`, with `more` at its addresses. */
function endingOf(code, { filler = 0, more = {}, restarts = true } = {}) {
  const memory = new Uint8Array(0x10000).fill(filler);
  for (const [at, bytes] of Object.entries({ 32768: code, ...more })) memory.set(bytes, Number(at));
  const peek = (address) => memory[address];
  const write = (address, value) => memory.set([value], address);
  const cpu = Object.assign(new Z80({ fetch: peek, read: peek, write, input: () => 0, output() {} }), { pc: 0x8000 });
  for (let steps = 0; steps < 5000; steps++) {
    const ending = z80Ending({ cpu, peek }, () => restarts);
    if (ending) return ending;
    cpu.step();
  }
}
const LOOP = [0x18, 0xfe];

test.each([
  ['halts at $8001 with interrupts off', false, [0xf3, 0x76], {}],
  ['restarts the machine', false, [0xc7], {}],
  ['crashes, and slides through empty memory at $A100', true, [0xc3, 0x10, 0xa0], {}],
  ['crashes, and slides through empty memory at $8100', true, [0], { filler: 0xff, more: { 56: [0xc9] } }],
  ['crashes into an endless RST $38', true, [0xff], { more: { 56: [0xff] } }],
])('it %s', (what, crash, code, options) => {
  expect(endingOf(code, options)).toMatchObject({ what, crash });
});

test.each([
  ['waits for an interrupt', [0xfb, 0x76], {}],
  ['loops with interrupts off', [0xf3, ...LOOP], {}],
  ['runs through padding into its code', [0], { more: { 33800: LOOP } }],
  ['calls a long delay', [0xcd, 0, 0x90, ...LOOP], { more: { 40000: [0xc9] } }],
  ['has code of its own at 0', [0xc7], { more: { 0: LOOP }, restarts: false }],
])('a program that %s has not ended', (_, code, options) => {
  expect(endingOf(code, options)).toBeUndefined();
});
