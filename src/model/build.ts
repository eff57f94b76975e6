// What packing and verifying hand on. All of it is plain data, so that it can pass between threads.
import type { EntryOptions, InputFile, SystemRoms } from './cart.js';
import type { Code } from './codes.js';
import type { Image } from './image.js';
import type { Need } from './needs.js';
import type { Picture } from './picture.js';
import type { Problem } from './problem.js';

export type EntryKind = 'cartridge' | 'executable' | 'disk' | 'basic' | 'snapshot' | 'user-space';
export type Verdict = 'ok' | 'failed' | 'unknown' | 'skipped';

/** An entry as it lies in an image. */
export interface StoredEntry {
  title: string;
  kind: EntryKind;
  genre?: string;
  favorite?: boolean;
  carType?: number;
  /** The first bank that it uses. */
  bank: number;
  /** Of the content, before packing. */
  size: number;
  /** The flash that it takes, with its own tables. */
  stored: number;
  /** Beyond the plainest computer of its family. */
  needs?: Need[];
  /** For a disk: how it is served, and where the stub lives. */
  method?: string;
  stub?: number;
  /** For a snapshot: the addresses that cannot be restored. */
  changedBytes?: number[];
}

/** A labelled stretch of flash, for maps. Equal entries may share one. */
export interface Region {
  offset: number;
  length: number;
  kind: 'firmware' | 'directory' | 'entry' | 'system-rom' | 'reserved' | 'banks';
  label: string;
}

/** One run of the verifier. Without `entry` it concerns the whole image: the rescue key, a flasher, `banks`. */
export interface Check<Task> {
  /** An index into the build's entries. */
  entry?: number;
  /** Names the check in messages and screenshot files, where it has no entry: "menu", "rescue key". */
  label?: string;
  task: Task;
}

export interface Build<Plan = unknown, Task = unknown> {
  image: Image;
  /** Bytes of flash that are taken. */
  used: number;
  /** Of the menu, where the image has one. */
  title?: string;
  /** In menu order: one for each entry that was packed. */
  entries: StoredEntry[];
  regions: Region[];
  /** Whatever else the target's verifier and formats need to know. */
  plan: Plan;
  checks: Check<Task>[];
  /** Lines for the summary. */
  notes: string[];
}

export interface VerifyOptions {
  roms: SystemRoms;
  /** How long a program runs on after its start; each kind of entry has a default. */
  frames?: number;
  screenshots: boolean;
}

export interface Outcome {
  verdict: Exclude<Verdict, 'skipped'>;
  /** Why it is not `ok`, in the user's terms. The pipeline puts the title in front. */
  reason?: string;
  hint?: string;
  /** For the warning of an `unknown`, where the reason has a code of its own. */
  code?: Code;
  /** What only the verifier found that it needs. */
  needs?: Need[];
  /** Things that deserve a warning whatever the verdict. */
  warnings?: Problem[];
  /** Things worth saying that are no fault. */
  notes?: string[];
  /** For an author's program: the hardware that can run it. */
  runsOn?: string[];
  screenshot?: Picture;
}

/** An entry taken back out of an image. Each file's name is only a suggestion, with the right extension. */
export interface ExtractedEntry extends EntryOptions {
  title: string;
  file?: InputFile;
  right?: InputFile;
  disks?: InputFile[];
  tapes?: InputFile[];
  /** A POK file. */
  trainers?: InputFile;
}
