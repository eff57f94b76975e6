// The CPC's Z80. It takes a byte straight from its page once the bus has nothing more to learn from that cycle, which
// is so for nearly all fetches and reads, and doubles the speed.
import { refreshAfter } from '../../formats/z80-registers.js';
import { Z80, type Z80Bus } from '../z80/z80.js';
import { IN_PAGE, type Page, UNSEEN_PAGES } from './memory.js';

export class CpcCpu extends Z80 {
  /** What it may read without the bus, for each quarter of memory. */
  pages: readonly Page[] = UNSEEN_PAGES;
  /** The bus sees the first fetch from any other. */
  runningPage: Page = UNSEEN_PAGES[0];

  constructor(bus: Z80Bus) {
    super(bus, { stretched: true });
  }

  override fetch(): number {
    const { pc } = this;
    const page = this.pages[pc >> 14];
    if (page !== this.runningPage || page.fetched[pc & IN_PAGE] === 0) return super.fetch();
    this.time = ((this.time + 3) & ~3) + 4;
    this.pc = (pc + 1) & 0xffff;
    this.r = refreshAfter(this.r, 1);
    return page.bytes[pc & IN_PAGE];
  }

  override read(address: number): number {
    const page = this.pages[address >> 14];
    if (page.read[address & IN_PAGE] === 0) return super.read(address);
    this.time = ((this.time + 3) & ~3) + 3;
    return page.bytes[address & IN_PAGE];
  }
}
