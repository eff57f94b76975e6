// Judges a disk: the keys that were pressed with it in a drive are pressed again on the cartridge.
import { takesWrites } from '../../formats/atari/stored-disk.js';
import type { Key } from '../../machines/atari/atari.js';
import type { Incident } from '../../machines/computer.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { SystemRoms } from '../../model/cart.js';
import { warning } from '../../model/problem.js';
import { type Comparison, compareWithHome } from '../../trials/atari/disk/compare.js';
import {
  type DiskBranch,
  type DiskPlaythrough,
  diskBranch,
  firstWhere,
  obstacleOf,
  playAtHome,
} from '../../trials/atari/disk/home.js';
import { bootAtHome, type HomeProbe, handsOverToBasic } from '../../trials/atari/disk/home-drive.js';
import type { DiskTask } from '../../trials/atari/tasks.js';
import type { TimedIncident } from '../../trials/probe.js';
import { Recording } from '../../trials/recording.js';
import { failed } from '../outcome.js';
import { judge } from '../verdict.js';
import type { Start } from './menu.js';

const UP_TO_BASIC = 'verified as far as the hand-over to BASIC; `roms.basic` would go further';

function cannotWrite(task: DiskTask): Incident {
  const want = { kind: 'want', code: 'disk-writes' } as const;
  if (takesWrites(task)) return { ...want, message: "it writes more to its disk than the cartridge's RAM may hold" };
  const message = 'it writes to its disk, which is write-protected on this cartridge, so it cannot save';
  const hint =
    task.board === 'thecart'
      ? 'build the image anew, and what it writes is kept in RAM'
      : '`target: thecart` keeps what is written, until the power goes off';
  return { ...want, message, hint };
}

const lacksBasic = (incident: Incident): boolean =>
  incident.message === handsOverToBasic.message || ('cause' in incident && incident.cause === 'needs-basic');

/** The branches to replay when a program may run for so many frames with no key pressed; with 0, only its start. */
function branchesFor({ disks }: DiskTask, home: DiskPlaythrough, { roms, frames }: VerifyOptions): DiskBranch[] {
  const [alone, ...others] = home.branches;
  if (frames === 0) return [{ ...alone, end: { ...alone.end, wait: 0 }, incidents: [] }];
  if (frames === undefined || frames <= alone.frames || alone.stopped) return home.branches;
  const longer = new Recording<Key, HomeProbe>(bootAtHome({ disks, model: home.model, roms }));
  longer.run(frames);
  return [diskBranch(longer.branch(alone.explored), longer.probe), ...others];
}

/** What the disk did at home, with what only the cartridge adds to that. */
function verdictOn(
  task: DiskTask,
  branches: readonly DiskBranch[],
  found: Comparison,
  frames: number | undefined,
): Outcome {
  if (found.departure) return judge([found.departure]);
  const writing = firstWhere(branches, (branch) => found.wantsToWrite.includes(branch));
  const incidentsOf = (branch: DiskBranch): TimedIncident[] => [
    ...(writing.includes(branch) ? [{ ...cannotWrite(task), frame: 0 }] : []),
    ...branch.incidents.filter((incident) => !lacksBasic(incident)),
  ];
  const outcome = judge(
    branches.map((branch) => ({ ...branch, incidents: incidentsOf(branch) })),
    { frames },
  );
  const endsAtBasic = branches.some(({ incidents }) => incidents.some(lacksBasic));
  return endsAtBasic ? { ...outcome, notes: [...(outcome.notes ?? []), UP_TO_BASIC] } : outcome;
}

function withSwapWarning(outcome: Outcome, { ends }: Comparison): Outcome {
  if (!ends.some(({ attachment }) => attachment.missedSwap)) return outcome;
  const message = 'it takes over the keyboard, so a swap key counts only if it is the last key before the disk is read';
  const swapping = warning('swap-key-last', message, 'go on with fire or a console key after swapping');
  return { ...outcome, warnings: [...(outcome.warnings ?? []), swapping] };
}

/** An entry that was read back from an image is played here, once for all the boards that it is tried on. */
const playedHere = new WeakMap<DiskTask, DiskPlaythrough>();

function homeOf(task: DiskTask, roms: SystemRoms): DiskPlaythrough {
  const { disks, redirection, memory, keys } = task;
  const known = task.home ?? playedHere.get(task);
  if (known) return known;
  const { model, needs, branches } = playAtHome(disks, roms, { basic: redirection.basic, memory }, keys);
  playedHere.set(task, { model, needs, branches });
  return { model, needs, branches };
}

export function checkDisk(start: Start, task: DiskTask, options: VerifyOptions): Outcome {
  const home = homeOf(task, options.roms);
  const obstacle = obstacleOf(task.disks, home);
  if (obstacle) return failed(obstacle.message, obstacle.hint);
  const atari = start(home.model);
  if ('verdict' in atari) return atari;
  const branches = branchesFor(task, home, options);
  const found = compareWithHome(atari, task, { ...home, branches }, options.roms);
  const outcome = { ...withSwapWarning(verdictOn(task, branches, found, options.frames), found), needs: home.needs };
  return options.screenshots ? { ...outcome, screenshot: (found.ends[0]?.atari ?? atari).picture() } : outcome;
}
