// Finds BASIC's tape loader, LD-BYTES, in a ROM or in a program that has copied it. Copies differ in their timing and
// their colours, so only what decides their effect is compared.
import { asBuffer } from '../../model/bytes.js';

const [CALL, JR_NC] = [0xcd, 0x30];
/** Back to the call, or to the RET NZ before it. */
const BACK_TO_WAITING = [0xfb, 0xfa];
/** In turn: EX AF,AF' for the flag; LD (IX+0),L; INC IX; and LD A,H, CP 1, RET, which ends it. */
const PARTS = [[0x08], [0xdd, 0x75, 0x00], [0xdd, 0x23], [0x7c, 0xfe, 0x01, 0xc9]].map((part) => Buffer.from(part));
const LONGEST = 160;

export interface TapeLoader {
  /** Of the call that waits for the first edge. By then the flag is in A'. */
  start: number;
  /** Of its last RET. */
  end: number;
}

function loaderAt(bytes: Buffer, start: number): TapeLoader[] {
  if (bytes[start + 3] !== JR_NC || !BACK_TO_WAITING.includes(bytes[start + 4])) return [];
  const code = bytes.subarray(start, start + LONGEST);
  let after = 0;
  for (const part of PARTS) {
    const at = code.indexOf(part, after);
    if (at < 0) return [];
    after = at + part.length;
  }
  return [{ start, end: start + after - 1 }];
}

export function findTapeLoaders(memory: Uint8Array): TapeLoader[] {
  const bytes = asBuffer(memory);
  const found: TapeLoader[] = [];
  for (let at = bytes.indexOf(CALL); at >= 0; at = bytes.indexOf(CALL, at + 1)) {
    // A loader waits for several kinds of edge in the same way, and the first of them is its start.
    if (at > (found.at(-1)?.end ?? -1)) found.push(...loaderAt(bytes, at));
  }
  return found;
}
