// A file's new content under a hidden name beside its own, ready to be renamed.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writev,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { concat } from '../model/bytes.js';
import { InputError } from '../model/problem.js';
import { systemReason } from '../model/system-error.js';
import { MB } from '../model/units.js';
import { realPath } from './real-path.js';
import { tryTo, type Undo } from './undo.js';

export interface Staged {
  destination: string;
  hidden: string;
  size: number;
}

const BATCH_BYTES = 8 * MB;
const BATCH_CHUNKS = 512;
const HIDDEN_NAME = /^\.cartbuild-(\d+)-[\da-f]+\.tmp$/;
const PERMISSIONS = 0o777;

const writeBuffers = promisify(writev);

/** Threads share a process id, so the rest of the name is random. */
export function hiddenBeside(path: string): string {
  return join(dirname(path), `.cartbuild-${process.pid}-${randomBytes(8).toString('hex')}.tmp`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A run that was killed outright could not tidy up after itself. */
export function removeOrphans(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = HIDDEN_NAME.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
  }
}

export function cannotWrite(path: string, thrown: unknown): InputError {
  if (thrown instanceof InputError) return thrown;
  return new InputError('cannot-write', `cannot write ${path}: ${systemReason(thrown)}`, 'nothing was changed');
}

/** Undefined where nothing has that name. Anything but a file is never replaced. */
export function fileAt(path: string): Stats | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isFile()) return stats;
  const kind = stats.isDirectory() ? 'a folder' : 'a device or a pipe';
  throw new InputError('cannot-write', `cannot write ${path}: it is ${kind}`);
}

function makeFolder(folder: string, undo: Undo): void {
  if (statSync(folder, { throwIfNoEntry: false })) return;
  makeFolder(dirname(folder), undo);
  mkdirSync(folder, { recursive: true });
  undo.push(() => rmdirSync(folder));
}

/** An output that is a link is written through, and one that exists keeps its permissions. */
function openHidden(path: string, undo: Undo): Omit<Staged, 'size'> & { handle: number } {
  const old = fileAt(path);
  const destination = realPath(path);
  makeFolder(dirname(destination), undo);
  const hidden = hiddenBeside(destination);
  const handle = openSync(hidden, 'wx');
  undo.push(() => rmSync(hidden, { force: true }));
  if (old) {
    // Memory cards have neither owners nor modes.
    tryTo(() => fchownSync(handle, old.uid, old.gid));
    tryTo(() => fchmodSync(handle, old.mode & PERMISSIONS));
  }
  return { destination, hidden, handle };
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

export async function stage(path: string, chunks: Iterable<Uint8Array>, undo: Undo): Promise<Staged> {
  try {
    const { handle, ...names } = openHidden(path, undo);
    return { ...names, size: await writeChunks(handle, chunks).finally(() => closeSync(handle)) };
  } catch (thrown) {
    throw cannotWrite(path, thrown);
  }
}

/** Waits until the bytes are on the disk: after a power cut, a rename can be there without them. */
export function stageDurably(path: string, chunks: Iterable<Uint8Array>, undo: Undo): Staged {
  try {
    const bytes = concat([...chunks]);
    const { handle, ...names } = openHidden(path, undo);
    try {
      writeFileSync(handle, bytes);
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
    return { ...names, size: bytes.length };
  } catch (thrown) {
    throw cannotWrite(path, thrown);
  }
}
