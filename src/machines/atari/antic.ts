// ANTIC, a scan line at a time: it follows the display list, raises NMIs and says what it takes from the CPU.
import {
  BLANK,
  bytesPerLine,
  fetchWidth,
  INTERRUPT,
  JUMP,
  LOAD_ADDRESS,
  MODE_HEIGHTS,
  screenAddress,
  VERTICAL_SCROLL,
} from './display-modes.js';
import { LINE_CYCLES, type LineTiming, lineTiming } from './dma.js';

export const FIRST_VISIBLE_LINE = 8;
export const VERTICAL_BLANK_LINE = 248;
export const WSYNC = 0xa;
const [DMACTL, CHACTL, DLISTL, DLISTH, HSCROL, VSCROL, PMBASE, CHBASE] = [0x0, 0x1, 0x2, 0x3, 0x4, 0x5, 0x7, 0x9];
const [VCOUNT, PENH, PENV, NMIEN, NMIST] = [0xb, 0xc, 0xd, 0xe, 0xf];
const [NMI_VBI, NMI_DLI] = [0x40, 0x80];
const FETCH_LIST = 0x20;
/** VCOUNT changes this long before the line ends. */
const VCOUNT_LEAD = 3;

export interface VideoMemory {
  readForAntic(address: number): number;
}

export class Antic {
  dmactl = 0;
  chactl = 0;
  hscrol = 0;
  vscrol = 0;
  pmbase = 0;
  chbase = 0;
  nmien = 0;
  /** Where the display list goes on. */
  list = 0;

  line = 0;
  /** The cycle at which this scan line began. */
  lineStart = 0;
  timing: LineTiming = lineTiming(BLANK, 0, false, 0, 0);
  /** The mode line being shown: its instruction, where its bytes are, and which of its rows this is. */
  instruction = 0;
  lineAddress = 0;
  row = 0;
  firstRow = false;

  /** The NMIST bit of an interrupt that this line is about to raise, or 0. */
  interruptDue = 0;

  private nmist = 0;
  private listAtTop = 0;
  /** What this scan line has taken from the display list. */
  private listBytes = 0;
  private nextAddress = 0;
  private lastRowDone = true;
  private endsScrolling = false;
  private waitsForVerticalBlank = false;

  constructor(readonly linesPerFrame: number) {}

  clone(): Antic {
    return Object.assign(new Antic(this.linesPerFrame), this);
  }

  read(register: number, now: number): number {
    if (register === NMIST) return this.nmist | 0x1f;
    if (register !== VCOUNT) return register === PENH || register === PENV ? 0 : 0xff;
    const line = this.line + (now + VCOUNT_LEAD > this.lineStart + LINE_CYCLES ? 1 : 0);
    return (line % this.linesPerFrame) >> 1;
  }

  write(register: number, value: number): void {
    if (register === DMACTL) this.dmactl = value;
    else if (register === CHACTL) this.chactl = value;
    else if (register === DLISTL) this.list = (this.list & 0xff00) | value;
    else if (register === DLISTH) this.list = (this.list & 0x00ff) | (value << 8);
    else if (register === HSCROL) this.hscrol = value & 0x0f;
    else if (register === VSCROL) this.vscrol = value & 0x0f;
    else if (register === PMBASE) this.pmbase = value;
    else if (register === CHBASE) this.chbase = value;
    else if (register === NMIEN) this.nmien = value;
    else if (register === NMIST) this.nmist = 0;
  }

  nextLine(memory: VideoMemory): void {
    this.lineStart += LINE_CYCLES;
    if (++this.line === this.linesPerFrame) this.line = 0;
    if (this.line === FIRST_VISIBLE_LINE) this.listAtTop = this.list;
    if (this.isVisible) this.nextRow(memory);
    if (this.line !== VERTICAL_BLANK_LINE) return;
    this.endDisplay();
    this.interruptDue = NMI_VBI;
  }

  /**
   * Just after `nextLine`, passes over at most `most` lines that are like this one: with its timing, no interrupt, and
   * nothing new from the display list. Gives their number.
   */
  passLinesAlike(most: number): number {
    const count = Math.min(most, this.linesAlike());
    if (this.isVisible && !this.firstRow) this.row = (this.row + count) & 0x0f;
    this.line += count;
    this.lineStart += count * LINE_CYCLES;
    return count;
  }

