// Finds the plainest Atari on which a program works. Another is tried only when a run gives a reason.

import type { Key } from '../../machines/atari/atari.js';
import type { RamSize } from '../../machines/atari/memory.js';
import type { EntryOptions, Settings } from '../../model/cart.js';
import { memoryNeed, memorySizes, mergedNeeds, type Need, type Tv } from '../../model/needs.js';
import { KB } from '../../model/units.js';
import type { Played } from '../player.js';
import { type Model, modelName, plainestModel, ramSizeOf } from './model.js';
import type { AtariProbe } from './probe.js';
import { fallsShort, isBroken, runsShortOfMemory } from './progress.js';

export type { Model };

export interface Attempt {
  played: Played<Key, AtariProbe>;
  /** How much of its file or disk it took in before any key, where that tells how far it got. */
  loaded?: number;
}

export interface Fitted<T> {
  model: Model;
  needs: Need[];
  /** The run on that model. */
  attempt: T;
}

/** What the manifest has settled: the entry's `memory` and `basic`, and the cart's `tv`, which is tried first. */
export type Given = Pick<EntryOptions, 'memory' | 'basic'> & Pick<Settings, 'tv'>;

/** With `keyless`, no key needs to be tried. */
type Play<T> = (model: Model, keyless: boolean) => T;

const SIZES = memorySizes.atari.map(ramSizeOf);

const asksForBanks = ({ played }: Attempt): boolean => played.ends.some(({ habits }) => habits.banks);
const mindsTv = ({ played }: Attempt): boolean => played.ends[0].habits.mindsTv;

/** The least RAM with which it does as well as with the most that it may have. */
function fitMemory<T extends Attempt>(play: Play<T>, model: Model, most: RamSize): Model {
  if (!asksForBanks(play(model, false))) return { ...model, ramSize: plainestModel.ramSize };
  const on = (ramSize: RamSize): T => play({ ...model, ramSize }, false);
  // A program for a smaller computer may set the bits that choose a bank on the largest, and lose its way there.
  const best = SIZES.findLast((size) => size <= most && !isBroken(on(size))) ?? most;
  const ramSize = SIZES.find((size) => size === best || !runsShortOfMemory(on(size), on(best))) ?? best;
  return { ...model, ramSize };
}

function fitTv<T extends Attempt>(play: Play<T>, model: Model): Tv | undefined {
  const first = play(model, false);
  if (!mindsTv(first) && !isBroken(first)) return undefined;
  const tv = model.tv === 'pal' ? 'ntsc' : 'pal';
  const other = play({ ...model, tv }, true);
  if (fallsShort(other, first)) return model.tv;
  return fallsShort(first, other) ? tv : undefined;
}

/** Plays each model once. */
function remembering<T>(play: Play<T>): Play<T> {
  const known = new Map<string, T>();
  return (model, keyless) => {
    const name = modelName(model);
    const key = keyless && !known.has(name) ? `${name} keyless` : name;
    const attempt = known.get(key) ?? play(model, keyless);
    known.set(key, attempt);
    return attempt;
  };
}

export function leastMachine<T extends Attempt>(playOn: Play<T>, { memory, basic, tv = 'pal' }: Given = {}): Fitted<T> {
  const play = remembering(playOn);
  const given = memory === undefined ? undefined : ramSizeOf(memory);
  const withLeastRam = (first: Model): { model: Model; least: Model } => {
    const least = fitMemory(play, first, given ?? SIZES[SIZES.length - 1]);
    return { model: given ? first : least, least };
  };

  let found = withLeastRam({ ramSize: given ?? plainestModel.ramSize, tv, basic: basic ?? false });
  if (basic === undefined && isBroken(play(found.model, false))) {
    const withBasic = { ...found.model, basic: true };
    if (!isBroken(play(withBasic, true))) found = withLeastRam(withBasic);
  }
  const onlyTv = fitTv(play, found.model);
  if (onlyTv && onlyTv !== tv) found = withLeastRam({ ...found.model, tv: onlyTv });

  const { model, least } = found;
  const needs = mergedNeeds(memoryNeed(least.ramSize * KB), model.basic ? ['basic'] : [], onlyTv && [onlyTv]);
  return { model, needs, attempt: play(model, false) };
}
