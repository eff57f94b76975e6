// ZX0, version 2 (Einar Saukas's format). A stream is blocks of three kinds, and opens with literals:
//   literals      0, gamma(length), the bytes           after a match; the opening block has no 0
//   last offset   0, gamma(length)                      after literals; the offset starts as 1
//   new offset    1, gamma(high), a byte, gamma(length - 1)
// The offset is high * 128 - (byte >> 1); bit 0 of the byte is the first bit of the length. A high of 256 ends it.
// A gamma number is its bits below the top one, each after a 0, and then a 1; in `high` those bits are inverted.
import { InputError } from '../model/problem.js';
import { byteCount } from '../model/units.js';
import { BitReader } from './bit-reader.js';

export const ZX0_END_MARK = 256;
export const ZX0_OFFSET_STEP = 128;
export const ZX0_MAX_OFFSET = (ZX0_END_MARK - 1) * ZX0_OFFSET_STEP;

export interface Unpacked {
  bytes: Uint8Array;
  /** The length of the stream, its end mark included. */
  consumed: number;
}

const damaged = (why: string): InputError =>
  new InputError('damaged-data', `the compressed data is damaged: ${why}`, 'build the image again');

class StreamReader extends BitReader {
  gamma(firstBit: number = this.bit(), invert: number = 0): number {
    let value = 1;
    for (let last = firstBit; last === 0; last = this.bit()) value = value * 2 + (this.bit() ^ invert);
    return value;
  }
}

/**
 * Unpacks the stream at the start of `stream`, to at most `maxLength` bytes.
 * `dictionary` is what lay just before the output when it was packed.
 */
export function unpackZx0(stream: Uint8Array, maxLength: number, dictionary: Uint8Array = new Uint8Array()): Unpacked {
  const input = new StreamReader(stream, () => damaged('it has no end'));
  const output = new Uint8Array(maxLength);
  let at = 0;
  let offset = 1;

  const endAfter = (length: number): number => {
    if (at + length > maxLength) throw damaged(`it unpacks to more than ${byteCount(maxLength)}`);
    return at + length;
  };
  const copyMatch = (length: number): void => {
    if (offset > at + dictionary.length) throw damaged('it refers to bytes before its start');
    for (const end = endAfter(length); at < end; at++) {
      output[at] = at >= offset ? output[at - offset] : dictionary[dictionary.length + at - offset];
    }
  };

  for (;;) {
    for (const end = endAfter(input.gamma()); at < end; at++) output[at] = input.byte();
    let newOffset = input.bit();
    if (!newOffset) {
      copyMatch(input.gamma());
      newOffset = input.bit();
    }
    for (; newOffset; newOffset = input.bit()) {
      const high = input.gamma(input.bit(), 1);
      if (high === ZX0_END_MARK) return { bytes: output.subarray(0, at), consumed: input.at };
      if (high > ZX0_END_MARK) throw damaged('an offset is out of range');
      const low = input.byte();
      offset = high * ZX0_OFFSET_STEP - (low >> 1);
      copyMatch(input.gamma(low & 1) + 1);
    }
  }
}
