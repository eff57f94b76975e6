// Boots an author's own program, and tells what would otherwise be learnt after burning a chip.

import { FULL_RAM } from '../../formats/cpc/snapshot.js';
import { type CpcRoms, romNames } from '../../formats/cpc/system-roms.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import { CRTC } from '../../machines/cpc/crtc.js';
import { takePicture } from '../../machines/cpc/picture.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcCartridge } from '../../mappers/cpc/cartridge.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Outcome } from '../../model/build.js';
import type { Code } from '../../model/codes.js';
import { type Problem, warning } from '../../model/problem.js';
import { counted, hex } from '../../model/units.js';
import { type BootAction, BootTrace } from '../../trials/cpc/boot-trace.js';
import type { CheckContext, CpcPlan } from '../../trials/cpc/tasks.js';
import type { Sighting } from '../../trials/cpc/trace.js';
import { failed } from '../outcome.js';

interface Run {
  cpc: Cpc;
  trace: BootTrace;
}

type Rule = [action: BootAction, code: Code, message: (sighting: Sighting) => string, hint: string];

const SET_UP_CRTC = 'set the CRTC registers first of all';

/** Things that work in an emulator, which starts tidy, and may not on a machine. */
const START_UP_RULES: readonly Rule[] = [
  [
    'writes-unrefreshed-ram',
    'ram-before-crtc',
    ({ value }) => `it writes RAM at ${hex(value)} before setting up the CRTC, which refreshes RAM`,
    SET_UP_CRTC,
  ],
  [
    'reads-unset-ram',
    'unset-ram',
    ({ value }) => `it reads RAM at ${hex(value)} before writing it, and RAM holds anything at power-on`,
    'clear the RAM that the program relies on',
  ],
  ['uses-unset-stack', 'unset-stack', () => 'it uses the stack before setting SP', 'load SP before any CALL or PUSH'],
  ['uses-unset-ppi', 'unset-ppi', () => 'it uses the PPI before setting its mode', 'write $82 to port $F7xx first'],
  [
    'enables-interrupts-early',
    'interrupts-before-crtc',
    () => 'it enables interrupts before setting up the CRTC, which times them',
    SET_UP_CRTC,
  ],
  [
    'waits-for-sync-early',
    'sync-before-crtc',
    () => 'it waits for the frame sync before setting up the CRTC, which makes it',
    SET_UP_CRTC,
  ],
  [
    'writes-locked-rmr2',
    'locked-asic',
    ({ value }) =>
      `it writes ${hex(value, 2)} to the gate array with the ASIC locked, so that sets RMR instead of RMR2`,
    'send the unlock sequence to port $BCxx first; for RMR, clear bit 5',
  ],
  [
    'reads-unset-upper-rom',
    'unset-upper-rom',
    ({ value }) => `it reads ${hex(value)} before turning the upper ROM on or off`,
    'write RMR (port $7Fxx) first',
  ],
];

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

function boot(plus: boolean, cartridge: CpcCartridge, roms: CpcRoms, { frames, plan }: CheckContext): Run {
  const cpc = new Cpc({ plus, ramSize: FULL_RAM, cartridge, roms });
  const trace = new BootTrace(cpc, plan.board);
  cpc.run(frames, () => cpc.jammed || trace.missingRom !== undefined || trace.bootActions.has('runs-unset-ram'));
  return { cpc, trace };
}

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

function bankFault({ cpc, trace }: Run, { readableBanks }: CpcPlan): Outcome | undefined {
  const count = cpc.cartridge?.banks.length ?? 0;
  for (const [bank, { at }] of [...trace.banksSelected, ...trace.romsRead]) {
    if (typeof bank !== 'number' || bank < count) continue;
    const reason = `at ${hex(at)} it selects bank ${bank}, past the end of the cartridge's ${counted(count, 'bank')}`;
    return failed(reason, 'add that bank, or correct the number: what appears there differs from board to board');
  }
  for (const [bank, { value }] of trace.romsRun) {
    if (typeof bank !== 'number' || readableBanks.includes(bank)) continue;
    return failed(`it runs into bank ${bank} at ${hex(value)}, and that bank is empty`, 'check the bank numbers');
  }
  return undefined;
}

function crash({ cpc, trace }: Run): string | undefined {
  const stray = trace.bootActions.get('runs-unset-ram');
  if (stray) return `it runs RAM at ${hex(stray.value)} that it has never written`;
  return cpc.jammed ? `it halts at ${hex(cpc.at)} with interrupts off` : undefined;
}

