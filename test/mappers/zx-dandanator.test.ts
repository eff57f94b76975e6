import { expect, test } from 'vitest';
import { ANY_FIRMWARE, Dandanator, NEW_FIRMWARE, OWN_ROM } from '../../src/mappers/zx/dandanator.js';

const image = new Uint8Array(0x80000).map((_, at) => at >> 14);

/** A cartridge and a clock. Times are those at which a bus cycle starts. */
function bench(timing = ANY_FIRMWARE) {
  const cartridge = new Dandanator(image, timing);
  let time = 0;
  const write = (after: number, address = 1, value = 0) => {
    time += after;
    cartridge.write(address, time + 3, value);
  };
  const send = (count: number, { gap = 30, before = 600 } = {}) => {
    for (let at = 0; at < (count || 256); at++) write(at === 0 ? before : gap);
  };
  const command = (...numbers: number[]) => {
    for (const each of [...numbers, 1]) send(each);
  };
  return { cartridge, write, send, command, read: (after: number) => cartridge.read(0, time + after + 3, 'read') };
}

test('a number shows its page: the old one for 158 T-states, the new one from 570', () => {
  const { cartridge, send, read } = bench();
  send(6);
  expect([read(158), read(570), cartridge.fault]).toEqual([0, 5, undefined]);
});

test.each([
  [ANY_FIRMWARE, 159, true],
  [ANY_FIRMWARE, 569, true],
  [NEW_FIRMWARE, 219, true],
  [NEW_FIRMWARE, 220, false],
])('a read during that change is a fault (%#)', (timing, after, isFault) => {
  const { cartridge, send, read } = bench(timing);
  send(6);
  read(after);
  expect(cartridge.fault !== undefined).toBe(isFault);
});

test.each([
  [27, /27 T-states apart/],
  [28, /^$/],
  [108, /^$/],
  [109, /silence of 109/],
])('writes %i T-states apart', (gap, fault) => {
  const { cartridge, send } = bench();
  send(3, { gap });
  expect(cartridge.fault ?? '').toMatch(fault);
});

test("command 40 changes within 39 T-states, and can disable the cartridge with the machine's ROM showing", () => {
  const { cartridge, command, send, read } = bench();
  command(40, 33, 8);
  expect([read(28), read(39), cartridge.mode]).toEqual([0, undefined, 'disabled']);
  command(46, 16, 16);
  send(2);
  expect([read(1000), cartridge.page, cartridge.fault]).toEqual([undefined, OWN_ROM, undefined]);
});

test('locked, it hears only the command that unlocks it', () => {
  const { cartridge, command, send, read } = bench();
  command(46, 1, 1);
  send(5, { gap: 21 });
  expect(read(1000)).toBe(0);
  command(46, 16, 16);
  send(5);
  expect([read(1000), cartridge.fault]).toEqual([4, undefined]);
});

test.each([
  ['a number that means nothing', ({ send }) => send(35), /35 times/],
  ['a command without its parameters', ({ send }) => send(40), /breaks off/],
  ['a command too soon after another', ({ send }) => [send(2), send(3, { before: 300 })], /still being carried out/],
  ["command 40 from the machine's ROM", ({ send, command }) => [send(33), command(40, 2, 0)], /cannot bring/],
])('%s is a fault', (_, act, fault) => {
  const made = bench();
  act(made);
  made.read(3000);
  expect(made.cartridge.fault).toMatch(fault);
});

test('a program can erase and program a sector, in a copy of the image', () => {
  const { cartridge, command, write } = bench();
  command(48, 16, 9);
  for (let step = 0; step < 6; step++) write(60);
  command(48, 32, 9);
  for (let at = 0; at < 4 * 4096; at++) write(60, 0x1000 + (at >> 2), at >> 2);
  expect([cartridge.page, cartridge.image[0x9007], image[0x9007], cartridge.fault]).toEqual([2, 7, 2, undefined]);
});
