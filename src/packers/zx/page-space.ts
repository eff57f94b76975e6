import { PAGE_SIZE } from '../../mappers/kartusho.js';

/** Page 0 while it is filled. Some things must lie at a given address; the others go wherever there is room. */
export class PageSpace {
  readonly bytes: Uint8Array = new Uint8Array(PAGE_SIZE).fill(0xff);
  private readonly taken: Uint8Array;

  /** The bytes from `end` on stay erased. */
  constructor(end: number) {
    this.taken = new Uint8Array(end);
  }

  /** Puts code at an address, and gives whether it could. It may share bytes that are the same. */
  claim(at: number, code: ArrayLike<number>): boolean {
    if (at < 0 || at + code.length > this.taken.length) return false;
    if (Array.from(code).some((byte, index) => this.taken[at + index] && this.bytes[at + index] !== byte)) return false;
    this.bytes.set(code, at);
    this.taken.fill(1, at, at + code.length);
    return true;
  }

  /** The first free stretch of `length` bytes, which is then taken. */
  reserve(length: number, from: number = 0): number | undefined {
    for (let [at, free] = [from, 0]; at < this.taken.length; at++) {
      free = this.taken[at] ? 0 : free + 1;
      if (free === length) {
        this.taken.fill(1, at + 1 - length, at + 1);
        return at + 1 - length;
      }
    }
    return undefined;
  }
}
