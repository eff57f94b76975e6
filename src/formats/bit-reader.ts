/** Reads a stream of ZX0 or ZX7. Single bits come from a byte of their own, top bit first, fetched when it is needed. */
export class BitReader {
  at = 0;
  private bits = 0;
  private mask = 0;

  /** `endedEarly` makes what is thrown at the end of the stream. */
  constructor(
    private readonly stream: Uint8Array,
    private readonly endedEarly: () => Error,
  ) {}

  byte(): number {
    if (this.at >= this.stream.length) throw this.endedEarly();
    return this.stream[this.at++];
  }

  bit(): number {
    this.mask >>= 1;
    if (this.mask === 0) {
      this.bits = this.byte();
      this.mask = 0x80;
    }
    return this.bits & this.mask ? 1 : 0;
  }
}
