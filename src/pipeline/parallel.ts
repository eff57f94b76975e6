// Does a list of work on this thread, and calls in workers once it is clear that they will pay for their start.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { once } from '../model/once.js';
import { DONE, NEXT, type ResultOf, startWork, takeItems, type Work } from './work.js';

export interface ThreadOptions {
  /** At most this many threads, the calling one included. Default: one for each core. */
  threads?: number;
  onProgress?(done: number, total: number): void;
}

/** A worker takes about 100 ms to start, and as long again until its code is compiled. */
const WORTH_A_WORKER_MS = 400;
/** The first items are slow while this thread's own code is compiled, and say little about the rest. */
const TRIAL_MS = 80;

/** Only the bundle has it; from source, all runs on one thread. */
const workerFile = new URL('./worker.cjs', import.meta.url);
const hasWorkerFile = once(() => existsSync(workerFile));

function workersWorthStarting(elapsed: number, done: number, total: number, threads: number): number {
  if (elapsed < TRIAL_MS || !hasWorkerFile()) return 0;
  const remaining = (elapsed / done) * (total - done);
  return Math.min(threads - 1, total - done - 1, Math.floor(remaining / WORTH_A_WORKER_MS));
}

/** The results are in the order of the items, whichever thread did each. */
export async function runWork<W extends Work>(
  work: W,
  { threads = availableParallelism(), onProgress }: ThreadOptions,
): Promise<ResultOf<W>[]> {
  const total = work.items.length;
  const results = new Array<ResultOf<W>>(total);
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const workers: Worker[] = [];
  const started = performance.now();
  let received = 0;
  try {
    const run = startWork(work);
    for (const index of takeItems(counters, total)) {
      results[index] = run(index);
      received++;
      onProgress?.(Atomics.load(counters, DONE) + 1, total);
      if (workers.length > 0 || threads === 1) continue;
      const count = workersWorthStarting(performance.now() - started, Atomics.load(counters, NEXT), total, threads);
      while (workers.length < count)
        workers.push(new Worker(workerFile, { workerData: { work, counters }, execArgv: [] }));
    }
    await new Promise<void>((resolve, reject) => {
      if (received === total) resolve();
      for (const worker of workers) {
        worker.on('error', reject).on('message', ({ index, result }: { index: number; result: ResultOf<W> }) => {
          results[index] = result;
          if (++received === total) resolve();
        });
      }
    });
    return results;
  } finally {
    for (const worker of workers) void worker.on('error', () => {}).terminate();
  }
}
