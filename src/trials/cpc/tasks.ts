// What the CPC's packers hand to its verifier.
import type { Stretch } from '../../formats/checksum.js';
import type { Disc } from '../../formats/cpc/dsk.js';
import type { MenuTrainer } from '../../formats/cpc/menu-parts.js';
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcSnapshot } from '../../formats/cpc/snapshot.js';
import type { CpcRoms, RomBanks } from '../../formats/cpc/system-roms.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import type { Need } from '../../model/needs.js';
import type { Playthrough } from '../probe.js';

export interface CpcPlan {
  board: CpcBoard;
  /** What the menu should show. An image of `banks` has no titles. */
  heading: string;
  titles: string[];
  /** Of the user's ROMs, in a compilation. */
  romBanks: RomBanks;
  /** The banks with content, in an image of `banks`. */
  filledBanks: number[];
  /** Of a compilation: its labels and its entries' own bytes. Every verdict rests on all the rest of the image. */
  content?: Stretch[];
}

export interface EntryTask {
  kind: 'entry';
  /** In the menu. */
  index: number;
  snapshot: CpcSnapshot;
  handover: Handover;
  /** All that is read for this entry, its record first. Without it, the verdict is not remembered. */
  stored?: Stretch[];
  /** The addresses that the report admits to be changed. */
  changedBytes: number[];
  needs: Need[];
  trainers: MenuTrainer[];
  /** How it went when it was loaded directly. An image that is opened does not tell. */
  home?: Playthrough<CpcKey>;
  /** The entry's `keys`. */
  keys?: CpcKey[];
  /** What it is served. */
  disc?: Disc;
}

export type CpcTask = EntryTask | { kind: 'menu' } | { kind: 'banks' } | { kind: 'damaged'; reason: string };

/** What every check runs with. */
export interface CheckContext {
  plan: CpcPlan;
  /** What the machine itself has, if the user gave any. */
  roms: CpcRoms;
  /** `--frames`. */
  frames?: number;
  screenshots: boolean;
}
