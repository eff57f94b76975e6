import { createHash } from 'node:crypto';

export function sha512(chunks: Iterable<Uint8Array>): Uint8Array {
  const hash = createHash('sha512');
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest();
}

/** The hash of each of many messages, which are given in pieces. */
export type Sha512All = (messages: readonly Uint8Array[][]) => Uint8Array[];
