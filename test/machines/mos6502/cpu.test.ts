import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { type Bus, Mos6502, PAGE_SIZE } from '../../../src/machines/mos6502/cpu.js';
import { noise } from '../../../src/model/bytes.js';

/** 64K of plain RAM. */
function flatBus(memory: Uint8Array): Bus {
  const pages = Array.from({ length: 16 }, (_, page) => memory.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
  return {
    readPages: pages,
    writePages: pages,
    read: (address) => memory[address],
    write: (address, value) => memory.set([value], address),
  };
}

const Referee = createRequire(import.meta.url)('6502.ts/lib/machine/cpu/StateMachineCpu').default;

const START = 0x4000;
const NO_TRAPS = new Uint8Array(0x10000);
const JAMS = [0x02, 0x12, 0x22, 0x32, 0x42, 0x52, 0x62, 0x72, 0x92, 0xb2, 0xd2, 0xf2];
const SRE = [0x43, 0x47, 0x4f, 0x53, 0x57, 0x5b, 0x5f];
const UNSTABLE = [0x8b, 0x93, 0x9b, 0x9c, 0x9e, 0x9f, 0xab];
const SAX = [0x83, 0x87, 0x8f, 0x97];

const background = noise(0x10000);

/** Memory that logs writes, and the reads that could reach hardware: not of page zero, the stack or the program. */
function loggedMemory(program) {
  const changed = new Map(program.map((byte, at) => [START + at, byte]));
  const log = [];
  return {
    log,
    read(address) {
      if (address >= 0x200 && address >> 8 !== START >> 8) log.push(`read ${address}`);
      return changed.get(address) ?? background[address];
    },
    write(address, value) {
      log.push(`write ${address} ${value}`);
      changed.set(address, value);
    },
  };
}

function runOurs(program, registers) {
  const memory = loggedMemory(program);
  const cpu = Object.assign(new Mos6502({ ...memory, readPages: [], writePages: [] }), registers, { pc: START });
  cpu.step();
  const { a, x, y, s, p, pc, cycles } = cpu;
  return { a, x, y, s, p, pc, cycles, log: memory.log };
}

const FETCHING = 1;
const refereeBus = loggedMemory([]);
const referee = new Referee(refereeBus);
while (referee.executionState !== FETCHING) referee.cycle();

function runReferee(program, { p, ...registers }) {
  const [cpu, memory] = [referee, Object.assign(refereeBus, loggedMemory(program))];
  Object.assign(cpu.state, registers, { p: START, flags: p });
  let cycles = 1;
  for (cpu.cycle(); cpu.executionState !== FETCHING; cycles++) cpu.cycle();
  const { a, x, y, s, flags, p: pc } = cpu.state;
  return { a, x, y, s, p: (flags | 0x20) & ~0x10, pc, cycles, log: memory.log };
}

function load(program, registers = {}) {
  const memory = new Uint8Array(0x10000);
  memory.set(program, START);
  return { memory, cpu: Object.assign(new Mos6502(flatBus(memory)), { pc: START, s: 0xff }, registers) };
}

function after(program, registers) {
  const { cpu } = load(program, registers);
  cpu.step();
  return cpu;
}

test('every opcode that 6502.ts has gives the same registers, cycles and bus accesses', () => {
  for (let opcode = 0; opcode < 256; opcode++) {
    if ([...JAMS, ...SRE, ...UNSTABLE].includes(opcode)) continue;
    for (let round = 0; round < 60; round++) {
      const [low, high, a, x, y, s, flags] = noise(16, opcode * 100 + round + 1).subarray(8);
      const registers = { a, x, y, s, p: (flags | 0x20) & ~0x18 };
      const [ours, theirs] = [runOurs, runReferee].map((run) => run([opcode, low, high], registers));
      if (SAX.includes(opcode)) theirs.p = registers.p; // it wrongly changes flags
      // Its dummy reads of the program, in a taken branch and in RTS, are no business of ours.
      if ((opcode & 0x1f) === 0x10 || opcode === 0x60) theirs.log = ours.log;
      if (JSON.stringify(ours) !== JSON.stringify(theirs))
        expect(ours, `opcode ${opcode.toString(16)}`).toEqual(theirs);
    }
  }
});

test.each(SRE)('SRE (%i) is LSR, then EOR, with the bus accesses of SLO', (opcode) => {
  const registers = { a: 0x5a, x: 0xc3, y: 0xf1, s: 0xff, p: 0x20 };
  const [sre, slo] = [opcode, opcode - 0x40].map((code) => runOurs([code, 0x80, 0x12], registers));
  const [old, shifted] = sre.log.slice(-2).map((line) => Number(line.split(' ')[2]));

  expect([shifted, sre.a, sre.p & 1]).toEqual([old >> 1, 0x5a ^ (old >> 1), old & 1]);
  expect([sre.cycles, sre.log.slice(0, -1)]).toEqual([slo.cycles, slo.log.slice(0, -1)]);
});

describe('decimal mode', () => {
  const bcd = (value) => Number.parseInt(String((value + 100) % 100), 16);

  test('adds and subtracts all pairs of two-digit numbers', () => {
    const { cpu, memory } = load([]);
    const run = (opcode, a, operand, carry) => {
      memory.set([opcode, bcd(operand)], START);
      Object.assign(cpu, { pc: START, a: bcd(a), carry, decimal: true }).step();
      return cpu.a + 256 * cpu.carry;
    };
    const wrong = [];
    for (let n = 0; n < 20_000; n++) {
      const [a, b, carry] = [n % 100, Math.floor(n / 100) % 100, n < 10_000 ? 0 : 1];
      const [sum, difference] = [a + b + carry, a - b - 1 + carry];
      if (run(0x69, a, b, carry) !== bcd(sum) + (sum > 99 ? 256 : 0)) wrong.push(`${a}+${b}`);
      if (run(0xe9, a, b, carry) !== bcd(difference) + (difference < 0 ? 0 : 256)) wrong.push(`${a}-${b}`);
    }
    expect(wrong).toEqual([]);
  });

  test('takes N and Z from the unfinished sum, which is how programs tell an NMOS chip', () => {
    const cpu = after([0x69, 0x01], { a: 0x99, p: 0x08 });
    expect([cpu.a, cpu.p & 0x83]).toEqual([0x00, 0x81]);
  });
});

test.each(JAMS)('opcode %i jams until reset, whatever interrupts come', (opcode) => {
  const { cpu } = load([opcode]);
  cpu.run(100, NO_TRAPS);
  cpu.nmi();
  expect([cpu.jammed, cpu.pc]).toEqual([true, START]);
  cpu.reset();
  expect(cpu.jammed).toBe(false);
});

test('an IRQ waits for CLI, and pushes the flags with B clear', () => {
  const { cpu, memory } = load([0xea, 0x58, 0xea], { irq: true });
  memory.set([0x00, 0x50], 0xfffe);
  cpu.run(100, NO_TRAPS);
  cpu.run(cpu.cycles + 1, NO_TRAPS);
  expect([cpu.pc, ...memory.subarray(0x1fd, 0x200)]).toEqual([0x5000, 0x20, 0x02, 0x40]);
});

test.each([
  ['JMP *', [0x4c, 0x00, 0x40]],
  ['a wait for a flag', [0xa5, 0x10, 0xc5, 0x11, 0xf0, 0xfa]],
  ['a counting loop', [0xe8, 0x4c, 0x00, 0x40]],
])('skipping the idle passes of %s changes nothing', (_, program) => {
  const { cpu, memory } = load(program);
  const unskippable: Bus = { ...flatBus(memory), readPages: [] };
  const plain = cpu.clone(unskippable);
  for (let deadline = 114; deadline < 5000; deadline += 114) {
    for (const each of [cpu, plain]) {
      each.stall(deadline % 7);
      each.run(deadline, NO_TRAPS);
    }
    expect([cpu.cycles, cpu.pc, cpu.x]).toEqual([plain.cycles, plain.pc, plain.x]);
  }
});
