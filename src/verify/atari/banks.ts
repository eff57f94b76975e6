// Verifies an image with none of our code: the OS starts it, and it is played.

import type { Atari } from '../../machines/atari/atari.js';
import { createOriginal } from '../../mappers/atari/banked-cartridge.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { createCartridge, isEmulated } from '../../mappers/atari/create.js';
import { TheCart } from '../../mappers/atari/thecart.js';
import { type AtariMapper, describeMapper, mapperOf } from '../../mappers/atari/types.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { SystemRoms } from '../../model/cart.js';
import type { Image } from '../../model/image.js';
import { type Problem, warning } from '../../model/problem.js';
import { type Attempt, leastMachine } from '../../trials/atari/least-machine.js';
import type { Model } from '../../trials/atari/model.js';
import {
  atariWith,
  COLD_START_FRAMES,
  cartridgeProbe,
  type Fault,
  startCartridge,
  trailer,
} from '../../trials/atari/power-on.js';
import type { BanksTask } from '../../trials/atari/tasks.js';
import { play, usualBudget } from '../../trials/player.js';
import { RUN_ON } from '../outcome.js';
import { judge } from '../verdict.js';
import { startBankWarnings } from './start-banks.js';

function beyondOurMachine(mapper: AtariMapper): string | undefined {
  const name = describeMapper(mapper);
  if (mapper.machine) return `${name} starts only on an Atari ${mapper.machine}, and the verifier is a 130XE`;
  if (!isEmulated(mapper)) return `the verifier has no model of ${name}`;
  return mapper.scheme?.startsOff ? `${name} is off at power-on, and waits for a program to use it` : undefined;
}

/** With SELECT held from power-on, the cartridge should go off, unlocked, and the OS ask drive 1 to boot. */
function rescueKeyWarnings(mapper: AtariMapper, image: Image, roms: SystemRoms): Problem[] {
  const cartridge = createCartridge(mapper, image);
  const atari = atariWith(cartridge, roms);
  let boots = false;
  atari.disk = { sectorSize: 128, sectorCount: 720, read: () => new Uint8Array(128) };
  atari.hooks = {
    disk: () => {
      boots ||= !atari.trig3;
    },
  };
  atari.hold('SELECT');
  atari.runUntil(atari.peekWord(trailer.init), COLD_START_FRAMES);
  atari.waitFor(() => boots, COLD_START_FRAMES / 2);
  // Some wait for the key to be let go.
  atari.release();
  atari.waitFor(() => boots, COLD_START_FRAMES / 2);
  const isLocked = cartridge instanceof TheCart && cartridge.locked;
  if (boots && !isLocked) return [];
  const message = boots
    ? "SELECT at power-on locks The!Cart's registers, so the flasher will need the cartridge's button"
    : 'SELECT at power-on does not switch the cartridge off and boot a disk, so it may be hard to flash again';
  return [warning('no-rescue-key', message, 'test SELECT first in the init routine; docs/atari-cart.md has the code')];
}

interface BanksRun extends Attempt {
  fault?: Fault;
}

function playBanks(
  cartridge: AtariCartridge,
  model: Model,
  keyless: boolean,
  { roms, frames }: VerifyOptions,
): BanksRun {
  const probe = cartridgeProbe(atariWith(cartridge, roms, model));
  const fault = startCartridge(probe, RUN_ON.cartridge);
  const alone = fault ? 0 : (frames ?? usualBudget.alone);
  return { fault, played: play(probe, { budget: { alone }, keys: keyless || fault ? [] : undefined }) };
}

export function checkBanks(image: Image, task: BanksTask, options: VerifyOptions): Outcome {
  const mapper = mapperOf(task.carType);
  const reason = beyondOurMachine(mapper);
  if (reason) return { verdict: 'unknown', reason };
  const { model, needs, attempt } = leastMachine(
    (tried, keyless) => playBanks(createCartridge(mapper, image), tried, keyless, options),
    { basic: false, tv: task.tv },
  );
  const { branches, ends } = attempt.played;
  const outcome: Outcome = attempt.fault ?? judge(branches, { isBanks: true });
  const switchOn = (bank?: number): Atari => atariWith(createOriginal(mapper, image, bank), options.roms, model);
  const ofBoard = (): Problem[] => [
    ...startBankWarnings(switchOn, task.otherStarts),
    ...(task.rescueKey ? rescueKeyWarnings(mapper, image, options.roms) : []),
  ];
  return {
    ...outcome,
    needs,
    warnings: [...(outcome.warnings ?? []), ...(outcome.verdict === 'failed' ? [] : ofBoard())],
    screenshot: options.screenshots ? ends[0].atari.picture() : undefined,
  };
}
