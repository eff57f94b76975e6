// Those that a CPC tells of what its program does. Each is told before the thing takes effect.
import type { Page } from './memory.js';

/**
 * Is told of every write, of the first fetch after a change of page, and of each fetch or read that it has not marked as
 * `Seen`. A ROM counts as seen after one cycle, unless the watcher gives its page marks.
 */
export interface MemoryWatcher {
  /** Whether it is told of every fetch for now. This and `readMask` may change only in `fetch`. */
  readonly seesEachFetch: boolean;
  /** The bits of a mark that make a read count as seen for now. */
  readonly readMask: number;
  fetch(address: number, page: Page, opcode: number): void;
  read(address: number, page: Page): void;
  write(address: number, ramIndex: number, value: number): void;
}

/** Is told of each IN and OUT. */
export interface PortWatcher {
  input(port: number): void;
  output(port: number, value: number): void;
}
