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

  constructor(private readonly cpu: Z80) {}

  /** The program has done what a skipped round would not repeat: changed memory, written to a port, taken an interrupt. */
  cancel(): void {
    this.pc = -1;
  }

  /** To be called within the IN that reads `level`. Nothing that the program could notice happens before `until`. */
  seeRead(level: boolean, until: number): void {
    const { cpu, regs } = this;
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

  private skipRounds(until: number): void {
    const { cpu, regs } = this;
    const period = cpu.time - this.time;
    const flagChanges = (regs[F] ^ cpu.regs[F]) | (regs[OTHER_F] ^ cpu.regs[OTHER_F]);
    if (period > LONGEST_ROUND || flagChanges & ZERO_AND_CARRY) return;
    regs[F] = cpu.regs[F];
    regs[OTHER_F] = cpu.regs[OTHER_F];
    const fetches = (cpu.r - this.r) & 0x7f;
    let rounds = Math.ceil((until - cpu.time) / period) - 1;
    let round = period | (fetches << 8);
    for (let at = 0; at < WATCHED; at++) {
      const step = signed(cpu.regs[at] - regs[at]);
      if (step === 0) continue;
      if (Math.abs(step) > LARGEST_STEP) return;
      round = Math.imul(round, 251) + at * 16 + step;
      const room = step > 0 ? 0xff - cpu.regs[at] : cpu.regs[at] - 1;
      rounds = Math.min(rounds, Math.floor(room / Math.abs(step)) - 1);
    }
    const isKnown = round === this.lastRound;
    this.lastRound = round;
    if (!isKnown || rounds <= 0 || rounds === Number.POSITIVE_INFINITY) return;
    for (let at = 0; at < WATCHED; at++) cpu.regs[at] += rounds * (cpu.regs[at] - regs[at]);
    cpu.r = refreshAfter(cpu.r, rounds * fetches);
    cpu.time += rounds * period;
  }
}

const DJNZ = 0x10;
const JR_NZ = 0x20;

/**
 * If the CPU is at `DJNZ $` or at `DEC r : JR NZ,$-1`, passes over the rounds that end by `until`, but for the last.
 * Worth calling only after a step that has moved PC back by one or not at all.
 */
export function skipDelayLoop(cpu: Z80, memory: { peek(address: number): number }, until: number): void {
  if (cpu.halted || cpu.pendingIndex) return;
  const opcode = memory.peek(cpu.pc);
  const next = memory.peek((cpu.pc + 1) & 0xffff);
  const isDjnz = opcode === DJNZ && next === 0xfe;
  const counter = isDjnz ? B : (opcode >> 3) & A;
  const isDecrement = (opcode & 0xc7) === 0x05 && counter !== F && next === JR_NZ;
  if (!isDjnz && !(isDecrement && memory.peek((cpu.pc + 2) & 0xffff) === 0xfd)) return;
  // A CPC stretches the 13 T-states of DJNZ to 16.
  const period = isDjnz && cpu.waitMask === 0 ? 13 : 16;
  // One round is left before `until` too, to set the flags.
  const rounds = Math.min((cpu.regs[counter] - 1) & 0xff, Math.floor((until - cpu.time) / period) - 1);
  if (rounds <= 0) return;
  cpu.regs[counter] -= rounds;
  cpu.r = refreshAfter(cpu.r, isDjnz ? rounds : 2 * rounds);
  cpu.time += rounds * period;
}
