// Verifies a cartridge entry: each of its banks is reachable as on the original, the OS enters it, and it runs on.

import { WINDOW } from '../../formats/atari/directory-layout.js';
import type { Atari } from '../../machines/atari/atari.js';
import { OS_START } from '../../machines/atari/roms.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { convertForTheCart, imitationGap } from '../../mappers/atari/modes.js';
import { findUnreachableBank } from '../../mappers/atari/reachability.js';
import { TheCart, theCartRegisters } from '../../mappers/atari/thecart.js';
import { type AtariMapper, mapperOf } from '../../mappers/atari/types.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { concat, firstDifference } from '../../model/bytes.js';
import { type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { COLD_START_FRAMES, runCartridge } from '../../trials/atari/power-on.js';
import type { CartridgeTask } from '../../trials/atari/tasks.js';
import { failed, framesForPicture, RUN_ON } from '../outcome.js';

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
  atari.hooks = { control };
  return warnings;
}

function runOnTheCart(atari: Atari, task: CartridgeTask, frames: number): Outcome {
  const mapper = mapperOf(task.carType);
  if (mapper.machine) {
    const reason = `a right cartridge alone starts only on an Atari ${mapper.machine}, and the verifier is a 130XE`;
    return { verdict: 'unknown', reason, hint: 'to use it with a left cartridge, name it as `right` in that entry' };
  }
  const warnings = watchControlPage(atari, mapper, task.lock !== false);
  return { ...runCartridge(atari, frames), warnings: [...warnings.values()] };
}

function runOnJatariCart(atari: Atari, task: CartridgeTask, frames: number): Outcome {
  let stray: number | undefined;
  atari.hooks = {
    control: (address) => {
      stray ??= address;
    },
  };
  const outcome = runCartridge(atari, frames);
  if (stray === undefined || !atari.cartridge || !bankFault(atari.cartridge, task)) return outcome;
  return failed(`it touches ${hex(stray)}, which switches its own bank away on this board`, 'it would run on The!Cart');
}

function judge(atari: Atari, task: CartridgeTask, frames: number): Outcome {
  const { cartridge } = atari;
  if (!awaitLaunch(atari) || !cartridge) {
    return failed(`the boot code does not start it${atari.stop ? `: ${atari.stop.message}` : ''}`, DAMAGE_HINT);
  }
  const isTheCart = cartridge instanceof TheCart;
  const fault = (isTheCart ? theCartFault(cartridge, task) : bankFault(cartridge, task)) ?? task.damage;
  if (fault) return failed(fault, DAMAGE_HINT);
  return (isTheCart ? runOnTheCart : runOnJatariCart)(atari, task, frames);
}

/** `atari` is about to start the entry. */
export function checkCartridge(atari: Atari, task: CartridgeTask, options: VerifyOptions): Outcome {
  const outcome = judge(atari, task, options.frames ?? RUN_ON.cartridge);
  if (!options.screenshots) return outcome;
  atari.run(framesForPicture(outcome, options.frames));
  return { ...outcome, screenshot: atari.picture() };
}
