// The instructions with which a program was seen to call the OS's disk routines, or to touch a cartridge's switches.
import type { Atari } from '../../../machines/atari/atari.js';
import { sameBytes } from '../../../model/bytes.js';
import type { SectorId } from './disk-box.js';
import { JUMP_SIZE } from './requests.js';

export interface Call {
  /** SIOV, DSKINV, or an address in $D5xx. */
  entry: number;
  /** Of the instruction that went there. */
  from: number;
  /** The memory around that instruction, which tells it from bytes that only look like it. */
  context: Uint8Array;
  /** The sectors that had been read by then. */
  reads: SectorId[];
}

/** The bytes of a context on either side of the instruction. */
export const CONTEXT = 12;
const [CONTROL_PAGE, THECART_REGISTERS] = [0xd5, 0xd5a0];
/** Code that changes itself makes the same call look new each time. */
const MAX_LOOKS = 8;

function add(list: Call[], atari: Atari, entry: number, from: number, reads: Iterable<SectorId>): void {
  const alike = list.filter((call) => call.from === from && call.entry === entry);
  if (alike.length >= MAX_LOOKS) return;
  const context = atari.peekBytes(from - CONTEXT, 2 * CONTEXT + JUMP_SIZE);
  if (!alike.some((call) => sameBytes(call.context, context))) list.push({ entry, from, context, reads: [...reads] });
}

export class CallLog {
  readonly calls: Call[] = [];
  readonly controls: Call[] = [];
  /** The addresses of those controls that have touched The!Cart's registers. */
  readonly reachTheCart = new Set<number>();

  noteCall(atari: Atari, entry: number, from: number, reads: Iterable<SectorId>): void {
    add(this.calls, atari, entry, from, reads);
  }

  /** The current instruction touches this address in $D5xx. */
  noteControl(atari: Atari, address: number, reads: Iterable<SectorId>): void {
    const from = atari.cpu.instructionAddress;
    const operand = atari.peekWord(from + 1);
    if (operand >> 8 !== CONTROL_PAGE) return;
    add(this.controls, atari, operand, from, reads);
    if (address >> 4 === THECART_REGISTERS >> 4) this.reachTheCart.add(from);
  }
}
