// Chooses ZX0 blocks by a forward shortest-path search. What a block costs depends on the last offset and on whether
// literals came before, so each position keeps its few cheapest arrivals that differ in those two.
import { ZX0_OFFSET_STEP } from '../../formats/zx0.js';
import { LONG_MATCH, MatchFinder } from './matches.js';

/** An offset of 0 means literals. */
export interface Block {
  offset: number;
  length: number;
}

export interface SearchLimits {
  maxOffset: number;
  effort: number;
  matchPenalty: number;
}

const UNREACHED = 0x7fffffff;

// An arrival is four numbers in a row.
const COST = 0;
/** The last offset times two, plus one after literals. */
const STATE = 1;
/** Of the block that ends here. */
const LENGTH = 2;
/** The arrival at which that block starts. */
const ORIGIN = 3;
const FIELDS = 4;

const gammaBits = (value: number): number => 63 - 2 * Math.clz32(value);
/** The kind bit, the high part and seven low bits. */
const offsetBits = (offset: number): number => 8 + gammaBits((((offset - 1) / ZX0_OFFSET_STEP) | 0) + 1);

class Search {
  /** For each position, its arrivals, cheapest first. */
  private readonly arrivals: Int32Array;
  private readonly stride: number;
  /** Where a long run of literals would best start. The start of the data has no kind bit, hence the -1. */
  private runStart = { at: 0, slot: 0, cost: -1, offset: 1 };

  constructor(
    private readonly finder: MatchFinder,
    private readonly start: number,
    private readonly size: number,
    effort: number,
    private readonly matchPenalty: number,
  ) {
    this.stride = effort * FIELDS;
    this.arrivals = new Int32Array((size + 1) * this.stride).fill(UNREACHED);
  }

  run(): Block[] {
    for (let at = 1; at < this.size; ) {
      this.tryLongRun(at);
      const longest = Math.max(this.continueArrivals(at), this.tryNewOffsets(at));
      at += longest >= LONG_MATCH ? longest : 1;
    }
    this.tryLongRun(this.size);
    return this.traceBack();
  }

  /** In noise, a chance match looks cheap until the literals after it have paid for their own length. */
  private tryLongRun(at: number): void {
    const { arrivals, runStart } = this;
    const length = at - runStart.at;
    const withLiterals = runStart.cost + 8 * length;
    this.arrive(at, withLiterals + 1 + gammaBits(length), 2 * runStart.offset + 1, length, runStart.slot);
    const slot = at * this.stride;
    if (arrivals[slot + COST] < withLiterals && (arrivals[slot + STATE] & 1) === 0) {
      this.runStart = { at, slot, cost: arrivals[slot + COST], offset: arrivals[slot + STATE] >> 1 };
    }
  }

  private arrive(at: number, cost: number, state: number, length: number, origin: number): void {
    const { arrivals, stride } = this;
    const first = at * stride;
    const last = first + stride - FIELDS;
    if (cost >= arrivals[last + COST]) return;
    let slot = first;
    while (slot < last && arrivals[slot + STATE] !== state && arrivals[slot + COST] !== UNREACHED) slot += FIELDS;
    if (cost >= arrivals[slot + COST]) return;
    for (; slot > first && arrivals[slot - FIELDS + COST] > cost; slot -= FIELDS) {
      arrivals[slot + COST] = arrivals[slot - FIELDS + COST];
      arrivals[slot + STATE] = arrivals[slot - FIELDS + STATE];
      arrivals[slot + LENGTH] = arrivals[slot - FIELDS + LENGTH];
      arrivals[slot + ORIGIN] = arrivals[slot - FIELDS + ORIGIN];
    }
    arrivals[slot + COST] = cost;
    arrivals[slot + STATE] = state;
    arrivals[slot + LENGTH] = length;
    arrivals[slot + ORIGIN] = origin;
  }

  /** Follows each arrival with a literal, and with its last offset. Gives the longest match. */
  private continueArrivals(at: number): number {
    const { arrivals, stride } = this;
    let longest = 0;
    for (let slot = at * stride; slot < (at + 1) * stride && arrivals[slot + COST] !== UNREACHED; slot += FIELDS) {
      const cost = arrivals[slot + COST];
      const state = arrivals[slot + STATE];
      if ((state & 1) === 0) {
        this.arrive(at + 1, cost + 1 + gammaBits(1) + 8, state | 1, 1, slot);
        continue;
      }
      const run = arrivals[slot + LENGTH];
      this.arrive(at + 1, cost + gammaBits(run + 1) - gammaBits(run) + 8, state, run + 1, arrivals[slot + ORIGIN]);
      const full = this.finder.lengthAt(this.start + at, state >> 1);
      for (let length = full >= LONG_MATCH ? full : 1; length <= full; length++) {
        this.arrive(at + length, cost + this.matchPenalty + 1 + gammaBits(length), state - 1, length, slot);
      }
      if (full > longest) longest = full;
    }
    return longest;
  }

  /** A new offset costs the same after any arrival, so only the cheapest tries it. Gives the longest match. */
  private tryNewOffsets(at: number): number {
    const { finder } = this;
    const slot = at * this.stride;
    const count = finder.find(this.start + at);
    let longest = 1;
    for (let index = 0; index < count; index++) {
      const offset = finder.offsets[index];
      const full = finder.lengths[index];
      const cost = this.arrivals[slot + COST] + this.matchPenalty + offsetBits(offset);
      for (let length = full >= LONG_MATCH ? full : Math.min(longest + 1, full); length <= full; length++) {
        this.arrive(at + length, cost + gammaBits(length - 1), 2 * offset, length, slot);
      }
      if (full > longest) longest = full;
    }
    return longest;
  }

  private traceBack(): Block[] {
    const { arrivals } = this;
    const blocks: Block[] = [];
    for (let slot = this.size * this.stride; slot > 0; slot = arrivals[slot + ORIGIN]) {
      const state = arrivals[slot + STATE];
      blocks.push({ offset: state & 1 ? 0 : state >> 1, length: arrivals[slot + LENGTH] });
    }
    return blocks.reverse();
  }
}

/** The blocks for `text` from `start` on; what lies before is the dictionary. */
export function cheapestBlocks(text: Uint16Array, start: number, limits: SearchLimits): Block[] {
  const { maxOffset, effort, matchPenalty } = limits;
  return new Search(new MatchFinder(text, maxOffset), start, text.length - start, effort, matchPenalty).run();
}
