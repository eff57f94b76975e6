// A Z80 that loads a tape spends its time in two kinds of loop: one reads the port and counts until the level changes,
// and the other only lets time pass. Whole rounds of both are passed over, by adding to the time, the counters and R.
import { refreshAfter } from '../../formats/z80-registers.js';
import { A, ALTERNATE, B, F } from '../z80/core.js';
import type { Z80 } from '../z80/z80.js';

/** No loader could time a pulse with a slower loop. In T-states. */
const LONGEST_ROUND = 200;
const LARGEST_STEP = 4;
/** Both sets of registers, since a CPC loader may keep the port in one and its counter in the other. */
const WATCHED = ALTERNATE + 8;
const OTHER_F = ALTERNATE + F;
const ZERO_AND_CARRY = 0x41;

/** A loop that has gone the same way for so many edges is passed over from its first read on. */
const CONFIRMATIONS = 32;
/** In T-states. After so long without a read, other code may be at the same address. */
const REST = 20_000;
const [NONE, SEVERAL] = [-1, -2];

/** How many rounds may be passed over before a counter is about to run out. */
const roundsLeft = (count: number, step: number): number =>
  Math.floor((step > 0 ? 0xff - count : count - 1) / Math.abs(step)) - 1;

const signed = (byte: number): number => (byte << 24) >> 24;

/**
 * Knows a loop by its behaviour: rounds of equal length from one IN back to it, in which registers only count. The last
 * round before the edge is really run, and so is any in which a counter runs out, so the flags come out right too.
 */
export class EdgeLoop {
  private readonly regs = new Uint8Array(WATCHED);
  private pc = 0;
  private sp = 0;
  private r = 0;
  private time = 0;
  private level = false;
  /** How many reads in a row have seen what the read before them saw. */
  private sameReads = 0;
  /** A hash of what the last round did. A round is trusted once it has been seen twice. */
  private lastRound = 0;

  /** The last trusted round, if only one register counts in it. */
  private simple = { pc: -1, period: 0, fetches: 0, counter: 0, step: 0 };
  /** For how many edges in a row the first read after the edge was followed by that round. */
  private confirmed = 0;

  constructor(private readonly cpu: Z80) {}

  /** The program has done what a skipped round would not repeat: changed memory, written to a port, taken an interrupt. */
  cancel(): void {
    this.pc = -1;
  }

  /** To be called within the IN that reads `level`. Nothing that the program could notice happens before `until`. */
  seeRead(level: boolean, until: number): void {
    const { cpu, regs } = this;
    if (cpu.time - this.time > REST || cpu.time < this.time) this.confirmed = 0;
    if (this.confirmed >= CONFIRMATIONS && cpu.pc === this.simple.pc) {
      if (level === this.level) this.skipSimpleRounds(until);
      this.pc = -1;
      this.time = cpu.time;
      this.level = level;
      return;
    }
    const hasLeftEarly = this.sameReads === 1 && level === this.level && cpu.time - this.time > LONGEST_ROUND;
    if (hasLeftEarly) this.confirmed = 0;
    this.sameReads = level === this.level && cpu.pc === this.pc && cpu.sp === this.sp ? this.sameReads + 1 : 0;
    // The read that finds an edge leaves the loop, so the way from there to the next read is no round.
    if (this.sameReads >= 2) this.skipRounds(until);
    if (this.sameReads >= 1) for (let at = 0; at < WATCHED; at++) regs[at] = cpu.regs[at];
    this.pc = cpu.pc;
    this.sp = cpu.sp;
    this.r = cpu.r;
    this.time = cpu.time;
    this.level = level;
  }

