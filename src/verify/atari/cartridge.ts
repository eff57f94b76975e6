// Verifies a cartridge entry: each of its banks is reachable as on the original, the OS enters it, and it runs on.

import { WINDOW } from '../../formats/atari/directory-layout.js';
import type { Atari } from '../../machines/atari/atari.js';
import { OS_START } from '../../machines/atari/roms.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { createCartridge } from '../../mappers/atari/create.js';
import { convertForTheCart, imitationGap } from '../../mappers/atari/modes.js';
import { findUnreachableBank } from '../../mappers/atari/reachability.js';
import { TheCart, theCartRegisters } from '../../mappers/atari/thecart.js';
import { type AtariMapper, mapperOf } from '../../mappers/atari/types.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { concat, firstDifference } from '../../model/bytes.js';
import { type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { ramSizeOf, usualModel } from '../../trials/atari/model.js';
import {
  atariWith,
  COLD_START_FRAMES,
  cartridgeProbe,
  runThroughRestarts,
  startCartridge,
} from '../../trials/atari/power-on.js';
import type { AtariProbe } from '../../trials/atari/probe.js';
import type { CartridgeTask } from '../../trials/atari/tasks.js';
import type { Branch } from '../../trials/probe.js';
import { failed, framesForPicture, RUN_ON } from '../outcome.js';
import { againstHome, judge, unplayed } from '../verdict.js';
import type { Start } from './menu.js';

const COLD_START = 0xe477;
const RIGHT_WINDOW = 0x8000;
/** An 8K ROM at $8000, whatever its file calls itself. */
const RIGHT_TYPE = 21;
export const DAMAGE_HINT = 'build or copy the image again';

/** Runs until the boot code, having set the cartridge up, asks the OS for a cold start. */
function awaitLaunch(atari: Atari): boolean {
  const arrives = (): boolean => atari.runUntil(COLD_START, COLD_START_FRAMES) !== undefined;
  // An OS may pass through its own vector at power-on.
  return arrives() && (atari.cpu.instructionAddress < OS_START || arrives());
}

function hasRamWindow(cartridge: AtariCartridge): boolean {
  const copy = cartridge.clone();
  const flipped = (copy.windows[0]?.[0] ?? 0) ^ 0xff;
  copy.write(RIGHT_WINDOW, flipped, 0);
  return copy.windows[0]?.[0] === flipped;
}

function theCartFault(
  cartridge: TheCart,
  { carType, rom, right, ram, lock = true }: CartridgeTask,
): string | undefined {
  const unreachable = findUnreachableBank(cartridge, mapperOf(carType), rom);
  if (unreachable) return unreachable;
  const rightRom = right && convertForTheCart(mapperOf(right.carType), right.rom);
  const inRight = rightRom && findUnreachableBank(cartridge, mapperOf(RIGHT_TYPE), rightRom);
  if (inRight) return `in its right half, ${inRight}`;
  if (ram && !hasRamWindow(cartridge)) return `there is no RAM at ${hex(RIGHT_WINDOW)}`;
  if (cartridge.logic === 'old' || cartridge.locked === lock) return undefined;
  return `it is started with The!Cart's registers ${lock ? 'open' : 'locked'}`;
}

/** On a J(atari)Cart, a cartridge is one bank. */
function bankFault({ windows }: AtariCartridge, { carType, rom }: CartridgeTask): string | undefined {
  const shown = concat(windows.filter((window) => window !== undefined));
  const wanted = convertForTheCart(mapperOf(carType), rom);
  if (shown.length === 0) return 'the cartridge is switched off';
  const at = firstDifference(shown, wanted);
  if (at < 0) return undefined;
  return `its bank is not as on the original: ${hex(WINDOW + at)} reads ${hex(shown[at], 2)} instead of ${hex(wanted[at], 2)}`;
}

/** Collects the accesses to $D5xx that The!Cart, or its old logic, would answer otherwise than the original. */
function watchControlPage(atari: Atari, mapper: AtariMapper, isLocked: boolean): Map<string, Problem> {
  const warnings = new Map<string, Problem>();
  const control = (address: number, value: number | undefined): void => {
    const hitsRegisters =
      isLocked && value !== undefined && address >= theCartRegisters.bankLow && address <= theCartRegisters.config;
    const gap = hitsRegisters
      ? "The!Cart's logic from before December 2013 cannot lock its registers there"
      : imitationGap(mapper, address, value !== undefined);
    if (!gap || warnings.has(gap)) return;
    const message = `it ${value === undefined ? 'reads' : 'writes to'} ${hex(address)}, but ${gap}`;
    warnings.set(gap, warning('imitation-gap', message, 'try it on the real cartridge'));
  };
  atari.hooks = { ...atari.hooks, control };
  return warnings;
}

/** What it met in `frames` after its start, with no key pressed. */
function runOn(probe: AtariProbe, frames: number): Branch | Outcome {
  const fault = startCartridge(probe, frames);
  if (fault) return fault;
  const started = probe.frame;
  runThroughRestarts(probe, frames);
  return unplayed(probe.stop ?? probe.incidents.at(0), probe.frame - started)[0];
}

/** Its home, the original cartridge, is tried only if something went wrong. */
function judgeRun(
  probe: AtariProbe,
  { carType, rom, right, ram }: CartridgeTask,
  { roms, frames = RUN_ON.cartridge }: VerifyOptions,
): Outcome {
  const run = runOn(probe, frames);
  if ('verdict' in run) return run;
  if (run.incidents.length === 0 || right || ram) return judge([run]);
  const original = atariWith(createCartridge(mapperOf(carType), rom), roms, probe.atari);
  const home = runOn(cartridgeProbe(original), 2 * frames);
  return judge(['verdict' in home ? run : againstHome(run, home)]);
}

function runOnTheCart(probe: AtariProbe, task: CartridgeTask, options: VerifyOptions): Outcome {
  const mapper = mapperOf(task.carType);
  if (mapper.machine) {
    const reason = `a right cartridge alone starts only on an Atari ${mapper.machine}, and the verifier is a 130XE`;
    return { verdict: 'unknown', reason, hint: 'to use it with a left cartridge, name it as `right` in that entry' };
  }
  const warnings = watchControlPage(probe.atari, mapper, task.lock !== false);
  return { ...judgeRun(probe, task, options), warnings: [...warnings.values()] };
}

function runOnJatariCart(probe: AtariProbe, task: CartridgeTask, options: VerifyOptions): Outcome {
  const { atari } = probe;
  let stray: number | undefined;
  atari.hooks = {
    ...atari.hooks,
    control: (address) => {
      stray ??= address;
    },
  };
  const outcome = judgeRun(probe, task, options);
  if (stray === undefined || !atari.cartridge || !bankFault(atari.cartridge, task)) return outcome;
  return failed(`it touches ${hex(stray)}, which switches its own bank away on this board`, 'it would run on The!Cart');
}

/** Runs until the cartridge is set up for the entry, and compares it with the original. */
export function launch(atari: Atari, task: CartridgeTask): Outcome | undefined {
  const { cartridge } = atari;
  if (!awaitLaunch(atari) || !cartridge) {
    return failed(`the boot code does not start it${atari.stop ? `: ${atari.stop.message}` : ''}`, DAMAGE_HINT);
  }
  const fault =
    (cartridge instanceof TheCart ? theCartFault(cartridge, task) : bankFault(cartridge, task)) ?? task.damage;
  return fault === undefined ? undefined : failed(fault, DAMAGE_HINT);
}

/** What it meets on the way is only a warning, so that no verdict depends on the outputs. */
function withPicture(probe: AtariProbe, outcome: Outcome, frames: number): Outcome {
  probe.run(frames);
  const met = frames > 0 ? (probe.stop ?? probe.incidents.at(0)) : undefined;
  const late = met ? [warning('stops-later', `while it runs on for its picture, ${met.message}`, met.hint)] : [];
  return { ...outcome, warnings: [...(outcome.warnings ?? []), ...late], screenshot: probe.atari.picture() };
}

export function checkCartridge(start: Start, task: CartridgeTask, options: VerifyOptions): Outcome {
  const atari = start(task.memory ? { ...usualModel, ramSize: ramSizeOf(task.memory) } : usualModel);
  if ('verdict' in atari) return atari;
  const fault = launch(atari, task);
  // As for a program: see `startProgram`.
  atari.restartClock();
  const probe = cartridgeProbe(atari);
  const outcome = fault ?? (atari.cartridge instanceof TheCart ? runOnTheCart : runOnJatariCart)(probe, task, options);
  return options.screenshots ? withPicture(probe, outcome, framesForPicture(outcome, options.frames)) : outcome;
}
