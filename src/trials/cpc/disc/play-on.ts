// Plays a program on from its cut, with the disc in a drive.
import { isPlain } from '../../../formats/cpc/disc-files.js';
import type { Disc } from '../../../formats/cpc/dsk.js';
import { Cpc } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { usualBudget } from '../../player.js';
import type { Model } from '../needs.js';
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
const STOCK_KEYS: readonly CpcKey[] = ['Space', 'Fire1', '1', 'Return', 'Space', 'Fire1', '1', 'Return'];
/** After each of those, so that they take a minute. */
const PATIENT_REST = 375;
const LONGEST_LOADING = 1500;

const AT_HOME: Rules = { stopOf: wantOfTape };

export function probeAtHome(cpc: Cpc, disc: Disc, earlier?: ReadonlySet<number>): DiscProbe {
  return new DiscProbe(new Trace(cpc, {}, new DiscUse()), AT_HOME, discFacts(disc, earlier));
}

export const leavesMore = (probe: DiscProbe): boolean => probe.unread().onOtherTracks > MOST_FILLER;
const isMultiLoad = (probe: DiscProbe): boolean => probe.use.drivesController && leavesMore(probe);

/** Keys that have loaded nothing so far only put off the next load. */
const withNoWayAround = (played: PlayedCut): PlayedCut => ({
  ...played,
  branches: played.branches.map((branch) => ({ ...branch, explored: false })),
});

/** It looks at keys, and has not used its disc again, though much of that is unread. */
function mayTurnToController({ branches, ends }: PlayedCut): boolean {
  const isQuiet = ends.every(({ use }) => use.activeAt < 0);
  return isQuiet && branches[0].polled.length > 0 && leavesMore(ends[0]);
}

/** Keys after which it no longer looks at any have most likely started the game, so those come first. */
function likelyKeys({ branches }: PlayedCut): CpcKey[] {
  const deaf = branches.find(({ polled, stopped }) => polled.length === 0 && !stopped);
  return [...(deaf?.presses ?? []).map(({ key }) => key), ...STOCK_KEYS].slice(0, STOCK_KEYS.length);
}

export function playFromCut(cut: Cut, options: SnapshotOptions): PlayedCut {
  const { snapshot, disc, controller, sectorsRead } = cut;
  const isServable = isPlain(disc) && !cut.hasOwnLoader;
  const start = (model: Model): DiscProbe =>
    probeAtHome(Cpc.from(snapshot, { ...model, roms: options.roms, discController: controller }), disc, sectorsRead);
  const budget = { keysWithMedium: isServable ? SHORT_SEARCH : usualBudget.keysWithMedium, loading: LONGEST_LOADING };
  const played = playSnapshot(snapshot, { ...options, start, budget }) as PlayedCut;
  if (played.ends.some(isMultiLoad)) return withNoWayAround(played);
  if (options.keys || isServable || !mayTurnToController(played)) return played;
  // The search spreads its time over many keys, and misses a load that follows a long scene or a slow answer.
  const patient = { ...budget, rest: PATIENT_REST };
  const pressed = playSnapshot(snapshot, { ...options, start, budget: patient, keys: likelyKeys(played) }) as PlayedCut;
  return pressed.ends.some(({ use }) => use.drivesController) ? pressed : played;
}
