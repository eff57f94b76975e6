// Works the real menu with the joystick, as the owner of a GX4000 would.
import { Cpc, type CpcSetup, FRAMES_PER_SECOND } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { PPI_READS_KEYS } from '../../machines/cpc/ppi.js';

const READY_FRAMES = 3 * FRAMES_PER_SECOND;
/** The shortest tap that a menu must not miss. */
export const TAP_FRAMES = 4;
const FRAMES_BETWEEN_TAPS = 2;
/** Enough to draw a page. */
const SETTLING_FRAMES = 20;

export function tap(cpc: Cpc, key: CpcKey): void {
  cpc.hold(key);
  cpc.run(TAP_FRAMES);
  cpc.hold();
  cpc.run(FRAMES_BETWEEN_TAPS);
}

export function scansKeys({ chips }: Cpc): boolean {
  return chips.ppiControl === PPI_READS_KEYS;
}

/** Runs until the keyboard is scanned, and then until the menu has settled. */
export function awaitMenu(cpc: Cpc): boolean {
  const ready = cpc.run(READY_FRAMES, () => scansKeys(cpc));
  return ready && !cpc.run(SETTLING_FRAMES, () => cpc.jammed);
}

/** One machine, whose bar moves on from check to check. */
export class MenuWalk {
  private cpc?: Cpc;
  private index = 0;

  constructor(private readonly setup: CpcSetup) {}

  /** A machine of its own with the bar on an entry; undefined if no menu comes up. */
  at(index: number): Cpc | undefined {
    if (!this.cpc || index < this.index) {
      const cpc = new Cpc(this.setup);
      if (!awaitMenu(cpc)) return undefined;
      [this.cpc, this.index] = [cpc, 0];
    }
    for (; this.index < index; this.index++) tap(this.cpc, 'JoyDown');
    return this.cpc.clone();
  }
}
