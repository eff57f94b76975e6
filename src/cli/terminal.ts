// The two output streams. Colour and progress appear only on a terminal.
import colors from 'picocolors';
import type { Progress } from '../model/report.js';
import { grouped } from '../model/units.js';
import { timeLeft } from './time-left.js';

export type Palette = ReturnType<typeof colors.createColors>;

const BAR_WIDTH = 30;
/** Short work shows no progress at all. */
const PROGRESS_DELAY_MS = 300;
const PROGRESS_INTERVAL_MS = 80;
const CLEAR_LINE = '\r\x1b[K';

const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY === true && process.env.TERM !== 'dumb';

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  return colors.createColors(isTerminal(stream) && !process.env.NO_COLOR);
}

/** Anything above nothing shows, and so does anything left. */
export function bar(part: number, whole: number): string {
  const exact = Math.round((BAR_WIDTH * part) / Math.max(whole, 1));
  const filled = Math.min(Math.max(exact, part > 0 ? 1 : 0), part < whole ? BAR_WIDTH - 1 : BAR_WIDTH);
  return `[${'#'.repeat(filled)}${'-'.repeat(BAR_WIDTH - filled)}]`;
}

export function printLines(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  if (lines.length > 0) stream.write(`${lines.join('\n')}\n`);
}

export function printJson(result: object): void {
  printLines([JSON.stringify(result, undefined, 2)]);
}

/** Runs `work` with a status line, which is gone when it ends. */
export async function withProgress<Result>(
  quiet: boolean | undefined,
  work: (onProgress?: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  if (quiet || !isTerminal(process.stderr)) return work();
  let due = performance.now() + PROGRESS_DELAY_MS;
  let shown = false;
  const estimate = timeLeft();
  try {
    return await work((progress) => {
      const now = performance.now();
      const left = estimate(progress, now);
      if (now < due) return;
      due = now + PROGRESS_INTERVAL_MS;
      shown = true;
      const { stage, done, total } = progress;
      const line = `${stage} ${bar(done, total)} ${grouped(done)}/${grouped(total)}  ${left}`.trimEnd();
      // A line that wraps could not be cleared.
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || Number.POSITIVE_INFINITY) - 1));
    });
  } finally {
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
