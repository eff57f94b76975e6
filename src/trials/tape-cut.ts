// Which blocks of a tape are its first load, which are levels, and which are spare. The same for every computer.
import { carriesData, type Tape } from '../formats/tape/blocks.js';
import { sameBytes } from '../model/bytes.js';

/** Two copies of a program may have different names in their headers, which are no longer than this. */
const HEADER_SIZE = 20;
/** Loaders change a few variables of their own with every block. */
const LOADER_VARIABLES = 256;

export interface DataOnTape {
  /** Its place in `tape.order`. */
  position: number;
  bytes: Uint8Array;
}

export function dataOn(tape: Tape): DataOnTape[] {
  return tape.order.flatMap((index, position) => {
    const block = tape.blocks[index];
    return carriesData(block) ? { position, bytes: block.bytes } : [];
  });
}

export const sizeOf = (blocks: readonly { bytes: Uint8Array }[]): number =>
  blocks.reduce((sum, { bytes }) => sum + bytes.length, 0);

export interface Unread {
  /** Blocks that only repeat what was loaded, as a second copy does. */
  repeats: DataOnTape[];
  others: DataOnTape[];
}

/** The data from a place in `tape.order` on. */
export function unreadFrom(tape: Tape, from: number): Unread {
  const all = dataOn(tape);
  const loaded = all.filter(({ position }) => position < from);
  const unread = all.slice(loaded.length);
  const isRepeat = (block: DataOnTape | undefined): boolean =>
    !!block && loaded.some(({ bytes }) => sameBytes(bytes, block.bytes));
  const repeats = unread.filter(
    (block, at) => isRepeat(block) || (block.bytes.length <= HEADER_SIZE && isRepeat(unread[at + 1])),
  );
  return { repeats, others: unread.filter((block) => !repeats.includes(block)) };
}

/** Whether a stop-the-tape block lies between this place and the next data. */
export function stopsAt(tape: Tape, from: number, is48K: boolean): boolean {
  const blocks = tape.order.slice(from).map((index) => tape.blocks[index]);
  const next = blocks.find((block) => carriesData(block) || (block.kind === 'stop' && (is48K || !block.only48K)));
  return next?.kind === 'stop';
}

/** A stretch of loading, from one request for the tape to the next rest. */
export interface Load {
  /** Whether it took a key to get the program to ask. */
  afterKey: boolean;
  /** Not 0 at each place in RAM that it loaded. Leave out the screen, which every loading picture goes to. */
  loaded: Uint8Array;
}

function loadsOver(later: Load, earlier: Load): boolean {
  let [size, shared] = [0, 0];
  for (let at = 0; at < earlier.loaded.length; at++) {
    if (earlier.loaded[at]) size++;
    if (earlier.loaded[at] && later.loaded[at]) shared++;
  }
  return shared > 0 && shared >= Math.min(size / 2, LOADER_VARIABLES);
}

/**
 * What is read after a key still belongs to the first load, unless something that is read after a later key loads over
 * it: then it is a level. So is what follows a stop-the-tape block, which the caller need not load at all.
 * Gives the index of the first load that is a level, or -1.
 */
export function firstLevel(loads: readonly Load[]): number {
  const turns = loads.map((_, at) => loads.slice(0, at + 1).findLastIndex(({ afterKey }) => afterKey));
  const overwritten = loads.findIndex(
    (earlier, at) =>
      turns[at] >= 0 && loads.some((later, other) => turns[other] > turns[at] && loadsOver(later, earlier)),
  );
  return overwritten < 0 ? -1 : turns[overwritten];
}
