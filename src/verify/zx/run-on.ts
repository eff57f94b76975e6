// Judges a program that a cartridge has just started, by the keys of its trial and against its run at home.
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { play, runningAlone } from '../../trials/player.js';
import { type Branch, hasWanted, type TimedIncident } from '../../trials/probe.js';
import { replay } from '../../trials/replay.js';
import type { ZxTrial } from '../../trials/zx/play.js';
import { WANTS_TAPE, type ZxProbe } from '../../trials/zx/probe.js';
import { againstHome, judge } from '../verdict.js';
import type { Excuse } from './own-roms.js';

export type RunOptions = Pick<VerifyOptions, 'frames' | 'screenshots'> & { excuse?: Excuse };

interface Run {
  branches: Branch[];
  /** Where the branch with no key ends. */
  alone: ZxProbe;
}

function runAgain(probe: ZxProbe, trial: ZxTrial | undefined, frames: number | undefined): Run {
  if (!trial || frames !== undefined) {
    const budget = runningAlone(frames);
    const { branches, ends } = play<string, ZxProbe>(probe, { budget, keys: trial?.keys });
    return { branches, alone: ends[0] };
  }
  const runs = [...replay<string, ZxProbe>(probe, trial.branches)];
  // A little difference in timing may hide what the program was seen to want.
  const branches = runs.map(({ home, again }) => (hasWanted(home) && again.incidents.length === 0 ? home : again));
  return { branches, alone: runs[0].probe };
}

/**
 * `atHome` gives the program loaded directly, at the same point of the frame: a crash that depends on timing is not
 * the cartridge's doing. It is called only if something goes wrong.
 */
export function judgeRun(
  probe: ZxProbe,
  atHome: () => ZxProbe,
  trial: ZxTrial | undefined,
  { frames, screenshots, excuse }: RunOptions,
): Outcome {
  const { branches, alone } = runAgain(probe, trial, frames);
  const compared = branches.map((branch) => {
    if (branch.incidents.every(({ kind }) => kind === 'want')) return branch;
    const [{ again: home }] = replay<string, ZxProbe>(atHome(), [branch]);
    return home.stopped ? branch : againstHome(branch, home);
  });
  const explained = (incident: TimedIncident): TimedIncident => {
    if (incident.code !== WANTS_TAPE.code) return incident;
    const message = trial?.tapeReason ? `it waits for a tape, ${trial.tapeReason}` : incident.message;
    return { ...incident, message, hint: trial?.tapeHint ?? incident.hint };
  };
  const told = compared.map((branch) => ({ ...branch, incidents: branch.incidents.map(explained) }));
  const outcome = judge(excuse?.(told) ?? told, { frames });
  const { warning } = alone.watch;
  return {
    ...outcome,
    warnings: [...(warning ? [warning] : []), ...(outcome.warnings ?? [])],
    screenshot: screenshots ? alone.spectrum.picture() : undefined,
  };
}
