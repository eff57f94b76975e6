import { createHash } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { noise } from '../../src/model/bytes.js';
import { withSharedHashing } from '../../src/pipeline/shared-hashing.js';

test('each message gets its own hash, whether or not the helper is ready', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(1 << 20));
  shared.set(noise(shared.length));
  const messages = Array.from({ length: 60 }, (_, number) => [shared.subarray(number), noise(100, number)]);
  const wanted = messages.map((chunks) => createHash('sha512').update(Buffer.concat(chunks)).digest('hex'));
  for (const wait of [0, 500]) {
    const hashes = await withSharedHashing((sha512All) => pause(wait).then(() => sha512All(messages)));
    expect(hashes.map((hash) => Buffer.from(hash).toString('hex'))).toEqual(wanted);
  }
});
