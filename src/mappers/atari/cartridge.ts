/** A cartridge as the Atari's bus sees it. After each `read` or `write`, the machine looks at `windows` again. */
export interface AtariCartridge {
  /** What shows at $8000, $9000, $A000 and $B000: 4096 bytes each, or undefined where the computer's memory does. */
  readonly windows: readonly (Uint8Array | undefined)[];
  /** While set, reads of a window must go through `read`: a flash chip is answering, or a read can switch banks. */
  readonly watchesReads: boolean;
  /** Every read of $D5xx, dummy reads too. `cycle` counts CPU cycles since power-on. */
  read(address: number, cycle: number): number;
  /** Every write to $D5xx or to a window that is mapped. */
  write(address: number, value: number, cycle: number): void;
  /** An independent copy. Cheap: what neither has written stays shared. */
  clone(): AtariCartridge;
}
