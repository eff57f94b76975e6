// The thread that runs 7-Zip. It sees only a file system in memory, with the archive in it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type MessagePort, workerData } from 'node:worker_threads';
import type { SevenZipModuleFactory } from '7z-wasm';
import type { SevenZipResult } from '../formats/seven-zip.js';
import { once } from '../model/once.js';

/** The part of the global that is used here; Node's types leave it to those of browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

const { port, answered }: { port: MessagePort; answered: Int32Array } = workerData;
const load = createRequire(import.meta.url);
const compiled = once(() => new WebAssembly.Module(readFileSync(load.resolve('7z-wasm/7zz.wasm'))));

/** A fresh instance each time, since a damaged archive can leave the last one in any state. */
async function run(archive: Uint8Array, args: string[]): Promise<SevenZipResult> {
  const start: SevenZipModuleFactory = load('7z-wasm');
  const module = compiled();
  const settings = {
    noFSInit: true,
    instantiateWasm: (imports: object, done: (instance: object) => void) =>
      done(new WebAssembly.Instance(module, imports)),
  };
  const { FS, callMain } = await start(settings);
  // The first three files to be opened are its standard streams.
  for (const stream of ['/in', '/out', '/err']) FS.open(stream, 'w+');
  FS.writeFile('/archive', archive);
  let failed = true;
  try {
    failed = Number(callMain([...args, '-t7z', '-sccUTF-8', '-p', '/archive'])) !== 0;
  } catch {
    // What it has written so far is still of use.
  }
  return { failed, output: FS.readFile('/out') };
}

port.on('message', async ({ archive, args }: { archive: Uint8Array; args: string[] }) => {
  const answer = await run(archive, args).catch((thrown) => String(thrown).split('\n')[0]);
  port.postMessage(answer, typeof answer === 'string' ? [] : [answer.output.buffer as ArrayBuffer]);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
