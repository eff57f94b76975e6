// A program that has lost its way often jams nothing: it slides through cleared RAM, whose $00 is BRK, or through
// erased flash, whose $FF $FF $FF is ISC $FFFF,X. Or it goes round through a few BRKs, which the OS returns from.
import { hex } from '../../model/units.js';
import type { Board } from './board.js';
import { NOT_RAM } from './memory.js';
import { OS_START } from './roms.js';
import type { Stop } from './rules.js';

/** By the byte that fills the memory, how far each instruction moves on. */
const STRIDES: Readonly<Record<number, number>> = { 0: 2, 255: 3 };
/** So many in a row are no slip that a working program gets away with. */
const LONGEST_SLIDE = 16;
/** So many BRKs in so many cycles leave time for nothing else. */
const [ENDLESS_BREAKS, BREAK_CYCLES] = [200, 180_000];
const [BRK, VBREAK, VIMIRQ] = [0x00, 0x206, 0x216];

/** A program may use BRK as a call. */
function handlesBreaks(board: Board): boolean {
  const isCleared = (vector: number): boolean => (board.peek(vector) | board.peek(vector + 1)) === 0;
  const isOwn = (vector: number): boolean => board.peek(vector + 1) < OS_START >> 8 && !isCleared(vector);
  return !board.memory.osOn || isOwn(VBREAK) || isOwn(VIMIRQ);
}

export class EmptyMemoryWatch {
  private start = 0;
  private next: number | undefined;
  private breaks = 0;
  private firstBreakAt = 0;

  /** For each BRK and ISC that the CPU executes. */
  check(board: Board, address: number): Stop | undefined {
    return this.checkSlide(board, address) ?? this.checkBreaks(board, address);
  }

  private checkBreaks(board: Board, address: number): Stop | undefined {
    if (board.peek(address) !== BRK || (handlesBreaks(board) && board.peek((address + 1) & 0xffff) !== BRK))
      return undefined;
    const { cycles } = board.cpu;
    if (cycles - this.firstBreakAt > BREAK_CYCLES) [this.breaks, this.firstBreakAt] = [0, cycles];
    if (++this.breaks < ENDLESS_BREAKS) return undefined;
    return {
      kind: 'crash',
      cause: 'breaks',
      address,
      message: `the program is caught in an endless run of BRK at ${hex(address)}`,
    };
  }

  private checkSlide(board: Board, address: number): Stop | undefined {
    const filler = board.peek(address);
    const stride: number | undefined = STRIDES[filler];
    if (!stride || board.peek((address + 1) & 0xffff) !== filler) return undefined;
    if (address !== this.next) this.start = address;
    this.next = address + stride;
    const fallsIntoOs = address < OS_START && this.next + stride > OS_START;
    if (this.next - this.start < LONGEST_SLIDE * stride && !fallsIntoOs) return undefined;
    const memory = board.ramOffset(this.start) === NOT_RAM ? 'ROM' : 'RAM';
    const message = `the program runs into empty ${memory} at ${hex(this.start)}, which holds only ${hex(filler, 2)}`;
    return { kind: 'crash', cause: 'empty-memory', address: this.start, message };
  }
}
