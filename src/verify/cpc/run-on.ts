// Lets an entry run on from the cartridge, with the keys that it was played with at home, and judges that.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { modelOfSnapshot, romNames, romsSuit } from '../../formats/cpc/system-roms.js';
import type { Incident } from '../../machines/computer.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { ramIndex } from '../../mappers/cpc/mappers.js';
import type { Outcome } from '../../model/build.js';
import { warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { type CpcPlayed, hasDone } from '../../trials/cpc/needs.js';
import { CpcProbe, wantOfMedium } from '../../trials/cpc/probe.js';
import type { CheckContext, CpcPlan, EntryTask } from '../../trials/cpc/tasks.js';
import { Trace } from '../../trials/cpc/trace.js';
import { play } from '../../trials/player.js';
import type { Branch } from '../../trials/probe.js';
import { replay } from '../../trials/replay.js';
import { againstHome, judge } from '../verdict.js';

/** With FollowRomEn the user's BASIC answers for every upper ROM. */
function callsHiddenAmsdos({ actions, romsRun, romBanks }: Trace, { board }: CpcPlan): boolean {
  return board === 'dandanator' && romBanks.os !== undefined && actions.has('runs-disc-rom') && !romsRun.has('amsdos');
}

function stopOnCartridge(trace: Trace, owner: string, plan: CpcPlan): Incident | undefined {
  for (const [source, { at }] of trace.romsRead) {
    if (typeof source !== 'number') continue;
    const message = `it reads ROM (at ${hex(at)}), and finds bank ${source} of the cartridge instead of the firmware`;
    return { kind: 'want', code: 'needs-roms', message, hint: `give ${owner} ROMs as \`roms\`` };
  }
  if (!callsHiddenAmsdos(trace, plan)) return wantOfMedium(trace);
  const message = 'it calls AMSDOS, which a Dandanator hides while it stands in for the firmware';
  return { kind: 'departure', message, hint: "leave out `roms`, and use a machine of the snapshot's model" };
}

function playOn(probe: CpcProbe, { home, keys }: EntryTask, frames: number | undefined): CpcPlayed {
  if (!home || frames !== undefined) {
    return play<CpcKey, CpcProbe>(probe, { keys, budget: frames === undefined ? {} : { alone: frames } });
  }
  const again = [...replay(probe, home)];
  return { branches: again.map(({ again }) => again), ends: again.map(({ probe }) => probe) };
}

/** The same keys at the same instants, on the computer as it would be if the hand-over had changed nothing. */
function withoutHandover(
  arrived: Cpc,
  task: EntryTask,
  probeOf: (cpc: Cpc) => CpcProbe,
  branch: Branch<CpcKey>,
): Branch<CpcKey> {
  const { ram, chips } = task.snapshot;
  const probe = probeOf(arrived);
  for (const index of task.changedBytes.map((address) => ramIndex(chips.ramConfig, address))) {
    probe.cpc.ram[index] = ram[index];
  }
  const [{ again }] = replay(probe, [branch]);
  return again;
}

/** `arrived` stands at the entry's first instruction. */
export function runOn(arrived: Cpc, task: EntryTask, { plan, roms, frames, screenshots }: CheckContext): Outcome {
  const owner = `the ${modelOfSnapshot(task.snapshot) ?? 'machine'}'s`;
  const probeOf = (cpc: Cpc): CpcProbe => {
    const trace = new Trace(cpc.clone(romsSuit(roms, task.snapshot) ? roms : {}), plan.romBanks);
    return new CpcProbe(trace, { stopOf: (seen) => stopOnCartridge(seen, owner, plan) });
  };
  const played = playOn(probeOf(arrived), task, frames);
  const branches = played.branches.map((branch) =>
    branch.stopped && task.changedBytes.length > 0
      ? againstHome(branch, withoutHandover(arrived, task, probeOf, branch))
      : branch,
  );
  const { notes = [], warnings = [], ...outcome } = judge(branches);
  const [{ trace, cpc, stop }] = played.ends;
  if (trace.missingRom && !stop) {
    notes.push(
      `the hand-over is exact; it was not run further, for want of ${owner} ${romNames[trace.missingRom]} ROM`,
    );
  }
  if (cpc.ram.length === BASE_RAM && hasDone(played, 'uses-extra-ram')) {
    const message = 'it is stored as 64K, but goes on to use the second 64K, and may fail where there is none';
    warnings.push(warning('uses-128k', message, 'give the entry "memory: 128K"'));
  }
  return { ...outcome, notes, warnings, screenshot: screenshots ? cpc.picture() : undefined };
}
