// An executable, made ready for the flash: the loader gets a place, and the segments are packed.

import { bytes as jatariCartStarter } from '../../../firmware/generated/atari-xex-jataricart.js';
import { bytes as theCartStarter } from '../../../firmware/generated/atari-xex-thecart.js';
import type { Board } from '../../../formats/atari/directory.js';
import { type LoadPlan, loaderSizes, MAX_LOADED_BYTES, writeStoredXex } from '../../../formats/atari/stored-xex.js';
import { readXex, type Segment, segmentRange, touches, writeXex } from '../../../formats/atari/xex.js';
import { CARTRIDGE_16K, CCTL, CCTL_END, WINDOW, WINDOW_END } from '../../../machines/atari/addresses.js';
import type { EntryOptions, SystemRoms } from '../../../model/cart.js';
import { InputError, type Problem, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { byteCount, hex, sizeName } from '../../../model/units.js';
import type { ExecutableTask } from '../../../trials/atari/tasks.js';
import type { AtariProgram } from '../program-item.js';
import { type MemoryMap, mapSegments, memLoAbove, placeLoader, placeStack, takeScreen } from './placement.js';
import { recordsOf } from './records.js';
import { type Trial, tryLoading } from './trial.js';

export interface ExecutableOptions extends Pick<EntryOptions, 'basic' | 'compress'> {
  /** The segments are a 16K cartridge, so RAM ends at $8000. */
  cartridge?: boolean;
}

export type PreparedExecutable = Required<Omit<Prepared<AtariProgram & { task: ExecutableTask }>, 'objections'>>;

/** A program that moves itself to MEMLO follows the loader about; this many trials settle it or nothing will. */
const MAX_TRIALS = 6;

function refuseCartridgeControl(segments: readonly Segment[]): void {
  const segment = segments.find((candidate) => touches(candidate, CCTL, CCTL_END - 1));
  if (!segment) return;
  throw new InputError(
    'segment-switches-cartridge',
    `its segment ${segmentRange(segment)} writes to ${hex(CCTL)}-${hex(CCTL_END - 1)}, which would switch the cartridge`,
    'a flasher or a program for other hardware has to be loaded from disk',
  );
}

function noRoom(what: string): InputError {
  return new InputError(
    'no-room-for-loader',
    `its segments and INIT routines leave no ${what}`,
    'no DOS can load it either; pack it with an executable packer',
  );
}

function loaderOutside(maps: readonly MemoryMap[], stack: number): LoadPlan['loader'] | undefined {
  return placeLoader(
    maps.reduce((all, map) => all.map((taken, address) => taken | map[address])),
    stack,
  );
}

/** Guesses a place from the segments alone, and moves on from it while a trial shows that an INIT writes there. */
function planLoad(
  segments: readonly Segment[],
  { basic = false, compress = true, cartridge = false }: ExecutableOptions,
  roms: SystemRoms,
): { plan: LoadPlan; trial: Trial } {
  const loaded = mapSegments(segments);
  const stack = placeStack(loaded);
  if (stack === undefined) throw noRoom('room for a stack in page 1');
  const ramTop = (cartridge ? CARTRIDGE_16K : basic ? WINDOW : WINDOW_END) >> 8;
  takeScreen(loaded, ramTop);
  const [needed, wanted] = [[loaded], [loaded]];
  let loader = placeLoader(loaded, stack);
  for (let trials = 1; loader && trials <= MAX_TRIALS; trials++) {
    const plan = { loader, stack, ramTop, memLo: memLoAbove(loader), basic, compress, cartridge };
    const tracksWrites = trials > 1;
    const trial = tryLoading(segments, plan, roms, tracksWrites);
    if (trial.loaderSurvives) return { plan, trial };
    if (!tracksWrites) continue;
    needed.push(trial.written);
    wanted.push(trial.everWritten);
    loader = loaderOutside(wanted, stack) ?? loaderOutside(needed, stack);
    // Only an INIT that never comes back is in the way, and no place is safe from it.
    if (loader?.address === plan.loader.address && loader.buffer === plan.loader.buffer) return { plan, trial };
  }
  throw noRoom(`${byteCount(loaderSizes.small)} in a row below ${hex(WINDOW)} for the loader`);
}

function notesOn({ loader, compress }: LoadPlan): string[] {
  if (loader.buffer !== undefined || !compress) return [];
  return [`stored uncompressed: it leaves room only for the small loader, at ${hex(loader.address)}`];
}

function coveredProblems({ basic }: LoadPlan, { steps }: Trial): Problem[] {
  const [segment] = steps.flatMap((step) => ('segment' in step && step.meetsRom ? step.segment : []));
  if (!segment) return [];
  const underBasic = basic && touches(segment, WINDOW, WINDOW_END - 1);
  const message = `its segment ${segmentRange(segment)} loads while ${underBasic ? 'BASIC' : 'a ROM'} covers that RAM, so those bytes are lost`;
  return [warning('segment-under-rom', message, underBasic ? 'leave `basic` out' : 'they are lost under DOS too')];
}

export function prepareSegments(
  segments: Segment[],
  options: ExecutableOptions,
  roms: SystemRoms,
  board: Board,
): PreparedExecutable {
  refuseCartridgeControl(segments);
  const { plan, trial } = planLoad(segments, options, roms);
  const records = recordsOf(trial.steps, plan.compress && plan.loader.buffer !== undefined);
  const item: PreparedExecutable['item'] = {
    kind: 'executable',
    starter: board === 'thecart' ? theCartStarter : jatariCartStarter,
    data: writeStoredXex(plan, segments[0].address, records),
    size: writeXex(segments).length,
    task: { kind: 'executable', plan, segments },
  };
  return { item, problems: coveredProblems(plan, trial), notes: notesOn(plan) };
}

/** Throws InputError for a file that cannot be loaded. */
export function prepareExecutable(
  file: Uint8Array,
  options: ExecutableOptions,
  roms: SystemRoms,
  board: Board,
): PreparedExecutable {
  if (file.length > MAX_LOADED_BYTES) {
    const message = `the file has ${byteCount(file.length)}, and an executable may have ${sizeName(MAX_LOADED_BYTES)}`;
    throw new InputError('too-large', message);
  }
  const { segments, problems } = readXex(file);
  const prepared = prepareSegments(segments, options, roms, board);
  return { ...prepared, item: { ...prepared.item, size: file.length }, problems: [...problems, ...prepared.problems] };
}
