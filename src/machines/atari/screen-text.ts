import { VERTICAL_BLANK_LINE } from './antic.js';
import type { Board } from './board.js';
import { bytesPerLine, FIRST_BITMAP_MODE, fetchWidth, screenAddress } from './display-modes.js';

const FIRST_WIDE_TEXT_MODE = 6;
const DOT = 0x2e;

/** From the order of the Atari's font to ASCII. */
function toAscii(code: number): number {
  const atascii = code < 64 ? code + 32 : code < 96 ? code - 64 : code;
  return atascii < 32 || atascii === 96 || (atascii > 122 && atascii !== 124) ? DOT : atascii;
}

/** The text that ANTIC would show if it went through the display list now, with no CPU to change anything. */
export function readScreenText({ antic: live, memory }: Board): string {
  const antic = live.clone();
  const lines: string[] = [];
  antic.restartFrame();
  while (antic.line !== VERTICAL_BLANK_LINE - 1) {
    antic.nextLine(memory);
    const mode = antic.instruction & 0x0f;
    const length = bytesPerLine(mode, fetchWidth(antic.instruction, antic.dmactl));
    if (!antic.firstRow || length === 0 || mode >= FIRST_BITMAP_MODE) continue;
    const mask = mode >= FIRST_WIDE_TEXT_MODE ? 0x3f : 0x7f;
    const codes: number[] = [];
    for (let column = 0; column < length; column++) {
      codes.push(toAscii(memory.readForAntic(screenAddress(antic.lineAddress, column)) & mask));
    }
    lines.push(String.fromCharCode(...codes));
  }
  return lines.join('\n');
}
