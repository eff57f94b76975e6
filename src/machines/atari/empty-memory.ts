// A program that has lost its way often jams nothing: it slides through cleared RAM, whose $00 is BRK, or through
// erased flash, whose $FF $FF $FF is ISC $FFFF,X.
import { hex } from '../../model/units.js';
import type { Board } from './board.js';
import { NOT_RAM } from './memory.js';
import { OS_START } from './roms.js';
import type { Stop } from './rules.js';

/** By the byte that fills the memory, how far each instruction moves on. */
const STRIDES: Readonly<Record<number, number>> = { 0: 2, 255: 3 };
/** So many in a row are no slip that a working program gets away with. */
const LONGEST_SLIDE = 16;

export class EmptyMemoryWatch {
  private start = 0;
  private next: number | undefined;

  /** For each BRK and ISC that the CPU executes. */
  check(board: Board, address: number): Stop | undefined {
    const filler = board.peek(address);
    const stride: number | undefined = STRIDES[filler];
    if (!stride || board.peek((address + 1) & 0xffff) !== filler) return undefined;
    if (address !== this.next) this.start = address;
    this.next = address + stride;
    const fallsIntoOs = address < OS_START && this.next + stride > OS_START;
    if (this.next - this.start < LONGEST_SLIDE * stride && !fallsIntoOs) return undefined;
    const memory = board.ramOffset(this.start) === NOT_RAM ? 'ROM' : 'RAM';
    const message = `the program runs into empty ${memory} at ${hex(this.start)}, which holds only ${hex(filler, 2)}`;
    return { kind: 'empty-memory', verdict: 'failed', address: this.start, message };
  }
}
