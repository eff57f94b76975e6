// Watches every store of our loader, which must be the file's bytes, each once, in order and in the right RAM.
import { type LoadPlan, loaderSpans, type Span } from '../../../formats/atari/stored-xex.js';
import { type Segment, segmentRange } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { hex } from '../../../model/units.js';

/** A segment, and what PORTB was as it arrived in the direct load. */
export interface Arrival {
  segment: Segment;
  portb: number;
}

/** What the loader stores on its own account. */
const HOUSEKEEPING = [at.CRITIC, at.DMACTL, at.WSYNC, at.NMIEN];

const WINDOW: Span = { start: at.WINDOW, end: at.WINDOW_END };

const within = ({ start, end }: Span, address: number): boolean => address >= start && address < end;

export class StoreWatch {
  /** The first thing that went wrong. */
  fault: string | undefined;
  hint: string | undefined;
  /** How many bytes have arrived. */
  progress = 0;
  private readonly spans: Span[];
  private segment = 0;
  private index = 0;

  constructor(
    private readonly atari: Atari,
    loader: LoadPlan['loader'],
    private readonly arrivals: readonly Arrival[],
  ) {
    this.spans = loaderSpans(loader);
  }

  /** The address of the next byte that should arrive, if any is left. */
  get awaited(): number | undefined {
    const next = this.arrivals.at(this.segment);
    return next && next.segment.address + this.index;
  }

  get loaderIsRunning(): boolean {
    return within(this.spans[0], this.atari.cpu.instructionAddress);
  }

  onStore(address: number, value: number): void {
    if (this.fault) return;
    if (!this.loaderIsRunning) {
      const { instructionAddress } = this.atari.cpu;
      if (this.atari.trig3 && within(WINDOW, instructionAddress)) {
        this.fault = `an interrupt finds the cartridge in place of its handler at ${hex(instructionAddress)}`;
      }
      return;
    }
    if (address !== this.awaited) {
      if (!this.isHousekeeping(address)) this.fault = `the loader stores to ${hex(address)} out of turn`;
      return;
    }
    const { segment, portb } = this.arrivals[this.segment];
    const wanted = segment.bytes[this.index];
    if (value !== wanted && HOUSEKEEPING.includes(address)) return;
    if (value !== wanted) {
      this.fault = `${hex(address)} in segment ${segmentRange(segment)} gets ${hex(value, 2)} instead of ${hex(wanted, 2)}`;
      this.hint = 'if its interrupt handlers change memory while it loads, give it `compress: false`';
    } else if ((this.index === 0 && this.atari.portb !== portb) || this.isCovered(address)) {
      this.fault = `${hex(address)} in segment ${segmentRange(segment)} goes to other memory than in a direct load`;
    } else {
      this.progress++;
      if (++this.index === segment.bytes.length) [this.segment, this.index] = [this.segment + 1, 0];
    }
  }

  private isCovered(address: number): boolean {
    return (
      address >= at.CARTRIDGE_16K && this.atari.cartridge?.windows[(address - at.CARTRIDGE_16K) >> 12] !== undefined
    );
  }

  private isHousekeeping(address: number): boolean {
    const pushes = address >> 8 === at.STACK_PAGE >> 8 && Math.abs((address & 0xff) - this.atari.cpu.s) <= 3;
    const switches = address >= at.CCTL && address < at.CCTL_END;
    return pushes || switches || HOUSEKEEPING.includes(address) || this.spans.some((span) => within(span, address));
  }
}
