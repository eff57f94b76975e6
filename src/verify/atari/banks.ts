// Verifies an image with none of our code: the OS starts it, and it runs on under the hardware's rules.

import { createCartridge, isEmulated } from '../../mappers/atari/create.js';
import { TheCart } from '../../mappers/atari/thecart.js';
import { type AtariMapper, describeMapper, mapperOf } from '../../mappers/atari/types.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { SystemRoms } from '../../model/cart.js';
import type { Image } from '../../model/image.js';
import { type Problem, warning } from '../../model/problem.js';
import { atariWith, COLD_START_FRAMES, runCartridge, trailer } from '../../trials/atari/power-on.js';
import type { BanksTask } from '../../trials/atari/tasks.js';
import { RUN_ON } from '../outcome.js';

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

export function checkBanks(image: Image, task: BanksTask, options: VerifyOptions): Outcome {
  const mapper = mapperOf(task.carType);
  const reason = beyondOurMachine(mapper);
  if (reason) return { verdict: 'unknown', reason };
  const atari = atariWith(createCartridge(mapper, image), options.roms);
  const outcome = runCartridge(atari, options.frames ?? RUN_ON.program);
  return {
    ...outcome,
    warnings: task.rescueKey && outcome.verdict !== 'failed' ? rescueKeyWarnings(mapper, image, options.roms) : [],
    screenshot: options.screenshots ? atari.picture() : undefined,
  };
}
