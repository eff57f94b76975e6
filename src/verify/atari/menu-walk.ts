// Chooses entries as a person does: by the joystick, looking at the screen.
// One machine stays at the menu and only moves down, so a walk through the whole list costs one push for each entry.

import type { Directory } from '../../formats/atari/directory.js';
import { layout } from '../../formats/atari/directory-layout.js';
import type { Atari } from '../../machines/atari/atari.js';
import type { Outcome } from '../../model/build.js';
import type { Image } from '../../model/image.js';
import { grouped } from '../../model/units.js';
import { COLD_START_FRAMES } from '../../trials/atari/power-on.js';
import type { Setup } from '../../trials/atari/setups.js';
import { failed } from '../outcome.js';

/** The menu looks at the joystick in every frame. */
const TAP_FRAMES = 1;
const ANSWER_FRAMES = 25;

/** The screen's text has "." for the signs that only our font has. */
const asShown = (text: string): string => text.replace(/[`{}~]/g, '.');

export class MenuWalk {
  private atari: Atari | undefined;
  private position = 0;
  /** Once the menu has failed, nothing further down can be reached. */
  private fault: Outcome | undefined;

  constructor(
    private readonly image: Image,
    private readonly directory: Directory,
    private readonly setup: Setup,
  ) {}

  /** The machine with the entry selected. It stays the walk's own. */
  select(index: number): Atari | Outcome {
    if (!this.atari || index < this.position) {
      this.atari = this.setup.switchOn(this.image);
      this.position = 0;
      this.fault = this.awaitScreen(this.atari, COLD_START_FRAMES, 'the menu does not come up');
    }
    if (!this.fault && index > this.position) {
      for (; this.position < index; this.position++) this.atari.press('JDOWN', TAP_FRAMES);
      this.fault = this.awaitScreen(this.atari, ANSWER_FRAMES, `the menu does not move to entry ${grouped(index + 1)}`);
    }
    return this.fault ?? this.atari;
  }

  /** A machine that is about to start the entry: fire was just tapped, or, with no menu, it was just switched on. */
  choose(index: number): Atari | Outcome {
    if (this.directory.entries.length === 1) return this.setup.switchOn(this.image);
    const selected = this.select(index);
    if ('verdict' in selected) return selected;
    const atari = selected.clone();
    atari.hold('FIRE');
    atari.run(TAP_FRAMES);
    atari.release();
    return atari;
  }

  /** Waits until the screen shows the heading, the selected title and its position. */
  private awaitScreen(atari: Atari, frames: number, complaint: string): Outcome | undefined {
    const { title, entries } = this.directory;
    const wanted = [
      asShown(title),
      `. ${asShown(entries[this.position].title.slice(0, layout.TITLE_WIDTH))}`,
      ` ${this.position + 1}/${entries.length}`,
    ];
    const isShown = (): boolean => {
      const text = atari.dmactl === 0 ? '' : atari.screenText();
      return wanted.every((part) => text.includes(part));
    };
    if (atari.waitFor(isShown, frames)) return undefined;
    const reason = atari.stop ? `${complaint}: ${atari.stop.message}` : complaint;
    return failed(reason, "the image's menu is damaged, or does not work with this OS");
  }
}
