// What a CPC needs to know of the cartridge that is plugged into it.
import { BANK_SIZE, banksFor } from './banks.js';
import type { Paging, Source } from './mappers.js';

/** For a cartridge that has no port, and takes its commands from the CPU's bus cycles. */
export interface BusListener {
  /** Follows an opcode fetch, and gives whether the mapping may have changed. */
  seeFetch(opcode: number): boolean;
  /** Follows a memory write, and gives whether the mapping may have changed. */
  seeWrite(value: number): boolean;
  /** The byte that it gives for the next data read in place of memory, if any. */
  answer(): number | undefined;
}

export interface CpcCartridge {
  /** Numbers past the end mirror the first, as a small EPROM does. */
  readonly banks: readonly Uint8Array[];
  /** Absent while the bus does not concern it. */
  readonly listener?: BusListener;
  /** What the CPU reads in a 16K quarter of memory. */
  source(quarter: number, paging: Paging): Source;
  /** In the same state, and independent from now on. */
  clone(): CpcCartridge;
}

/** Views of the same memory, 16K each. */
export function splitIntoBanks(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: banksFor(bytes.length) }, (_, bank) =>
    bytes.subarray(bank * BANK_SIZE, (bank + 1) * BANK_SIZE),
  );
}
