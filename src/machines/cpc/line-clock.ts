// The CPC's time, a scan line at a time, and the interrupts that the gate array or the ASIC derive from the lines.
import { type Beam, copyBeam, hasHsync, lineLength, nextLine } from './crtc.js';

export const CYCLES_PER_MICROSECOND = 4;
/** The CPU's clock is set back by this much in turn, since it runs fastest while it is a small integer. */
export const CLOCK_SPAN = 1 << 28;
/**
 * The interrupt comes this late in a microsecond, so an instruction that ends early in it, such as INC HL, misses it.
 * Code that decrypts itself with R while interrupts are on works with no other value.
 */
const LINE_PHASE = 3;
const LINES_PER_INTERRUPT = 52;
/** In the line counter: set when an interrupt is far enough back to allow the next. */
const COUNTER_HIGH_BIT = 32;

export interface LineClock {
  /** How often the CPU's clock has been set back. */
  spans: number;
  /** When this line ends, by the CPU's clock. */
  lineEnd: number;
  /** The gate array's count, since the last interrupt. */
  lines: number;
  interruptPending: boolean;
}

export function powerOnClock(): LineClock {
  return { spans: 0, lineEnd: LINE_PHASE - CYCLES_PER_MICROSECOND, lines: 0, interruptPending: false };
}

export function acknowledgeInterrupt(clock: LineClock): void {
  clock.interruptPending = false;
  clock.lines &= ~COUNTER_HIGH_BIT;
}

/** `rasterLine` is the line on which a program has asked the ASIC for its interrupt, or 0. */
const isRasterLine = (beam: Beam, rasterLine: number): boolean => rasterLine === beam.row * 8 + (beam.raster & 7);

/** The gate array interrupts every 52 lines, and falls into step two lines after the frame sync. */
function countLine(clock: LineClock, beam: Beam, rasterLine: number): void {
  const resynchronises = beam.linesSinceVsync === 1;
  const due = ++clock.lines === LINES_PER_INTERRUPT || (resynchronises && clock.lines >= COUNTER_HIGH_BIT);
  if (due || resynchronises) clock.lines = 0;
  if (rasterLine ? isRasterLine(beam, rasterLine) : due) clock.interruptPending = true;
}

/** Moves on to the next line. Gives whether a program could notice: an interrupt has come, or the frame sync changed. */
export function passLine(clock: LineClock, beam: Beam, crtc: Uint8Array, rasterLine: number): boolean {
  const wasPending = clock.interruptPending;
  const wasInSync = beam.vsyncLeft > 0;
  if (hasHsync(crtc)) countLine(clock, beam, rasterLine);
  nextLine(beam, crtc);
  clock.lineEnd += lineLength(crtc) * CYCLES_PER_MICROSECOND;
  return clock.interruptPending !== wasPending || beam.vsyncLeft > 0 !== wasInSync;
}

/** The end of the next line that may bring an interrupt, or change the frame sync. */
export function nextEvent(clock: LineClock, now: Beam, crtc: Uint8Array, rasterLine: number): number {
  const beam = copyBeam(now);
  const inSync = beam.vsyncLeft > 0;
  let lines = 0;
  for (; clock.lines + lines + 1 < LINES_PER_INTERRUPT && beam.linesSinceVsync !== 1; lines++) {
    if (rasterLine && isRasterLine(beam, rasterLine)) break;
    nextLine(beam, crtc);
    if (beam.vsyncLeft > 0 !== inSync) break;
  }
  return clock.lineEnd + lines * lineLength(crtc) * CYCLES_PER_MICROSECOND;
}
