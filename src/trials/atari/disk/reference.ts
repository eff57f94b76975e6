// What a disk does from a drive, as the measure for its run from a cartridge.
import type { Outcome } from '../../../model/build.js';
import { hex } from '../../../model/units.js';
import type { CartridgeRun } from './cartridge-run.js';
import { DriveRun, type DriveSetup, type Observers } from './drive-run.js';
import { type Run, sharedReads } from './session.js';

/** A program that picks one of two files at random picks the same in all of these once in 256 times. */
const OTHER_RUNS = 8;
const DELAY_STEP = 1009;
const HASTE_STEP = 0.03;

/** Some fast loaders turn to the OS when their own serial code gets no answer. The others need a real drive. */
function needsSerialPort({ ownSerialCode, programCalls, run }: DriveRun, setup: DriveSetup): Outcome | undefined {
  if (ownSerialCode === undefined) return undefined;
  const refusal = (from: number): Outcome => ({
    verdict: 'failed',
    reason: `its loader drives the serial port itself (at ${hex(from)}), where a cartridge cannot answer`,
    hint: 'look for an executable, or a version that loads through the OS',
  });
  if (programCalls === 0) return refusal(ownSerialCode);
  const { ownRead, run: answered } = new DriveRun({ ...setup, answersOwnSerialCode: true });
  if (!ownRead) return undefined;
  const goesOn = run.reads.length > answered.reads.length && run.reads.some(({ sector }) => sector === ownRead.sector);
  return goesOn ? undefined : refusal(ownRead.from);
}

export class Reference {
  readonly first: DriveRun;
  /** Why no cartridge can run this disk, if that is so. */
  readonly obstacle: Outcome | undefined;
  private readonly others: Run[] = [];

  constructor(
    private readonly setup: DriveSetup,
    observers: Observers = {},
  ) {
    this.first = new DriveRun(setup, observers);
    this.obstacle = needsSerialPort(this.first, setup) ?? this.first.bootFailure;
  }

  /** Why a run from the cartridge does not match, if it does not. */
  mismatch(cartridge: CartridgeRun): string | undefined {
    const why = cartridge.fault ?? this.departure(cartridge);
    return why && cartridge.stubLoss ? `${cartridge.stubLoss}, and ${why}` : why;
  }

  private departure({ run, missedSwap }: CartridgeRun): string | undefined {
    const expected = this.first.run;
    const shared = sharedReads(expected, run);
    const hasEnded = expected.stop !== undefined || this.first.returnedToOs;
    if (run.stop && !hasEnded && !this.byChance((other) => other.stop !== undefined)) return run.stop.message;
    if (missedSwap || shared === expected.reads.length) return undefined;
    if (this.byChance((other) => sharedReads(expected, other) <= shared)) return undefined;
    const instead = run.stop?.message ?? (run.reads[shared] && `it reads sector ${run.reads[shared].sector}`);
    return `where it reads sector ${expected.reads[shared].sector} from a drive, ${instead ?? 'it stops loading'}`;
  }

  /** Whether something also happens from a drive, with other timing and so other random numbers. */
  private byChance(happens: (other: Run) => boolean): boolean {
    return Array.from({ length: OTHER_RUNS }).some((_, index) => {
      const { patience, frames } = this.setup.timing;
      const scale = 1 - (index + 1) * HASTE_STEP;
      const timing = { patience: patience * scale, frames: frames * scale };
      this.others[index] ??= new DriveRun({ ...this.setup, timing, delay: (index + 1) * DELAY_STEP }).run;
      return happens(this.others[index]);
    });
  }
}
