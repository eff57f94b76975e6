// A tape does not say which machine it is for. It is loaded on a 48K one, and on a 128K one if that gives a reason.
import type { Tape } from '../../formats/tape/blocks.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { readHeader } from '../../formats/zx/tap.js';
import { KB } from '../../model/units.js';
import { dataOn, sizeOf, unreadFrom } from '../tape-cut.js';
import { type FirstLoad, firstLoad, snapshotOf } from './first-load.js';
import { leaveEditor } from './leave-editor.js';
import { type HowToPlay, playSnapshot } from './play.js';
import { needsLarger, usesExtraBanks } from './smallest-machine.js';
import { TOKEN } from './typing.js';

export interface TapeOptions extends HowToPlay {
  /** Whether the cartridge lets the 128's editor ROM show. */
  showsEditor: boolean;
  /** Whether to stay with 48K, if that works, though the tape has more for 128K. */
  prefers48K: boolean;
}

export interface TapeLoad extends FirstLoad {
  /** Whether it is a 128K entry though it also works with 48K. */
  alsoRunsOn48K?: boolean;
}

/** More than this cannot all be meant for the RAM of a 48K machine, even with a loading picture. */
const MOST_FOR_48K = 56 * KB;

const runsOn = (load: FirstLoad | undefined): load is FirstLoad => !!load && !load.trial.branches[0].stopped;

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
  return runsOn(plain) && !(load && plain.usesBanks && !usesExtraBanks(plain.snapshot.ram)) ? plain : (load ?? plain);
}

/** Undefined if BASIC reads nothing of it. */
export function loadTape(tape: Tape, roms: ZxRoms, options: TapeOptions): TapeLoad | undefined {
  const { model, keys, prefers48K } = options;
  if (model === 128) return loadOn128K(tape, roms, options);
  const basicOnly = { basic: roms.basic };
  const small = firstLoad(tape, 48, basicOnly, commandFor(tape), keys);
  if (model === 48 || !small) return small;
  const readBy = ({ position }: FirstLoad): number => sizeOf(dataOn(tape).filter((block) => block.position < position));
  const isAllIn = unreadFrom(tape, small.position).others.length === 0;
  if (runsOn(small) && isAllIn && !small.pages && !small.usesBanks && !small.trial.pages) return small;

  const large = loadOn128K(tape, roms, options);
  if (!large) return small;
  const fillsBanks = usesExtraBanks(large.snapshot.ram);
  // On 48K such a tape loads one block over the other, and may well show a title before it goes wrong.
  const isFor128K = small.usesBanks && fillsBanks && readBy(large) > MOST_FOR_48K;
  if (!runsOn(large)) return isFor128K || (!runsOn(small) && readBy(large) > readBy(small)) ? large : small;
  if (!runsOn(small) || (small.usesBanks && fillsBanks) || needsLarger(small, large, basicOnly)) return large;
  const gainsMore = fillsBanks || readBy(large) > readBy(small);
  return gainsMore && !prefers48K ? { ...large, alsoRunsOn48K: true } : small;
}
