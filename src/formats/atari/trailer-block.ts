// On J(atari)Cart and MaxFlash, bank 0 ends with the boot trailer. An executable can step over the block that holds it.
import { symbols as layout } from '../../firmware/generated/atari-xex-jataricart.js';
import type { Span } from './stored-xex.js';

export const trailerBlock: Span = { start: layout.TRAILER_BLOCK, end: layout.TRAILER_BLOCK + layout.BUFFER_SIZE };

/** Where the `length` bytes of an entry lie. */
export function spansOfEntry(offset: number, length: number): Span[] {
  const rest = offset + length - trailerBlock.start;
  if (offset >= trailerBlock.start || rest <= 0) return [{ start: offset, end: offset + length }];
  return [
    { start: offset, end: trailerBlock.start },
    { start: trailerBlock.end, end: trailerBlock.end + rest },
  ];
}
