// Boots an author's own program and plays it, to tell what would otherwise be learnt after burning a chip.
// Both boards always wake in bank 0.
import { FULL_RAM } from '../../formats/cpc/snapshot.js';
import { romNames } from '../../formats/cpc/system-roms.js';
import type { Incident } from '../../machines/computer.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import type { CpcCartridge } from '../../mappers/cpc/cartridge.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Outcome } from '../../model/build.js';
import type { Need } from '../../model/needs.js';
import { type Problem, warning } from '../../model/problem.js';
import { counted, hex } from '../../model/units.js';
import { BootTrace } from '../../trials/cpc/boot-trace.js';
import { type CpcPlayed, deadKeyWarnings, hasDone, type Model, needsOf } from '../../trials/cpc/needs.js';
import { CpcProbe } from '../../trials/cpc/probe.js';
import type { CheckContext, CpcPlan } from '../../trials/cpc/tasks.js';
import type { Trace } from '../../trials/cpc/trace.js';
import { play, runningAlone } from '../../trials/player.js';
import { failed } from '../outcome.js';
import { judge } from '../verdict.js';
import { pictureWarnings, startUpWarnings } from './start-up.js';

/** How each board is paged, and what a program written for the other one does. */
const PAGING = {
  plus: {
    own: ['selects-cartridge-rom', 'unlocks-asic'],
    foreign: [['sends-command', 'it sends a Dandanator command (FD FD FD), which does nothing on a CPR']],
    hint: 'write $80 plus the bank to port $DFxx, or build for cpc-dandanator',
  },
  dandanator: {
    own: ['sends-zone-command'],
    foreign: [
      ['selects-cartridge-rom', 'it selects a bank through port $DFxx, which pages a CPR but not a Dandanator'],
      ['pages-lower-rom', 'it selects a bank through RMR2, which pages a CPR but not a Dandanator'],
    ],
    hint: 'use zone commands (FD FD FD 70 and 71), or build for cpc-plus',
  },
} as const;

function foreignPaging(
  { actions, bootActions }: BootTrace,
  { board }: CpcPlan,
): { problem: Problem; only: boolean } | undefined {
  const { own, foreign, hint } = PAGING[board];
  for (const [action, message] of foreign) {
    const sighting = bootActions.get(action);
    if (!sighting) continue;
    const problem = warning('other-paging', `at ${hex(sighting.at)} ${message}`, hint);
    return { problem, only: !own.some((way) => (way === 'unlocks-asic' ? actions.has(way) : bootActions.has(way))) };
  }
  return undefined;
}

const bankCount = ({ cpc }: Trace): number => cpc.cartridge?.banks.length ?? 0;
const pastTheEnd = (trace: Trace): string => `past the end of the cartridge's ${counted(bankCount(trace), 'bank')}`;

/** What the program has used that the machine lacks, and that may be to blame for a crash. */
function unmodelledUse(trace: Trace): string | undefined {
  if (trace instanceof BootTrace && trace.bootActions.has('writes-flash')) return 'flash writes';
  return trace.actions.has('uses-disc') ? 'the disc drive' : undefined;
}

function crashOf(trace: Trace, { filledBanks }: CpcPlan): Incident | undefined {
  for (const [bank, { value }] of trace.romsRun) {
    if (typeof bank !== 'number' || filledBanks.includes(bank)) continue;
    const fault = bank < bankCount(trace) ? 'empty' : pastTheEnd(trace);
    const message = `it runs into bank ${bank} at ${hex(value)}, and that bank is ${fault}`;
    return { kind: 'crash', message, hint: 'check the bank numbers' };
  }
  const stray = trace instanceof BootTrace && trace.bootActions.get('runs-unset-ram');
  return stray
    ? { kind: 'crash', message: `it runs RAM at ${hex(stray.value)} that it has never written` }
    : trace.cpc.stop;
}

function stopOf(trace: Trace, plan: CpcPlan): Incident | undefined {
  const { missingRom, cpc, actions } = trace;
  if (missingRom) {
    const message = `it reads the machine's own ${romNames[missingRom]} ROM (at ${hex(cpc.at)})`;
    return { kind: 'beyond-model', message, hint: 'give the ROMs as `roms`; if it meant RAM, turn the ROM off in RMR' };
  }
  const tape = actions.get('reads-tape');
  if (tape) return { kind: 'want', message: `it waits for a tape (at ${hex(tape.at)})` };
  const crash = crashOf(trace, plan);
  const unmodelled = crash && unmodelledUse(trace);
  return unmodelled ? { kind: 'beyond-model', message: `${crash.message}, after using ${unmodelled}` } : crash;
}

