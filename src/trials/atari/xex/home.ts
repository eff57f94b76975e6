// An executable at home: loaded directly and played, on the plainest Atari that it works on.

import type { LoadPlan } from '../../../formats/atari/stored-xex.js';
import type { Segment } from '../../../formats/atari/xex.js';
import type { Key } from '../../../machines/atari/atari.js';
import type { SystemRoms } from '../../../model/cart.js';
import type { Need } from '../../../model/needs.js';
import { play, usualBudget } from '../../player.js';
import type { Playthrough } from '../../probe.js';
import type { Attempt, Fitted } from '../least-machine.js';
import type { Model } from '../model.js';
import { reachedBy } from '../progress.js';
import { boardSwitchedOff } from './board-switches.js';
import { idleForFrame, startReference } from './direct-load.js';
import { type Rehearsed, rehearse } from './rehearsal.js';

/** What the verifier holds the run from the cartridge against. */
export interface Home extends Pick<Rehearsed, 'stages' | 'startStage'> {
  model: Model;
  needs: Need[];
  branches: Playthrough<Key>;
  /** How many instructions it has reached with no key pressed. */
  reached: number;
}

export interface Executable {
  plan: LoadPlan;
  segments: Segment[];
  /** To press, instead of the player's choice. */
  keys?: Key[];
  /** Leaves a J(atari)Cart plugged in, but off. */
  besideBoard?: boolean;
}

export interface HomeRun extends Attempt {
  rehearsed: Rehearsed;
}

/** `delay` is a number of frames to wait first, which changes whatever the program takes for chance. */
export function loadAtHome(
  { plan, segments, keys, besideBoard }: Executable,
  model: Model,
  roms: SystemRoms,
  delay: number = 0,
): Rehearsed {
  const atari = startReference(plan, segments, roms, model);
  if (besideBoard) atari.cartridge = boardSwitchedOff();
  for (let frame = 0; frame < delay; frame++) idleForFrame(atari);
  return rehearse(atari, segments, plan.loader, keys);
}

export function playAtHome(
  executable: Executable,
  model: Model,
  roms: SystemRoms,
  { keyless = false, alone = usualBudget.alone }: { keyless?: boolean; alone?: number } = {},
): HomeRun {
  const rehearsed = loadAtHome(executable, model, roms);
  const played = play(rehearsed.start, { keys: keyless ? [] : rehearsed.keysLeft, budget: { alone } });
  return { rehearsed, played, loaded: rehearsed.startStage };
}

export function homeOf({ model, needs, attempt: { rehearsed, played } }: Fitted<HomeRun>): Home {
  const { stages, startStage } = rehearsed;
  return { model, needs, stages, startStage, branches: played.branches, reached: reachedBy(played.ends[0]) };
}

/** Whether it runs with nothing but its own file: it wants no more, and neither crashes nor ends unless a key tells it to. */
export function runsAlone({ branches }: Home): boolean {
  return branches.every(({ presses, incidents }) =>
    incidents.every(({ kind }) => presses.length > 0 && kind !== 'want'),
  );
}
