// Hashing a large image is a quarter of an unverified build, and comes while the other cores have nothing to do.
// A helper thread takes the messages from the end, and the caller from the start. The caller never waits: whatever the
// helper has not finished, it does itself.
import { Worker } from 'node:worker_threads';
import { type Sha512All, sha512 } from '../model/sha512.js';

const HASH_SIZE = 64;

/** A program of its own, so that it starts in a tenth of the time of a worker that can do anything. */
const HELPER = `
  const { createHash } = require('node:crypto');
  require('node:worker_threads').parentPort.on('message', ({ messages, hashes, firstDone }) => {
    for (let index = messages.length - 1; index >= 0; index--) {
      const hash = createHash('sha512');
      for (const chunk of messages[index]) hash.update(chunk);
      hashes.set(hash.digest(), index * ${HASH_SIZE});
      Atomics.store(firstDone, 0, index);
    }
  });`;

function hashWith(helper: Worker, messages: readonly Uint8Array[][]): Uint8Array[] {
  const hashes = new Uint8Array(new SharedArrayBuffer(messages.length * HASH_SIZE));
  const firstDone = new Int32Array(new SharedArrayBuffer(4)).fill(messages.length);
  helper.postMessage({ messages, hashes, firstDone });
  return messages.map((chunks, index) =>
    index < Atomics.load(firstDone, 0) ? sha512(chunks) : hashes.slice(index * HASH_SIZE, (index + 1) * HASH_SIZE),
  );
}

/** The helper starts at once, so that it is ready when `work` comes to hash. */
export async function withSharedHashing<Result>(work: (sha512All: Sha512All) => Promise<Result>): Promise<Result> {
  const helper = new Worker(HELPER, { eval: true, execArgv: [] }).on('error', () => {});
  try {
    return await work((messages) => hashWith(helper, messages));
  } finally {
    void helper.terminate();
  }
}
