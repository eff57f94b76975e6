// Finds the earlier places that a position could be copied from.

/** Stands in the text for a dictionary byte that nothing may match. */
export const HOLE = 0x100;

const NONE = -1;
const TABLE_BITS = 16;
/** How many earlier places are tried that start with the same two bytes, and with the same three. */
const PAIR_DEPTH = 12;
const TRIPLE_DEPTH = 48;
/** A match this long is taken whole, with no search for better; that keeps runs and repeats fast. */
export const LONG_MATCH = 96;

/** For each position, the nearest earlier one with the same hash of its first `width` bytes. */
function chain(text: Uint16Array, width: 2 | 3): Int32Array {
  const bits = Math.min(TABLE_BITS, 33 - Math.clz32(text.length));
  const latest = new Int32Array(1 << bits).fill(NONE);
  const previous = new Int32Array(text.length).fill(NONE);
  for (let at = 0; at + width <= text.length; at++) {
    if (text[at] === HOLE) continue;
    const key = text[at] | (text[at + 1] << 9) | (width === 3 ? text[at + 2] << 18 : 0);
    const hash = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
    previous[at] = latest[hash];
    latest[hash] = at;
  }
  return previous;
}

export class MatchFinder {
  /** The matches that `find` found, nearest first. */
  readonly offsets = new Int32Array(PAIR_DEPTH + TRIPLE_DEPTH);
  readonly lengths = new Int32Array(PAIR_DEPTH + TRIPLE_DEPTH);
  private readonly pairs: Int32Array;
  private readonly triples: Int32Array;

  constructor(
    private readonly text: Uint16Array,
    private readonly maxOffset: number,
  ) {
    this.pairs = chain(text, 2);
    this.triples = chain(text, 3);
  }

  lengthAt(at: number, offset: number): number {
    const { text } = this;
    let end = at;
    while (end < text.length && text[end] === text[end - offset]) end++;
    return end - at;
  }

  /**
   * Counts the matches worth trying: each that is longer than all nearer ones, and each whose offset matches again
   * just after it, since using an offset twice is cheap.
   */
  find(at: number): number {
    const { text, offsets, lengths } = this;
    const earliest = Math.max(0, at - this.maxOffset);
    let count = 0;
    let longest = 1;
    let links = this.pairs;
    let from = links[at];
    for (let tried = 1; from >= earliest && tried <= PAIR_DEPTH + TRIPLE_DEPTH; tried++) {
      const offset = at - from;
      const length = this.lengthAt(at, offset);
      const next = at + length + 1;
      const resumes =
        next + 2 < text.length &&
        (text[next] === text[next - offset] || text[next + 1] === text[next + 1 - offset]) &&
        text[next + 2] === text[next + 2 - offset];
      if (length > longest || (length > 1 && resumes)) {
        offsets[count] = offset;
        lengths[count++] = length;
        if (length > longest) longest = length;
        if (length >= LONG_MATCH) break;
      }
      if (tried === PAIR_DEPTH) {
        links = this.triples;
        const reached = from;
        for (from = links[at]; from >= reached; ) from = links[from];
      } else from = links[from];
    }
    return count;
  }
}
