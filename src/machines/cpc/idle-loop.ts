// Notices a loop that changes nothing, such as a wait for a key or for the frame sync. Until the next interrupt or sync
// each round is like the last, so whole rounds can be passed over, with the very result that running them would give.
import type { CpcChips } from '../../formats/cpc/snapshot.js';
import { refreshAfter } from '../../formats/z80-registers.js';
import type { Z80 } from '../z80/z80.js';

const NONE = -1;

/** What a round may set, as long as it sets it back. */
const pagingOf = ({ rmr, ramConfig, upperRom }: CpcChips): number => rmr | (ramConfig << 8) | (upperRom << 16);
const portsOf = ({ ppiA, ppiC, ppiControl, psgSelected }: CpcChips): number =>
  ppiA | (ppiC << 8) | (ppiControl << 16) | (psgSelected << 24);
const controlOf = ({ sp, i, im, iff1, afterEi }: Z80): number =>
  sp | (i << 16) | (im << 24) | (Number(iff1) << 26) | (Number(afterEi) << 27);

function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >> 2;
}

export class IdleLoop {
  /** Where a round would begin and end. */
  pc: number = NONE;
  private readonly regs: Uint8Array;
  private time = 0;
  private r = 0;
  private control = 0;
  private paging = 0;
  private ports = 0;
  /** A hash of how memory differs from the start of the round: 0 where it does not. */
  private changes = 0;

  constructor(private readonly cpu: Z80) {
    this.regs = new Uint8Array(cpu.regs.length);
  }

  /** Takes the present state for the start of a round. */
  begin(chips: CpcChips): void {
    const { cpu } = this;
    this.pc = cpu.halted || cpu.pendingIndex ? NONE : cpu.pc;
    this.regs.set(cpu.regs);
    this.time = cpu.time;
    this.r = cpu.r;
    this.control = controlOf(cpu);
    this.paging = pagingOf(chips);
    this.ports = portsOf(chips);
    this.changes = 0;
    cpu.hasReadR = false;
  }

  /** Something has happened that the next round would not repeat. */
  cancel(): void {
    this.pc = NONE;
  }

  seeChange(ramIndex: number, before: number, after: number): void {
    if (this.pc !== NONE) this.changes ^= scramble((ramIndex << 8) | before) ^ scramble((ramIndex << 8) | after);
  }

  /** To be asked when the CPU is back at `pc`. */
  isComplete(chips: CpcChips): boolean {
    const { cpu, regs } = this;
    // R is the one register that differs from round to round.
    if (this.changes !== 0 || cpu.hasReadR || cpu.halted || cpu.pendingIndex) return false;
    for (let at = 0; at < regs.length; at++) if (regs[at] !== cpu.regs[at]) return false;
    return this.control === controlOf(cpu) && this.paging === pagingOf(chips) && this.ports === portsOf(chips);
  }

  /** Passes over as many rounds as end before `time`. */
  skipUpTo(time: number): void {
    const { cpu } = this;
    const period = cpu.time - this.time;
    const rounds = Math.max(0, Math.floor((time - 1 - cpu.time) / period));
    cpu.r = refreshAfter(cpu.r, rounds * ((cpu.r - this.r) & 0x7f));
    cpu.time += rounds * period;
    this.cancel();
  }
}
