// A program as a map of screens, for testing the player with no emulator.
import type { Incident } from '../../src/machines/computer.js';
import type { Probe } from '../../src/trials/probe.js';

export interface Screen {
  /** The screen that each key leads to. */
  keys?: Record<string, string>;
  /** Where it goes by itself, and after how many frames. */
  next?: [frames: number, screen: string];
  loads?: boolean;
  stop?: Incident;
  incident?: Incident;
  /** It looks at the keys only once in so many frames. */
  pollsEvery?: number;
}

export class Toy implements Probe {
  readonly keys = ['FIRE', 'SPACE', '1', '2', '3', 'Y'];
  screen = 'start';
  visited = ['start'];
  incidents: Incident[] = [];
  private age = 0;
  private held: string | undefined;
  private hasPolled = false;

  /** `total` counts the frames of all copies. */
  constructor(
    private readonly screens: Record<string, Screen>,
    readonly total = { frames: 0 },
  ) {}

  get stop() {
    return this.screens[this.screen].stop;
  }

  get medium() {
    const files = Object.keys(this.screens).filter((name) => this.screens[name].loads);
    const loads = files.filter((name) => this.visited.includes(name)).length;
    return files.length > 0 ? { loads, isBusy: false, hasUnread: loads < files.length } : undefined;
  }

  run(frames: number) {
    for (let frame = 0; frame < frames && !this.stop; frame++) {
      const { keys, next, pollsEvery = 1 } = this.screens[this.screen];
      const polls = keys && ++this.total.frames && this.age % pollsEvery === 0;
      if (!keys) this.total.frames++;
      if (polls) this.hasPolled = true;
      const chosen = polls && this.held ? keys[this.held] : undefined;
      if (chosen) this.held = undefined;
      const to = chosen ?? (next && this.age >= next[0] ? next[1] : undefined);
      this.age++;
      if (to) this.enter(to);
    }
  }

  hold(key: string) {
    this.held = key;
  }

  release() {
    this.held = undefined;
  }

  clone() {
    return Object.assign(new Toy(this.screens), this);
  }

  takePolled() {
    const polled = this.hasPolled ? this.keys : [];
    this.hasPolled = false;
    return polled;
  }

  executed() {
    return Uint8Array.from(Object.keys(this.screens), (name) => Number(this.visited.includes(name)));
  }

  private enter(name: string) {
    const { incident } = this.screens[name];
    [this.screen, this.age, this.visited] = [name, 0, [...this.visited, name]];
    if (incident && !this.incidents.includes(incident)) this.incidents = [...this.incidents, incident];
  }
}