  private skipSimpleRounds(until: number): void {
    const { cpu } = this;
    const { period, fetches, counter, step } = this.simple;
    const rounds = Math.ceil((until - cpu.time) / period) - 1;
    // After a counter has run out, the program may well wait for the other level.
    if (rounds > roundsLeft(cpu.regs[counter], step)) this.confirmed = 0;
    if (rounds <= 0 || this.confirmed === 0) return;
    cpu.regs[counter] += rounds * step;
    cpu.r = refreshAfter(cpu.r, rounds * fetches);
    cpu.time += rounds * period;
  }

  private skipRounds(until: number): void {
    const { cpu, regs } = this;
    const period = cpu.time - this.time;
    const flagChanges = (regs[F] ^ cpu.regs[F]) | (regs[OTHER_F] ^ cpu.regs[OTHER_F]);
    if (period > LONGEST_ROUND || flagChanges & ZERO_AND_CARRY) return;
    regs[F] = cpu.regs[F];
    regs[OTHER_F] = cpu.regs[OTHER_F];
    const fetches = (cpu.r - this.r) & 0x7f;
    let rounds = Math.ceil((until - cpu.time) / period) - 1;
    let counter = NONE;
    let round = period | (fetches << 8);
    for (let at = 0; at < WATCHED; at++) {
      const step = signed(cpu.regs[at] - regs[at]);
      if (step === 0) continue;
      if (Math.abs(step) > LARGEST_STEP) return;
      round = Math.imul(round, 251) + at * 16 + step;
      rounds = Math.min(rounds, roundsLeft(cpu.regs[at], step));
      counter = counter === NONE ? at : SEVERAL;
    }
    const isKnown = round === this.lastRound;
    this.lastRound = round;
    if (!isKnown || counter < 0 || cpu.pc !== this.simple.pc) this.confirmed = 0;
    if (isKnown && counter >= 0 && this.sameReads === 2 && this.confirmed++ === 0) {
      this.simple = { pc: cpu.pc, period, fetches, counter, step: signed(cpu.regs[counter] - regs[counter]) };
    }
    if (!isKnown || rounds <= 0 || rounds === Number.POSITIVE_INFINITY) return;
    for (let at = 0; at < WATCHED; at++) cpu.regs[at] += rounds * (cpu.regs[at] - regs[at]);
    cpu.r = refreshAfter(cpu.r, rounds * fetches);
    cpu.time += rounds * period;
  }
}

const DJNZ = 0x10;
const JR_NZ = 0x20;
const JP_NZ = 0xc2;

/**
 * If the CPU is at `DJNZ $` or at `DEC r` and a jump back to it, passes over the rounds that end by `until`, but for the last.
 * Worth calling only after a step that has moved PC back by one or not at all.
 */
export function skipDelayLoop(cpu: Z80, memory: { peek(address: number): number }, until: number): void {
  if (cpu.halted || cpu.pendingIndex) return;
  const opcode = memory.peek(cpu.pc);
  const next = memory.peek((cpu.pc + 1) & 0xffff);
  const isDjnz = opcode === DJNZ && next === 0xfe;
  const counter = isDjnz ? B : (opcode >> 3) & A;
  const operand = memory.peek((cpu.pc + 2) & 0xffff);
  const isJump = next === JP_NZ && (operand | (memory.peek((cpu.pc + 3) & 0xffff) << 8)) === cpu.pc;
  const isDecrement = (opcode & 0xc7) === 0x05 && counter !== F && (isJump || (next === JR_NZ && operand === 0xfd));
  if (!isDjnz && !isDecrement) return;
  // A CPC stretches each of the three to 16 T-states.
  const period = cpu.waitMask !== 0 ? 16 : isDjnz ? 13 : isJump ? 14 : 16;
  // One round is left before `until` too, to set the flags.
  const rounds = Math.min((cpu.regs[counter] - 1) & 0xff, Math.floor((until - cpu.time) / period) - 1);
  if (rounds <= 0) return;
  cpu.regs[counter] -= rounds;
  cpu.r = refreshAfter(cpu.r, isDjnz ? rounds : 2 * rounds);
  cpu.time += rounds * period;
}
