// Outputs that would overwrite an input, the lock, or each other.
import { once } from '../model/once.js';
import { error, type Problem } from '../model/problem.js';
import { realPath } from '../writers/real-path.js';
import { filesInTheWay } from './in-the-way.js';
import { belongsTo, hasParts, type Output } from './outputs.js';
import { portableName } from './places.js';

/** Windows and macOS take two letter cases for one file. */
export const foldedPath = (path: string): string => realPath(path).toLowerCase();

function collide(a: Output, b: Output): boolean {
  if (hasParts(a.format) && hasParts(b.format)) return a.file === b.file;
  return hasParts(a.format) ? belongsTo(a, b.file) : belongsTo(b, a.file);
}

/** Names in messages are relative to `folder`. */
export function clashes(
  outputs: readonly Output[],
  inputFiles: readonly string[],
  folder: string,
  lock?: string,
): Problem[] {
  const inputs = once(() => new Set(inputFiles.map(realPath)));
  const folded = outputs.map((output) => ({ ...output, file: foldedPath(output.file) }));
  return outputs.flatMap((output, index) => {
    const path = [...output.path, 'file'];
    const overwrites = (what: string, file: string): Problem =>
      error(
        'output-is-input',
        `the output would overwrite ${what} ${portableName(folder, file)}`,
        'give it another name',
        path,
      );
    const input = filesInTheWay(output).find((file) => inputs().has(realPath(file)));
    if (input) return overwrites('the input', input);
    if (lock && belongsTo(folded[index], foldedPath(lock))) return overwrites('the lock', lock);
    if (!folded.slice(0, index).some((other) => collide(other, folded[index]))) return [];
    const message = `two outputs are written to ${portableName(folder, output.file)}`;
    return error('repeated-output', message, 'give each a name of its own', path);
  });
}
