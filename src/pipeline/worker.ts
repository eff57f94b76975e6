// The program of a worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import type { CachePlace } from '../cache/place.js';
import { type Counters, startWork, takeItems, type Work } from './work.js';

const { work, place, counters }: { work: Work; place?: CachePlace; counters: Counters } = workerData;
const run = startWork(work, place);
for (const index of takeItems(counters, work.items.length)) parentPort?.postMessage({ index, result: run(index) });
