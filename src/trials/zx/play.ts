// Plays a snapshot or an Interface 2 ROM on a plain Spectrum, and finds what it needs.
import { standInRom } from '../../firmware/zx/stand-in.js';
import type { ZxSnapshot } from '../../formats/zx/snapshot.js';
import { Spectrum, type ZxRoms } from '../../machines/zx/spectrum.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import type { Need } from '../../model/needs.js';
import { type Played, play } from '../player.js';
import type { Playthrough } from '../probe.js';
import { needsKempston } from './kempston.js';
import type { Delivery } from './levels.js';
import { type Watch, ZxProbe } from './probe.js';
import { RomWatch } from './rom-use.js';

/** The machines on which entries are played, by their K of RAM. */
export type ZxModel = 48 | 128;

/** What the user has said of how to play an entry. */
export interface HowToPlay {
  model?: ZxModel;
  keys?: readonly string[];
}

/** How an entry went at home. The verifier presses the same keys on the same model. */
export interface ZxTrial extends HowToPlay {
  model: ZxModel;
  branches: Playthrough;
  needs: Need[];
  /** Whether it asked for another bank or screen. */
  pages: boolean;
  /** For an entry that is a tape: what to do if it asks for more. */
  tapeHint?: string;
  /** And why the cartridge cannot give it, to follow "it waits for a tape". */
  tapeReason?: string;
  /** For a multi-load: the blocks that it got from its tape. */
  deliveries?: Delivery[];
}

/** For a program that is the machine's only ROM. */
export const ownRomWatch: Watch = {
  ownsRom: true,
  beforeInstruction: () => undefined,
  restarts: () => true,
  cloneFor: () => ownRomWatch,
};

const pages = ({ ends }: Played<string, ZxProbe>): boolean => ends.some((probe) => probe.pages);

export function trialOf(
  played: Played<string, ZxProbe>,
  needs128: boolean,
  model: ZxModel,
  keys?: readonly string[],
): ZxTrial {
  const needs: Need[] = needs128 ? ['128K'] : [];
  if (!keys && needsKempston(played)) needs.push('kempston');
  return { model, keys, branches: played.branches, needs, pages: pages(played) };
}

/** Without `roms`, it runs on our stand-in for BASIC. `hasUnread` says that its tape has more. */
export function playFrom(
  snapshot: ZxSnapshot,
  roms: ZxRoms | undefined,
  model: ZxModel,
  keys?: readonly string[],
  hasUnread: boolean = false,
): Played<string, ZxProbe> {
  const spectrum = Spectrum.resumed(snapshot, roms ?? { basic: standInRom() }, model);
  const probe = new ZxProbe(spectrum, new RomWatch(spectrum, { standIn: !roms, editor: !!roms?.editor }));
  if (hasUnread) probe.medium = { loads: 0, isBusy: false, hasUnread };
  return play<string, ZxProbe>(probe, { keys });
}

export function playSnapshot(snapshot: ZxSnapshot, roms: ZxRoms | undefined, { model, keys }: HowToPlay = {}): ZxTrial {
  const needs128 = snapshot.memory === 128;
  const chosen = needs128 ? 128 : (model ?? 48);
  return trialOf(playFrom(snapshot, roms, chosen, keys), needs128, chosen, keys);
}

/** A smaller ROM chip has fewer address lines, and so shows again and again. */
export function asFullRom(rom: Uint8Array): Uint8Array {
  const repeats = ROM_SIZE % rom.length === 0;
  return new Uint8Array(ROM_SIZE).map((_, at) => rom[repeats ? at % rom.length : at] ?? 0xff);
}

/** 2 if it waits for a key, 1 if it at least runs on. */
export function progress({ branches: [alone] }: { branches: Playthrough }): number {
  return alone.stopped ? 0 : alone.polled.length > 0 ? 2 : 1;
}

/** It is tried on a 128K machine only if it looked for one, and then got nowhere. */
export function playRom(rom: Uint8Array, { model, keys }: HowToPlay = {}): ZxTrial {
  const playOn = (memory: ZxModel): Played<string, ZxProbe> => {
    const spectrum = Spectrum.poweredOn(memory, undefined, { basic: asFullRom(rom) });
    return play<string, ZxProbe>(new ZxProbe(spectrum, ownRomWatch), { keys });
  };
  const small = playOn(48);
  const large = model === 128 || (!model && pages(small) && progress(small) < 2) ? playOn(128) : undefined;
  const needs128 = !!large && progress(large) > progress(small);
  return large && (needs128 || model) ? trialOf(large, needs128, 128, keys) : trialOf(small, false, 48, keys);
}
