// The key `exclude`: which files a search passes over, and the line to add for one that fails.

import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { attempt, type Problem } from '../model/problem.js';
import { findFiles, folded, globMatcher } from './find.js';
import { type FileTree, type Place, portableName } from './places.js';

export interface Exclusion {
  /** Equal for equal lists. */
  digest: string;
  /** A folder or an archive stands for all that is in it. */
  covers(place: Place): boolean;
  /** Says how to leave a file out. */
  hintFor(name: string): string;
}

/** The name itself, and those of the folders above it. */
function namesUpwards(name: string): string[] {
  return name.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'));
}

/** An item that the schema refused is undefined. */
export function readExclusion(
  items: readonly (string | undefined)[] | undefined,
  tree: FileTree,
  problems: Problem[],
): Exclusion {
  const plain = new Set<string>();
  const globs: ((name: string) => boolean)[] = [];
  for (const [index, item] of (items ?? []).entries()) {
    if (item === undefined) continue;
    const name = portableName(tree.base, resolve(tree.base, item));
    const faults: Problem[] = [];
    const found = attempt(faults, ['exclude', index], () => findFiles(tree, name));
    plain.add(folded(name));
    // As in `entries`, a file that exists is never read as a glob.
    if (found?.isGlob) globs.push(globMatcher(name));
    for (const fault of faults.filter(({ code }) => code === 'missing-file' || code === 'no-match')) {
      const inFolders =
        fault.code === 'no-match' && !name.includes('/') ? `write **/${name} to look in folders too` : undefined;
      problems.push({
        ...fault,
        severity: 'warning',
        message: `${fault.message}, so nothing is excluded`,
        hint: inFolders ?? fault.hint,
      });
    }
  }
  const isNamed = (name: string): boolean =>
    plain.has(folded(name)) || globs.some((matches) => matches(name.normalize('NFC')));
  return {
    digest: createHash('sha256')
      .update([...plain].join('\0'))
      .digest('base64'),
    covers: ({ name }) => plain.size > 0 && namesUpwards(name).some(isNamed),
    hintFor: (name) =>
      items?.length
        ? `to leave it out, add this line under "exclude": - ${JSON.stringify(name)}`
        : `to leave it out, add this line to the cart: exclude: [${JSON.stringify(name)}]`,
  };
}