  /** Shows the interrupt that is due in NMIST. True if it also goes to the CPU. */
  raiseInterrupt(): boolean {
    this.nmist = this.interruptDue;
    this.interruptDue = 0;
    return (this.nmien & this.nmist) !== 0;
  }

  /** Goes back to the top of the frame being shown, or on to the next, for a copy that is to read the screen. */
  restartFrame(): void {
    if (this.isVisible) this.list = this.listAtTop;
    this.line = 0;
    this.endDisplay();
  }

  private get isVisible(): boolean {
    return this.line >= FIRST_VISIBLE_LINE && this.line < VERTICAL_BLANK_LINE;
  }

  private get lastRow(): number {
    const mode = this.instruction & 0x0f;
    if (this.endsScrolling) return this.vscrol;
    return mode === BLANK ? (this.instruction >> 4) & 7 : MODE_HEIGHTS[mode] - 1;
  }

  private linesAlike(): number {
    const { line } = this;
    if (this.interruptDue) return 0;
    if (!this.isVisible) return (line < FIRST_VISIBLE_LINE ? FIRST_VISIBLE_LINE : this.linesPerFrame) - 1 - line;
    const visible = VERTICAL_BLANK_LINE - 1 - line;
    if (!this.firstRow) return this.lastRowDone ? 0 : Math.min(((this.lastRow - this.row) & 0x0f) - 1, visible);
    const isEmptyLine = (this.instruction & 0x0f) <= JUMP && this.lastRowDone && !this.endsScrolling;
    return isEmptyLine && this.listBytes === 0 ? visible : 0;
  }

  private endDisplay(): void {
    this.timing = lineTiming(BLANK, 0, false, 0, 0);
    this.instruction = BLANK;
    this.lastRowDone = true;
    this.waitsForVerticalBlank = false;
  }

  private nextRow(memory: VideoMemory): void {
    this.firstRow = this.lastRowDone;
    this.row = (this.row + 1) & 0x0f;
    this.listBytes = this.firstRow ? this.startModeLine(memory) : 0;
    const { instruction } = this;
    const mode = instruction & 0x0f;
    this.lastRowDone = this.row === this.lastRow;
    this.timing = lineTiming(
      mode,
      fetchWidth(instruction, this.dmactl),
      this.firstRow,
      this.listBytes,
      (this.dmactl >> 2) & 3,
    );
    this.interruptDue = this.lastRowDone && instruction & INTERRUPT ? NMI_DLI : 0;
  }

  /** Gives the number of bytes that it took from the display list. Without list DMA, the last instruction repeats. */
  private startModeLine(memory: VideoMemory): number {
    const wasScrolling = this.scrolls;
    const fetches = (this.dmactl & FETCH_LIST) !== 0 && !this.waitsForVerticalBlank;
    if (fetches) this.instruction = this.fetch(memory);
    const mode = this.instruction & 0x0f;
    const loads = (this.instruction & LOAD_ADDRESS) !== 0;
    const hasAddress = fetches && (mode === JUMP || (mode !== BLANK && loads));
    if (hasAddress) {
      const address = this.fetch(memory) | (this.fetch(memory) << 8);
      if (mode === JUMP) this.list = address;
      else this.nextAddress = address;
      this.waitsForVerticalBlank = mode === JUMP && loads;
    }
    // A scrolled region starts at row VSCROL of its first line, and ends at that row of the line after its last.
    this.row = this.scrolls && !wasScrolling ? this.vscrol : 0;
    this.endsScrolling = wasScrolling && !this.scrolls;
    this.lineAddress = this.nextAddress;
    this.nextAddress = screenAddress(this.lineAddress, bytesPerLine(mode, fetchWidth(this.instruction, this.dmactl)));
    return hasAddress ? 3 : fetches ? 1 : 0;
  }

  private get scrolls(): boolean {
    return (this.instruction & 0x0f) > JUMP && (this.instruction & VERTICAL_SCROLL) !== 0;
  }

  /** The display list wraps within 1K. */
  private fetch(memory: VideoMemory): number {
    const value = memory.readForAntic(this.list);
    this.list = (this.list & 0xfc00) | ((this.list + 1) & 0x03ff);
    return value;
  }
}
