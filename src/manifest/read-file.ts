import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { limits } from '../model/limits.js';
import { InputError } from '../model/problem.js';
import { systemReason } from '../model/system-error.js';
import { byteCount, sizeName } from '../model/units.js';

/** Undefined where nothing can be reached. */
export function pathKind(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** Up to `length` bytes; none of what is no file. One that cannot be read is an error, since it may be anything. */
export function readStart(path: string, length: number): Uint8Array {
  if (!pathKind(path) || !statSync(path).isFile()) return new Uint8Array();
  let handle: number | undefined;
  try {
    handle = openSync(path, 'r');
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readSync(handle, bytes));
  } catch (thrown) {
    throw new InputError('unreadable-file', `cannot read ${path}: ${systemReason(thrown)}`);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

function checkReadable(stats: Stats, name: string, limit: number): void {
  // A pipe or a device could be read for ever.
  if (!stats.isFile())
    throw new InputError(
      'not-a-file',
      `${name} is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file`,
    );
  if (stats.size > limit) {
    throw new InputError(
      'limit',
      `${name} has ${byteCount(stats.size)}, over the limit of ${sizeName(limit)}`,
      'check that this is the right file',
    );
  }
}

/** Reads into shared memory, which worker threads use without a copy. `name` is for messages. */
export function readDiskFile(path: string, name: string = path, limit: number = limits.fileBytes): Uint8Array {
  let handle: number | undefined;
  try {
    const stats = statSync(path);
    checkReadable(stats, name, limit);
    handle = openSync(path, 'r');
    const bytes = new Uint8Array(new SharedArrayBuffer(stats.size));
    for (let filled = 0; filled < bytes.length; ) {
      const count = readSync(handle, bytes, filled, bytes.length - filled, filled);
      if (count === 0) return bytes.subarray(0, filled);
      filled += count;
    }
    return bytes;
  } catch (thrown) {
    if (thrown instanceof InputError) throw thrown;
    const code = pathKind(path) ? 'unreadable-file' : 'missing-file';
    throw new InputError(code, `cannot read ${name}: ${systemReason(thrown)}`);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}
