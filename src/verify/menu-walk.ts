// Chooses entries as a person does: by the controls, reading the screen.
// One machine stays at the menu and only moves down, so a walk through the whole list costs one push for each entry.
import { type Computer, tap, waitFor } from '../machines/computer.js';
import type { Outcome } from '../model/build.js';
import { grouped } from '../model/units.js';
import { failed } from './outcome.js';

/** What differs from one family's menu to the next. Times are in frames. */
export interface MenuDriver<Key extends string, C extends Computer<Key>> {
  /** A computer with the cartridge in it, before its first instruction. */
  switchOn(): C;
  down: Key;
  fire: Key;
  /** The shortest push that the menu must not miss. */
  tapFrames: number;
  /** From power-on until the menu must show. */
  readyFrames: number;
  /** The heading, and each entry's title, as the screen should show them. */
  heading: string;
  titles: readonly string[];
  /** The text of the line that is marked as selected. */
  selectedLine(computer: C): string | undefined;
  /** Further text that must show with this entry selected, such as its number. */
  alsoShows?(index: number): string[];
}

/** Enough to draw a new page. */
const ANSWER_FRAMES = 30;
const HINT = "the image's menu is damaged, or does not work on this computer";

export class MenuWalk<Key extends string, C extends Computer<Key>> {
  private computer: C | undefined;
  private position = 0;
  /** Once the menu has failed, nothing further down can be reached. */
  private fault: Outcome | undefined;

  constructor(private readonly driver: MenuDriver<Key, C>) {}

  /** The computer with the entry selected. It stays the walk's own. */
  select(index: number): C | Outcome {
    const { driver } = this;
    if (!this.computer || index < this.position) {
      this.computer = driver.switchOn();
      this.position = 0;
      this.fault = this.awaitScreen(this.computer, driver.readyFrames, 'the menu does not come up');
    }
    if (!this.fault && index > this.position) {
      for (; this.position < index; this.position++) tap(this.computer, driver.down, driver.tapFrames);
      const complaint = `the menu does not move to entry ${grouped(index + 1)}`;
      this.fault = this.awaitScreen(this.computer, ANSWER_FRAMES, complaint);
    }
    return this.fault ?? this.computer;
  }

  /**
   * A computer of its own that is about to start the entry. Fire is down, for the caller to release after `tapFrames`;
   * or, where a single entry has no menu, it was just switched on.
   */
  choose(index: number): C | Outcome {
    if (this.driver.titles.length === 1) return this.driver.switchOn();
    const selected = this.select(index);
    if ('verdict' in selected) return selected;
    const computer = selected.clone() as C;
    computer.hold(this.driver.fire);
    return computer;
  }

  private awaitScreen(computer: C, frames: number, complaint: string): Outcome | undefined {
    const { driver, position } = this;
    const title = driver.titles[position].trim();
    const parts = [driver.heading.trim(), ...(driver.alsoShows?.(position) ?? [])];
    const isShown = (): boolean => {
      if (!driver.selectedLine(computer)?.includes(title)) return false;
      const text = computer.screenText();
      return parts.every((part) => text.includes(part));
    };
    if (waitFor(computer, isShown, frames)) return undefined;
    if (computer.stop) return failed(`${complaint}: ${computer.stop.message}`, HINT);
    const shown = driver.selectedLine(computer)?.trim();
    const isWrong = shown && !shown.includes(title);
    return failed(isWrong ? `the menu shows "${shown}" where "${title}" should be` : complaint, HINT);
  }
}
