// A tape does not say which machine it is for. It is loaded on a 48K one, and on a 128K one if that gives a reason.
import type { Tape } from '../../formats/tape/blocks.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { readHeader } from '../../formats/zx/tap.js';
import { KB } from '../../model/units.js';
import { dataOn, sizeOf, unreadFrom } from '../tape-cut.js';
import { type FirstLoad, firstLoad, snapshotOf } from './first-load.js';
import { leaveEditor } from './leave-editor.js';
import { type HowToPlay, playSnapshot } from './play.js';
import { needsLarger } from './smallest-machine.js';
import { TOKEN } from './typing.js';

export interface TapeOptions extends HowToPlay {
  /** Whether the cartridge lets the 128's editor ROM show. */
  showsEditor: boolean;
  /** Whether to stay with 48K, if that works, though the tape has more for 128K. */
  prefers48K: boolean;
}

/** More than this cannot all be meant for the RAM of a 48K machine, even with a loading picture. */
const MOST_FOR_48K = 56 * KB;

const runsOn = (load: FirstLoad | undefined): boolean => !!load && !load.trial.branches[0].stopped;

/** A tape with no BASIC program may have code that starts itself, by loading over the stack. */
function commandFor(tape: Tape): string {
  const types = dataOn(tape).map(({ bytes }) => readHeader(bytes)?.type);
  return `${TOKEN.LOAD}""${types.includes('code') && !types.includes('program') ? TOKEN.CODE : ''}`;
}

/** By the 128's Tape Loader where its editor ROM is given, and else, or if that fails, as after USR 0. */
function loadOn128K(tape: Tape, roms: ZxRoms, { keys, showsEditor }: TapeOptions): FirstLoad | undefined {
  const basicOnly = { basic: roms.basic };
  let load = roms.editor && firstLoad(tape, 128, roms, '', keys);
  if (load && !showsEditor) {
    const spectrum = leaveEditor(load.spectrum) ?? load.spectrum;
    const snapshot = snapshotOf(spectrum);
    load = { ...load, spectrum, snapshot, trial: playSnapshot(snapshot, basicOnly, load.trial) };
  }
  if (runsOn(load)) return load;
  const plain = firstLoad(tape, 128, basicOnly, commandFor(tape), keys);
  return plain && runsOn(plain) && !(load && plain.usesBanks && !plain.fillsBanks) ? plain : (load ?? plain);
}

/** Which of the two is the better entry. */
function choose(tape: Tape, small: FirstLoad, large: FirstLoad, { basic }: ZxRoms, prefers48K: boolean): FirstLoad {
  const readBy = ({ position }: FirstLoad): number => sizeOf(dataOn(tape).filter((block) => block.position < position));
  const readsMore = readBy(large) > readBy(small);
  const { fillsBanks } = large;
  // On 48K such a tape loads one block over the other, and may well show a title before it goes wrong.
  const isFor128K = small.usesBanks && fillsBanks;
  if (!runsOn(large))
    return (isFor128K && readBy(large) > MOST_FOR_48K) || (!runsOn(small) && readsMore) ? large : small;
  if (!runsOn(small) || isFor128K || needsLarger(small, large, { basic })) return large;
  return (fillsBanks || readsMore) && !prefers48K ? large : small;
}

/** Undefined if BASIC reads nothing of it. */
export function loadTape(tape: Tape, roms: ZxRoms, options: TapeOptions): FirstLoad | undefined {
  const { model, keys, prefers48K } = options;
  if (model === 128) return loadOn128K(tape, roms, options);
  const loadOn48K = (untilPaging: boolean): FirstLoad | undefined =>
    firstLoad(tape, 48, { basic: roms.basic }, commandFor(tape), keys, untilPaging);
  if (model === 48) return loadOn48K(false);

  // A long tape whose loader pages is most likely for 128K, so its 48K run is finished only if that proves wrong.
  const isLong = sizeOf(dataOn(tape)) > MOST_FOR_48K && !prefers48K;
  const first = loadOn48K(isLong);
  if (!first && !isLong) return undefined;
  const looksFor128K = !first || first.pages || first.usesBanks || first.trial.pages;
  if (first && runsOn(first) && !looksFor128K && unreadFrom(tape, first.position).others.length === 0) return first;
  const large = loadOn128K(tape, roms, options);
  if (!first && large && runsOn(large) && large.fillsBanks) return large;
  const small = first ?? loadOn48K(false);
  return small && large ? choose(tape, small, large, roms, prefers48K) : (small ?? large);
}
