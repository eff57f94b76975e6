// Plays a program whose loading rests, to find what makes it turn to its tape again.
import type { Cpc } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { play } from '../../player.js';
import type { Branch, MediumState } from '../../probe.js';
import { hasDone } from '../needs.js';
import { CpcProbe, wantOfMedium } from '../probe.js';
import { Trace } from '../trace.js';

/** The tape is out of the recorder, so that no key costs minutes of loading. The player knows that there is more. */
const TAPE_ASIDE: MediumState = { loads: 0, isBusy: false, hasUnread: true };

const readsTape = ({ actions }: Trace): boolean => actions.has('reads-tape');

class RestingProbe extends CpcProbe {
  readonly medium: MediumState = TAPE_ASIDE;

  /** All clones share `search`. One way to the tape is enough, so none runs on once any has found it. */
  constructor(
    trace: Trace,
    private readonly search: { isOver: boolean },
  ) {
    super(trace, { stopOf: wantOfMedium });
  }

  override run(frames: number): void {
    if (this.search.isOver) return;
    super.run(frames);
    this.search.isOver = readsTape(this.trace);
  }

  override clone(): this {
    return Object.assign(new RestingProbe(this.trace.clone(), this.search), { stop: this.stop }) as this;
  }
}

export interface Request {
  /** The keys that led there. */
  branch: Branch<CpcKey>;
  /** With its computer in the loader. */
  end: CpcProbe;
}

export interface Asking {
  request?: Request;
  pagesExtraRam: boolean;
}

/** `resting` has no tape in it, and does not run on. With `keys`, only those are pressed. */
export function findRequest(resting: Cpc, keys?: readonly CpcKey[]): Asking {
  const probe = new RestingProbe(new Trace(resting.clone()), { isOver: false });
  const played = play<CpcKey, CpcProbe>(probe, { keys });
  const at = played.ends.findIndex(({ trace }) => readsTape(trace));
  const request = at < 0 ? undefined : { branch: played.branches[at], end: played.ends[at] };
  return { request, pagesExtraRam: hasDone(played, 'pages-extra-ram') };
}
