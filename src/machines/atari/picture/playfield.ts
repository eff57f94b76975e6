// What ANTIC sends to GTIA during one scan line: a signal for each colour clock.
import type { Antic, VideoMemory } from '../antic.js';
import {
  bytesPerLine,
  CYCLES_PER_BYTE,
  FIRST_BITMAP_MODE,
  fetchWidth,
  HORIZONTAL_SCROLL,
  screenAddress,
} from '../display-modes.js';

const COLOUR_CLOCKS = 256;

/** Signals 1 to 4 are playfields 0 to 3. HIGH_RESOLUTION has two half-clock pixels in its low bits. */
export const [BACKGROUND, PLAYFIELD_0, PLAYFIELD_3, HIGH_RESOLUTION] = [0, 1, 4, 8];

const [BLANK_INVERSE, INVERT_INVERSE, UPSIDE_DOWN] = [1, 2, 4];
const ONE_BIT_MODES = [0x6, 0x7, 0x9, 0xb, 0xc];

const leftEdge = (width: number): number => 80 - 16 * width;

/** One row of a character. */
function glyphRow(antic: Antic, memory: VideoMemory, mode: number, code: number): number {
  const row = mode === 5 || mode === 7 ? antic.row >> 1 : antic.row;
  const glyph =
    mode >= 6
      ? ((antic.chbase & 0xfe) << 8) | ((code & 0x3f) << 3)
      : ((antic.chbase & 0xfc) << 8) | ((code & 0x7f) << 3);
  const bits = memory.readForAntic(glyph | ((antic.chactl & UPSIDE_DOWN ? ~row : row) & 7));
  if (mode > 3) return bits;
  // In mode 3, the last quarter of the font has its top two rows moved below the others, as descenders.
  const descends = (code & 0x60) === 0x60;
  const shown = (mode === 3 && descends ? row < 2 : row === 8 || row === 9) ? 0 : bits;
  if (!(code & 0x80)) return shown;
  return (antic.chactl & BLANK_INVERSE ? 0 : shown) ^ (antic.chactl & INVERT_INVERSE ? 0xff : 0);
}

function signalOf(mode: number, code: number, pixel: number): number {
  if (mode <= 3 || mode === 0xf) return HIGH_RESOLUTION | pixel;
  if (mode <= 5) return pixel === 3 && code & 0x80 ? PLAYFIELD_3 : pixel;
  return mode <= 7 && pixel ? PLAYFIELD_0 + (code >> 6) : pixel;
}

/** The screen bytes of the mode line that starts here. ANTIC keeps them for its further rows. */
export function fetchLine(antic: Antic, memory: VideoMemory): number[] {
  const length = bytesPerLine(antic.instruction & 0x0f, fetchWidth(antic.instruction, antic.dmactl));
  return Array.from({ length }, (_, at) => memory.readForAntic(screenAddress(antic.lineAddress, at)));
}

export function playfieldSignals(antic: Antic, memory: VideoMemory, codes: readonly number[]): Uint8Array {
  const signals = new Uint8Array(COLOUR_CLOCKS);
  const { instruction, dmactl } = antic;
  const mode = instruction & 0x0f;
  const depth = ONE_BIT_MODES.includes(mode) ? 1 : 2;
  const clocksPerPixel = (CYCLES_PER_BYTE[mode] * depth) / 4;
  let clock = leftEdge(fetchWidth(instruction, dmactl)) + (instruction & HORIZONTAL_SCROLL ? antic.hscrol : 0);
  for (const code of codes) {
    const bits = mode < FIRST_BITMAP_MODE ? glyphRow(antic, memory, mode, code) : code;
    for (let shift = 8 - depth; shift >= 0; shift -= depth) {
      const signal = signalOf(mode, code, (bits >> shift) & ((1 << depth) - 1));
      for (let repeat = 0; repeat < clocksPerPixel; repeat++) signals[clock++] = signal;
    }
  }
  const border = dmactl & 3 ? leftEdge(dmactl & 3) : COLOUR_CLOCKS / 2;
  return signals.fill(BACKGROUND, 0, border).fill(BACKGROUND, COLOUR_CLOCKS - border);
}
