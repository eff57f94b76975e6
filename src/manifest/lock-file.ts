// The lock beside a manifest: which record belongs to which cart, and when the file is rewritten.
import { join } from 'node:path';
import { readLock, writeLock } from '../formats/lock.js';
import { decodeText } from '../formats/text.js';
import type { CartLock } from '../model/lock.js';
import { attempt, InputError, type Problem } from '../model/problem.js';
import type { History } from '../model/target.js';
import type { FileToWrite } from '../writers/atomic.js';
import type { Job } from './load.js';
import { portableName } from './places.js';
import { pathKind, readDiskFile } from './read-file.js';
import type { Source } from './source.js';

export interface LockFile {
  path: string;
  /** As it was found. */
  text?: string;
  /** The key of each cart that keeps a lock, and its record from the build before. */
  carts: Map<Job, { key: string; lock?: CartLock }>;
}

/** A cart goes by its first output. One whose output was renamed takes over a record that no cart claims. */
function matchRecords(jobs: readonly Job[], folder: string, records: Map<string, CartLock>): LockFile['carts'] {
  const keys = jobs.map(({ outputs, target }) =>
    outputs.length > 0 ? portableName(folder, outputs[0].file) : target.id,
  );
  const unclaimed = [...records].filter(([key]) => !keys.includes(key)).map(([, lock]) => lock);
  return new Map(
    jobs.map((job, index) => [job, { key: keys[index], lock: records.get(keys[index]) ?? unclaimed.shift() }]),
  );
}

export function openLock(
  { folder, name }: Source,
  jobs: readonly Job[],
  repack: boolean,
  problems: Problem[],
): LockFile {
  const fileName = `${name}.lock`;
  const file: LockFile = { path: join(folder, fileName), carts: new Map() };
  const locking = jobs.filter(({ target }) => target.keepsLock);
  const found: Problem[] = [];
  const records = attempt(found, undefined, () => {
    if (locking.length === 0 || !pathKind(file.path)) return undefined;
    file.text = decodeText(readDiskFile(file.path, fileName));
    return readLock(file.text);
  });
  for (const problem of found) {
    const message = problem.message.includes(fileName) ? problem.message : `${fileName}: ${problem.message}`;
    const replaced = { severity: 'warning', hint: '--repack replaces it' } as const;
    problems.push({ ...problem, message, ...(repack && replaced) });
  }
  return { ...file, carts: matchRecords(locking, folder, records ?? new Map()) };
}

/** Nothing, where the file would stay as it is. */
export function lockUpdate({ path, text, carts }: LockFile, locks: Map<Job, CartLock | undefined>): FileToWrite[] {
  const records = [...carts].flatMap(([job, { key }]): [string, CartLock][] => {
    const lock = locks.get(job);
    return lock ? [[key, lock]] : [];
  });
  const updated = records.length > 0 ? writeLock(new Map(records)) : text;
  return updated === undefined || updated === text ? [] : [{ path, chunks: [Buffer.from(updated)] }];
}

/** The last second of the year 9999. */
const LATEST_DATE = 253_402_300_799;

/** The history of a cart that has never been built. */
export function freshHistory(): History {
  const given = process.env.SOURCE_DATE_EPOCH?.trim();
  if (given && (!/^\d+$/.test(given) || Number(given) > LATEST_DATE)) {
    throw new InputError(
      'bad-date',
      `SOURCE_DATE_EPOCH must be a count of seconds since 1970, not "${given}"`,
      'for example: git log -1 --format=%ct',
    );
  }
  return { repack: false, now: Math.floor(Date.now() / 1000), sourceDate: given ? Number(given) : undefined };
}
