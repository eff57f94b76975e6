// Writes a set of files all or nothing: each goes to a hidden name beside its own, and all are renamed at the end.
import { linkSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { cannotWrite, fileAt, hiddenBeside, removeOrphans, type Staged, stage, stageDurably } from './staging.js';
import { tryTo, type Undo, withUndo } from './undo.js';

export interface FileToWrite {
  path: string;
  chunks: Iterable<Uint8Array>;
  /**
   * For a small file that no build can make again, such as the lock. It is synced to the disk, and its chunks are asked
   * for at the last moment, with no pause before the renames in which another build of this thread could change it.
   */
  durable?: boolean;
}

export interface WriteOptions {
  /** Files that go when the new ones are in place. */
  remove?: readonly string[];
  /** Called with the number of files that are complete. */
  onProgress?(done: number): void;
}

/** Writes run on Node's own threads, so two files at once use two cores. */
const FILES_AT_ONCE = 2;
/** On Windows and its shares, a virus scanner or an indexer holds each new file open for a moment. */
const PASSING_REFUSALS = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1600];
/** Older than any input, and still a date that FAT can store. */
const UNFINISHED = new Date(Date.UTC(1980, 0, 3));

function withRetries(step: () => void): void {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      step();
      return;
    } catch (thrown) {
      if (!PASSING_REFUSALS.includes((thrown as NodeJS.ErrnoException).code ?? '')) throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  step();
}

const rename = (from: string, to: string): void => withRetries(() => renameSync(from, to));
const unlink = (path: string): void => withRetries(() => rmSync(path, { force: true }));

/**
 * Puts `hidden` in the place of `path`, or without it only removes that. Gives the hidden name that keeps the old file.
 * Where links exist, the name `path` never goes missing.
 */
function replace(path: string, hidden: string | undefined, undo: Undo): string | undefined {
  const change = (): void => (hidden ? rename(hidden, path) : unlink(path));
  if (!fileAt(path)) {
    change();
    undo.push(() => unlink(path));
    return undefined;
  }
  const kept = hiddenBeside(path);
  let isInPlace = true;
  try {
    linkSync(path, kept);
  } catch {
    rename(path, kept);
    isInPlace = false;
  }
  undo.push(() => (isInPlace ? unlink(kept) : rename(kept, path)));
  change();
  isInPlace = false;
  return kept;
}

async function stageAll(
  files: readonly FileToWrite[],
  undo: Undo,
  onProgress?: (done: number) => void,
): Promise<(Staged | undefined)[]> {
  const staged: (Staged | undefined)[] = [];
  const failures: unknown[] = [];
  const queue = files.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [index, { path, chunks, durable }] of queue) {
      if (failures.length > 0) return;
      if (!durable) staged[index] = await stage(path, chunks, undo);
      onProgress?.(++done);
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, () => work().catch((thrown) => failures.push(thrown))));
  if (failures.length > 0) throw failures[0];
  return staged;
}

function setDates(paths: readonly string[], date: Date): void {
  for (const path of paths) tryTo(() => utimesSync(path, date, date));
}

/**
 * Synchronous, so that no signal handler can come between the renames. A kill still can, so the files look old
 * until all are in place, and Make then builds again.
 */
function commit(staged: readonly Staged[], remove: readonly string[], undo: Undo): void {
  setDates(
    staged.map(({ hidden }) => hidden),
    UNFINISHED,
  );
  const steps = [...staged, ...remove.map((destination) => ({ destination, hidden: undefined }))];
  const kept = steps.map(({ destination, hidden }) => {
    try {
      return replace(destination, hidden, undo);
    } catch (thrown) {
      throw cannotWrite(destination, thrown);
    }
  });
  undo.length = 0;
  // What remains is tidying, whose failure leaves the outputs good.
  const written = staged.map(({ destination }) => destination);
  for (const old of kept) if (old) tryTo(() => unlink(old));
  for (const folder of new Set(written.map(dirname))) tryTo(() => removeOrphans(folder));
  // Later than the renames, which have changed the folders that a build may also search.
  setDates(written, new Date(Date.now() + 1));
}

/** Gives each file's size. Throws an InputError, or dies of Ctrl-C, with everything as it was. */
export function writeFiles(
  files: readonly FileToWrite[],
  { remove = [], onProgress }: WriteOptions = {},
): Promise<number[]> {
  return withUndo(async (undo) => {
    const early = await stageAll(files, undo, onProgress);
    const staged = files.map(({ path, chunks }, index) => early[index] ?? stageDurably(path, chunks, undo));
    commit(staged, remove, undo);
    return staged.map(({ size }) => size);
  });
}
