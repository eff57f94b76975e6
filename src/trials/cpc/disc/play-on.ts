// Plays a program on from its cut, with the disc in a drive.
import { isPlain } from '../../../formats/cpc/disc-files.js';
import type { Disc } from '../../../formats/cpc/dsk.js';
import { Cpc } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { play, usualBudget } from '../../player.js';
import { withNoWayAround } from '../../probe.js';
import type { Model } from '../needs.js';
import { PATIENT_BUDGET, patientKeys } from '../patient-keys.js';
import { type Rules, wantOfTape } from '../probe.js';
import { type PlayedSnapshot, playSnapshot, type SnapshotOptions } from '../snapshot.js';
import { Trace } from '../trace.js';
import type { Cut } from './cut.js';
import { DiscProbe, discFacts } from './probe.js';
import { MOST_FILLER } from './unread.js';
import { DiscUse } from './use.js';

export interface PlayedCut extends PlayedSnapshot {
  ends: DiscProbe[];
}

/** In frames. A plain disc that AMSDOS reads is served whatever it reads, so its keys need less of a search. */
const SHORT_SEARCH = 600;
const LONGEST_LOADING = 1500;

const AT_HOME: Rules = { stopOf: wantOfTape };

export function probeAtHome(cpc: Cpc, disc: Disc, earlier?: ReadonlySet<number>): DiscProbe {
  return new DiscProbe(new Trace(cpc, {}, new DiscUse()), AT_HOME, discFacts(disc, earlier));
}

export const leavesMore = (probe: DiscProbe): boolean => probe.unread().onOtherTracks > MOST_FILLER;
const drivesController = ({ use }: DiscProbe): boolean => use.drivesController;
const isMultiLoad = (probe: DiscProbe): boolean => drivesController(probe) && leavesMore(probe);

/** It looks at keys, and has not used its disc again, though much of that is unread. */
function mayTurnToController({ branches, ends }: PlayedCut): boolean {
  const isQuiet = ends.every(({ use }) => use.activeAt < 0);
  return isQuiet && branches[0].polled.length > 0 && leavesMore(ends[0]);
}

export function playFromCut(cut: Cut, options: SnapshotOptions): PlayedCut {
  const { snapshot, disc, controller, sectorsRead } = cut;
  const isServable = isPlain(disc) && !cut.hasOwnLoader;
  const start = (model: Model): DiscProbe =>
    probeAtHome(Cpc.from(snapshot, { ...model, roms: options.roms, discController: controller }), disc, sectorsRead);
  const budget = { keysWithMedium: isServable ? SHORT_SEARCH : usualBudget.keysWithMedium, loading: LONGEST_LOADING };
  const played = playSnapshot(snapshot, { ...options, start, budget }) as PlayedCut;
  // Keys that have loaded nothing so far only put off the next load.
  if (played.ends.some(isMultiLoad)) return { ...played, branches: withNoWayAround(played.branches) };
  if (options.keys || isServable || !mayTurnToController(played)) return played;
  const keys = patientKeys(played.branches);
  const patient = { ...budget, ...PATIENT_BUDGET };
  const { ends } = play<CpcKey, DiscProbe>(played.ends[0].clone(), { keys, budget: { ...patient, alone: 0 } });
  if (!ends.some(drivesController)) return played;
  // Again from the cut, so that the moments of the keys can be told.
  const pressed = playSnapshot(snapshot, { ...options, start, budget: patient, keys }) as PlayedCut;
  return pressed.ends.some(drivesController) ? pressed : played;
}
