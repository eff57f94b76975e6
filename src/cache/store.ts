// A folder of values, each in a file that is named by its key. Any number of threads and processes may share it:
// a file appears whole, by a rename, and counts only if it matches its checksum.
// cacache does the same job, but has no size limit, no synchronous calls, and 25 times the cost for each value.
import { createHash, randomUUID } from 'node:crypto';
import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { KB, MB } from '../model/units.js';

const SIZE_LIMIT = 512 * MB;
/** A key's first digit picks one. Each has its share of the limit, so a write never has to look at all files. */
const SUBFOLDERS = 16;
/** What even the smallest file takes on a disk. */
const BLOCK = 4 * KB;
/** Of a full subfolder so much is kept, so that the next writes find room. */
const KEPT = 0.75;
const CHECKSUM_SIZE = 32;
/** A value, or one that a process was still writing. The folder may be anyone's, so nothing else is ever removed. */
const OWN_FILE = /^[0-9a-f]{64}\.cartbuild(-[0-9a-f-]{36})?$/;

const checksumOf = (key: string, value: Uint8Array): Buffer => createHash('sha256').update(key).update(value).digest();
const onDisk = (size: number): number => Math.max(1, Math.ceil(size / BLOCK)) * BLOCK;

/** Undefined if it throws. */
export function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Only a regular file, and without waiting for a pipe that has its name. */
function readUpTo(path: string, limit: number): Buffer | undefined {
  const file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const stats = fstatSync(file);
    return stats.isFile() && stats.size <= limit ? readFileSync(file) : undefined;
  } finally {
    closeSync(file);
  }
}

/** Where the files take more than `limit`, removes those that were unused for longest. Gives what is left. */
function trim(folder: string, limit: number): number {
  const files = readdirSync(folder).flatMap((name) => {
    const stats = OWN_FILE.test(name) && lstatSync(join(folder, name), { throwIfNoEntry: false });
    return stats ? [{ name, size: onDisk(stats.size), used: stats.mtimeMs }] : [];
  });
  let total = files.reduce((sum, { size }) => sum + size, 0);
  if (total <= limit) return total;
  for (const { name, size } of files.sort((a, b) => a.used - b.used)) {
    if (total <= limit * KEPT) break;
    try {
      unlinkSync(join(folder, name));
      total -= size;
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code === 'ENOENT') total -= size;
    }
  }
  return total;
}

/** Keys are SHA-256 digests in hex. No method throws. */
export class Store {
  private readonly share: number;
  /** What each subfolder took when this thread last looked, and what it has added since. */
  private readonly taken = new Map<string, number>();

  constructor(
    private readonly folder: string,
    limit: number = SIZE_LIMIT,
  ) {
    this.share = limit / SUBFOLDERS;
  }

  read(key: string): Uint8Array | undefined {
    const path = this.pathOf(key);
    const file = ifPossible(() => readUpTo(path, this.share));
    const value = file?.subarray(CHECKSUM_SIZE);
    if (!file || !value || !checksumOf(key, value).equals(file.subarray(0, CHECKSUM_SIZE))) return undefined;
    const now = new Date();
    ifPossible(() => utimesSync(path, now, now));
    return value;
  }

  write(key: string, value: Uint8Array): void {
    const path = this.pathOf(key);
    const unfinished = `${path}-${randomUUID()}`;
    try {
      if (!this.makeRoom(join(this.folder, key[0]), onDisk(CHECKSUM_SIZE + value.length))) return;
      writeFileSync(unfinished, Buffer.concat([checksumOf(key, value), value]), { flag: 'wx' });
      renameSync(unfinished, path);
    } catch {
      ifPossible(() => unlinkSync(unfinished));
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, key[0], `${key}.cartbuild`);
  }

  private makeRoom(subfolder: string, size: number): boolean {
    if (size > this.share / 2) return false;
    const room = this.share - size;
    let taken = this.taken.get(subfolder);
    if (taken === undefined) mkdirSync(subfolder, { recursive: true });
    if (taken === undefined || taken > room) taken = trim(subfolder, room);
    this.taken.set(subfolder, taken + size);
    return taken <= room;
  }
}
