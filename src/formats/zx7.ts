// ZX7 (Einar Saukas's format), which the official ZX Dandanator sets are packed in. The first byte is a literal; then:
//   0, a byte                          a literal
//   1, gamma(length - 1), offset - 1   a match. The offset is a byte; if its top bit is set, four bits more follow
// A gamma number is as many zeros as it has bits after its top one, and then its bits. Sixteen zeros end the stream.
import { InputError } from '../model/problem.js';
import { byteCount } from '../model/units.js';
import { BitReader } from './bit-reader.js';

const END_MARK = 16;
const SHORT_OFFSETS = 128;

const damaged = (why: string): InputError =>
  new InputError('damaged-data', `the compressed data is damaged: ${why}`, 'copy or download the file again');

export function unpackZx7(stream: Uint8Array, maxLength: number): Uint8Array {
  const input = new BitReader(stream, () => damaged('it has no end'));
  const output = new Uint8Array(maxLength);
  const bits = (count: number, start: number): number =>
    count === 0 ? start : bits(count - 1, 2 * start + input.bit());
  for (let at = 0; ; ) {
    const isMatch = at > 0 && input.bit() === 1;
    let zeros = 0;
    while (isMatch && zeros < END_MARK && input.bit() === 0) zeros++;
    if (zeros === END_MARK) return output.subarray(0, at);
    const end = at + (isMatch ? bits(zeros, 1) + 1 : 1);
    if (end > maxLength) throw damaged(`it unpacks to more than ${byteCount(maxLength)}`);
    const byte = input.byte();
    if (!isMatch) {
      output[at++] = byte;
      continue;
    }
    const offset = 1 + byte + (byte < SHORT_OFFSETS ? 0 : bits(4, 0) * SHORT_OFFSETS);
    if (offset > at) throw damaged('it refers to bytes before its start');
    for (; at < end; at++) output[at] = output[at - offset];
  }
}
