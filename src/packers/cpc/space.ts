// The free stretches of a cartridge. It has no end, so that what does not fit can still be measured.
import { BANK_SIZE } from '../../mappers/cpc/banks.js';

interface Gap {
  start: number;
  end: number;
}

export class Space {
  private readonly gaps: Gap[] = [{ start: 0, end: Number.POSITIVE_INFINITY }];

  /** Byte-tight, and across banks. */
  takeAnywhere(length: number): number {
    return this.take(length, (start) => start);
  }

  takeWithinBank(length: number): number {
    return this.take(length, (start) => {
      const left = BANK_SIZE - (start % BANK_SIZE);
      return length <= left ? start : start + left;
    });
  }

  /** At one offset, in whichever bank has room there. */
  takeAtOffset(length: number, offset: number): number {
    return this.take(length, (start) => start + ((offset - start) & (BANK_SIZE - 1)));
  }

  /** The first bytes of a bank that is still empty. */
  takeBank(length: number, bank: number): number {
    return this.take(length, (start) => Math.max(start, bank * BANK_SIZE));
  }

  /** `earliest` gives the first place that will do, from a gap's start on. */
  private take(length: number, earliest: (start: number) => number): number {
    const index = this.gaps.findIndex(({ start, end }) => earliest(start) + length <= end);
    const { start, end } = this.gaps[index];
    const at = earliest(start);
    const rest = [
      { start, end: at },
      { start: at + length, end },
    ];
    this.gaps.splice(index, 1, ...rest.filter((gap) => gap.end > gap.start));
    return at;
  }
}