/** Firmware looks for ROMs that are not there, so this is no failure. */
function bankWarnings(trace: BootTrace, { filledBanks }: CpcPlan): Problem[] {
  for (const [bank, { at }] of [...trace.banksSelected, ...trace.romsRead]) {
    if (typeof bank !== 'number' || bank < bankCount(trace)) continue;
    const hint = 'add that bank, or correct the number: what appears there differs from board to board';
    return [warning('bank-past-end', `at ${hex(at)} it selects bank ${bank}, ${pastTheEnd(trace)}`, hint)];
  }
  const empty = [...trace.banksSelected].find(([bank]) => !filledBanks.includes(bank));
  if (!empty) return [];
  const message = `at ${hex(empty[1].at)} it selects bank ${empty[0]}, past the end of the program or left empty`;
  return [warning('empty-bank', message, 'check the bank numbers')];
}

function featureNotes({ actions }: Trace): string[] {
  const [unlock, paging] = [actions.get('unlocks-asic'), actions.get('pages-extra-ram')];
  return [
    ...(unlock ? [`uses Plus features: it unlocks the ASIC at ${hex(unlock.at)}`] : []),
    ...(paging ? [`uses 128K: it selects RAM configuration ${paging.value & 7} at ${hex(paging.at)}`] : []),
  ];
}

/** Where it is sure to run as it did here. */
function hardwareFor(
  played: CpcPlayed,
  needs: readonly Need[],
  { board }: CpcPlan,
  runsOnClassic: () => boolean,
): string[] {
  if (board === 'dandanator') return ['Dandanator', 'DES'];
  const suitsConsole = !hasDone(played, 'pages-extra-ram') && !needs.includes('keyboard');
  return [
    ...(needs.includes('classic') ? [] : [...(suitsConsole ? ['GX4000'] : []), 'Plus', 'C4CPC']),
    ...(!hasDone(played, 'unlocks-asic') && runsOnClassic() ? ['Plus2CPC', 'M4'] : []),
  ];
}

export function checkBanks(cartridge: CpcCartridge, { plan, roms, frames, screenshots }: CheckContext): Outcome {
  const rules = { stopOf: (trace: Trace) => stopOf(trace, plan), isBanks: true };
  const start = (model: Model): CpcProbe =>
    new CpcProbe(new BootTrace(new Cpc({ ...model, cartridge, roms }), plan.board), rules);
  const playOn = (model: Model): { model: Model; played: CpcPlayed; trace: BootTrace } => {
    const probe = start(model);
    const played = play<CpcKey, CpcProbe>(probe, { budget: runningAlone(frames) });
    return { model, played, trace: probe.trace as BootTrace };
  };
  const first = playOn({ plus: cpcBoards[plan.board].forPlus, ramSize: FULL_RAM });
  const wantsPlus = !first.model.plus && hasDone(first.played, 'unlocks-asic');
  const { model, played, trace } = wantsPlus ? playOn({ ...first.model, plus: true }) : first;

  const paging = foreignPaging(trace, plan);
  const judged = paging?.only
    ? failed(paging.problem.message, paging.problem.hint)
    : judge(played.branches, { isBanks: true });
  const outcome = { ...judged, screenshot: screenshots ? trace.cpc.picture() : undefined };
  const warnings = [...(judged.warnings ?? []), ...startUpWarnings(trace)];
  if (judged.verdict === 'failed') return { ...outcome, warnings };

  warnings.push(...(paging ? [paging.problem] : []), ...bankWarnings(trace, plan));
  if (!trace.missingRom) warnings.push(...pictureWarnings(trace));
  const needs = needsOf(played, model, start);
  if (plan.board === 'plus') warnings.push(...deadKeyWarnings(needs));
  const runsOnClassic = (): boolean => {
    const probe = start({ ...model, plus: false });
    probe.run(played.branches[0].frames);
    return !probe.stop;
  };
  const runsOn = judged.verdict === 'ok' ? hardwareFor(played, needs, plan, runsOnClassic) : undefined;
  return { ...outcome, warnings, needs, runsOn, notes: [...featureNotes(trace), ...(judged.notes ?? [])] };
}
