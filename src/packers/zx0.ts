// Packs bytes as a standard ZX0 stream, which formats/zx0.ts describes.
import { ZX0_END_MARK, ZX0_MAX_OFFSET, ZX0_OFFSET_STEP } from '../formats/zx0.js';
import { HOLE } from './zx0/matches.js';
import { type Block, cheapestBlocks } from './zx0/parse.js';

export interface Zx0Options {
  /** What lies just before the output when it is unpacked. Matches may reach into it. */
  dictionary?: Uint8Array;
  /** One flag for each byte of the dictionary: 0 where the unpacker may find something else. */
  known?: Uint8Array;
  /** How far back a match may reach; at most, and by default, 32,640. */
  maxOffset?: number;
  /** Parses kept for each position. 8 by default; 4 loses about 0.1%, and 16 gains next to nothing. */
  effort?: number;
  /** Bits that a match must save before it is used, since fewer matches unpack faster. 0 by default. */
  matchPenalty?: number;
}

const DEFAULT_EFFORT = 8;

class StreamWriter {
  private readonly bytes: Uint8Array;
  private length = 0;
  private bitsAt = 0;
  private mask = 0;
  private borrowsBit = false;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  raw(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** The low part of an offset, whose bit 0 takes the next bit that is written. */
  offsetByte(value: number): void {
    this.bytes[this.length++] = value << 1;
    this.borrowsBit = true;
  }

  bit(value: number): void {
    if (this.borrowsBit) {
      this.bytes[this.length - 1] |= value;
      this.borrowsBit = false;
      return;
    }
    this.mask >>= 1;
    if (this.mask === 0) {
      this.bitsAt = this.length++;
      this.mask = 0x80;
    }
    if (value) this.bytes[this.bitsAt] |= this.mask;
  }

  gamma(value: number, invert: number = 0): void {
    for (let place = 30 - Math.clz32(value); place >= 0; place--) {
      this.bit(0);
      this.bit(((value >> place) & 1) ^ invert);
    }
    this.bit(1);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}

function encode(data: Uint8Array, blocks: readonly Block[]): Uint8Array {
  const output = new StreamWriter(2 * data.length + 8);
  let at = 0;
  let lastOffset = 1;
  let afterLiterals = false;
  for (const { offset, length } of blocks) {
    if (offset === 0) {
      if (at > 0) output.bit(0);
      output.gamma(length);
      output.raw(data.subarray(at, at + length));
    } else if (afterLiterals && offset === lastOffset) {
      output.bit(0);
      output.gamma(length);
    } else {
      const high = Math.ceil(offset / ZX0_OFFSET_STEP);
      output.bit(1);
      output.gamma(high, 1);
      output.offsetByte(high * ZX0_OFFSET_STEP - offset);
      output.gamma(length - 1);
      lastOffset = offset;
    }
    afterLiterals = offset === 0;
    at += length;
  }
  output.bit(1);
  output.gamma(ZX0_END_MARK, 1);
  return output.finish();
}

/** `data` must not be empty, since a stream opens with a literal. Incompressible data grows by a few bytes. */
export function packZx0(data: Uint8Array, options: Zx0Options = {}): Uint8Array {
  if (data.length === 0) throw new Error('ZX0 cannot hold an empty block');
  const { dictionary = new Uint8Array(), known, effort = DEFAULT_EFFORT, matchPenalty = 0 } = options;
  const maxOffset = Math.min(options.maxOffset ?? ZX0_MAX_OFFSET, ZX0_MAX_OFFSET);
  const firstKnown = known ? known.findIndex((flag) => flag !== 0) : 0;
  const skipped = firstKnown < 0 ? dictionary.length : Math.max(firstKnown, dictionary.length - maxOffset);
  const start = dictionary.length - skipped;
  const text = new Uint16Array(start + data.length);
  for (let at = 0; at < start; at++) text[at] = known?.[skipped + at] === 0 ? HOLE : dictionary[skipped + at];
  text.set(data, start);
  return encode(data, cheapestBlocks(text, start, { maxOffset, effort, matchPenalty }));
}
