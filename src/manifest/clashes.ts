// Outputs that would overwrite an input, or each other.
import { once } from '../model/once.js';
import { error, type Problem } from '../model/problem.js';
import { belongsTo, hasParts, type Output } from './outputs.js';
import { portableName } from './places.js';
import { pathKind, realPath } from './read-file.js';
import { staleParts } from './stale-parts.js';

/** The files that writing an output would replace or remove. */
function filesInTheWay(output: Output): string[] {
  if (hasParts(output.format)) return staleParts(output, []);
  return pathKind(output.file) ? [output.file] : [];
}

function collide(a: Output, b: Output): boolean {
  if (hasParts(a.format) && hasParts(b.format)) return a.file === b.file;
  return hasParts(a.format) ? belongsTo(a, b.file) : belongsTo(b, a.file);
}

export function clashes(outputs: readonly Output[], inputFiles: readonly string[], folder: string): Problem[] {
  const inputs = once(() => new Set(inputFiles.map(realPath)));
  // Windows and macOS take two letter cases for one file.
  const folded = outputs.map((output) => ({ ...output, file: realPath(output.file).toLowerCase() }));
  return outputs.flatMap((output, index) => {
    const path = [...output.path, 'file'];
    const input = filesInTheWay(output).find((file) => inputs().has(realPath(file)));
    if (input) {
      const message = `the output would overwrite the input ${portableName(folder, input)}`;
      return error('output-is-input', message, 'give another name under "outputs"', path);
    }
    if (!folded.slice(0, index).some((other) => collide(other, folded[index]))) return [];
    const message = `two outputs are written to ${portableName(folder, output.file)}`;
    return error('repeated-output', message, 'give each a name of its own', path);
  });
}
