import { noise } from '../../src/model/bytes.js';
import { InputError } from '../../src/model/problem.js';

const EXTREMES = [0x00, 0xff, 0x7f, 0x80, 0x01];
const ALLOCATION_LIMIT = 512 << 20;

function mutate(sample: Uint8Array, seed: number) {
  const dice = new Uint32Array(noise(256, seed).buffer);
  let next = 0;
  const below = (limit: number) => dice[next++] % Math.max(limit, 1);
  // Headers hold the lengths and offsets, so most changes go near the start.
  const place = (length: number) => below(Math.min(length, [16, 64, 512, length][below(4)]));
  let bytes = Uint8Array.from(sample);
  for (let changes = 1 + below(5); changes > 0; changes--) {
    const at = place(bytes.length);
    const kind = below(8);
    if (kind === 0) bytes = bytes.slice(0, at);
    else if (kind === 1)
      bytes = new Uint8Array(Buffer.concat([bytes.subarray(0, at), bytes.subarray(place(bytes.length))]));
    else if (kind < 5) bytes.fill(EXTREMES[below(EXTREMES.length)], at, at + 1 + below(4));
    else bytes[at] = below(256);
  }
  return bytes;
}

/**
 * Gives `parse` seeded mutations of each sample. It must return or throw an InputError.
 * FUZZ_RUNS makes a longer run.
 */
export function fuzz(samples: Uint8Array[], parse: (bytes: Uint8Array) => unknown, runs = 200) {
  for (const [index, sample] of samples.entries()) {
    for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? runs); seed++) {
      const before = process.memoryUsage().arrayBuffers;
      try {
        parse(mutate(sample, seed));
      } catch (cause) {
        if (!(cause instanceof InputError)) throw new Error(`sample ${index}, seed ${seed}: ${cause}`, { cause });
      }
      const allocated = process.memoryUsage().arrayBuffers - before;
      if (allocated > ALLOCATION_LIMIT) throw new Error(`sample ${index}, seed ${seed}: allocated ${allocated} bytes`);
    }
  }
}
