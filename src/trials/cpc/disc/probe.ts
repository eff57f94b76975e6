// A program with its disc, in a drive or on a cartridge, as the player drives it.
import type { Disc } from '../../../formats/cpc/dsk.js';
import type { Incident } from '../../../machines/computer.js';
import { type Cpc, CYCLES_PER_FRAME } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import type { MediumState } from '../../probe.js';
import { CpcProbe, type Rules } from '../probe.js';
import type { Trace } from '../trace.js';
import { mayHoldMore, type Unread, unreadOf } from './unread.js';
import type { DiscUse } from './use.js';

/** What stays the same through all branches. */
export interface DiscFacts {
  /** Sectors that were read before this run, by `sectorKey`. */
  earlier: ReadonlySet<number>;
  unread(read: ReadonlySet<number>): Unread;
}

export function discFacts(disc: Disc, earlier: ReadonlySet<number> = new Set()): DiscFacts {
  return { earlier, unread: unreadOf(disc) };
}

/** In frames. A copy costs as much as a frame, and going on from one happens only once. */
const OLDEST_COPY = 60;

export class DiscProbe extends CpcProbe {
  /** The computer shortly before the last thing that a cut has to follow, and the time of that thing. */
  private checkpoint: { cpc: Cpc; time: number } | undefined = undefined;
  /** An earlier copy of the computer, from which it has got here with the same keys down. */
  private recent: Cpc | undefined = undefined;
  private isBusy = false;
  private isStalled = false;
  private counted = { reads: -1, loads: 0, hasUnread: true };

  /** `trace` must watch the disc's use. Without `facts` the program has no disc. */
  constructor(
    trace: Trace,
    rules: Rules,
    readonly facts?: DiscFacts,
  ) {
    super(trace, rules);
  }

  get use(): DiscUse {
    return this.trace.discUse as DiscUse;
  }

  override get incidents(): readonly Incident[] {
    return this.use.incidents;
  }

  get medium(): MediumState | undefined {
    if (!this.facts) return undefined;
    const reads = this.use.requests.size + (this.cpc.discController?.drive?.sectorsRead.size ?? 0);
    if (reads !== this.counted.reads) {
      this.counted = { reads, loads: this.readInThisRun().size, hasUnread: mayHoldMore(this.unread()) };
    }
    return { ...this.counted, isBusy: this.isBusy };
  }

  sectorsRead(): Set<number> {
    return new Set([...(this.facts?.earlier ?? []), ...this.readInThisRun()]);
  }

  unread(): Unread {
    return this.facts?.unread(this.sectorsRead()) ?? { inFiles: 0, onOtherTracks: 0 };
  }

  override run(frames: number): void {
    const { cpc, use } = this;
    this.isBusy = false;
    if (this.isStalled) return;
    const isStale = !this.recent || cpc.frames - this.recent.frames > OLDEST_COPY;
    if (isStale && cpc.discController) this.recent = cpc.clone();
    const start = cpc.cycles;
    super.run(frames);
    use.seeTime(cpc.cycles - 1);
    this.stop = use.stop ?? this.stop;
    // With no drive there, nothing more is to be learnt from a program that goes to the controller.
    this.isStalled = use.drivesController && !cpc.discController;
    this.isBusy = use.activeAt >= start && use.activeAt >= 0 && cpc.cycles > start;
    if (this.recent && this.isBusy) this.checkpoint = { cpc: this.recent, time: use.activeAt };
  }

  override hold(key: CpcKey): void {
    super.hold(key);
    this.recent = undefined;
  }

  override release(): void {
    super.release();
    this.recent = this.cpc.discController && this.cpc.clone();
    if (this.recent) this.checkpoint = { cpc: this.recent, time: this.cpc.cycles };
  }

  override clone(): this {
    const { stop, sightings, checkpoint, recent, isBusy, isStalled, counted } = this;
    const copy = new DiscProbe(this.trace.clone(), this.rules, this.facts);
    return Object.assign(copy, { stop, sightings, checkpoint, recent, isBusy, isStalled, counted }) as unknown as this;
  }

  /** A computer as this one was just after its last use of the disc, or its last key. */
  atLastActivity(): Cpc {
    const { cpc: earlier, time } = this.checkpoint ?? { cpc: this.cpc, time: 0 };
    const cpc = earlier.clone();
    cpc.run(Math.max(0, time + 1 - cpc.cycles) / CYCLES_PER_FRAME);
    cpc.release();
    return cpc;
  }

  private readInThisRun(): Set<number> {
    return new Set([...this.use.requests, ...(this.cpc.discController?.drive?.sectorsRead ?? [])]);
  }
}
