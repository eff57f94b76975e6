import { describe, expect, test } from 'vitest';
import { bytesOf, switchOn } from '../../support/cpc.js';

const cartridge = new Uint8Array(32 * 0x4000).map((_, at) => at >> 14);
const UNLOCK = bytesOf('ff 00 ff 77 b3 51 a8 d4 62 39 9c 46 2b 15 8a cd ee');

function machine(mapper: 'plus' | 'plus2cpc' | 'dandanator') {
  const cpc = switchOn(mapper, cartridge);
  /** Feeds the device opcode fetches, through a corner of RAM that is read where no ROM or zone is. */
  const fetch = (...opcodes: number[]) => {
    for (const opcode of opcodes) {
      const at = [0x8000, 0x4000].find((address) => cpc.sourceAt(address) === 'ram') ?? 0;
      cpc.ram[at] = opcode;
      cpc.fetch(at);
    }
  };
  return {
    cpc,
    fetch,
    sources: () => cpc.memory.readPages.map(({ source }) => source).join(' '),
    send: (port: number, ...values: number[]) => values.map((value) => cpc.output(port << 8, value)),
    command: (opcode: number, value: number, prefixes = 3) => {
      fetch(...Array(prefixes).fill(0xfd), opcode);
      cpc.write(0x9000, value);
    },
  };
}

describe('a CPR', () => {
  test.each([
    [0x80, 0],
    [0x9f, 31],
    [7, 3],
    [0, 1],
    [0x7f, 1],
  ])('ROM number %i shows bank %i', (number, bank) => {
    const { cpc, send } = machine('plus');
    send(0xdf, number);
    expect(cpc.read(0xc000)).toBe(bank);
  });

  test('RMR2 works only once the ASIC is unlocked, and its mapping outlasts the lock', () => {
    const { send, sources } = machine('plus');
    send(0x7f, 0xaa);
    expect(sources()).toBe('0 ram ram ram');
    send(0xbc, ...UNLOCK);
    send(0x7f, 0x80, 0xaa);
    expect(sources()).toBe('ram 2 ram 1');
    send(0x7f, 0xbd);
    expect(sources()).toBe('5 asic ram 1');
    send(0x7f, 0xb3);
    send(0xbc, ...UNLOCK.slice(0, -2), 0x00, 0xee);
    send(0x7f, 0xa8);
    expect(sources()).toBe('ram ram 3 ram');
  });

  test('a repeated zero may open the sequence', () => {
    const { send, sources } = machine('plus');
    send(0xbc, 0xff, 0x00, ...UNLOCK.slice(1));
    send(0x7f, 0xa2);
    expect(sources()).toBe('2 ram ram 1');
  });

  test('an inexact sequence does not unlock, and a classic never does', () => {
    const [plus, classic] = [machine('plus'), machine('plus2cpc')];
    plus.send(0xbc, ...UNLOCK.with(5, 0x50));
    classic.send(0xbc, ...UNLOCK);
    for (const { send } of [plus, classic]) send(0x7f, 0xa2);
    expect([plus.sources(), classic.sources()]).toEqual(['0 ram ram 1', '0 ram ram 1']);
  });
});

describe('a Dandanator', () => {
  test('starts with slot 0 in zone 0, whatever the gate array says', () => {
    const { send, sources } = machine('dandanator');
    expect(sources()).toBe('0 ram ram basic');
    send(0x7f, 0x8c);
    expect(sources()).toBe('0 ram ram ram');
  });

  test('takes three prefixes or more, and the byte also lands in RAM', () => {
    const { cpc, command, sources } = machine('dandanator');
    command(0x70, 4, 2);
    expect(sources()).toBe('0 ram ram basic');
    command(0x70, 5, 4);
    expect([sources(), cpc.ram[0x9000]]).toEqual(['5 ram ram basic', 5]);
  });

  test('zone and mapping commands share one flag for each zone', () => {
    const { command, sources } = machine('dandanator');
    command(0x71, 9);
    expect(sources()).toBe('0 9 ram basic');
    command(0x77, 0x8b);
    expect(sources()).toBe('os ram ram basic');
    command(0x70, 2);
    expect(sources()).toBe('2 ram ram basic');
    command(0x71, 0x29);
    command(0x77, 0x8c);
    expect(sources()).toBe('os ram 2 9');
  });

  test('a delayed mapping waits for $C9, and any command cancels it', () => {
    const { command, fetch, sources } = machine('dandanator');
    command(0x77, 0xc3);
    command(0x77, 0x04);
    fetch(0xc9);
    command(0x77, 0xc3);
    fetch(0xc8);
    expect(sources()).toBe('0 ram ram basic');
    fetch(0xed, 0xc9);
    expect(sources()).toBe('os ram ram basic');
  });

  test('FollowRomEn stands in for the firmware, and lock-out keeps it so', () => {
    const { command, fetch, send, sources } = machine('dandanator');
    command(0x77, 0x14);
    command(0x71, 7);
    command(0x77, 0xf8);
    fetch(0xc9);
    command(0x70, 1);
    send(0xdf, 7);
    expect(sources()).toBe('30 ram ram 7');
    send(0x7f, 0x8c);
    expect(sources()).toBe('ram ram ram ram');
  });

  test('FollowRomEn is not set without the delay', () => {
    const { command, send, sources } = machine('dandanator');
    command(0x77, 0x98);
    send(0x7f, 0x8c);
    expect(sources()).toBe('0 ram ram 0');
  });

  test('with serial input on, LD A,(HL) reads the idle line', () => {
    const { cpc, command, fetch } = machine('dandanator');
    command(0x77, 0x05);
    fetch(0x7e);
    expect(cpc.read(0)).toBe(1);
  });
});
