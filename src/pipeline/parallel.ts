// Does a list of work on this thread, and calls in workers once it is clear that they will pay for their start.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { findCache } from '../cache/place.js';
import { once } from '../model/once.js';
import { NEXT, type ResultOf, startWork, takeItems, type Work } from './work.js';

export interface ThreadOptions {
  /** At most this many threads, the calling one included. Default: one for each core. */
  threads?: number;
  cache?: boolean | string;
  onProgress?(done: number, total: number): void;
}

/** A worker takes about 100 ms to start, and as long again until its code is compiled. */
const WORTH_A_WORKER_MS = 400;
/** The first items are slow while this thread's own code is compiled, and say little about the rest. */
const WARM_UP_MS = 80;
/** No check takes less, so very many of them need no timing first. */
const LEAST_CHECK_MS = 1;
/** After so long, the caller's timers and sockets get their turn. */
const LONGEST_STRETCH_MS = 20;

/** Only the bundle has it; from source, all runs on one thread. */
const workerFile = new URL('./worker.cjs', import.meta.url);
const hasWorkerFile = once(() => existsSync(workerFile));

function workersWorthStarting(elapsed: number, done: number, total: number, threads: number): number {
  if (elapsed < WARM_UP_MS || !hasWorkerFile()) return 0;
  const remaining = (elapsed / done) * (total - done);
  return Math.min(threads - 1, total - done - 1, Math.floor(remaining / WORTH_A_WORKER_MS));
}

/** The results are in the order of the items, whichever thread did each. */
export async function runWork<W extends Work>(
  work: W,
  { threads = availableParallelism(), cache, onProgress }: ThreadOptions,
): Promise<ResultOf<W>[]> {
  const place = await findCache(cache);
  const total = work.items.length;
  const results = new Array<ResultOf<W>>(total);
  const counters = new Int32Array(new SharedArrayBuffer(4));
  const workers: Worker[] = [];
  const started = performance.now();
  let [received, lastPause] = [0, started];
  const failures: unknown[] = [];
  let wake = (): void => {};
  const receive = (index: number, result: ResultOf<W>): void => {
    results[index] = result;
    received++;
    onProgress?.(received, total);
    wake();
  };
  const startWorker = (): Worker =>
    new Worker(workerFile, { workerData: { work, place, counters }, execArgv: [] })
      .on('message', ({ index, result }: { index: number; result: ResultOf<W> }) => receive(index, result))
      .on('error', (thrown) => {
        failures.push(thrown);
        wake();
      });
  try {
    const sure =
      work.kind === 'verify' && hasWorkerFile() ? Math.floor((total * LEAST_CHECK_MS) / WORTH_A_WORKER_MS) : 0;
    while (workers.length < Math.min(threads - 1, sure)) workers.push(startWorker());
    const run = startWork(work, place);
    for (const index of takeItems(counters, total)) {
      receive(index, run(index));
      if (workers.length < threads - 1) {
        const count = workersWorthStarting(performance.now() - started, Atomics.load(counters, NEXT), total, threads);
        while (workers.length < count) workers.push(startWorker());
      }
      if (performance.now() - lastPause < LONGEST_STRETCH_MS) continue;
      await nextTurn();
      lastPause = performance.now();
      if (failures.length > 0) break;
    }
    while (received < total && failures.length === 0)
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    if (failures.length > 0) throw failures[0];
    return results;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
