// Verifies an executable: it arrives as in a direct load, and then does what it did there, after the same keys.

import { loaderSpans } from '../../../formats/atari/stored-xex.js';
import { RUNAD, type Segment } from '../../../formats/atari/xex.js';
import type { Atari, Key } from '../../../machines/atari/atari.js';
import { TheCart } from '../../../mappers/atari/thecart.js';
import type { Outcome, VerifyOptions } from '../../../model/build.js';
import type { SystemRoms } from '../../../model/cart.js';
import type { Picture } from '../../../model/picture.js';
import { hex } from '../../../model/units.js';
import { leastMachine } from '../../../trials/atari/least-machine.js';
import type { AtariProbe } from '../../../trials/atari/probe.js';
import { isMuchLess, reachedBy } from '../../../trials/atari/progress.js';
import type { ExecutableTask } from '../../../trials/atari/tasks.js';
import { SwitchWatch } from '../../../trials/atari/xex/board-switches.js';
import { type Home, homeOf, loadAtHome, playAtHome } from '../../../trials/atari/xex/home.js';
import type { Branch } from '../../../trials/probe.js';
import { replay } from '../../../trials/replay.js';
import { failed } from '../../outcome.js';
import { againstHome, judge } from '../../verdict.js';
import type { Start } from '../menu.js';
import { followLoad } from './arrival.js';

/** Frames by which the direct load is put off, to see whether a crash is a matter of chance. */
const DELAYS = [1, 2, 3];
const PICTURE_FRAMES = 100;

const isRunVector = ({ address, bytes }: Segment): boolean => address === RUNAD && bytes.length <= 2;
const departs = ({ incidents }: Branch): boolean => incidents.some(({ kind }) => kind === 'departure');

function homeFor(task: ExecutableTask, { roms, frames }: VerifyOptions): Home {
  const given = { memory: task.memory, basic: task.plan.basic };
  const home = task.home ?? homeOf(leastMachine((model, keyless) => playAtHome(task, model, roms, { keyless }), given));
  if (!frames) return home;
  return homeOf({ ...home, attempt: playAtHome(task, home.model, roms, { alone: frames }) });
}

/** The run with no key, the one with the most keys, and the first that met each kind of incident. */
function worthReplaying(branches: readonly Branch<Key>[]): Branch<Key>[] {
  const deepest = branches.reduce((best, branch) => (branch.presses.length > best.presses.length ? branch : best));
  const kinds = new Set(branches.flatMap(({ incidents }) => incidents.map(({ kind }) => kind)));
  const firsts = [...kinds].map((kind) => branches.find(({ incidents }) => incidents.some((met) => met.kind === kind)));
  return branches.filter((branch, index) => index === 0 || branch === deepest || firsts.includes(branch));
}

/** As `againstHome`, but a departure must not show at home at any of some other moments either. */
function againstEveryHome(
  again: Branch<Key>,
  branch: Branch<Key>,
  task: ExecutableTask,
  { model }: Home,
  roms: SystemRoms,
): Branch<Key> {
  const judged = againstHome(again, branch);
  const happensAtHome = (delay: number): boolean => {
    const [other] = replay(loadAtHome(task, model, roms, delay).start, [branch]);
    return !departs(againstHome(again, other.again));
  };
  return departs(judged) && DELAYS.some(happensAtHome) ? again : judged;
}

/** A program may also hang without a crash. Then it reaches far less of its code than at home, at any moment there. */
function stalls(rested: AtariProbe, task: ExecutableTask, home: Home, roms: SystemRoms): boolean {
  const reached = reachedBy(rested);
  const alsoAfter = (delay: number): boolean => {
    const [{ probe }] = replay(loadAtHome(task, home.model, roms, delay).start, home.branches.slice(0, 1));
    return isMuchLess(reached, reachedBy(probe));
  };
  return !rested.stop && isMuchLess(reached, home.reached) && DELAYS.every(alsoAfter);
}

/** A game may be between two scenes, with its display off. */
function pictureOf({ atari }: AtariProbe): Picture {
  const later = atari.clone();
  later.waitFor(() => later.dmactl !== 0, PICTURE_FRAMES);
  return later.picture();
}

function playAgain(
  probe: AtariProbe,
  task: ExecutableTask,
  home: Home,
  options: VerifyOptions,
): Outcome & { ends: Atari[] } {
  const replayed = [...replay(probe, worthReplaying(home.branches))];
  const [{ again: alone, probe: rested }] = replayed;
  // Where the cartridge's run has stopped with no key, the branches of the other have nothing to grow from.
  const branches = (alone.stopped ? home.branches.slice(0, 1) : home.branches).map((branch) => {
    const again = replayed.find((one) => one.home === branch)?.again;
    return again ? againstEveryHome(again, branch, task, home, options.roms) : branch;
  });
  const ends = replayed.map(({ probe: { atari } }) => atari);
  const hang = `it hangs near ${hex(rested.atari.cpu.pc)}, but only when the cartridge starts it`;
  const outcome = stalls(rested, task, home, options.roms) ? failed(hang) : judge(branches);
  return { ...outcome, ends, screenshot: options.screenshots ? pictureOf(rested) : undefined };
}

function notesOnLoad({ segments }: ExecutableTask, { stages, startStage, branches }: Home): string[] {
  const loaded = stages.slice(0, startStage + 1).reduce((sum, { portbs }) => sum + portbs.length, 0);
  if (branches[0].stopped || segments.slice(loaded).every(isRunVector)) return [];
  const address = hex(stages[startStage].entry.address);
  return [`it stays in its INIT routine at ${address}, so what follows was only unpacked and compared`];
}

/** A program that switches a J(atari)Cart on over itself wants what that board cannot give: to stay off. */
function excusedByBoard(
  { verdict, reason }: Outcome,
  { switches }: SwitchWatch,
  { plan }: ExecutableTask,
  ends: Atari[],
): Partial<Outcome> {
  const [loader] = loaderSpans(plan.loader);
  const own = [...switches.values()].find(({ at }) => at < loader.start || at >= loader.end);
  const isOn = ends.some(({ trig3, cartridge }) => trig3 && !(cartridge instanceof TheCart));
  if (verdict !== 'failed' || !own || !isOn) return {};
  const cause = `it touches ${hex(own.touched)}, which switches this board on`;
  return { verdict: 'unknown', reason: `${cause}: ${reason}`, hint: 'thecart can run it' };
}

/** With `frames` at 0, only the load is judged. */
export function checkExecutable(start: Start, task: ExecutableTask, options: VerifyOptions): Outcome {
  const home = homeFor(task, options);
  const atari = start(home.model);
  if ('verdict' in atari) return atari;
  const watch = new SwitchWatch();
  const probe = followLoad(atari, task, home, watch);
  const unplayed = {
    ends: [atari],
    screenshot: 'verdict' in probe && options.screenshots ? atari.picture() : undefined,
  };
  const { ends, ...outcome }: Outcome & { ends: Atari[] } =
    'verdict' in probe
      ? { ...probe, ...unplayed }
      : options.frames === 0
        ? { verdict: 'ok', ...unplayed }
        : playAgain(probe, task, home, options);
  const notes = [...notesOnLoad(task, home), ...(outcome.notes ?? [])];
  return { ...outcome, ...excusedByBoard(outcome, watch, task, ends), needs: home.needs, notes };
}
