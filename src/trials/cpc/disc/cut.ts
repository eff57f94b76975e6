// The moment at which a program from a disc becomes a snapshot, and how it goes on from there with the disc in a drive.
import { isPlain } from '../../../formats/cpc/disc-files.js';
import type { Disc } from '../../../formats/cpc/dsk.js';
import type { CpcSnapshot } from '../../../formats/cpc/snapshot.js';
import { Cpc } from '../../../machines/cpc/cpc.js';
import { DiscController } from '../../../machines/cpc/disc/controller.js';
import { Drive } from '../../../machines/cpc/disc/drive.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { readWord, writeWord } from '../../../model/bytes.js';
import { usualBudget } from '../../player.js';
import { snapshotAtCut } from '../boot.js';
import type { Model } from '../needs.js';
import { type Rules, wantOfTape } from '../probe.js';
import { type PlayedSnapshot, playSnapshot, type SnapshotOptions } from '../snapshot.js';
import { Trace } from '../trace.js';
import { DiscProbe, discFacts } from './probe.js';
import { MOST_FILLER } from './unread.js';
import { DiscUse } from './use.js';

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

export interface PlayedCut extends PlayedSnapshot {
  ends: DiscProbe[];
}

/** AMSDOS's variables: whether the motor runs, and the count and the routine of the timer that stops it. */
const MOTOR = { isOn: 0xbe5f, count: 0xbe69, routine: 0xbe71, stopping: 0xc9d6 };
/** In frames. A plain disc that AMSDOS reads is served whatever it reads, so its keys need less of a search. */
const SHORT_SEARCH = 600;
const STOCK_KEYS: readonly CpcKey[] = ['Space', 'Fire1', '1', 'Return', 'Space', 'Fire1', '1', 'Return'];
const LONGEST_LOADING = 1500;

const AT_HOME: Rules = { stopOf: wantOfTape };

export function probeAtHome(cpc: Cpc, disc: Disc, earlier?: ReadonlySet<number>): DiscProbe {
  return new DiscProbe(new Trace(cpc, {}, new DiscUse()), AT_HOME, discFacts(disc, earlier));
}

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

export function playFromCut(cut: Cut, options: SnapshotOptions): PlayedCut {
  const { snapshot, disc, controller, sectorsRead } = cut;
  const isServable = isPlain(disc) && !cut.hasOwnLoader;
  const start = (model: Model): DiscProbe =>
    probeAtHome(Cpc.from(snapshot, { ...model, roms: options.roms, discController: controller }), disc, sectorsRead);
  const budget = { keysWithMedium: isServable ? SHORT_SEARCH : usualBudget.keysWithMedium, loading: LONGEST_LOADING };
  const played = playSnapshot(snapshot, { ...options, start, budget }) as PlayedCut;
  const [alone, ...others] = played.branches;
  const ignoresKeys = others.length === 0 && alone.polled.length > 0 && !played.ends[0].use.drivesController;
  if (options.keys || !ignoresKeys || isServable || played.ends[0].unread().onOtherTracks <= MOST_FILLER) return played;
  // It may take longer to answer a key than the player watches for, and only its own loader could read the rest.
  const pressed = playSnapshot(snapshot, { ...options, start, budget, keys: STOCK_KEYS }) as PlayedCut;
  return pressed.ends.some(({ use }) => use.drivesController) ? pressed : played;
}
