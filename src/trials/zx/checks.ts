// What a Kartusho's packer asks the verifier to check.
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';

export interface ZxPlan {
  /** Entries in the directory; 0 for `banks`. */
  count: number;
  standIn: boolean;
}

export type ZxTask =
  | { kind: 'banks' }
  | { kind: 'menu' }
  | { kind: 'rom'; index: number; rom: Uint8Array }
  | ({ kind: 'snapshot'; index: number } & StoredSnapshot);
