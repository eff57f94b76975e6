import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { belongsTo, hasParts, type Output } from './outputs.js';
import { pathKind } from './read-file.js';

/** The parts that a larger, earlier build left beside those that are about to be written. */
export function staleParts(output: Output, written: readonly string[]): string[] {
  const folder = dirname(output.file);
  if (!hasParts(output.format) || pathKind(folder) !== 'folder') return [];
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files.filter((file) => belongsTo(output, file) && !written.includes(file) && pathKind(file) === 'file');
}
