// Writes a set of files all or nothing: each goes to a hidden name beside its own, and all are renamed at the end.
import {
  closeSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writev,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../model/problem.js';
import { systemReason } from '../model/system-error.js';
import { MB } from '../model/units.js';

export interface FileToWrite {
  path: string;
  chunks: Iterable<Uint8Array>;
}

export interface WriteOptions {
  /** Files that go when the new ones are in place. */
  remove?: readonly string[];
  /** Called with the number of files that are complete. */
  onProgress?(done: number): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const BATCH_BYTES = 8 * MB;
const BATCH_CHUNKS = 512;
/** Writes run on Node's own threads, so two files at once use two cores. */
const FILES_AT_ONCE = 2;
const HIDDEN_NAME = /^\.cartbuild-(\d+)-\d+\.tmp$/;

const writeBuffers = promisify(writev);
let hiddenCount = 0;

function hiddenBeside(path: string): string {
  return join(dirname(path), `.cartbuild-${process.pid}-${hiddenCount++}.tmp`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A run that was killed outright could not tidy up after itself. */
function removeOrphans(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = HIDDEN_NAME.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
  }
}

/** Steps that take back what has been done, to be run last first. */
type Undo = (() => void)[];

function rollBack(undo: Undo): void {
  for (const step of undo.splice(0).reverse()) {
    try {
      step();
    } catch {
      // The remaining steps still matter, and the first failure is the one to report.
    }
  }
}

function makeFolder(folder: string, undo: Undo): void {
  if (statSync(folder, { throwIfNoEntry: false })) return;
  makeFolder(dirname(folder), undo);
  mkdirSync(folder, { recursive: true });
  undo.push(() => rmdirSync(folder));
}

/** False where nothing has that name. Anything but a file is never replaced. */
function isFile(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isFile()) return stats !== undefined;
  throw new InputError(
    'cannot-write',
    `cannot write ${path}: it is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}`,
  );
}

function* batches(chunks: Iterable<Uint8Array>): Generator<Uint8Array[]> {
  let [batch, size]: [Uint8Array[], number] = [[], 0];
  for (const chunk of chunks) {
    batch.push(chunk);
    size += chunk.length;
    if (size < BATCH_BYTES && batch.length < BATCH_CHUNKS) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  yield batch;
}

async function writeChunks(handle: number, chunks: Iterable<Uint8Array>): Promise<number> {
  let size = 0;
  for (const batch of batches(chunks)) {
    // A nearly full disk takes part of a write, and only the next one fails.
    for (let rest = batch.filter((chunk) => chunk.length > 0); rest.length > 0; ) {
      let written: number = (await writeBuffers(handle, rest)).bytesWritten;
      size += written;
      rest = rest.flatMap((chunk) => {
        const left = chunk.subarray(Math.max(written, 0));
        written -= chunk.length;
        return left.length > 0 ? [left] : [];
      });
    }
  }
  return size;
}

/** Keeps the old file under a hidden name, and gives that name. Where links exist, its own name never goes missing. */
function keepOld(path: string, undo: Undo): string | undefined {
  if (!isFile(path)) {
    undo.push(() => rmSync(path, { force: true }));
    return undefined;
  }
  const kept = hiddenBeside(path);
  try {
    linkSync(path, kept);
  } catch {
    renameSync(path, kept);
  }
  undo.push(() => {
    renameSync(kept, path);
    rmSync(kept, { force: true });
  });
  return kept;
}

function cannotWrite(path: string, thrown: unknown): InputError {
  if (thrown instanceof InputError) return thrown;
  return new InputError('cannot-write', `cannot write ${path}: ${systemReason(thrown)}`, 'nothing was changed');
}

interface Staged {
  destination: string;
  hidden: string;
  size: number;
}

async function stage({ path, chunks }: FileToWrite, undo: Undo): Promise<Staged> {
  try {
    // An output that is a link is written through.
    const destination = isFile(path) ? realpathSync(path) : resolve(path);
    makeFolder(dirname(destination), undo);
    const hidden = hiddenBeside(destination);
    const handle = openSync(hidden, 'w');
    undo.push(() => rmSync(hidden, { force: true }));
    const size = await writeChunks(handle, chunks).finally(() => closeSync(handle));
    return { destination, hidden, size };
  } catch (thrown) {
    throw cannotWrite(path, thrown);
  }
}

async function stageAll(
  files: readonly FileToWrite[],
  undo: Undo,
  onProgress?: (done: number) => void,
): Promise<Staged[]> {
  const staged: Staged[] = [];
  const failures: unknown[] = [];
  const queue = files.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [index, file] of queue) {
      if (failures.length > 0) return;
      staged[index] = await stage(file, undo);
      onProgress?.(++done);
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, () => work().catch((thrown) => failures.push(thrown))));
  if (failures.length > 0) throw failures[0];
  return staged;
}

/** Synchronous, so that no signal handler can come between the renames. */
function commit(staged: readonly Staged[], remove: readonly string[], undo: Undo): void {
  const steps = [...staged, ...remove.map((destination) => ({ destination, hidden: undefined }))];
  const kept = steps.map(({ destination, hidden }) => {
    try {
      const old = keepOld(destination, undo);
      if (hidden) renameSync(hidden, destination);
      else rmSync(destination, { force: true });
      return old;
    } catch (thrown) {
      throw cannotWrite(destination, thrown);
    }
  });
  undo.length = 0;
  // What remains is tidying, whose failure leaves the outputs good.
  const folders = new Set(staged.map(({ destination }) => dirname(destination)));
  rollBack([
    ...[...folders].map((folder) => () => removeOrphans(folder)),
    ...kept.map((old) => () => old && rmSync(old)),
  ]);
}

/** Gives each file's size. Throws an InputError, or dies of Ctrl-C, with everything as it was. */
export async function writeFiles(
  files: readonly FileToWrite[],
  { remove = [], onProgress }: WriteOptions = {},
): Promise<number[]> {
  const undo: Undo = [];
  const onExit = (): void => rollBack(undo);
  const onSignal = (signal: NodeJS.Signals): void => {
    // A program that has its own handler decides for itself whether to exit.
    if (process.listenerCount(signal) > 1) return;
    rollBack(undo);
    process.off(signal, onSignal);
    process.kill(process.pid, signal);
  };
  process.on('exit', onExit);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    const staged = await stageAll(files, undo, onProgress);
    commit(staged, remove, undo);
    return staged.map(({ size }) => size);
  } finally {
    rollBack(undo);
    process.off('exit', onExit);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
