// What the CPC's packers hand to its verifier.
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcSnapshot } from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';

export interface CpcPlan {
  board: CpcBoard;
  /** Of a compilation; none for `banks`. */
  entryCount: number;
  /** The banks that a running program may read: the user's ROMs in a compilation, those with content in `banks`. */
  readableBanks: number[];
}

export interface EntryTask {
  kind: 'entry';
  /** In the menu. */
  index: number;
  snapshot: CpcSnapshot;
  handover: Handover;
  /** The addresses that the report admits to be changed. */
  changedBytes: number[];
}

export type CpcTask = EntryTask | { kind: 'menu' } | { kind: 'banks' } | { kind: 'damaged'; reason: string };

/** What every check runs with. */
export interface CheckContext {
  plan: CpcPlan;
  /** What the machine itself has, if the user gave any. */
  roms: CpcRoms;
  frames: number;
  screenshots: boolean;
}
