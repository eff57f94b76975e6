// The lock beside a manifest: which record belongs to which cart, and when the file is rewritten.
import { basename } from 'node:path';
import { readLock, writeLock } from '../formats/lock.js';
import { decodeText } from '../formats/text.js';
import type { CartLock } from '../model/lock.js';
import { attempt, InputError, type Problem } from '../model/problem.js';
import type { History } from '../model/target.js';
import type { FileToWrite } from '../writers/atomic.js';
import type { Job } from './load.js';
import { isListing } from './outputs.js';
import { portableName } from './places.js';
import { pathKind, readDiskFile } from './read-file.js';
import { defaultManifestIn, lockPathOf, type Source } from './source.js';

/** Begins the key of a cart that a script built from an object. No manifest takes such a record over, or drops it. */
const SCRIPT = 'script: ';

type Records = Map<string, CartLock>;

export interface LockFile {
  path: string;
  /** As it was found. */
  text?: string;
  /** The key of each cart that keeps a lock, and its record from the build before. */
  carts: Map<Job, { key: string; lock?: CartLock }>;
  /** Whether a record is this build's to replace or drop. */
  owns(key: string): boolean;
}

const isScripts = (key: string): boolean => key.startsWith(SCRIPT);

function readRecords(path: string, problems: Problem[]): { text?: string; records: Records } {
  const text = pathKind(path) && attempt(problems, undefined, () => decodeText(readDiskFile(path, basename(path))));
  const records = text === undefined ? undefined : attempt(problems, undefined, () => readLock(text));
  return { text, records: records ?? new Map() };
}

/** Takes the record that has most of the cart's files out of `unclaimed`. */
function takeOver({ cart }: Job, unclaimed: CartLock[]): CartLock | undefined {
  const names = new Set(cart.entries.map(({ file }) => file?.name));
  const shared = unclaimed.map(({ places }) => places.filter(({ name }) => names.has(name)).length);
  return unclaimed.splice(shared.indexOf(Math.max(...shared)), 1)[0];
}

/** A cart goes by its first output. A manifest's cart whose output was renamed takes over a record that none claims. */
function matchRecords(
  jobs: readonly Job[],
  { file, folder }: Source,
  records: Records,
): Pick<LockFile, 'carts' | 'owns'> {
  const names = jobs.map(({ outputs, target }) =>
    outputs.length > 0 ? portableName(folder, outputs[0].file) : target.id,
  );
  const isScript = file === undefined;
  const keys = names.map((name) => (isScript ? SCRIPT + name : name));
  // Where there is no manifest, a record under the plain name can only be the script's own.
  const own = isScript && !defaultManifestIn(folder) ? [...keys, ...names] : keys;
  const owns = (key: string): boolean => (isScript ? own.includes(key) : !isScripts(key));
  const unclaimed = [...records]
    .filter(([key]) => !isScript && owns(key) && !keys.includes(key))
    .map(([, lock]) => lock);
  const carts = jobs.map((job, index) => {
    // Whoever wrote this output before knows what is on the cartridge.
    const sameOutput = [keys[index], names[index], SCRIPT + names[index]].find((key) => records.has(key));
    const lock = records.get(keys[index]) ?? takeOver(job, unclaimed) ?? records.get(sameOutput ?? '');
    return [job, { key: keys[index], lock }] as const;
  });
  return { carts: new Map(carts), owns };
}

export function openLock(source: Source, jobs: readonly Job[], repack: boolean, problems: Problem[]): LockFile {
  const path = lockPathOf(source);
  const fileName = basename(path);
  const locking = jobs.filter(({ target }) => target.keepsLock);
  const found: Problem[] = [];
  const { text, records } = locking.length > 0 ? readRecords(path, found) : { records: new Map() };
  for (const problem of found) {
    const message = problem.message.includes(fileName) ? problem.message : `${fileName}: ${problem.message}`;
    const replaced = { severity: 'warning', hint: '--repack replaces it' } as const;
    problems.push({ ...problem, message, ...(repack && replaced) });
  }
  return { path, text, ...matchRecords(locking, source, records) };
}

/** The flashing time counts from the last programming disks, so a build without any keeps their blocks and date. */
function recordOf({ outputs }: Job, lock: CartLock, before: CartLock | undefined): CartLock {
  if (outputs.some(({ format }) => !isListing(format) && format.isForFlashing)) return lock;
  return { ...lock, blocks: before?.blocks ?? [], date: before?.date ?? lock.date };
}

/** Nothing, where the file would stay as it is. */
export function lockUpdate(
  { path, text, carts, owns }: LockFile,
  locks: Map<Job, CartLock | undefined>,
): FileToWrite[] {
  const own = [...carts].flatMap(([job, { key, lock: before }]): [string, CartLock][] => {
    const lock = locks.get(job);
    return lock ? [[key, recordOf(job, lock, before)]] : [];
  });
  // The others' records are read afresh, since another build may have ended while this one ran.
  const updated = (): string =>
    writeLock(new Map([...[...readRecords(path, []).records].filter(([key]) => !owns(key)), ...own]));
  function* chunks(): Generator<Uint8Array> {
    yield Buffer.from(updated());
  }
  return own.length === 0 || updated() === text ? [] : [{ path, chunks: chunks(), durable: true }];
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
