import type { Progress } from '../model/report.js';
import type { ThreadOptions } from './parallel.js';

/** Options of everything that boots an image. */
export interface RunOptions {
  /** How many frames a program runs on after its start. Default: 10 for a cartridge, 100 for the rest. */
  frames?: number;
  /** A folder for a PNG of the menu and of each entry. They are written also when a verdict stops the build. */
  screenshots?: string;
  /** Warnings fail. */
  strict?: boolean;
  /** At most this many threads. Default: one for each core. */
  threads?: number;
  onProgress?(progress: Progress): void;
}

export function threadOptions(stage: Progress['stage'], { threads, onProgress }: RunOptions): ThreadOptions {
  return { threads, onProgress: onProgress && ((done, total) => onProgress({ stage, done, total })) };
}
