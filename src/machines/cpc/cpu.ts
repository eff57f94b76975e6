// The CPC's Z80. Once the bus has nothing more to learn from a fetch or a read, which is so for nearly all, it takes
// the byte straight from its page. It runs such instructions in a tight loop, until the computer has to look again.
import { refreshAfter } from '../../formats/z80-registers.js';
import { H } from '../z80/core.js';
import { mayEndAt } from '../z80/endings.js';
import { instructions } from '../z80/instructions.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { IN_PAGE, type Page } from './memory.js';

export interface AddressRange {
  first: number;
  last: number;
}

/** LDIR and its kin repeat by jumping to this prefix. They are no delay loops. */
const EXTENDED = 0xed;

/** Each bus cycle waits for the next microsecond. */
const stretched = (time: number): number => (time + 3) & ~3;

/** Whether an instruction at `from` has jumped to itself, or to the byte before. */
export const hasJumpedBack = (from: number, to: number): boolean => (from - to) >>> 0 <= 1;

/** As a `range`, this address alone. */
export const only = (address: number): AddressRange => ({ first: address, last: address });

export class CpcCpu extends Z80 {
  /** Where the latest instruction began. */
  at = 0;
  /** The bus sees every fetch from any other page. */
  runningPage: Page | undefined = undefined;
  /** The bus sees the read of a byte whose marks have none of these bits. */
  readMask = 0;

  /** `pages` is what it reads in each quarter of memory. */
  constructor(
    bus: Z80Bus,
    private readonly pages: readonly Page[],
  ) {
    super(bus, { stretched: true });
  }

  /**
   * Steps on while `time` is short of `runsUntil`. It stops before an instruction that the bus must see, that may be an
   * ending, that may begin a delay loop, or that lies at SP, at `breakpoint` or in `range`.
   */
  runOn(breakpoint: number, { first, last }: AddressRange): void {
    const quarter = this.pc >> 14;
    const page = this.pages[quarter];
    if (page !== this.runningPage) return;
    const { bytes, fetched } = page;
    for (let { pc } = this; this.time < this.runsUntil && pc >> 14 === quarter; pc = this.pc) {
      const opcode = bytes[pc & IN_PAGE];
      if (fetched[pc & IN_PAGE] === 0 || mayEndAt(pc) || (hasJumpedBack(this.at, pc) && opcode !== EXTENDED)) return;
      if (pc === this.sp || pc === breakpoint || (pc >= first && pc <= last)) return;
      this.at = pc;
      this.passFetch(pc);
      instructions[opcode](this, opcode, H);
    }
  }

  override fetch(): number {
    const { pc } = this;
    const page = this.pages[pc >> 14];
    if (page !== this.runningPage || page.fetched[pc & IN_PAGE] === 0) return super.fetch();
    this.passFetch(pc);
    return page.bytes[pc & IN_PAGE];
  }

  override read(address: number): number {
    const page = this.pages[address >> 14];
    if ((page.read[address & IN_PAGE] & this.readMask) === 0) return super.read(address);
    this.time = stretched(this.time) + 3;
    return page.bytes[address & IN_PAGE];
  }

  private passFetch(pc: number): void {
    this.time = stretched(this.time) + 4;
    this.pc = (pc + 1) & 0xffff;
    this.r = refreshAfter(this.r, 1);
  }
}
