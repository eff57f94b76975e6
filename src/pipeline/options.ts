import { hasErrors, type Problem } from '../model/problem.js';
import type { Progress } from '../model/report.js';
import type { ThreadOptions } from './parallel.js';

/** Options of everything that boots an image. */
export interface RunOptions {
  /** How many frames the verifier lets a program run with no key pressed. Default: 500; 10 for an Atari cartridge. */
  frames?: number;
  /** A folder for a PNG of the menu and of each entry. They are written also when a verdict stops the build. */
  screenshots?: string;
  /** Warnings fail. */
  strict?: boolean;
  /** At most this many threads. Default: one for each core. */
  threads?: number;
  onProgress?(progress: Progress): void;
  /** The cache's folder, or `false` to use none. Default: CARTBUILD_CACHE, or else the user's cache folder. */
  cache?: boolean | string;
}

export function threadOptions(stage: Progress['stage'], { threads, cache, onProgress }: RunOptions): ThreadOptions {
  return { threads, cache, onProgress: onProgress && ((done, total) => onProgress({ stage, done, total })) };
}

/** Options of everything that packs a cart and tries it. */
export interface TrialOptions extends RunOptions {
  /** `false` leaves out the judging, and makes a warning of what a trial run has against an entry. */
  verify?: boolean;
}

export interface BuildOptions extends TrialOptions {
  /** Everything but writing the outputs, the lock and the Make rule. */
  dryRun?: boolean;
  /** Places every entry afresh, whatever the lock says. */
  repack?: boolean;
  /** Where to write a Make rule that lists every input. */
  depfile?: string;
  /** For a manifest given as an object: what its paths are relative to. Default: the current folder. */
  folder?: string;
}

/** Under `strict`, every warning counts as an error. */
export function fails(problems: readonly Pick<Problem, 'severity'>[], { strict }: RunOptions): boolean {
  return strict ? problems.length > 0 : hasErrors(problems);
}
