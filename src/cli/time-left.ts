// Estimates how long a stage will still take.
import type { Progress } from '../model/report.js';

/** Long enough to even out entries that take seconds each. */
const LOOK_BACK_MS = 30_000;
/** Before that, a guess would be mostly chance. */
const FIRST_GUESS_MS = 1000;

function inWords(seconds: number): string {
  if (seconds < 55) return `${seconds < 10 ? Math.ceil(seconds) : 5 * Math.ceil(seconds / 5)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Gives a function that is told each step with its time in milliseconds, and answers "about 2 min left" or "".
 * It goes by the latest steps, since the first may have come from the cache.
 */
export function timeLeft(): (progress: Progress, now: number) => string {
  let steps: (Progress & { at: number })[] = [];
  return (progress, now) => {
    const { stage, done, total } = progress;
    const last = steps.at(-1);
    if (last?.stage !== stage || last.total !== total || done < last.done) steps = [];
    steps.push({ ...progress, at: now });
    while (steps.length > 2 && now - steps[1].at > LOOK_BACK_MS) steps.shift();
    const [elapsed, count] = [now - steps[0].at, done - steps[0].done];
    if (elapsed < FIRST_GUESS_MS || count === 0 || done >= total) return '';
    return `about ${inWords(((elapsed / count) * (total - done)) / 1000)} left`;
  };
}
