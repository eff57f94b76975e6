// Draws a frame by following the beam while the machine runs, so that changes within the frame show.
import type { Picture } from '../../../model/picture.js';
import { FIRST_VISIBLE_LINE, VERTICAL_BLANK_LINE } from '../antic.js';
import type { Board, Viewer } from '../board.js';
import { LINE_CYCLES } from '../dma.js';
import { coloursAt, GRACTL, GRAFM, GRAFP0, VDELAY } from './colours.js';
import { atariPalette } from './palette.js';
import { fetchLine, playfieldSignals } from './playfield.js';

/** In colour clocks: the normal playfield, with a little border. */
const [LEFT, RIGHT] = [44, 212];
const WIDTH = 2 * (RIGHT - LEFT);
const HEIGHT = VERTICAL_BLANK_LINE - FIRST_VISIBLE_LINE;
/** The colour clocks from a write to a register until it shows. */
const WRITE_DELAY = 2;
const [FETCH_MISSILES, FETCH_PLAYERS, SINGLE_LINE] = [0x04, 0x08, 0x10];

class Beam implements Viewer {
  readonly pixels = new Uint8Array(WIDTH * HEIGHT);
  private codes: number[] = [];
  private signals: Uint8Array | undefined;
  /** The next colour clock to draw. */
  private clock = RIGHT;

  constructor(private readonly board: Board) {}

  startLine(): void {
    const { antic, memory } = this.board;
    if (antic.line < FIRST_VISIBLE_LINE || antic.line >= VERTICAL_BLANK_LINE) return;
    if (antic.firstRow) this.codes = fetchLine(antic, memory);
    this.fetchObjects();
    this.signals = undefined;
    this.clock = LEFT;
  }

  catchUp(position: number): void {
    const { antic, memory, gtia } = this.board;
    const end = Math.min(RIGHT, 2 * position + WRITE_DELAY);
    for (; this.clock < end; this.clock++) {
      // Made as late as can be, so that a new font or scroll value from the start of the line counts.
      this.signals ??= playfieldSignals(antic, memory, this.codes);
      const colours = coloursAt(gtia, this.signals, this.clock);
      const at = (antic.line - FIRST_VISIBLE_LINE) * WIDTH + 2 * (this.clock - LEFT);
      this.pixels[at] = colours >> 8;
      this.pixels[at + 1] = colours;
    }
  }

  /** Player and missile DMA. VDELAY makes an object skip the fetches of even lines. */
  private fetchObjects(): void {
    const { antic, memory, gtia } = this.board;
    const { dmactl, pmbase, line } = antic;
    const fetch = (slot: number): number =>
      memory.readForAntic(
        dmactl & SINGLE_LINE
          ? ((pmbase & 0xf8) << 8) | (slot << 8) | line
          : ((pmbase & 0xfc) << 8) | (slot << 7) | (line >> 1),
      );
    const delayed = line & 1 ? 0 : gtia[VDELAY];
    for (let n = 0; n < 4; n++) {
      if (dmactl & FETCH_PLAYERS && gtia[GRACTL] & 2 && !(delayed & (0x10 << n))) gtia[GRAFP0 + n] = fetch(4 + n);
      if (dmactl & (FETCH_MISSILES | FETCH_PLAYERS) && gtia[GRACTL] & 1 && !(delayed & (1 << n))) {
        gtia[GRAFM] ^= (gtia[GRAFM] ^ fetch(3)) & (3 << (2 * n));
      }
    }
  }
}

/** Runs the board to the end of its next whole frame. The picture goes on even when the CPU has stopped. */
export function drawPicture(board: Board): Picture {
  const { antic } = board;
  const noTraps = new Uint8Array(0x10000);
  const runToLine = (line: number): void => {
    while (antic.line !== line) {
      const current = antic.line;
      board.run(antic.lineStart + LINE_CYCLES, noTraps);
      if (antic.line === current) board.nextLine();
    }
  };
  const beam = new Beam(board);
  runToLine(0);
  board.viewer = beam;
  runToLine(VERTICAL_BLANK_LINE);
  return { width: WIDTH, height: HEIGHT, palette: atariPalette(), pixels: beam.pixels };
}
