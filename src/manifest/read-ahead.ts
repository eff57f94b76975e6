// Reads many files at once. Most of that time goes to the system's handing out fresh memory, which all cores can share.
import { closeSync, openSync, read, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { limits } from '../model/limits.js';

const READS_AT_ONCE = 32;
const MEMORY_PAGE = 4096;
/** Files start on such a boundary, so that they can be summed a word at a time. */
const ALIGNMENT = 16;

const readInto = promisify(read);
const aligned = (size: number): number => Math.ceil(size / ALIGNMENT) * ALIGNMENT;

/** Zero for what is no plain file within the limit. */
export function readableSize(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= limits.fileBytes ? stats.size : 0;
  } catch {
    return 0;
  }
}

/** In a virtual machine, a program's first look at each page is slow too. Made now, it overlaps the other reads. */
function visitPages(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += MEMORY_PAGE) Atomics.load(bytes, at);
}

async function fill(path: string, bytes: Uint8Array): Promise<boolean> {
  const handle = openSync(path, 'r');
  const { bytesRead } = await readInto(handle, bytes, 0, bytes.length, 0).finally(() => closeSync(handle));
  visitPages(bytes);
  return bytesRead === bytes.length;
}

/** A file that gives any trouble is left out of `contents`: reading it on its own will name the cause. */
export async function readAhead(
  files: readonly { path: string; size: number }[],
  contents: Map<string, Uint8Array>,
): Promise<void> {
  const memory = new SharedArrayBuffer(files.reduce((sum, { size }) => sum + aligned(size), 0));
  const queue = files.values();
  let offset = 0;
  const work = async (): Promise<void> => {
    for (const { path, size } of queue) {
      const bytes = new Uint8Array(memory, offset, size);
      offset += aligned(size);
      if (await fill(path, bytes).catch(() => false)) contents.set(path, bytes);
    }
  };
  await Promise.all(Array.from({ length: READS_AT_ONCE }, work));
}
