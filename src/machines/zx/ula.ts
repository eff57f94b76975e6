// The ULA's timing. While it reads the screen it holds up the CPU, and its bytes show on ports that nothing answers.
import { ATTRIBUTES, lineOffset } from './screen.js';

export const FRAMES_PER_SECOND = 50;
/** In T-states. */
export const INTERRUPT_LENGTH = 32;
export const IDLE_BUS = 0xff;

const SCREEN_LINES = 192;
/** The T-states of a line in which the ULA reads: four bytes in every eight. */
const READING = 128;
/** A memory cycle has taken so long by the time that the machine sees it. */
const CYCLE = 3;

export interface UlaTiming {
  /** In T-states, as are the next two. */
  frame: number;
  line: number;
  firstPixel: number;
  /** How long a memory cycle that ends at each T-state of the frame is held up. */
  delays: Uint8Array;
}

function timing(frame: number, line: number, firstPixel: number): UlaTiming {
  // An instruction may run on past the frame's end.
  const delays = new Uint8Array(frame + line);
  for (let y = 0; y < SCREEN_LINES; y++) {
    for (let at = 0; at < READING; at++) delays[firstPixel + CYCLE + y * line + at] = Math.max(6 - (at & 7), 0);
  }
  return { frame, line, firstPixel, delays };
}

export const TIMING_48K: UlaTiming = timing(69_888, 224, 14_335);
export const TIMING_128K: UlaTiming = timing(70_908, 228, 14_361);

/** What an input cycle that ends at this T-state of the frame finds on the bus. Some games wait for the beam by it. */
export function floatingBus({ line, firstPixel }: UlaTiming, inFrame: number, screen: Uint8Array): number {
  const sinceTop = inFrame - firstPixel - 4;
  const [y, inLine] = [Math.floor(sinceTop / line), sinceTop % line];
  if (sinceTop < 0 || y >= SCREEN_LINES || inLine >= READING || inLine & 4) return IDLE_BUS;
  const column = (inLine >> 3) * 2 + ((inLine >> 1) & 1);
  return screen[(inLine & 1 ? ATTRIBUTES + (y >> 3) * 32 : lineOffset(y)) + column];
}
