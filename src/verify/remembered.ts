// Splits an entry's check in two. That the menu reaches it is tried in every build. That its stored bytes, behind this
// firmware, arrive and run is remembered.
import type { Computer } from '../machines/computer.js';
import type { Outcome } from '../model/build.js';
import type { Cache } from '../model/cache.js';
import { once } from '../model/once.js';
import { attempt } from '../model/problem.js';
import type { MenuWalk } from './menu-walk.js';

export interface Split<C, Model> {
  /** In the menu. */
  index: number;
  /**
   * All that the check depends on besides the firmware: its task, and the stored bytes as read from the image, with
   * their place. Never a title or `index`. Undefined if that is not known; then nothing is remembered.
   */
  restsOn(): unknown;
  /** Runs a computer from `MenuWalk.choose` until the menu lets go. True if what it starts is those very bytes. */
  reaches(computer: C, model: Model): boolean;
}

interface Remembered<Model> {
  outcome: Outcome;
  /** The computers on which the check chose the entry. */
  models: Model[];
}

/** A failure is never remembered, so what stops a build has always just been seen. */
const isWorthKeeping = ({ verdict }: Outcome): boolean => verdict !== 'failed';

/** For a check that is not split, because it rests on the whole image. */
export function rememberWhole(cache: Cache | undefined, restsOn: unknown, check: () => Outcome): Outcome {
  const slot = cache?.slot<Outcome>(['whole', restsOn]);
  const known = slot?.read();
  if (known) return known;
  const outcome = check();
  if (isWorthKeeping(outcome)) slot?.write(outcome);
  return outcome;
}

/** One walk through the menu for each model of computer. A model is plain data. */
export class MenuWalks<Model, Key extends string, C extends Computer<Key>> {
  private readonly walks = new Map<string, MenuWalk<Key, C>>();
  private readonly used = new Map<string, Model>();
  private readonly cache: () => Cache | undefined;

  /** `firmware` reads it from the image: all that any entry may rest on, without the labels and the other entries. */
  constructor(
    private readonly startWalk: (model: Model) => MenuWalk<Key, C>,
    cache?: Cache,
    firmware: () => unknown = () => undefined,
  ) {
    this.cache = once(() => {
      const found = cache && attempt([], undefined, firmware);
      return found === undefined ? undefined : cache?.within(found);
    });
  }

  on(model: Model): MenuWalk<Key, C> {
    const name = JSON.stringify(model);
    const walk = this.walks.get(name) ?? this.startWalk(model);
    this.walks.set(name, walk);
    this.used.set(name, model);
    return walk;
  }

  /** `check` is the whole check, which starts the entry through `on`. It also runs if the menu misses, to say how. */
  remember({ index, restsOn, reaches }: Split<C, Model>, check: () => Outcome): Outcome {
    const cache = this.cache();
    const key = cache && attempt([], undefined, restsOn);
    if (!cache || key === undefined) return check();
    const isReachedOn = (model: Model): boolean => {
      const computer = this.on(model).choose(index);
      return !('verdict' in computer) && reaches(computer, model);
    };
    const slot = cache.slot<Remembered<Model>>(key);
    const known = slot.read();
    if (known?.models.every(isReachedOn)) return known.outcome;
    this.used.clear();
    const outcome = check();
    const models = [...this.used.values()];
    if (isWorthKeeping(outcome) && models.every(isReachedOn)) slot.write({ outcome, models });
    return outcome;
  }
}
