// Finds what a program needs beyond a CPC of 64K with a joystick. A lesser computer is tried only where the run on the
// greater one gives a reason.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { mergedNeeds, type Need } from '../../model/needs.js';
import { type Problem, warning } from '../../model/problem.js';
import type { Played } from '../player.js';
import { growsFrom } from '../probe.js';
import { replay } from '../replay.js';
import { type CpcProbe, jumpsToItself } from './probe.js';
import type { Action } from './trace.js';

export type CpcPlayed = Played<CpcKey, CpcProbe>;

/** Which CPC a program is tried on. */
export interface Model {
  plus: boolean;
  ramSize: number;
}

/** All that a GX4000 has. Its pause button is the key P. */
const PAD: readonly CpcKey[] = ['JoyUp', 'JoyDown', 'JoyLeft', 'JoyRight', 'Fire2', 'Fire1', 'P'];
const PUSH_FRAMES = 6;
const FRAMES_AFTER_PUSHES = 20;
/** The firmware makes a character of a push too, and a program takes a few steps to turn that down. */
const KEYS_OUTDO_PAD = 4;

export const hasDone = ({ ends }: CpcPlayed, action: Action): boolean =>
  ends.some(({ trace }) => trace.actions.has(action));

export const hasDeadKeysOnPlus = (played: CpcPlayed): boolean =>
  hasDone(played, 'reads-keys-carelessly') && !hasDone(played, 'reads-keys');

/** Which of the two an entry is meant for, on a cartridge that is made `forPlus` or not. */
export const belongsOnPlus = (needs: readonly Need[], forPlus: boolean): boolean =>
  needs.includes('plus') || (forPlus && !needs.includes('classic'));

function countCode(code: Uint8Array, ...except: Uint8Array[]): number {
  let count = 0;
  for (let at = code.indexOf(1); at >= 0; at = code.indexOf(1, at + 1)) {
    if (!except.some((other) => other[at])) count++;
  }
  return count;
}

/** Whether the run on the lesser computer comes to grief, or gets nowhere, where the one on the greater does not. */
function fallsShort(lesser: CpcProbe, greater: CpcProbe): boolean {
  if (greater.stop && greater.stop.kind !== 'want') return false;
  if (lesser.stop && !greater.stop) return true;
  const { cpc } = lesser;
  const hangsElsewhere = jumpsToItself(cpc) && !(jumpsToItself(greater.cpc) && greater.cpc.at === cpc.at);
  return hangsElsewhere || 2 * countCode(lesser.executed()) < countCode(greater.executed());
}

/** Goes the same way on the lesser computer, up to the first branch that `tests` for the thing. */
function cannotDoWithout(played: CpcPlayed, lesser: () => CpcProbe, tests: Action, uses: Action): boolean {
  const { branches, ends } = played;
  const index = [uses, tests]
    .map((action) => ends.findIndex(({ trace }) => trace.actions.has(action)))
    .find((at) => at >= 0);
  if (index === undefined) return false;
  const [{ probe }] = replay(lesser(), [branches[index]]);
  return probe.trace.actions.has(uses) || fallsShort(probe, ends[index]);
}

function afterPushing(start: CpcProbe, keys: readonly (CpcKey | undefined)[]): Uint8Array {
  const probe = start.clone();
  for (const key of keys) {
    if (key) probe.hold(key);
    probe.run(PUSH_FRAMES);
    probe.release();
    probe.run(PUSH_FRAMES);
  }
  probe.run(FRAMES_AFTER_PUSHES);
  return probe.executed();
}

/** Whether fire alone leads to a screen that keys get past, and the pad does not. */
function waitsForKeyboard({ branches, ends }: CpcPlayed): boolean {
  const byFireAlone = [...branches.keys()].filter((at) => branches[at].presses.every(({ key }) => key === 'Fire1'));
  return byFireAlone.some((at) => {
    const depth = branches[at].presses.length;
    const byKeys = ends.filter((end, next) => {
      const { presses } = branches[next];
      const isNext = presses.length === depth + 1 && growsFrom(branches[next], branches[at]);
      return isNext && presses[depth].key !== 'Fire1' && end.stop?.kind !== 'end';
    });
    if (byKeys.length === 0) return false;
    const [idle, pad] = [PAD.map(() => undefined), PAD].map((keys) => afterPushing(ends[at], keys));
    const gain = Math.max(...byKeys.map((end) => countCode(end.executed(), idle, pad)));
    return gain > KEYS_OUTDO_PAD * countCode(pad, idle);
  });
}

/** For a cartridge that is made for a Plus. */
export function deadKeyWarnings(needs: readonly Need[]): Problem[] {
  if (!needs.includes('classic')) return [];
  const message =
    "the program reads no keys on a Plus or GX4000: it turns the PPI's port round while the PSG still listens";
  return [
    warning(
      'dead-keys',
      message,
      'use a classic CPC, with a Plus2CPC, an M4 or a Dandanator; or a version that is mended for the Plus',
    ),
  ];
}

/** `played` is the run on `home`; `start` sets the program going on another model, with less RAM unless it `keepsRam`. */
export function needsOf(played: CpcPlayed, home: Model, start: (model: Model) => CpcProbe, keepsRam = false): Need[] {
  const needs: Need[] = [];
  const small = (): CpcProbe => start({ ...home, ramSize: BASE_RAM });
  const classic = (): CpcProbe => start({ ...home, plus: false });
  if (!keepsRam && cannotDoWithout(played, small, 'pages-extra-ram', 'uses-extra-ram')) needs.push('128K');
  if (home.plus && cannotDoWithout(played, classic, 'unlocks-asic', 'uses-asic')) needs.push('plus');
  if (hasDeadKeysOnPlus(played)) needs.push('classic');
  if (waitsForKeyboard(played)) needs.push('keyboard');
  return mergedNeeds(needs);
}
