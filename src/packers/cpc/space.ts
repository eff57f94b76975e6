// The free stretches of a cartridge. It has no end, so that what does not fit can still be measured.
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { Range } from '../../model/image.js';

/** A byte that must lie at one offset of a bank. */
export interface Pin {
  offset: number;
  byte: number;
}

interface Gap {
  start: number;
  end: number;
}

export class Space {
  private gaps: readonly Gap[] = [{ start: 0, end: Number.POSITIVE_INFINITY }];
  /** By offset in the image. */
  private readonly pinned = new Map<number, number>();

  get pinnedRanges(): Range[] {
    return Array.from(this.pinned, ([offset, byte]) => ({ offset, bytes: Uint8Array.of(byte) }));
  }

  /** The first place with room, from the start of `firstBank` on: byte-tight, and across banks. */
  take(length: number, firstBank = 0): number {
    const at = this.firstFree(length, firstBank * BANK_SIZE);
    this.occupy(at, length);
    return at;
  }

  /** In the first bank that also has room for the pins, or has them already. */
  takeWithinBank(length: number, pins: readonly Pin[] = []): number {
    for (let start = 0; ; start += BANK_SIZE) {
      const missing = pins.filter(({ offset, byte }) => this.pinned.get(start + offset) !== byte);
      if (missing.some(({ offset }) => this.firstFree(1, start + offset) !== start + offset)) continue;
      const before = this.gaps;
      for (const { offset } of missing) this.occupy(start + offset, 1);
      const at = this.firstFree(length, start);
      if (at + length <= start + BANK_SIZE) {
        for (const { offset, byte } of missing) this.pinned.set(start + offset, byte);
        this.occupy(at, length);
        return at;
      }
      this.gaps = before;
    }
  }

  private firstFree(length: number, from: number): number {
    const index = this.gaps.findIndex(({ start, end }) => Math.max(start, from) + length <= end);
    return Math.max(this.gaps[index].start, from);
  }

  private occupy(at: number, length: number): void {
    const index = this.gaps.findIndex(({ end }) => at < end);
    const { start, end } = this.gaps[index];
    const rest = [
      { start, end: at },
      { start: at + length, end },
    ];
    this.gaps = this.gaps.toSpliced(index, 1, ...rest.filter((gap) => gap.end > gap.start));
  }
}
