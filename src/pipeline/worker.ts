// The program of a worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type Counters, startWork, takeItems, type Work } from './work.js';

const { work, counters }: { work: Work; counters: Counters } = workerData;
const run = startWork(work);
for (const index of takeItems(counters, work.items.length)) parentPort?.postMessage({ index, result: run(index) });
