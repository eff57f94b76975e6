// Real files, for the tests that run only where CARTBUILD_CORPUS names the corpus.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';

/** The paths of a set's files, in order; none without the corpus. */
export function corpusFiles(set: string) {
  const folder = process.env.CARTBUILD_CORPUS && join(process.env.CARTBUILD_CORPUS, set);
  return folder && existsSync(folder) ? globSync('**/*', { cwd: folder, absolute: true }).sort() : [];
}

export function corpusFile(set: string, name: string) {
  const path = corpusFiles(set).find((candidate) => candidate.endsWith(name));
  return path && readFileSync(path);
}
