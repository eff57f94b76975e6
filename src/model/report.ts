// What the library returns, and `--json` prints.
import type { Region, StoredEntry, Verdict } from './build.js';
import type { Need } from './needs.js';
import type { Diagnostic } from './problem.js';

export interface CheckReport {
  verdict: Verdict;
  /** Why the verdict is not `ok`. */
  reason?: string;
  notes?: string[];
}

export interface EntryReport extends StoredEntry, CheckReport {
  /** Relative to the manifest. */
  file?: string;
  needs: Need[];
}

export interface OutputReport {
  /** Relative to the manifest. */
  file: string;
  format: string;
  size: number;
}

export interface CartReport {
  target: string;
  title?: string;
  size: number;
  used: number;
  entries: EntryReport[];
  /** The checks of the whole image: the rescue key, a flasher, the program in `banks`. */
  checks: (CheckReport & { label: string; needs?: Need[] })[];
  /** For an author's program: the hardware that can run it. */
  runsOn?: string[];
  notes: string[];
  outputs: OutputReport[];
}

export interface Report {
  ok: boolean;
  carts: CartReport[];
  diagnostics: Diagnostic[];
}

/** What the `txt`, `json` and `html` outputs are made from. */
export interface Listing {
  report: Omit<CartReport, 'outputs'>;
  bankSize: number;
  regions: Region[];
  /** PNG files, in the order of the report's entries and checks; absent where none was taken. */
  screenshots: { entries: (Uint8Array | undefined)[]; checks: (Uint8Array | undefined)[] };
}

export interface ListingFormat {
  id: string;
  extensions: readonly string[];
  description: string;
  needsScreenshots?: boolean;
  render(listing: Listing): string;
}

/** Long work tells how far it has come. */
export interface Progress {
  stage: 'packing' | 'verifying' | 'writing';
  done: number;
  total: number;
}
