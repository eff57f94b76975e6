// Plays a snapshot that is loaded directly, to learn what it needs before it is packed.
import { BASE_RAM, type CpcSnapshot, FULL_RAM } from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { memoryNeed, mergedNeeds, type Need } from '../../model/needs.js';
import { type Budget, play } from '../player.js';
import { belongsOnPlus, type CpcPlayed, hasDeadKeysOnPlus, hasDone, type Model, needsOf } from './needs.js';
import { CpcProbe, wantOfMedium } from './probe.js';
import { Trace } from './trace.js';

export interface SnapshotOptions {
  /** Whether its cartridge is one for a Plus. */
  plus: boolean;
  roms: CpcRoms;
  /** The entry's `memory` and `keys`. */
  memory?: number;
  keys?: readonly CpcKey[];
  /** For a snapshot that has a medium beside it. */
  start?: (model: Model) => CpcProbe;
  budget?: Partial<Budget>;
}

export interface PlayedSnapshot extends CpcPlayed {
  needs: Need[];
}

/** It runs up to the first ROM that `roms` lacks. */
function snapshotProbe(snapshot: CpcSnapshot, model: Model, roms: CpcRoms): CpcProbe {
  return new CpcProbe(new Trace(Cpc.from(snapshot, { ...model, roms })), { stopOf: wantOfMedium });
}

/** The result is that of the least computer on which it works. */
export function playSnapshot(snapshot: CpcSnapshot, options: SnapshotOptions): PlayedSnapshot {
  const { plus, roms, memory, keys, budget } = options;
  const start = options.start ?? ((model: Model): CpcProbe => snapshotProbe(snapshot, model, roms));
  const playOn = (model: Model): CpcPlayed => play<CpcKey, CpcProbe>(start(model), { keys, budget });
  let home = { plus, ramSize: memory ?? FULL_RAM };
  let played = playOn(home);
  // What a program does after a key shows only where its keys work.
  const wantsPlus = hasDone(played, 'unlocks-asic') || (plus && !hasDeadKeysOnPlus(played));
  if (wantsPlus !== plus) {
    home = { ...home, plus: wantsPlus };
    played = playOn(home);
  }
  // A snapshot of 128K cannot be tried with less.
  const isFixed = memory !== undefined || snapshot.ram.length > BASE_RAM;
  const found = needsOf(played, home, start, isFixed);
  const needs = mergedNeeds(found, isFixed ? memoryNeed(home.ramSize) : []);
  const least = { plus: belongsOnPlus(needs, plus), ramSize: needs.includes('128K') ? FULL_RAM : BASE_RAM };
  const differs = least.plus !== home.plus || (least.ramSize < home.ramSize && hasDone(played, 'pages-extra-ram'));
  return { ...(differs ? playOn(least) : played), needs };
}
