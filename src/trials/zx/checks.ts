// What the Spectrum's packer asks the verifier to check.
import type { ServedLevels } from '../../formats/zx/stored-levels.js';
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import type { StoredTrainer } from '../../formats/zx/stored-trainers.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import type { ZxModel, ZxTrial } from './play.js';

export interface ZxPlan {
  board: ZxBoard;
  /** As the menu should show them. `banks` have no titles. */
  heading: string;
  titles: string[];
  standIn: boolean;
}

/** What an entry should turn out to be when it starts. An image that was only opened has no trial. */
export type Expected = ({ rom: Uint8Array; isMld?: boolean } | (StoredSnapshot & { levels?: ServedLevels })) & {
  trial?: ZxTrial;
};

export type EntryTask = Expected & {
  kind: 'entry';
  index: number;
  model: ZxModel;
  trainers?: StoredTrainer[];
  /** Whether to switch all of them on. The snapshot then has their pokes. */
  switchesOn?: boolean;
};
export type RomTask = Extract<EntryTask, { rom: Uint8Array }>;
export type SnapshotTask = Extract<EntryTask, StoredSnapshot>;
export type ZxTask = { kind: 'banks' } | { kind: 'menu' } | EntryTask;
