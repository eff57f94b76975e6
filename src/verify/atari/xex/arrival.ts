// Follows our loader through an executable, and holds it against the direct load at each INIT and at RUN.

import { type LoadPlan, loaderSpans, starterSpan } from '../../../formats/atari/stored-xex.js';
import type { Atari } from '../../../machines/atari/atari.js';
import type { Outcome } from '../../../model/build.js';
import { sameBytes } from '../../../model/bytes.js';
import { hex } from '../../../model/units.js';
import { AtariProbe } from '../../../trials/atari/probe.js';
import type { SwitchWatch } from '../../../trials/atari/xex/board-switches.js';
import { skipInit } from '../../../trials/atari/xex/direct-load.js';
import type { Executable, Home } from '../../../trials/atari/xex/home.js';
import { finishInit, INIT_FRAMES } from '../../../trials/atari/xex/init.js';
import type { Stage } from '../../../trials/atari/xex/rehearsal.js';
import { failed } from '../../outcome.js';
import { stopped } from '../stopped.js';
import { type Arrival, StoreWatch } from './store-watch.js';

/** From power-on or a key press to the loader's first instruction. */
const START_FRAMES = 600;
/** The most careful timing moves a few bytes a frame; a loader that delivers none for this long is stuck. */
const STUCK_FRAMES = 100;

function reachLoader(atari: Atari, { loader }: LoadPlan): Outcome | undefined {
  if (atari.cpu.pc !== starterSpan.start) atari.runUntil(starterSpan.start, START_FRAMES);
  if (atari.cpu.pc === starterSpan.start && atari.runUntil(loader.address, START_FRAMES) !== undefined)
    return undefined;
  return failed(atari.stop ? `before it loads, ${atari.stop.message}` : 'its loader never starts');
}

function runLoader(atari: Atari, watch: StoreWatch, target: number): boolean {
  const { hooks } = atari;
  let [progress, deadline] = [watch.progress, atari.frame + STUCK_FRAMES];
  let entered = false;
  atari.hooks = { ...hooks, write: (address, value) => watch.onStore(address, value) };
  while (!entered && !watch.fault && !atari.stop && atari.frame < deadline) {
    // An interrupt handler may pass the same address.
    entered = atari.runUntil(target, STUCK_FRAMES) === target && watch.loaderIsRunning;
    if (watch.progress !== progress) [progress, deadline] = [watch.progress, atari.frame + STUCK_FRAMES];
  }
  atari.hooks = hooks;
  return entered;
}

/** Runs our loader until it has stored all of `arrivals` and enters the routine that the direct load enters. */
function reach(
  atari: Atari,
  { loader }: LoadPlan,
  arrivals: Arrival[],
  entry: Stage['entry'],
  vector: string,
): Outcome | undefined {
  const name = `${vector} address ${hex(entry.address)}`;
  const watch = new StoreWatch(atari, loader, arrivals);
  const entered = runLoader(atari, watch, entry.address);
  if (watch.fault) return failed(`before its ${name}, ${watch.fault}`, watch.hint);
  if (atari.stop) return stopped(atari.stop, `before its ${name}`);
  if (watch.awaited !== undefined)
    return failed(`before its ${name}, the byte for ${hex(watch.awaited)} never arrives`);
  if (!entered) return failed(`the loader never enters its ${name}`);
  if (atari.trig3) return failed(`the cartridge is still on at its ${name}`);
  if (entry.nmien && !atari.nmien) return failed(`the loader leaves NMIs off at its ${name}`);
  if (atari.portb === entry.portb) return undefined;
  return failed(`at its ${name}, PORTB is ${hex(atari.portb, 2)}, but ${hex(entry.portb, 2)} in a direct load`);
}

/** For an INIT that returns in the direct load. */
function followInit(probe: AtariProbe, { plan: { loader }, keys }: Executable): Outcome | undefined {
  const { atari } = probe;
  const name = `in its INIT routine at ${hex(atari.cpu.pc)}`;
  const loaderBytes = (): Uint8Array[] =>
    loaderSpans(loader).map(({ start, end }) => atari.peekBytes(start, end - start));
  const before = loaderBytes();
  const returned = finishInit(probe, 2 * INIT_FRAMES, keys);
  if (probe.stop) return stopped(probe.stop, name);
  if (loaderBytes().some((bytes, index) => !sameBytes(bytes, before[index]))) {
    return failed(`${name}, it overwrites the loader at ${hex(loader.address)}`);
  }
  return returned ? undefined : failed(`it stays ${name}, which returns in a direct load`);
}

/** `atari` is about to start the entry. Gives the machine as the program takes over for good, or what went wrong. */
export function followLoad(
  atari: Atari,
  executable: Executable,
  { stages, startStage }: Home,
  attachment: SwitchWatch,
): AtariProbe | Outcome {
  const { plan, segments } = executable;
  const early = reachLoader(atari, plan);
  if (early) return early;
  const probe = new AtariProbe(atari, { attachment });
  const withKeysLeft = { ...executable, keys: executable.keys && [...executable.keys] };
  let [machine, next] = [atari, 0];
  for (const [index, { portbs, entry }] of stages.entries()) {
    const isRun = index === stages.length - 1;
    const arrivals = portbs.map((portb) => ({ segment: segments[next++], portb }));
    const fault =
      reach(machine, plan, arrivals, entry, isRun ? 'RUN' : 'INIT') ??
      (index < startStage ? followInit(probe, withKeysLeft) : undefined);
    if (fault) return fault;
    if (index < startStage || isRun) continue;
    // The program lives in this INIT. The rest is checked on a copy that returns from it, and from later ones, at once.
    if (index === startStage) machine = atari.clone();
    skipInit(machine);
  }
  // What has run there so far is ours, but the program may move its own code there.
  for (const { start, end } of loaderSpans(plan.loader)) probe.executed().fill(0, start, end);
  return probe;
}
