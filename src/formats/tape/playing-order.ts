// Follows a tape's loops, jumps and calls once, as it is read, so that whatever plays it has a plain list with an end.
import { InputError } from '../../model/problem.js';
import { grouped } from '../../model/units.js';
import { TAPE_CLOCK, type Tape, type TapeBlock } from './blocks.js';
import { type PulseSink, pauseAfter, STAY, soundBody, soundPause } from './signal.js';

/** Well above any real tape, with its loops and jumps followed. */
export const tapeLimits = { blocks: 100_000, minutes: 180, pulses: 40_000_000 } as const;

const PLAYED: readonly TapeBlock['kind'][] = [
  'data',
  'recording',
  'symbols',
  'tone',
  'pulses',
  'pause',
  'stop',
  'level',
];

export function damagedTape(message: string): InputError {
  return new InputError('bad-tape', message, 'copy or download the file again');
}

/** A menu of parts (`select`) is passed over, as on a real tape, where the parts follow one another. */
function playingOrder(blocks: readonly TapeBlock[]): number[] {
  const order: number[] = [];
  const loops: { start: number; left: number }[] = [];
  const calls: { from: number; distances: readonly number[]; done: number }[] = [];
  const leap = (from: number, distance: number): number => {
    if (from + distance >= 0 && from + distance <= blocks.length) return from + distance;
    throw damagedTape(`block ${from + 1} leads to block ${from + distance + 1}, which the tape does not have`);
  };
  const nextCalled = (): number => {
    const call = calls[calls.length - 1];
    if (call.done < call.distances.length) return leap(call.from, call.distances[call.done++]);
    calls.pop();
    return call.from + 1;
  };
  const after = (at: number): number => {
    const block = blocks[at];
    if (block.kind === 'jump') return leap(at, block.distance);
    if (block.kind === 'call') calls.push({ from: at, distances: block.distances, done: 0 });
    if (block.kind === 'call' || (block.kind === 'return' && calls.length > 0)) return nextCalled();
    if (block.kind === 'loop') loops.push({ start: at + 1, left: block.count });
    if (block.kind === 'loop-end' && loops.length > 0) {
      const loop = loops[loops.length - 1];
      if (--loop.left > 0) return loop.start;
      loops.pop();
    }
    return at + 1;
  };
  for (let at = 0, steps = 0; at < blocks.length; at = after(at)) {
    if (++steps > tapeLimits.blocks) {
      throw damagedTape(`the tape's loops and jumps come to no end within ${grouped(tapeLimits.blocks)} blocks`);
    }
    if (PLAYED.includes(blocks[at].kind)) order.push(at);
  }
  return order;
}

function playingSeconds(blocks: readonly TapeBlock[], order: readonly number[]): number {
  let cycles = 0;
  let pulses = 0;
  const measure: PulseSink = (_start, length, count) => {
    cycles += length * count;
    pulses += count;
    if (cycles > tapeLimits.minutes * 60 * TAPE_CLOCK) {
      throw damagedTape(`the tape plays for more than ${tapeLimits.minutes} minutes, which no cassette does`);
    }
    if (pulses > tapeLimits.pulses) {
      throw damagedTape(`the tape has more than ${grouped(tapeLimits.pulses)} pulses, which no cassette has`);
    }
  };
  for (const index of order) {
    const block = blocks[index];
    // A recording is work to play even where its level never changes.
    if (block.kind === 'recording') measure(STAY, 0, block.bytes.length);
    soundBody(block, measure);
    soundPause(pauseAfter(block), measure);
  }
  return cycles / TAPE_CLOCK;
}

/** Refuses blocks that would play without end, or for longer than any cassette. */
export function tapeOf(blocks: readonly TapeBlock[], version?: string): Tape {
  const order = playingOrder(blocks);
  return { version, blocks, order, seconds: playingSeconds(blocks, order) };
}
