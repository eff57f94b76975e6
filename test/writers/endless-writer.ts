// Writes one part whole and never finishes the second, for tests to interrupt.
import { join } from 'node:path';
import { writeFiles } from '../../src/writers/atomic.js';

function* slowly() {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let count = 0; count < 200_000; count++) {
    if (count === 1024) console.log('writing');
    if (count % 512 === 0) Atomics.wait(pause, 0, 0, 20);
    yield Buffer.alloc(256, 'new');
  }
}

const write = (folder) =>
  writeFiles([
    { path: join(folder, 'part_1.atr'), chunks: [Buffer.from('new 1')] },
    { path: join(folder, 'part_2.atr'), chunks: slowly() },
  ]);
await Promise.all(process.argv.slice(2).map(write));
