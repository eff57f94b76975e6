// Starts an entry from the menu, compares the machine with the snapshot, and lets the program run on.

import { symbols as ending } from '../../firmware/generated/cpc-ending-plus.js';
import { BASE_RAM, FULL_RAM } from '../../formats/cpc/snapshot.js';
import { modelOfSnapshot, romNames, romsSuit } from '../../formats/cpc/system-roms.js';
import { Cpc, FRAMES_PER_SECOND } from '../../machines/cpc/cpc.js';
import { takePicture } from '../../machines/cpc/picture.js';
import { DISC_ROM } from '../../mappers/cpc/mappers.js';
import type { Outcome } from '../../model/build.js';
import { warning } from '../../model/problem.js';
import { hex, listed } from '../../model/units.js';
import type { CheckContext, CpcPlan, EntryTask } from '../../trials/cpc/tasks.js';
import { Trace } from '../../trials/cpc/trace.js';
import { failed } from '../outcome.js';
import { snapshotDifferences } from './compare.js';
import { scansKeys, TAP_FRAMES, tap } from './menu.js';

export interface EntryContext extends CheckContext {
  /** A machine with the bar on an entry, or just switched on where there is no menu. */
  machineAt(index: number, ramSize: number): Cpc | undefined;
}

const LOADING_SECONDS = 10;
const DIFFERENCES_SHOWN = 4;
/** Of the JP that ends a tail. */
const TAIL_JUMP = ending.resume - 1 - ending.tail;

export const NO_MENU = 'the menu does not come up within 3 seconds';

function hasHandedOver(cpc: Cpc, { snapshot, handover }: EntryTask): boolean {
  if (handover.exit !== 'tail') return cpc.cartridge?.listener === undefined;
  // The loader may pass the same address, but never with the program's stack and PC.
  const { pc, sp } = snapshot.registers;
  return cpc.at === ((handover.address + TAIL_JUMP) & 0xffff) && cpc.cpu.sp === sp && cpc.cpu.pc === pc;
}

/** Taps fire, and runs to the program's first instruction. */
export function startEntry(cpc: Cpc, task: EntryTask): boolean {
  const done = (): boolean => hasHandedOver(cpc, task);
  cpc.hold('Fire1');
  const quick = cpc.run(TAP_FRAMES, done);
  cpc.hold();
  return quick || cpc.run(LOADING_SECONDS * FRAMES_PER_SECOND, done);
}

/** Whether the menu goes on scanning keys after fire, instead of starting the entry. */
function declines(cpc: Cpc | undefined, task: EntryTask): boolean {
  if (!cpc) return false;
  tap(cpc, 'Fire1');
  cpc.run(LOADING_SECONDS * FRAMES_PER_SECOND, () => scansKeys(cpc) || hasHandedOver(cpc, task));
  return scansKeys(cpc) && !hasHandedOver(cpc, task);
}

/** With FollowRomEn the user's BASIC answers for every upper ROM. */
function callsHiddenAmsdos({ plus, sources, chips, at }: Cpc): boolean {
  return !plus && chips.upperRom === DISC_ROM && at >> 14 === 3 && typeof sources[3] === 'number';
}

/** The verdict, if the run cannot go on. */
function endOfRun(cpc: Cpc, trace: Trace, owner: string, { readableBanks }: CpcPlan): Outcome | undefined {
  for (const source of trace.romsRead.keys()) {
    if (typeof source !== 'number' || readableBanks.includes(source)) continue;
    const reason = `at ${hex(cpc.at)} it reads ROM, and finds bank ${source} of the cartridge instead of the firmware`;
    return failed(reason, `give ${owner} ROMs as \`roms\``);
  }
  if (callsHiddenAmsdos(cpc)) {
    const reason = 'it calls AMSDOS, which a Dandanator hides while it stands in for the firmware';
    return failed(reason, "leave out `roms`, and use a machine of the snapshot's model");
  }
  if (trace.missingRom) {
    const note = `the hand-over is exact; it was not run further, for want of ${owner} ${romNames[trace.missingRom]} ROM`;
    return { verdict: 'ok', notes: [note] };
  }
  if (trace.actions.has('uses-disc')) {
    const hint = 'a cartridge holds only what was in RAM; take the snapshot once everything has loaded';
    return { verdict: 'unknown', reason: 'the hand-over is exact, but the program then uses the disc drive', hint };
  }
  if (cpc.jammed) return failed(`the hand-over is exact, but it then halts at ${hex(cpc.at)} with interrupts off`);
  return undefined;
}

function runOn(cpc: Cpc, trace: Trace, { snapshot }: EntryTask, { plan, frames }: EntryContext): Outcome {
  const owner = `the ${modelOfSnapshot(snapshot) ?? 'machine'}'s`;
  const end = (): Outcome | undefined => endOfRun(cpc, trace, owner, plan);
  // Each of these ends begins with a first sighting, a halt or the disc ROM, which are quicker to look for.
  let sightings = 0;
  cpc.run(frames, () => {
    const before = sightings;
    sightings = trace.romsRead.size + trace.actions.size;
    return (sightings > before || cpc.jammed || callsHiddenAmsdos(cpc)) && end() !== undefined;
  });
  return end() ?? { verdict: 'ok' };
}

function checkOn(ramSize: number, task: EntryTask, context: EntryContext): Outcome {
  const { snapshot, index, changedBytes } = task;
  const chosen = context.machineAt(index, ramSize);
  if (!chosen) return failed(NO_MENU);
  if (!startEntry(chosen, task)) return failed(`it does not start within ${LOADING_SECONDS} seconds of being chosen`);
  // Loading lets the PSG act on the PPI's lines, as restoring does.
  const { chips } = Cpc.from(snapshot, { plus: chosen.plus, ramSize });
  const differences = snapshotDifferences(chosen.snapshot(), { ...snapshot, chips }, changedBytes);
  if (differences.length > 0) {
    return failed(`at its first instruction, ${listed(differences.slice(0, DIFFERENCES_SHOWN), 'and')}`);
  }

  const cpc = chosen.clone(romsSuit(context.roms, snapshot) ? context.roms : {});
  const trace = new Trace(cpc);
  const outcome = runOn(cpc, trace, task, context);
  if (ramSize === BASE_RAM && trace.actions.has('pages-extra-ram')) {
    const message = 'it is stored as 64K, but goes on to page in the second 64K, and may fail where there is none';
    return {
      ...checkOn(FULL_RAM, task, context),
      warnings: [warning('uses-128k', message, 'try it on a machine of 64K')],
    };
  }
  return { ...outcome, screenshot: context.screenshots ? takePicture(cpc) : undefined };
}

/** On the smallest machine that the entry is meant for. */
export function checkEntry(task: EntryTask, context: EntryContext): Outcome {
  const ramSize = task.snapshot.ram.length;
  const outcome = checkOn(ramSize, task, context);
  if (outcome.verdict === 'failed' || ramSize === BASE_RAM || declines(context.machineAt(task.index, BASE_RAM), task))
    return outcome;
  return failed('it needs 128K, but the menu does not decline it on a machine of 64K');
}
