// Text files that are probably not in the encoding that they are read in.
import { type Misreading, misreading } from '../formats/text.js';
import type { InputFile } from '../model/cart.js';
import { type ManifestPath, type Problem, warning } from '../model/problem.js';

export function encodingWarning(name: string, { line, word, cause }: Misreading, path?: ManifestPath): Problem {
  return warning('wrong-encoding', `line ${line} of ${name} reads as "${word}", so ${cause.what}`, cause.hint, path);
}

export function encodingProblems({ name, bytes }: InputFile, path?: ManifestPath): Problem[] {
  const found = misreading(bytes);
  return found ? [encodingWarning(name, found, path)] : [];
}
