// Loads an executable through our firmware and directly, side by side, and compares the two at each INIT and at RUN.

import { type LoadPlan, loaderSpans, starterSpan } from '../../../formats/atari/stored-xex.js';
import { callsInit, INITAD, RUNAD, type Segment } from '../../../formats/atari/xex.js';
import { COLDSV } from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../../model/build.js';
import { sameBytes } from '../../../model/bytes.js';
import { hex } from '../../../model/units.js';
import type { ExecutableTask } from '../../../trials/atari/tasks.js';
import {
  enterVector,
  finishInit,
  initBudget,
  passFrame,
  skipInit,
  startReference,
} from '../../../trials/atari/xex/direct-load.js';
import { failed, RUN_ON } from '../../outcome.js';
import { stopped } from '../stopped.js';
import { type Arrival, arrive, StoreWatch } from './store-watch.js';

/** From power-on or a key press to the loader's first instruction. */
const START_FRAMES = 600;
/** The slowest pace moves a few bytes a frame; a loader that delivers none for this long is stuck. */
const STUCK_FRAMES = 100;

const isRunVector = ({ address, bytes }: Segment): boolean => address === RUNAD && bytes.length <= 2;

/** The same file on two machines: `atari` has our cartridge. Methods give an outcome only when the check is over. */
class Comparison {
  /** Set once an INIT has not come back; from then on, INITs are not run. */
  private skipsInits = false;
  readonly notes: string[] = [];
  private readonly budget: () => number;
  /** The two machines where the program takes over for good. */
  started: { atari: Atari; reference: Atari; name: string } | undefined;

  constructor(
    private atari: Atari,
    private reference: Atari,
    private readonly plan: LoadPlan,
  ) {
    this.budget = initBudget(reference);
  }

  load(segments: readonly Segment[]): Outcome | undefined {
    let arrivals: Arrival[] = [];
    const lastContent = segments.findLastIndex((segment) => !isRunVector(segment));
    for (const [index, segment] of segments.entries()) {
      arrivals.push(arrive(this.reference, segment));
      if (!callsInit(segment)) continue;
      const outcome = this.reach(INITAD, arrivals) ?? this.runInit(index < lastContent);
      if (outcome) return outcome;
      arrivals = [];
    }
    const outcome = this.reach(RUNAD, arrivals);
    this.started ??= { atari: this.atari, reference: this.reference, name: 'after its start' };
    return outcome;
  }

  /** Runs our loader until it has stored all of `arrivals` and enters the routine that the reference enters. */
  private reach(vector: typeof INITAD | typeof RUNAD, arrivals: readonly Arrival[]): Outcome | undefined {
    const { atari, reference } = this;
    passFrame(reference);
    if (reference.stop) return stopped(reference.stop, 'while it loads, even directly');
    enterVector(reference, vector);
    const target = reference.cpu.pc;
    const name = `${vector === INITAD ? 'INIT' : 'RUN'} address ${hex(target)}`;
    const watch = new StoreWatch(atari, this.plan.loader, arrivals);
    const entered = this.runLoader(watch, target);
    if (watch.fault) return failed(`before its ${name}, ${watch.fault}`, watch.hint);
    if (atari.stop) return stopped(atari.stop, `before its ${name}`);
    if (watch.awaited !== undefined)
      return failed(`before its ${name}, the byte for ${hex(watch.awaited)} never arrives`);
    if (!entered) return failed(`the loader never enters its ${name}`);
    if (atari.trig3) return failed(`the cartridge is still on at its ${name}`);
    if (reference.nmien && !atari.nmien) return failed(`the loader leaves NMIs off at its ${name}`);
    if (atari.portb === reference.portb) return undefined;
    return failed(`at its ${name}, PORTB is ${hex(atari.portb, 2)}, but ${hex(reference.portb, 2)} in a direct load`);
  }

