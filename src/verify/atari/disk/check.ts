// A disk is `ok` when it runs from the cartridge as it does from a drive, and every answer arrives intact.
import type { DiskSet } from '../../../formats/atari/stored-disk.js';
import type { Atari } from '../../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../../model/build.js';
import { warning } from '../../../model/problem.js';
import { hex } from '../../../model/units.js';
import { CartridgeRun } from './cartridge-run.js';
import { DriveRun, type DriveSetup } from './drive-run.js';
import { type Run, sharedReads, usualTiming } from './session.js';

export interface DiskTask extends DiskSet {
  kind: 'disk';
}

const PAL = 0xd014;
const OTHER_DELAY = 3001;
const OTHER_PATIENCE = 0.8;

/** A run from the drive, and on demand a second with other timing: where those two differ, chance decides. */
export class Reference {
  readonly first: DriveRun;
  private second: Run | undefined;

  constructor(private readonly setup: DriveSetup) {
    this.first = new DriveRun(setup);
  }

  /** How a run from the cartridge departs from the drive's, if it does. */
  departure({ run, missedSwap }: CartridgeRun): string | undefined {
    const expected = this.first.run;
    const shared = sharedReads(expected, run);
    if (run.stop && !expected.stop && !this.other.stop) return run.stop.message;
    if (missedSwap || shared === expected.reads.length || shared >= sharedReads(expected, this.other)) return undefined;
    const instead = run.stop?.message ?? (run.reads[shared] && `it reads sector ${run.reads[shared].sector}`);
    return `where it reads sector ${expected.reads[shared].sector} from a drive, ${instead ?? 'it stops loading'}`;
  }

  private get other(): Run {
    const { disks, basic, roms, timing, tv } = this.setup;
    const otherTiming = { patience: timing.patience * OTHER_PATIENCE, frames: timing.frames * OTHER_PATIENCE };
    this.second ??= new DriveRun({ disks, basic, roms, tv, timing: otherTiming, delay: OTHER_DELAY }).run;
    return this.second;
  }
}

/** Why a run from the cartridge does not match the reference, if it does not. */
export function findMismatch(cartridge: CartridgeRun, reference: Reference, stub: number): string | undefined {
  const mismatch = cartridge.fault ?? reference.departure(cartridge);
  return mismatch && cartridge.isStubOverwritten ? `it overwrites the stub at ${hex(stub)}; ${mismatch}` : mismatch;
}

/** Both runs may have stopped alike: at BASIC, at the limits of our machine, or after a key that made no sense. */
function judgeEnding({ stop, keysPressed }: Run): Outcome {
  if (!stop) return { verdict: 'ok' };
  if (stop.kind === 'needs-basic') {
    return { verdict: 'ok', notes: ['verified as far as the hand-over to BASIC; `roms.basic` would go further'] };
  }
  if (keysPressed === 0) return { verdict: 'unknown', reason: `from a drive too, ${stop.message}` };
  return { verdict: 'ok', notes: [`verified up to a key press after which, from a drive too, ${stop.message}`] };
}

function judge(atari: Atari, task: DiskTask, { roms, frames = usualTiming.frames }: VerifyOptions): Outcome {
  const { disks, serving } = task;
  const timing = { ...usualTiming, frames };
  const tv = atari.peek(PAL) === 1 ? 'pal' : 'ntsc';
  const reference = new Reference({ disks, basic: serving.basic, roms, timing, tv });
  // A program that crashes only on an NTSC machine is no fault of the image.
  if (reference.first.obstacle && tv === 'pal') return reference.first.obstacle;
  const cartridge = new CartridgeRun(atari, task, timing);
  const reason = findMismatch(cartridge, reference, serving.stub);
  if (reason) return { verdict: 'failed', reason, hint: 'another `method` or `stub` may serve it' };
  const outcome = judgeEnding(reference.first.run);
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
