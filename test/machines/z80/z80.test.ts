import { afterEach, describe, expect, test, vi } from 'vitest';
import { Z80 as OtherZ80 } from 'z80-emulator';
import { registerDifferences, z80Pairs } from '../../../src/formats/z80-registers.js';
import { Z80 } from '../../../src/machines/z80/z80.js';
import { noise } from '../../../src/model/bytes.js';
import { randomRegisters } from '../../support/zx.js';

const background = noise(0x10000);
const portValue = (port) => background[port ^ 0x5555];

/** Memory that reads as noise, with `code` at `pc`, and keeps a log of what is done to it. */
function memoryWith(code, pc) {
  const changed = new Map(code.map((byte, at) => [(pc + at) & 0xffff, byte]));
  const outputs = [];
  const read = (address) => changed.get(address) ?? background[address];
  const write = (address, value) => void changed.set(address, value);
  return { read, write, output: (port, value) => void outputs.push([port, value]), outputs, changed };
}

function cpuWith(code, registers = {}, options = {}) {
  const state = { ...randomRegisters(1), pc: 0x100, iff1: false, iff2: false, ...registers };
  const memory = memoryWith(code, state.pc);
  const fetches = [];
  const refreshes = [];
  const fetch = (address) => {
    fetches.push(address - state.pc);
    return memory.read(address);
  };
  const cpu = new Z80({ ...memory, fetch, input: portValue, refresh: (address) => refreshes.push(address) }, options);
  cpu.setRegisters(state);
  return { cpu, memory, fetches, refreshes };
}

describe('against z80-emulator', () => {
  afterEach(() => vi.restoreAllMocks());
  const otherName = (pair) => pair.replace('2', 'Prime');
  const hal = { tStateCount: 0, contendMemory() {}, contendPort() {}, readPort: portValue };
  const other = new OtherZ80(hal);
  // It mishandles bit 7 of R in LD R,A and LD A,R, and loses the carry in IN F,(C). They have their own tests.
  const faultyInOther = [0x4f, 0x5f, 0x70];

  function runOther(code, registers) {
    const memory = memoryWith(code, registers.pc);
    Object.assign(hal, {
      tStateCount: 0,
      readMemory: memory.read,
      writeMemory: memory.write,
      writePort: memory.output,
    });
    const { regs } = other;
    for (const pair of z80Pairs) regs[otherName(pair)] = registers[pair];
    const { i, r, iff1, iff2, im } = registers;
    Object.assign(regs, { i, r: r & 0x7f, r7: r & 0x80, iff1: +iff1, iff2: +iff2, im, halted: 0, memptr: 0 });
    other.step();
    const after = Object.fromEntries(z80Pairs.map((pair) => [pair, regs[otherName(pair)]]));
    const flags = { iff1: regs.iff1 !== 0, iff2: regs.iff2 !== 0 };
    return { memory, registers: { ...after, ...flags, i: regs.i, r: (regs.r & 0x7f) | (regs.r7 & 0x80), im: regs.im } };
  }

  test.each([
    ['no prefix', [], 252],
    ['CB', [0xcb], 256],
    ['ED', [0xed], 75],
    ['DD', [0xdd], 85],
    ['FD', [0xfd], 85],
    ['DD CB', [0xdd, 0xcb, 0x85], 256],
    ['FD CB', [0xfd, 0xcb, 0x21], 256],
  ])('every opcode with %s gives the same registers, flags, memory, ports and time', (_, prefix, known) => {
    const unhandled = vi.spyOn(console, 'log').mockImplementation(() => {});
    const differences = new Set();
    let compared = 0;
    for (let opcode = 0; opcode < 256; opcode++) {
      const isPrefix = [0xcb, 0xdd, 0xed, 0xfd].includes(opcode) && !prefix.includes(0xcb);
      const isFaulty = prefix[0] === 0xed && faultyInOther.includes(opcode);
      unhandled.mockClear();
      for (let round = 0; round < 16 && !isPrefix && !isFaulty; round++) {
        const registers = randomRegisters(opcode * 40 + round + 1);
        // Counters at 1 end the repeating instructions, and R is kept from the wrap that the other core gets wrong.
        Object.assign(registers, { r: registers.r & 0xbf }, [{ bc: 1 }, { bc: 0x100 }, { af: 0, hl: 0 }][round]);
        const code = [...prefix, opcode];
        const theirs = runOther(code, registers);
        if (unhandled.mock.calls.length > 0) break;
        const { cpu, memory } = cpuWith(code, registers);
        cpu.step();
        const found = registerDifferences(cpu.getRegisters(), theirs.registers);
        if (cpu.time !== hal.tStateCount) found.push(`${cpu.time} T-states instead of ${hal.tStateCount}`);
        const traffic = ({ changed, outputs }) => JSON.stringify([[...changed].sort(), outputs]);
        if (traffic(memory) !== traffic(theirs.memory)) found.push('other writes');
        if (found.length > 0) differences.add(`${opcode.toString(16)}: ${found}`);
        if (round === 0) compared++;
        if (found.length > 0) break;
      }
    }
    expect([...differences]).toEqual([]);
    expect(compared).toBe(known);
  });
});

test('R is loaded and read with its top bit, and IN F,(C) keeps the carry', () => {
  const { cpu } = cpuWith([0xed, 0x4f, 0xed, 0x5f, 0xed, 0x70], { af: 0xff01 });
  for (let steps = 0; steps < 3; steps++) cpu.step();
  expect([cpu.getRegisters().af & 0xff01, cpu.r]).toEqual([0x8101, 0x83]);
});

