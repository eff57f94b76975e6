// The Atari menu, as the walk through it needs to know it.
import { layout } from '../../formats/atari/directory-layout.js';
import type { Atari, Key } from '../../machines/atari/atari.js';
import type { Outcome } from '../../model/build.js';
import type { Model } from '../../trials/atari/model.js';
import { COLD_START_FRAMES } from '../../trials/atari/power-on.js';
import type { AtariPlan } from '../../trials/atari/tasks.js';
import { MenuWalk } from '../menu-walk.js';

export type AtariWalk = MenuWalk<Key, Atari>;

/** A computer of that model that is about to start an entry: fire was just tapped, or it was just switched on. */
export type Start = (model: Omit<Model, 'basic'>) => Atari | Outcome;

/** The menu looks at the joystick in every frame. */
const TAP_FRAMES = 1;
/** The pointer, like all signs and accented letters that only our font has, reads as a dot. */
const POINTER = '. ';

const asShown = (text: string): string => text.replace(/[`{}~]|[^ -~]/g, '.');

export function atariWalk({ heading, titles }: NonNullable<AtariPlan['menu']>, switchOn: () => Atari): AtariWalk {
  return new MenuWalk<Key, Atari>({
    switchOn,
    down: 'JDOWN',
    fire: 'FIRE',
    tapFrames: TAP_FRAMES,
    readyFrames: COLD_START_FRAMES,
    heading: asShown(heading),
    titles: titles.map((title) => asShown(title.slice(0, layout.TITLE_WIDTH))),
    selectedLine(atari) {
      const lines = atari.dmactl === 0 ? [] : atari.screenText().split('\n');
      const line = lines.find((text) => text.startsWith(POINTER));
      return line?.slice(POINTER.length, POINTER.length + layout.TITLE_WIDTH);
    },
    alsoShows: (index) => [` ${index + 1}/${titles.length}`],
  });
}

export function startEntry(walk: AtariWalk, index: number): Atari | Outcome {
  const atari = walk.choose(index);
  return 'verdict' in atari ? atari : finishTap(atari);
}

/**
 * Runs on to where the menu's part ends. The time that the walk took would reach the program as its random numbers,
 * and make its verdict and its picture depend on its place in the menu; so the clock starts again there.
 */
export function startProgram(walk: AtariWalk, index: number): Atari | Outcome {
  const atari = startEntry(walk, index);
  if (!('verdict' in atari) && atari.runUntil(layout.STARTER, COLD_START_FRAMES) !== undefined) atari.restartClock();
  return atari;
}

/** For a computer from `choose`. */
export function finishTap(atari: Atari): Atari {
  if (atari.frame === 0) return atari;
  atari.run(TAP_FRAMES);
  atari.release();
  return atari;
}
