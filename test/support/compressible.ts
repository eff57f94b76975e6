import fc from 'fast-check';
import { concat, noise } from '../../src/model/bytes.js';

/** Data with all that a packer meets: noise, runs, few symbols and repeats. Never empty. */
export function compressible(maxPieces = 12) {
  const length = fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 600 }), fc.constantFrom(256, 257));
  const piece = fc
    .tuple(length, fc.integer({ min: 1, max: 4 }), fc.constantFrom(0x00, 0x01, 0x07, 0xff))
    .map(([size, seed, mask]) => noise(size, seed).map((byte) => byte & mask));
  return fc.array(piece, { minLength: 1, maxLength: maxPieces }).map(concat);
}
