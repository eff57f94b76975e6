// A disk is `ok` when it runs from the cartridge as it does from a drive, and every answer arrives intact.

import type { Atari } from '../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { warning } from '../../model/problem.js';
import { CartridgeRun } from '../../trials/atari/disk/cartridge-run.js';
import { type DriveRun, NEEDS_MORE } from '../../trials/atari/disk/drive-run.js';
import { Reference } from '../../trials/atari/disk/reference.js';
import { usualTiming } from '../../trials/atari/disk/session.js';
import type { DiskTask } from '../../trials/atari/tasks.js';

const PAL = 0xd014;

/** Both runs may have stopped alike: at BASIC, at the limits of our machine, or after a key that made no sense. */
function judgeEnding({ run: { stop, keysPressed }, returnedToOs }: DriveRun): Outcome {
  if (returnedToOs && keysPressed === 0) {
    const message = 'it boots and then ends at once, from a drive too';
    return { verdict: 'ok', warnings: [warning('disk-ends', message, NEEDS_MORE)] };
  }
  if (!stop) return { verdict: 'ok' };
  if (stop.cause === 'needs-basic') {
    return { verdict: 'ok', notes: ['verified as far as the hand-over to BASIC; `roms.basic` would go further'] };
  }
  if (keysPressed === 0) return { verdict: 'unknown', reason: `from a drive too, ${stop.message}` };
  return { verdict: 'ok', notes: [`verified up to a key press after which, from a drive too, ${stop.message}`] };
}

function judge(atari: Atari, task: DiskTask, { roms, frames = usualTiming.frames }: VerifyOptions): Outcome {
  const { disks, redirection } = task;
  const timing = { ...usualTiming, frames };
  const tv = atari.peek(PAL) === 1 ? 'pal' : 'ntsc';
  const reference = new Reference({ disks, basic: redirection.basic, roms, timing, tv });
  // A program that crashes only on an NTSC machine is no fault of the image.
  if (reference.obstacle && tv === 'pal') return reference.obstacle;
  const cartridge = new CartridgeRun(atari, task, timing);
  const reason = reference.mismatch(cartridge);
  if (reason) return { verdict: 'failed', reason, hint: 'another `method` or `stub` may serve it' };
  const outcome = judgeEnding(reference.first);
  if (!cartridge.missedSwap) return outcome;
  const message = 'it takes over the keyboard, so a swap key counts only if it is the last key before the disk is read';
  return {
    ...outcome,
    warnings: [warning('swap-key-last', message, 'go on with fire or a console key after swapping')],
  };
}

/** `atari` is about to start the entry. */
export function checkDisk(atari: Atari, task: DiskTask, options: VerifyOptions): Outcome {
  const outcome = judge(atari, task, options);
  return options.screenshots ? { ...outcome, screenshot: atari.picture() } : outcome;
}
