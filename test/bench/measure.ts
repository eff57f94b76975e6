import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const memoryProbe = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs Node as a whole process. Gives the wall time, and the peak resident memory in MiB. */
export function timeNode(args: string[]) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', memoryProbe, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  return { seconds, memory: Number(/peak (\d+)\n$/.exec(stderr)?.[1]) / 1024, stdout };
}
