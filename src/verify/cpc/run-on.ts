// Lets an entry run on from the cartridge, with the keys that it was played with at home, and judges that.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { modelOfSnapshot, romNames, romsSuit } from '../../formats/cpc/system-roms.js';
import type { Incident } from '../../machines/computer.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { CARTRIDGE_ROM, ramIndex } from '../../mappers/cpc/mappers.js';
import type { Outcome } from '../../model/build.js';
import { warning } from '../../model/problem.js';
import { counted, hex } from '../../model/units.js';
import { DiscProbe, discFacts } from '../../trials/cpc/disc/probe.js';
import { DiscUse } from '../../trials/cpc/disc/use.js';
import { type CpcPlayed, hasDone } from '../../trials/cpc/needs.js';
import { type CpcProbe, wantOfMedium, wantOfTape } from '../../trials/cpc/probe.js';
import type { CheckContext, EntryTask } from '../../trials/cpc/tasks.js';
import { Trace } from '../../trials/cpc/trace.js';
import { play, runningAlone } from '../../trials/player.js';
import { type Branch, growsFrom, hasWanted } from '../../trials/probe.js';
import { type Replayed, replay } from '../../trials/replay.js';
import { againstHome, judge } from '../verdict.js';

/** Later ones are pressed again only if something was read or went wrong in them. */
const FIRST_BRANCHES = 4;

function stopOnCartridge(trace: Trace, owner: string, { handover }: EntryTask): Incident | undefined {
  // The server reads the banks that hold the disc.
  for (const [source, { at }] of handover.servesDisc ? trace.romsRun : trace.romsRead) {
    if (typeof source !== 'number') continue;
    const { upperRom } = trace.cpc.chips;
    if (trace.cpc.plus && trace.romBanks.os !== undefined && upperRom >= CARTRIDGE_ROM) {
      const message = `it selects ROM ${hex(upperRom, 2)} (at ${hex(at)}), which is BASIC without a cartridge, but bank ${source} of a CPR`;
      return { kind: 'want', message, hint: 'build it for cpc-dandanator' };
    }
    const message = `it reads ROM (at ${hex(at)}), and finds bank ${source} of the cartridge instead of the firmware`;
    return { kind: 'want', code: 'needs-roms', message, hint: `give ${owner} ROMs as \`roms\`` };
  }
  // With FollowRomEn the user's BASIC answers for every upper ROM.
  const missed = trace.actions.get('misses-disc-rom');
  if (!missed) return handover.servesDisc ? wantOfTape(trace) : wantOfMedium(trace);
  if (handover.servesDisc) {
    const message = 'it selects the disc ROM without the firmware, which a Dandanator cannot see';
    return { kind: 'want', code: 'selects-rom-7', message, hint: 'build it for cpc-plus' };
  }
  const message = 'it calls AMSDOS, which a Dandanator hides while it stands in for the firmware';
  return { kind: 'departure', message, hint: "leave out `roms`, and use a machine of the snapshot's model" };
}

/**
 * What a program wanted at home it wants here too, though the same keys may have missed their moment. Where it crashed
 * at home, whatever it runs into here is that crash.
 */
function withWantsOf(home: Branch<CpcKey>, again: Branch<CpcKey>): Branch<CpcKey> {
  const hasCrashed = again.stopped && home.incidents.some(({ kind }) => kind === 'crash');
  return hasWanted(home) || hasCrashed ? { ...again, incidents: home.incidents, stopped: false } : again;
}

/** A program whose disc is served must get as far as it does with a drive. */
function againstDrive(again: Branch<CpcKey>, home: Branch<CpcKey>): Branch<CpcKey> {
  const stalls = again.presses.length === 0 && again.end.loads < home.end.loads && again.incidents.length === 0;
  const message = `it reads ${counted(again.end.loads, 'sector')} from the cartridge, but ${home.end.loads} from a drive`;
  const incidents = stalls ? [{ kind: 'departure', message, frame: again.frames } as const] : again.incidents;
  return withWantsOf(home, againstHome({ ...again, incidents }, home));
}

/** A drive or a tape. No cartridge gets past that, so such a branch, and all that grow from it, are judged as at home. */
const wantsMedium = ({ kind, code }: Incident): boolean => kind === 'want' && code === undefined;

function playOn(probe: CpcProbe, { home, keys, disc }: EntryTask, frames: number | undefined): CpcPlayed {
  if (!home || frames !== undefined) {
    return play<CpcKey, CpcProbe>(probe, { keys, budget: runningAlone(frames) });
  }
  const blocked = home.filter(({ presses, incidents }) => presses.length > 0 && incidents.some(wantsMedium));
  const tells = (branch: Branch<CpcKey>, at: number): boolean => {
    if (blocked.some((other) => growsFrom(branch, other))) return false;
    return at < FIRST_BRANCHES || branch.incidents.length > 0 || branch.end.loads > home[0].end.loads;
  };
  const again = [...replay(probe, home.filter(tells))];
  const judged = ({ again, home }: Replayed<CpcKey, CpcProbe>): Branch<CpcKey> =>
    disc ? againstDrive(again, home) : withWantsOf(home, again);
  const quiet = home.filter((branch, at) => !tells(branch, at));
  return { branches: [...again.map(judged), ...quiet], ends: again.map(({ probe }) => probe) };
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
    const trace = new Trace(
      cpc.clone(romsSuit(roms, task.snapshot) ? roms : {}),
      plan.romBanks,
      new DiscUse(task.disc),
    );
    return new DiscProbe(
      trace,
      { stopOf: (seen) => stopOnCartridge(seen, owner, task) },
      task.disc && discFacts(task.disc),
    );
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
  if (task.handover.servesDisc && plan.board === 'plus' && hasDone(played, 'runs-disc-rom')) {
    const message = 'it selects the disc ROM without the firmware, and a GX4000 may not answer to that';
    warnings.push(warning('selects-rom-7', message, 'use it on a 464 Plus or 6128 Plus'));
  }
  if (cpc.ram.length === BASE_RAM && hasDone(played, 'uses-extra-ram')) {
    const message = 'it is stored as 64K, but goes on to use the second 64K, and may fail where there is none';
    warnings.push(warning('uses-128k', message, 'give the entry "memory: 128K"'));
  }
  return { ...outcome, notes, warnings, screenshot: screenshots ? cpc.picture() : undefined };
}
