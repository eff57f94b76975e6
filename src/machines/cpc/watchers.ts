// Those that a CPC tells of what its program does. Each is told before the thing takes effect.
import type { Page } from './memory.js';

/**
 * Is told of every write, of the first fetch after a change of page, and of each fetch or read that it has not marked as
 * `Seen`. A ROM counts as seen after one cycle.
 */
export interface MemoryWatcher {
  /** While this holds it is told of every cycle. It may change only in `fetch`. */
  readonly seesAll: boolean;
  fetch(address: number, page: Page, opcode: number): void;
  read(address: number, page: Page): void;
  write(address: number, ramIndex: number, value: number): void;
}

/** Is told of each IN and OUT. */
export interface PortWatcher {
  input(port: number): void;
  output(port: number, value: number): void;
}

/** Is asked after each instruction, and ends the run as its `until` would. A method costs far less than a callback. */
export interface StepWatcher {
  hasNews(): boolean;
}