/** What the program has used that the machine lacks, and that may be to blame for a crash. */
function unmodelledUse({ cpc, trace: { actions, bootActions } }: Run): string | undefined {
  if (bootActions.has('writes-flash')) return 'flash writes';
  if (actions.has('uses-disc')) return 'the disc drive';
  return actions.has('unlocks-asic') && !cpc.plus ? 'Plus features' : undefined;
}

function judge(run: Run, plan: CpcPlan): Outcome {
  const { missingRom } = run.trace;
  const paging = foreignPaging(run.trace, plan);
  if (paging?.only) return failed(paging.problem.message, paging.problem.hint);
  const fault = bankFault(run, plan);
  if (fault) return fault;
  if (missingRom) {
    const reason = `at ${hex(run.cpc.at)} it reads the machine's own ${romNames[missingRom]} ROM`;
    return { verdict: 'unknown', reason, hint: 'give the ROMs as `roms`; if it meant RAM, turn the ROM off in RMR' };
  }
  const crashed = crash(run);
  if (!crashed) return { verdict: 'ok' };
  const unmodelled = unmodelledUse(run);
  return unmodelled ? { verdict: 'unknown', reason: `${crashed}, after using ${unmodelled}` } : failed(crashed);
}

function startUpWarnings(trace: BootTrace): Problem[] {
  return START_UP_RULES.flatMap(([action, code, message, hint]) => {
    const sighting = trace.bootActions.get(action);
    return sighting ? [warning(code, `at ${hex(sighting.at)} ${message(sighting)}`, hint)] : [];
  });
}

function hasDrawn({ cpc, trace }: Run): boolean {
  const screen = ((cpc.chips.crtc[CRTC.startHigh] >> 4) & 3) * BANK_SIZE;
  return cpc.ram.subarray(screen, screen + BANK_SIZE).some((_, at) => trace.isWritten(screen + at));
}

/** For a program that has not failed. */
function laterWarnings(run: Run, plan: CpcPlan): Problem[] {
  const { trace } = run;
  const warnings: Problem[] = [];
  const paging = foreignPaging(trace, plan);
  if (paging) warnings.push(paging.problem);
  const empty = [...trace.banksSelected].find(([bank]) => !plan.readableBanks.includes(bank));
  if (empty) {
    const message = `at ${hex(empty[1].at)} it selects bank ${empty[0]}, past the end of the program or left empty`;
    warnings.push(warning('empty-bank', message, 'check the bank numbers'));
  }
  if (trace.missingRom) return warnings;
  if (!trace.crtcIsSet) {
    warnings.push(warning('unset-crtc', 'it does not set up the CRTC, so there is no picture', SET_UP_CRTC));
  } else if (!trace.bootActions.has('sets-color') && !trace.actions.has('unlocks-asic') && hasDrawn(run)) {
    warnings.push(
      warning('unset-palette', 'it draws, but sets no colours, so they are arbitrary', 'set the pens and the border'),
    );
  }
  return warnings;
}

function needsOf({ actions }: BootTrace): string[] {
  const [unlock, paging] = [actions.get('unlocks-asic'), actions.get('pages-extra-ram')];
  return [
    ...(unlock ? [`uses Plus features: it unlocks the ASIC at ${hex(unlock.at)}`] : []),
    ...(paging ? [`uses 128K: it selects RAM configuration ${paging.value & 7} at ${hex(paging.at)}`] : []),
  ];
}

function hardwareFor({ actions }: BootTrace, cartridge: CpcCartridge, context: CheckContext): string[] {
  const { plan } = context;
  if (plan.board === 'dandanator') return ['Dandanator', 'DES'];
  const onClassic = !actions.has('unlocks-asic') && judge(boot(false, cartridge, {}, context), plan).verdict === 'ok';
  return [
    ...(actions.has('pages-extra-ram') ? [] : ['GX4000']),
    'Plus',
    'C4CPC',
    ...(onClassic ? ['Plus2CPC', 'M4'] : []),
  ];
}

export function checkBanks(cartridge: CpcCartridge, context: CheckContext): Outcome {
  const { plan, roms } = context;
  const run = boot(cpcBoards[plan.board].forPlus, cartridge, roms, context);
  const outcome = { ...judge(run, plan), screenshot: context.screenshots ? takePicture(run.cpc) : undefined };
  const warnings = startUpWarnings(run.trace);
  if (outcome.verdict === 'failed') return { ...outcome, warnings };
  const runsOn = outcome.verdict === 'ok' ? hardwareFor(run.trace, cartridge, context) : undefined;
  return { ...outcome, warnings: [...warnings, ...laterWarnings(run, plan)], notes: needsOf(run.trace), runsOn };
}
