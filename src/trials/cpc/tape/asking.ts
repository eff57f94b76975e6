// Plays a program whose loading rests, to find what makes it turn to its tape again.
import type { Cpc } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { type PlayOptions, play } from '../../player.js';
import type { Branch, MediumState, Moment } from '../../probe.js';
import { type CpcPlayed, hasDone } from '../needs.js';
import { PATIENT_BUDGET, patientKeys } from '../patient-keys.js';
import { CpcProbe, wantOfMedium } from '../probe.js';
import { Trace } from '../trace.js';

/** The tape is out of the recorder, so that no key costs minutes of loading. The player knows that there is more. */
const TAPE_ASIDE: MediumState = { loads: 0, isBusy: false, hasUnread: true };
const FRAMES_PAST_SCENE = 1000;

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

/** `later` begins where `earlier` ends. */
function joined(earlier: Branch<CpcKey>, later: Branch<CpcKey>): Branch<CpcKey> {
  const after = <Item extends Moment>(moment: Item): Item => ({ ...moment, wait: moment.wait + earlier.end.wait });
  const presses = later.presses.map((press, at) => (at === 0 ? after(press) : press));
  return {
    ...later,
    presses: [...earlier.presses, ...presses],
    end: presses.length === 0 ? after(later.end) : later.end,
    frames: earlier.frames + later.frames,
    incidents: later.incidents.map((incident) => ({ ...incident, frame: earlier.frames + incident.frame })),
  };
}

/** A key may lead to a long scene that takes no keys, such as the credits, which the player soon stops watching. */
function pastDeafScene({ branches, ends }: CpcPlayed): CpcPlayed | undefined {
  const at = branches.findIndex(
    ({ presses, polled, stopped }) => presses.length > 0 && polled.length === 0 && !stopped,
  );
  if (at < 0) return undefined;
  const later = play<CpcKey, CpcProbe>(ends[at].clone(), { budget: { keysWithMedium: FRAMES_PAST_SCENE } });
  return { ...later, branches: later.branches.map((branch) => joined(branches[at], branch)) };
}

function requestIn(played: CpcPlayed | undefined): Request | undefined {
  const at = played?.ends.findIndex(({ trace }) => readsTape(trace)) ?? -1;
  return played && at >= 0 ? { branch: played.branches[at], end: played.ends[at] } : undefined;
}

/** `resting` has no tape in it, and does not run on. With `keys`, only those are pressed. */
export function findRequest(resting: Cpc, keys?: readonly CpcKey[]): Asking {
  const playWith = (options: PlayOptions<CpcKey>): CpcPlayed =>
    play<CpcKey, CpcProbe>(new RestingProbe(new Trace(resting.clone()), { isOver: false }), options);
  const played = playWith({ keys });
  const further = (): Request | undefined =>
    requestIn(pastDeafScene(played)) ??
    requestIn(playWith({ keys: patientKeys(played.branches), budget: PATIENT_BUDGET }));
  const request = requestIn(played) ?? (keys ? undefined : further());
  return { request, pagesExtraRam: hasDone(played, 'pages-extra-ram') };
}
