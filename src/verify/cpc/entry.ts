// Starts an entry from the menu, compares the machine with the snapshot, and lets the program run on.
import { symbols as ending } from '../../firmware/generated/cpc-ending-plus.js';
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { waitFor } from '../../machines/computer.js';
import { Cpc, FRAMES_PER_SECOND } from '../../machines/cpc/cpc.js';
import { only } from '../../machines/cpc/cpu.js';
import { cpcBoards, DandanatorCartridge } from '../../mappers/cpc/cartridges.js';
import type { Outcome } from '../../model/build.js';
import { listed } from '../../model/units.js';
import { belongsOnPlus, type Model } from '../../trials/cpc/needs.js';
import type { CheckContext, EntryTask } from '../../trials/cpc/tasks.js';
import { failed } from '../outcome.js';
import { snapshotDifferences } from './compare.js';
import { type CpcMenuWalk, TAP_FRAMES } from './menu.js';
import { loaderEntry } from './rests-on.js';
import { runOn } from './run-on.js';
import { passTrainers } from './trainers.js';

export interface EntryContext extends CheckContext {
  walkOn(model: Model): CpcMenuWalk;
}

const LOADING_SECONDS = 10;
const DECLINING_FRAMES = 100;
const DIFFERENCES_SHOWN = 4;
/** Of the JP that ends a tail. */
const TAIL_JUMP = ending.resume - 1 - ending.tail;

function hasHandedOver(cpc: Cpc, { snapshot, handover }: EntryTask): boolean {
  if (cpc.cartridge instanceof DandanatorCartridge)
    return cpc.cartridge.device.locked || cpc.cartridge.device.followsRom;
  // The loader may pass the same address, but never with the program's stack and PC.
  const { pc, sp } = snapshot.registers;
  return cpc.at === ((handover.address + TAIL_JUMP) & 0xffff) && cpc.cpu.sp === sp && cpc.cpu.pc === pc;
}

/** From the push of fire, runs to the program's first instruction. It waits for a new frame at `pauseAt`. */
export function startEntry(cpc: Cpc, task: EntryTask, pauseAt?: number): boolean {
  // A Dandanator is told to lock at no fixed address.
  const handover = cpc.cartridge instanceof DandanatorCartridge ? undefined : only(task.snapshot.registers.pc);
  let pause = pauseAt;
  const runsToStart = (frames: number): boolean => {
    const end = cpc.frames + frames;
    if (pause !== undefined) {
      // The loader of an older image is elsewhere.
      if (!cpc.run(frames, () => cpc.cpu.pc === pause || hasHandedOver(cpc, task))) return false;
      if (hasHandedOver(cpc, task)) return true;
      pause = undefined;
      cpc.awaitFrameStart();
    }
    return cpc.run(end - cpc.frames, () => hasHandedOver(cpc, task), handover);
  };
  const quick = runsToStart(TAP_FRAMES);
  cpc.release();
  return quick || runsToStart(LOADING_SECONDS * FRAMES_PER_SECOND);
}

export function declines(cpc: Cpc | Outcome): boolean {
  if ('verdict' in cpc) return false;
  cpc.run(TAP_FRAMES);
  cpc.release();
  return waitFor(cpc, () => cpc.screenText().includes('Sorry'), DECLINING_FRAMES);
}

/** The computer at the entry's first instruction, if it is just as `task.snapshot` has it. */
function arrival(task: EntryTask, model: Model, allOn: boolean, context: EntryContext): Cpc | Outcome {
  const { snapshot, index, changedBytes, trainers } = task;
  const cpc = context.walkOn(model).choose(index);
  if ('verdict' in cpc) return cpc;
  const fault = passTrainers(cpc, trainers, allOn);
  if (fault) return failed(fault);
  // What the loader and the program do must not depend on how long the menu has taken.
  if (!startEntry(cpc, task, loaderEntry(context.plan.board)))
    return failed(`it does not start within ${LOADING_SECONDS} seconds of being chosen`);
  // Loading lets the PSG act on the PPI's lines, as restoring does.
  const { chips } = Cpc.from(snapshot, model);
  const differences = snapshotDifferences(cpc.snapshot(), { ...snapshot, chips }, changedBytes);
  return differences.length === 0
    ? cpc
    : failed(`at its first instruction, ${listed(differences.slice(0, DIFFERENCES_SHOWN), 'and')}`);
}

function checkAllTrainers(plain: EntryTask, model: Model, context: EntryContext): Outcome {
  const ram = Uint8Array.from(plain.snapshot.ram);
  for (const { index, value } of plain.trainers.flatMap(({ pokes }) => pokes)) ram[index] = value;
  const task = { ...plain, snapshot: { ...plain.snapshot, ram }, home: undefined, keys: [] };
  const cpc = arrival(task, model, true, context);
  const { verdict, reason, hint } = 'verdict' in cpc ? cpc : runOn(cpc, task, { ...context, screenshots: false });
  return {
    verdict,
    reason: `with all its trainers on, ${reason}`,
    hint: verdict === 'unknown' ? 'they may be for another release, or not go together' : hint,
  };
}

/** On the least computer that the entry is meant for. */
export function checkEntry(task: EntryTask, context: EntryContext): Outcome {
  const { snapshot, index, needs, trainers } = task;
  const model = { plus: belongsOnPlus(needs, cpcBoards[context.plan.board].forPlus), ramSize: snapshot.ram.length };
  const cpc = arrival(task, model, false, context);
  if ('verdict' in cpc) return cpc;
  if (model.ramSize > BASE_RAM && !declines(context.walkOn({ ...model, ramSize: BASE_RAM }).choose(index))) {
    return failed('it needs 128K, but the menu does not decline it on a machine of 64K');
  }
  const outcome = runOn(cpc, task, context);
  if (trainers.length === 0 || outcome.verdict === 'failed') return outcome;
  const trained = checkAllTrainers(task, model, context);
  return trained.verdict === 'failed' || (trained.verdict === 'unknown' && outcome.verdict === 'ok')
    ? { ...outcome, ...trained }
    : outcome;
}
