// A probe with a clock and a log: it knows what was pressed, when the medium was last read, and what happened when.
import type { Branch, Moment, Press, Probe, TimedIncident } from './probe.js';

/** The probe is looked at this often, in frames. */
const SLICE = 10;
/** A key that the program last looked at longer ago belongs to an earlier screen. */
const POLL_MEMORY = 100;

export class Recording<Key extends string, P extends Probe<Key>> {
  presses: Press<Key>[] = [];
  /** Since the start. */
  frames = 0;
  /** Those of `frames` in which the medium was read. */
  loadingFrames = 0;
  /** Since the last read or key. */
  quietFrames = 0;
  /** Since the last press. */
  incidents: TimedIncident[] = [];
  private logged = { incidents: 0, stop: false };
  private lastPolled = new Map<Key, number>();

  constructor(readonly probe: P) {}

  get loads(): number {
    return this.probe.medium?.loads ?? 0;
  }

  get moment(): Moment {
    return { loads: this.loads, wait: this.quietFrames };
  }

  get polled(): Key[] {
    return this.probe.keys.filter((key) => (this.lastPolled.get(key) ?? -Infinity) >= this.frames - POLL_MEMORY);
  }

  clone(): Recording<Key, P> {
    const { presses, frames, loadingFrames, quietFrames, incidents, logged, lastPolled } = this;
    const copies = { incidents: [...incidents], lastPolled: new Map(lastPolled) };
    const shared = { presses, frames, loadingFrames, quietFrames, logged };
    return Object.assign(new Recording<Key, P>(this.probe.clone()), shared, copies);
  }

  /** Runs for at most `frames`, and for as long as `goesOn`. */
  run(frames: number, goesOn: () => boolean = () => true): void {
    this.log();
    for (let left = frames; left > 0 && !this.probe.stop && goesOn(); left -= SLICE) this.slice(Math.min(left, SLICE));
  }

  /** Holds a key for `least` frames, and then until the program has looked at it, but for at most `most`. */
  press(key: Key, least: number, most: number = least): void {
    const { moment, frames: start } = this;
    this.incidents = [];
    this.probe.hold(key);
    this.run(least);
    while (this.frames - start < most && !this.probe.stop && (this.lastPolled.get(key) ?? 0) <= start) this.run(least);
    this.probe.release();
    this.presses = [...this.presses, { ...moment, key, held: this.frames - start }];
    this.quietFrames = 0;
  }

  branch(explored: boolean = false): Branch<Key> {
    const { presses, moment, frames, incidents, polled } = this;
    return { presses, end: moment, frames, incidents: [...incidents], stopped: !!this.probe.stop, polled, explored };
  }

  private slice(frames: number): void {
    const { probe, loads } = this;
    probe.run(frames);
    this.frames += frames;
    const wasRead = this.loads > loads || probe.medium?.isBusy;
    if (wasRead) this.loadingFrames += frames;
    this.quietFrames = wasRead ? 0 : this.quietFrames + frames;
    for (const key of probe.takePolled()) this.lastPolled.set(key, this.frames);
    this.log();
  }

  private log(): void {
    const { incidents, stop } = this.probe;
    const found = [...incidents.slice(this.logged.incidents), ...(stop && !this.logged.stop ? [stop] : [])];
    if (found.length === 0) return;
    this.incidents.push(...found.map((incident) => ({ ...incident, frame: this.frames })));
    this.logged = { incidents: incidents.length, stop: !!stop };
  }
}