  private runLoader(watch: StoreWatch, target: number): boolean {
    const { atari } = this;
    let [progress, deadline] = [watch.progress, atari.frame + STUCK_FRAMES];
    let entered = false;
    atari.hooks = { write: (address, value) => watch.onStore(address, value) };
    while (!entered && !watch.fault && !atari.stop && atari.frame < deadline) {
      // An interrupt handler may pass the same address.
      entered = atari.runUntil(target, STUCK_FRAMES) === target && watch.loaderIsRunning;
      if (watch.progress !== progress) [progress, deadline] = [watch.progress, atari.frame + STUCK_FRAMES];
    }
    atari.hooks = {};
    return entered;
  }

  private runInit(moreToLoad: boolean): Outcome | undefined {
    if (!this.skipsInits) {
      const name = `in its INIT routine at ${hex(this.reference.cpu.pc)}`;
      const entry = this.reference.clone();
      const frames = this.budget();
      if (finishInit(this.reference, frames)) return this.followInit(name, 2 * frames + STUCK_FRAMES);
      if (moreToLoad && this.reference.stop) return stopped(this.reference.stop, `${name}, even in a direct load`);
      if (moreToLoad) this.notes.push(`it stays ${name}, so what follows was only unpacked and compared`);
      // The program lives in this INIT. The rest is checked on copies that return from it, and from later ones, at once.
      this.started = { atari: this.atari, reference: entry.clone(), name };
      [this.atari, this.reference, this.skipsInits] = [this.atari.clone(), entry, true];
    }
    skipInit(this.atari);
    skipInit(this.reference);
    return undefined;
  }

  private followInit(name: string, frames: number): Outcome | undefined {
    const { atari } = this;
    const loaderBytes = (): Uint8Array[] =>
      loaderSpans(this.plan.loader).map(({ start, end }) => atari.peekBytes(start, end - start));
    const before = loaderBytes();
    const returned = finishInit(atari, frames);
    if (atari.stop) return stopped(atari.stop, name);
    if (loaderBytes().some((bytes, index) => !sameBytes(bytes, before[index]))) {
      return failed(`${name}, it overwrites the loader at ${hex(this.plan.loader.address)}`);
    }
    if (!returned) return failed(`it stays ${name}, which returns in a direct load`);
    passFrame(this.reference);
    return undefined;
  }
}

function reachLoader(atari: Atari, { loader }: LoadPlan): Outcome | undefined {
  if (atari.cpu.pc !== starterSpan.start) atari.runUntil(starterSpan.start, START_FRAMES);
  if (atari.cpu.pc === starterSpan.start && atari.runUntil(loader.address, START_FRAMES) !== undefined)
    return undefined;
  return atari.stop ? stopped(atari.stop, 'before it loads') : failed('its loader never starts');
}

/** `atari` is about to start the entry. */
export function checkExecutable(atari: Atari, { plan, segments }: ExecutableTask, options: VerifyOptions): Outcome {
  const comparison = new Comparison(atari, startReference(plan, segments, options.roms), plan);
  const outcome = reachLoader(atari, plan) ?? comparison.load(segments) ?? runOn(comparison, options);
  return { ...outcome, notes: comparison.notes, screenshot: options.screenshots ? atari.picture() : undefined };
}

function runOn({ started, notes }: Comparison, { frames = RUN_ON.program }: VerifyOptions): Outcome {
  if (!started) return { verdict: 'ok' };
  for (const atari of [started.atari, started.reference]) atari.stopInEmptyMemory();
  const ends = (atari: Atari): boolean => atari.runUntil(COLDSV, frames) !== undefined;
  if (ends(started.atari)) {
    if (!ends(started.reference)) return failed(`${started.name}, it restarts the computer, but not in a direct load`);
    notes.push('it ends at once, which starts the computer afresh');
  }
  const { stop } = started.atari;
  if (!stop) return { verdict: 'ok' };
  const outcome = stopped(stop, started.name);
  if (outcome.verdict !== 'failed' || started.reference.run(frames)?.kind !== stop.kind) return outcome;
  const hint = 'it does the same when loaded directly: it may need DOS, `basic: true` or more than 128K of RAM';
  // Empty memory is often where a DOS or more RAM would have been, and neither is modelled.
  return { ...outcome, hint, verdict: stop.cause === 'empty-memory' ? 'unknown' : 'failed' };
}
