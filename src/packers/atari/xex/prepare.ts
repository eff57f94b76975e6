// An executable, made ready for the flash: the loader gets a place, and the segments are packed.

import { bytes as jatariCartStarter } from '../../../firmware/generated/atari-xex-jataricart.js';
import { bytes as theCartStarter } from '../../../firmware/generated/atari-xex-thecart.js';
import type { Board } from '../../../formats/atari/directory.js';
import {
  type LoadPlan,
  loaderSizes,
  loaderSpans,
  MAX_LOADED_BYTES,
  patched,
  undoing,
  writeStoredXex,
} from '../../../formats/atari/stored-xex.js';
import { readXex, type Segment, segmentRange, touches, writeXex } from '../../../formats/atari/xex.js';
import { CARTRIDGE_16K, CCTL, CCTL_END, WINDOW, WINDOW_END } from '../../../machines/atari/addresses.js';
import { allKeys } from '../../../machines/atari/keys.js';
import { isFilledWith } from '../../../model/bytes.js';
import type { EntryOptions, Settings, SystemRoms } from '../../../model/cart.js';
import { InputError, type Problem, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { byteCount, hex, sizeName } from '../../../model/units.js';
import { leastMachine } from '../../../trials/atari/least-machine.js';
import type { Model } from '../../../trials/atari/model.js';
import type { ExecutableTask } from '../../../trials/atari/tasks.js';
import type { Home, HomeRun } from '../../../trials/atari/xex/home.js';
import { homeOf, loadAtHome, playAtHome } from '../../../trials/atari/xex/home.js';
import type { MemoryMap, Rehearsed } from '../../../trials/atari/xex/rehearsal.js';
import { keysNamed } from '../../../trials/keys.js';
import type { AtariProgram } from '../program-item.js';
import { type BoardCure, keepBoardOff } from './keep-board-off.js';
import { mapSegments, memLoAbove, placeLoader, placeStack, takeScreen } from './placement.js';
import { recordsOf } from './records.js';

export interface ExecutableOptions
  extends Pick<EntryOptions, 'basic' | 'compress' | 'memory' | 'keys'>,
    Pick<Settings, 'tv'> {
  /** The segments are a 16K cartridge, so RAM ends at $8000. */
  cartridge?: boolean;
}

export interface PreparedExecutable extends Prepared<AtariProgram> {
  item: AtariProgram & { task: ExecutableTask & { home: Home } };
}

/** A program that moves itself to MEMLO follows the loader about; this many moves settle it or nothing will. */
const MAX_MOVES = 6;
const NO_CURE: BoardCure = { patches: [], problems: [], notes: [] };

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

const noRoomForLoader = (): InputError =>
  noRoom(`${byteCount(loaderSizes.small)} in a row below ${hex(WINDOW)} for the loader`);

/** With a place for the loader that is guessed from the segments alone. `loaded` is all that they and the screen take. */
function firstPlan(
  segments: readonly Segment[],
  { compress = true, cartridge = false }: ExecutableOptions,
  basic: boolean,
): { plan: LoadPlan; loaded: MemoryMap } {
  const loaded = mapSegments(segments);
  const stack = placeStack(loaded);
  if (stack === undefined) throw noRoom('room for a stack in page 1');
  const ramTop = (cartridge ? CARTRIDGE_16K : basic ? WINDOW : WINDOW_END) >> 8;
  takeScreen(loaded, ramTop);
  const loader = placeLoader(loaded, stack);
  if (!loader) throw noRoomForLoader();
  return { plan: { loader, stack, ramTop, memLo: memLoAbove(loader), basic, compress, cartridge }, loaded };
}

/** Moves the loader for as long as an INIT writes there. `load` is asked only where the move could change the load. */
function settleLoader(
  first: { plan: LoadPlan; loaded: MemoryMap },
  firstRehearsed: Rehearsed,
  load: (plan: LoadPlan) => Rehearsed,
): { plan: LoadPlan; rehearsed: Rehearsed } {
  let [plan, rehearsed] = [first.plan, firstRehearsed];
  const [needed, wanted] = [[first.loaded], [first.loaded]];
  for (let moves = 0; moves < MAX_MOVES; moves++) {
    const { everWritten, written } = rehearsed;
    const survives = loaderSpans(plan.loader).every(({ start, end }) =>
      isFilledWith(everWritten.subarray(start, end), 0),
    );
    if (survives) return { plan, rehearsed };
    needed.push(written);
    wanted.push(everWritten);
    const loader = loaderOutside(wanted, plan.stack) ?? loaderOutside(needed, plan.stack);
    if (!loader) break;
    // Only an INIT that never comes back is in the way, and no place is safe from it.
    if (loader.address === plan.loader.address && loader.buffer === plan.loader.buffer) return { plan, rehearsed };
    const isSameKind = (loader.buffer === undefined) === (plan.loader.buffer === undefined);
    plan = { ...plan, loader, memLo: memLoAbove(loader) };
    if (!isSameKind || rehearsed.readsMemLo) rehearsed = load(plan);
  }
  throw noRoomForLoader();
}

function notesOn({ loader, compress }: LoadPlan): string[] {
  if (loader.buffer !== undefined || !compress) return [];
  return [`stored uncompressed: it leaves room only for the small loader, at ${hex(loader.address)}`];
}

function coveredProblems({ basic }: LoadPlan, { steps }: Rehearsed): Problem[] {
  const [segment] = steps.flatMap((step) => ('segment' in step && step.meetsRom ? step.segment : []));
  if (!segment) return [];
  const underBasic = basic && touches(segment, WINDOW, WINDOW_END - 1);
  const message = `its segment ${segmentRange(segment)} loads while ${underBasic ? 'BASIC' : 'a ROM'} covers that RAM, so those bytes are lost`;
  return [warning('segment-under-rom', message, underBasic ? 'leave `basic` out' : 'they are lost under DOS too')];
}

export function prepareSegments(
  original: Segment[],
  options: ExecutableOptions,
  roms: SystemRoms,
  board: Board,
): PreparedExecutable {
  refuseCartridgeControl(original);
  const keys = keysNamed(options.keys, allKeys);
  const planOn = ({ basic }: Model): LoadPlan => firstPlan(original, options, basic).plan;
  const fitted = leastMachine(
    (model, keyless) => playAtHome({ plan: planOn(model), segments: original, keys }, model, roms, { keyless }),
    options.cartridge ? { ...options, basic: false } : options,
  );
  const { model, needs } = fitted;
  const playAgain = (tried: Segment[], besideBoard?: boolean): HomeRun =>
    playAtHome({ plan: planOn(model), segments: tried, keys, besideBoard }, model, roms);
  // A cartridge in RAM that touches $D5xx is taken to be of another type.
  const mayPatch = board === 'jataricart' && !options.cartridge;
  const cure = mayPatch ? keepBoardOff(original, fitted.attempt, (tried) => playAgain(tried, true)) : NO_CURE;
  const segments = patched(original, cure.patches);
  const attempt = cure.patches.length > 0 ? playAgain(segments) : fitted.attempt;
  const { plan, rehearsed } = settleLoader(firstPlan(segments, options, model.basic), attempt.rehearsed, (moved) =>
    loadAtHome({ plan: moved, segments, keys }, model, roms),
  );
  const isAsPlayed = rehearsed === attempt.rehearsed;
  const home = homeOf({ ...fitted, attempt: isAsPlayed ? attempt : playAtHome({ plan, segments, keys }, model, roms) });
  const records = recordsOf(rehearsed.steps, plan.compress && plan.loader.buffer !== undefined);
  const item: PreparedExecutable['item'] = {
    kind: 'executable',
    starter: board === 'thecart' ? theCartStarter : jatariCartStarter,
    data: writeStoredXex(plan, segments[0].address, records, undoing(original, cure.patches)),
    size: writeXex(segments).length,
    needs,
    task: { kind: 'executable', plan, segments, keys, home },
  };
  return {
    item,
    problems: [...coveredProblems(plan, rehearsed), ...cure.problems],
    notes: [...notesOn(plan), ...cure.notes],
  };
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
