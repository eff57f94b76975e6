import type { Disc } from '../../../formats/cpc/dsk.js';
import type { CpcSnapshot } from '../../../formats/cpc/snapshot.js';
import type { Cpc } from '../../../machines/cpc/cpc.js';
import { DiscController } from '../../../machines/cpc/disc/controller.js';
import { Drive } from '../../../machines/cpc/disc/drive.js';
import { readWord, writeWord } from '../../../model/bytes.js';
import { snapshotAtCut } from '../boot.js';
import type { DiscProbe } from './probe.js';

export interface Cut {
  snapshot: CpcSnapshot;
  /** With what the program has written to it so far. */
  disc: Disc;
  /** With its head and motor as the program left them. */
  controller: DiscController;
  /** By `sectorKey`. */
  sectorsRead: ReadonlySet<number>;
  /** Whether the program has gone to the controller past the BIOS. */
  hasOwnLoader: boolean;
}

/** AMSDOS's variables: whether the motor runs, and the count and the routine of the timer that stops it. */
const MOTOR = { isOn: 0xbe5f, count: 0xbe69, routine: 0xbe71, stopping: 0xc9d6 };

/** Lets the timer run out now, so that a program that is done with its disc never enters AMSDOS again. */
function stopMotor(cpc: Cpc): void {
  const { ram } = cpc;
  if (ram[MOTOR.isOn] !== 0xff || readWord(ram, MOTOR.routine) !== MOTOR.stopping) return;
  writeWord(ram, MOTOR.count, 1);
  const trial = cpc.clone();
  if (trial.run(2, () => trial.ram[MOTOR.isOn] === 0)) cpc.run(2, () => ram[MOTOR.isOn] === 0);
}

/** Just after the last use of the disc. A program cannot count on the beam's place there, which a snapshot loses. */
export function cutOf(probe: DiscProbe): Cut {
  const cpc = probe.atLastActivity();
  stopMotor(cpc);
  const controller = cpc.discController as DiscController;
  const drive = controller.drive as Drive;
  drive.sectorsRead = new Set();
  const [sectorsRead, hasOwnLoader] = [probe.sectorsRead(), probe.use.drivesController];
  return { snapshot: snapshotAtCut(cpc), disc: drive.disc, controller, sectorsRead, hasOwnLoader };
}

/** For a snapshot that comes with its disc. */
export function cutWith(snapshot: CpcSnapshot, disc: Disc): Cut {
  return {
    snapshot,
    disc,
    controller: new DiscController(new Drive(disc)),
    sectorsRead: new Set(),
    hasOwnLoader: false,
  };
}
