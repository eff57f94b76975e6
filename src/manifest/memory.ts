// The key `memory`, of a cart and of its entries.
import { memorySizes } from '../model/needs.js';
import { error, type ManifestPath, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { KB, listed, sizeName } from '../model/units.js';
import type { CartSpec } from './schema.js';

/** The owner's computer may have any size from the plainest up; an entry is tried on one of those that we model. */
export function memoryProblems({ memory, entries = [] }: CartSpec, { id, family }: Target): Problem[] {
  const sizes: readonly number[] = memorySizes[family];
  const refused = (size: number, path: ManifestPath): Problem => {
    const hint = sizes.includes(size * KB) ? `did you mean ${size}K?` : `give ${listed(sizes.map(sizeName))}`;
    return error('bad-memory', `entries on ${id} cannot be tried with a memory of ${sizeName(size)}`, hint, path);
  };
  const ofEntries = entries.flatMap((item, index) => {
    const size = typeof item === 'object' ? item.memory : undefined;
    return size === undefined || sizes.includes(size) ? [] : refused(size, ['entries', index, 'memory']);
  });
  return memory !== undefined && memory < sizes[0] ? [refused(memory, ['memory']), ...ofEntries] : ofEntries;
}
