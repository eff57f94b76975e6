// Places byte strings in the flash that the firmware leaves free, with no byte lost between them.
import type { Span } from '../../../formats/atari/stored-xex.js';
import { spansOfEntry, trailerBlock } from '../../../formats/atari/trailer-block.js';

export interface Block {
  length: number;
  /** 1 for anywhere. */
  alignment: number;
  /** Present if it can step over the end of bank 0: how many of its bytes must come before. */
  head?: number;
}

export interface Allocation {
  offsets: Map<Block, number>;
  /** How many bytes do not fit. */
  excess: number;
}

const lengthOf = ({ start, end }: Span): number => end - start;

export function freeSpans(size: number, taken: readonly Span[]): Span[] {
  const free: Span[] = [];
  let start = 0;
  for (const span of [...taken.filter((span) => span.start < size), { start: size, end: size }].sort(
    (a, b) => a.start - b.start,
  )) {
    if (span.start > start) free.push({ start, end: span.start });
    start = Math.max(start, span.end);
  }
  return free;
}

/** Takes the first aligned place out of `free`. */
function takeAligned(free: Span[], { length, alignment }: Block): number | undefined {
  for (const [index, { start, end }] of free.entries()) {
    const offset = Math.ceil(start / alignment) * alignment;
    if (offset + length > end) continue;
    const rest = [
      { start, end: offset },
      { start: offset + length, end },
    ];
    free.splice(index, 1, ...rest.filter((span) => lengthOf(span) > 0));
    return offset;
  }
  return undefined;
}

/** The blocks that together come closest to filling `room`. */
function fullestChoice(blocks: readonly Block[], room: number): Block[] {
  /** For each sum that some choice reaches, the last block of that choice. */
  const lastBlockOf = new Map<number, Block | undefined>([[0, undefined]]);
  let best = 0;
  for (const block of blocks) {
    if (best === room) break;
    if (block.length > room) continue;
    for (const before of [...lastBlockOf.keys()]) {
      const sum = before + block.length;
      if (sum > room || lastBlockOf.has(sum)) continue;
      lastBlockOf.set(sum, block);
      best = Math.max(best, sum);
    }
  }
  const choice: Block[] = [];
  for (let block = lastBlockOf.get(best); block; block = lastBlockOf.get(best)) {
    choice.unshift(block);
    best -= block.length;
  }
  return choice;
}

/**
 * Those with an alignment go first; then the gaps that are left are filled as full as
 * they can be, and the rest goes in the largest span, in order. What does not fit runs on past that span's end.
 */
function allocateWhole(blocks: readonly Block[], spans: readonly Span[]): Allocation {
  const free = [...spans];
  const offsets = new Map<Block, number>();
  for (const block of blocks.filter(({ alignment }) => alignment > 1).sort((a, b) => b.alignment - a.alignment)) {
    const offset = takeAligned(free, block);
    if (offset !== undefined) offsets.set(block, offset);
  }
  const left = (): Block[] => blocks.filter((block) => !offsets.has(block));
  const fill = ({ start }: Span, chosen: readonly Block[]): number =>
    chosen.reduce((next, block) => {
      const offset = Math.ceil(next / block.alignment) * block.alignment;
      offsets.set(block, offset);
      return offset + block.length;
    }, start);

  free.sort((a, b) => lengthOf(a) - lengthOf(b));
  const largest = free.pop() ?? { start: 0, end: 0 };
  for (const gap of free) {
    const loose = left().filter(({ alignment }) => alignment === 1);
    fill(gap, fullestChoice(loose, lengthOf(gap)));
  }
  return { offsets, excess: Math.max(0, fill(largest, left()) - largest.end) };
}

/** Of the blocks that are too long for the rest of bank 0, the shortest starts there and goes on in bank 1. */
function allocateAcrossTrailer(blocks: readonly Block[], spans: readonly Span[]): Allocation | undefined {
  const before = spans.find(({ end }) => end === trailerBlock.start);
  const after = spans.find(({ start }) => start === trailerBlock.end);
  if (!before || !after) return undefined;
  const [block] = blocks
    .filter(({ head, length }) => head !== undefined && head <= lengthOf(before) && length > lengthOf(before))
    .sort((a, b) => a.length - b.length);
  if (!block) return undefined;
  const { end } = spansOfEntry(before.start, block.length)[1];
  const otherSpans = spans.filter((span) => span !== before && span !== after);
  const others = blocks.filter((other) => other !== block);
  const { offsets, excess } = allocateWhole(others, [
    ...otherSpans,
    { start: Math.min(end, after.end), end: after.end },
  ]);
  return { offsets: offsets.set(block, before.start), excess: excess + Math.max(0, end - after.end) };
}

/** Gives each block an offset. One is split round the end of bank 0 only when the flash is too small otherwise. */
export function allocate(blocks: readonly Block[], spans: readonly Span[]): Allocation {
  const whole = allocateWhole(blocks, spans);
  const split = whole.excess > 0 ? allocateAcrossTrailer(blocks, spans) : undefined;
  return split && split.excess < whole.excess ? split : whole;
}
