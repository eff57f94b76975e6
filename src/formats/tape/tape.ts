// Any tape file as the same blocks.
import { readTap } from '../zx/tap.js';
import { standardBlock, type Tape } from './blocks.js';
import { tapeOf } from './playing-order.js';
import { isTzx, readTzx } from './tzx.js';

/** A TAP file records no pauses. The ROM leaves a second between a header and its data. */
const TAP_PAUSE = 1000;

/** TZX and CDT by their signature; anything else as TAP. */
export function readTape(file: Uint8Array): Tape {
  return isTzx(file) ? readTzx(file) : tapeOf(readTap(file).map(({ bytes }) => standardBlock(bytes, TAP_PAUSE)));
}
