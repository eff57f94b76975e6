// What `init` gives its caller. These are public types, so they must not lead to the schema's, which need zod.
import type { Need } from '../../model/needs.js';

export interface InitCart {
  target: string;
  entries: number;
  /** How many of them start, but cannot be said to work. */
  unknown: number;
  /** How many of them have each need. */
  needs: Partial<Record<Need, number>>;
  /** The system ROMs that it uses, by their keys. */
  roms: Record<string, string | undefined>;
  outputs: string[];
}

export interface Initialised {
  /** The manifest, and its lock if it has one. Nothing, where an update finds no change. */
  written: string[];
  carts: InitCart[];
  /** These stand in the manifest as comments. */
  leftOut: { file: string; reason: string }[];
  /** So do these, which have the same bytes as a file that is listed. */
  duplicates: { file: string; sameAs: string }[];
  /** Read-me files, pictures and the like. */
  passedOver: number;
  /** Of an update: the files that are new in the manifest, and the names that have gone from it. */
  added?: string[];
  dropped?: string[];
}
