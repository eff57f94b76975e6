import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../support/folders.js';

const usageProbe = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs Node as a whole process, with an empty cache unless one is given. Gives the wall time and the CPU time of all its
 * threads in seconds, and the peak resident memory in MiB.
 */
export function timeNode(args: string[], { cache, mayFail }: { cache?: string; mayFail?: boolean } = {}) {
  const folder = cache ?? scratchFolder();
  const env = { ...process.env, CARTBUILD_CACHE: folder };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', usageProbe, ...args], {
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (!cache) rmSync(folder, { recursive: true });
  if (status !== 0 && !mayFail) throw new Error(`node ${args.join(' ')} failed:\n${stderr}${stdout.slice(-2000)}`);
  const [, peak, cpu] = /peak (\d+) cpu (\d+)\n$/.exec(stderr) ?? [];
  return { seconds, cpu: Number(cpu) / 1e6, memory: Number(peak) / 1024, stdout };
}

export type Timed = ReturnType<typeof timeNode>;

/** The columns that `comparison` fills, after a name. */
export const COMPARISON = ['Time', 'Against', 'Ratio', 'CPU time', 'Against', 'Ratio', 'Peak memory'];

/** Medians over pairs of runs that were made in turn. */
export function comparison(pairs: [ours: Timed, yardstick: Timed][]) {
  const figure = (pick: (pair: Timed[]) => number, digits: number) => median(pairs.map(pick)).toFixed(digits);
  const columns = (time: 'seconds' | 'cpu') => [
    `${figure(([ours]) => ours[time], 2)} s`,
    `${figure(([, yardstick]) => yardstick[time], 2)} s`,
    figure(([ours, yardstick]) => ours[time] / yardstick[time], 3),
  ];
  return [...columns('seconds'), ...columns('cpu'), `${figure(([ours]) => ours.memory, 0)} MiB`];
}
