// Opens an archive of any kind, by its content.
import { existsSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { type ArchiveMember, readGzip } from '../formats/archive.js';
import { identify } from '../formats/identify.js';
import { type RunSevenZip, readSevenZip, type SevenZipResult } from '../formats/seven-zip.js';
import { readZip } from '../formats/zip.js';
import { fileKinds } from '../model/file-kind.js';
import { limits } from '../model/limits.js';
import { once } from '../model/once.js';
import { InputError } from '../model/problem.js';
import { sizeName } from '../model/units.js';

/** Only a thread that has died is silent for so long. */
const PATIENCE_MS = 10 * 60_000;
/** Beside the bundle, and as seen from the source. */
const WORKER_FILES = ['./seven-zip.cjs', '../../dist/seven-zip.cjs'];

const noSevenZip = (why: string): InputError =>
  new InputError('bad-zip', `7-Zip cannot be run: ${why}`, 'install cartbuild again, or unpack the archive');

/** 7-Zip can only be started asynchronously, and files are read synchronously, so it has a thread that we wait for. */
const sevenZipThread = once(() => {
  const file = WORKER_FILES.map((name) => new URL(name, import.meta.url)).find(existsSync);
  if (!file) throw noSevenZip('its file is missing');
  const { port1, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  new Worker(file, { workerData: { port, answered }, transferList: [port], execArgv: [] }).unref();
  return { port: port1, answered };
});

const runSevenZip: RunSevenZip = (archive, args) => {
  const { port, answered } = sevenZipThread();
  Atomics.store(answered, 0, 0);
  port.postMessage({ archive, args });
  Atomics.wait(answered, 0, 0, PATIENCE_MS);
  const answer: SevenZipResult | string = receiveMessageOnPort(port)?.message ?? 'it does not answer';
  if (typeof answer === 'string') throw noSevenZip(answer);
  return answer;
};

/** Counts what all the archives of one command unpack to, and stops it at the limit. */
export type Unpacking = (size: number) => void;

export function startUnpacking(): Unpacking {
  let total = 0;
  return (size) => {
    total += size;
    if (total > limits.inputBytes)
      throw new InputError(
        'limit',
        `the archives unpack to more than ${sizeName(limits.inputBytes)}`,
        'name fewer files',
      );
  };
}

export function readArchive(bytes: Uint8Array, label: string, count: Unpacking): ArchiveMember[] {
  const kind = identify(bytes, label);
  if (kind === '7z') return readSevenZip(bytes, runSevenZip, count);
  if (kind === 'rar') throw new InputError('bad-zip', `it is ${fileKinds[kind]}`, 'unpack it with another program');
  const members = kind === 'gzip' ? readGzip(bytes, label) : readZip(bytes);
  return members.map(({ name, read }) => ({
    name,
    read: () => {
      count(0);
      const content = read();
      count(content.length);
      return content;
    },
  }));
}