describe('the bus', () => {
  test('sees each prefix of a chain as a fetch, and the last prefix counts', () => {
    const { cpu, memory, fetches } = cpuWith([0xdd, 0xfd, 0xfd, 0x77, 0x02], { af: 0x4200, iy: 0x9000, r: 0 });
    while (cpu.pc < 0x105) cpu.step();
    expect(fetches).toEqual([0, 1, 2, 3]);
    expect([memory.read(0x9002), cpu.r, cpu.time]).toEqual([0x42, 4, 27]);
  });

  test('sees only two fetches in an indexed bit instruction', () => {
    const { cpu, fetches } = cpuWith([0xdd, 0xcb, 0x00, 0xc9]);
    cpu.step();
    expect(fetches).toEqual([0, 1]);
  });

  test('sees I and R in each refresh, and R keeps its top bit', () => {
    const { cpu, refreshes } = cpuWith([0x00, 0xed, 0x44], { i: 0x3f, r: 0xfe });
    cpu.step();
    cpu.step();
    expect(refreshes).toEqual([0x3ffe, 0x3fff, 0x3f80]);
  });

  test('a prefix before an opcode that has no use for it only takes time', () => {
    const { cpu } = cpuWith([0xdd, 0xeb], { de: 1, hl: 2, ix: 3 });
    cpu.step();
    expect({ ...cpu.getRegisters(), time: cpu.time }).toMatchObject({ de: 2, hl: 1, ix: 3, time: 8 });
  });

  test('memory full of prefixes does not keep a step from ending', () => {
    const cpu = new Z80({ fetch: () => 0xfd });
    cpu.step();
    expect(cpu.pc).toBe(2);
  });
});

describe('interrupts', () => {
  test('wait for the instruction after EI, and for the end of a chain of prefixes', () => {
    const { cpu } = cpuWith([0xfb, 0xfd, 0xfd, 0x00]);
    const taken = [1, 2, 3].map(() => {
      cpu.step();
      return cpu.interrupt();
    });
    expect(taken).toEqual([false, false, true]);
  });

  test.each([
    [0, 0xd7, 0x10, 13],
    [1, 0xd7, 0x38, 13],
    [2, 0x01, 0x1234, 19],
  ])('in mode %i lead to their handler, and past a HALT on return', (im, data, handler, time) => {
    const { cpu, memory } = cpuWith([0x76, 0x34, 0x12], { im, i: 1, iff1: true, iff2: true, sp: 0x8000 });
    cpu.step();
    cpu.step();
    expect(cpu.getRegisters().pc).toBe(0x100);
    cpu.interrupt(data);
    expect([cpu.pc, cpu.iff1, cpu.iff2, cpu.time - 8]).toEqual([handler, false, false, time]);
    expect([memory.read(0x7ffe), memory.read(0x7fff)]).toEqual([0x01, 0x01]);
  });

  test('idling while halted comes to the same as stepping', () => {
    const [stepped, idled] = [cpuWith([0x76]).cpu, cpuWith([0x76]).cpu];
    while (stepped.time < 1001) stepped.step();
    idled.step();
    idled.idleUntil(1001);
    expect([idled.getRegisters(), idled.time]).toEqual([stepped.getRegisters(), stepped.time]);
  });
});

test.each([
  ['NOP', [0x00], 1],
  ['INC HL', [0x23], 2],
  ['ADD HL,BC', [0x09], 3],
  ['PUSH BC', [0xc5], 4],
  ['POP BC', [0xc1], 3],
  ['CALL', [0xcd], 5],
  ['DJNZ', [0x10], 4],
  ['EX (SP),HL', [0xe3], 6],
  ['OUT (n),A', [0xd3], 3],
  ['OUT (C),C', [0xed, 0x49], 4],
  ['OUTI', [0xed, 0xa3], 5],
  ['LDI', [0xed, 0xa0], 5],
  ['LDIR', [0xed, 0xb0], 6],
  ['LD (IY+d),A', [0xfd, 0x77], 5],
  ['LD (IX+d),n', [0xdd, 0x36], 6],
  ['SET 0,(IX+d)', [0xdd, 0xcb, 0x00, 0xc6], 7],
])('stretched as on a CPC, %s takes its known microseconds', (_, code, microseconds) => {
  const { cpu } = cpuWith(code, { bc: 0x505 }, { stretched: true });
  cpu.step();
  expect(Math.ceil(cpu.time / 4)).toBe(microseconds);
});

test('a copy goes on as the original does, even in a chain of prefixes', () => {
  const code = [0xdd, 0xfd, 0x23];
  const [original, copy] = [cpuWith(code, { iy: 7 }).cpu, cpuWith(code, { iy: 0, af: 0 }).cpu];
  original.step();
  copy.copyFrom(original);
  for (const cpu of [original, copy]) cpu.step();
  expect(copy.getRegisters()).toEqual({ ...original.getRegisters(), iy: 8 });
});

test('differences are named by register', () => {
  const registers = { ...randomRegisters(1), hl2: 0x1234, iff2: true };
  expect(registerDifferences({ ...registers, hl2: 0, iff2: false }, registers)).toEqual([
    "HL' is $0000 instead of $1234",
    'IFF2 is off instead of on',
  ]);
});
