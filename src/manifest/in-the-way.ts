// The files that already have an output's name: which may be replaced, which go, and which stay.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isLock } from '../formats/lock.js';
import { decodeText } from '../formats/text.js';
import type { Image } from '../model/image.js';
import { error, type Problem, warning } from '../model/problem.js';
import type { ReadEarlier } from '../model/target.js';
import { KB } from '../model/units.js';
import { belongsTo, hasParts, isListing, type Output, partName, suffixOf } from './outputs.js';
import { portableName } from './places.js';
import { pathKind, readStart } from './read-file.js';

/** The files that have the name of the output, or of any part of it. */
export function filesInTheWay(output: Output): string[] {
  const folder = dirname(output.file);
  if (!hasParts(output.format)) return pathKind(output.file) === 'file' ? [output.file] : [];
  if (pathKind(folder) !== 'folder') return [];
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files.filter((file) => belongsTo(output, file) && pathKind(file) === 'file');
}

export function holdsLock(file: string): boolean {
  return isLock(decodeText(readStart(file, KB)));
}

export function earlierFiles(output: Output): ReadEarlier {
  return (suffix, length) => readStart(partName(output, suffix), length);
}

/** Refuses what must not be replaced by `written`, and gives the parts of a larger, earlier build, to be removed. */
export function clearTheWay(
  output: Output,
  written: readonly string[],
  image: Image,
  folder: string,
  problems: Problem[],
): string[] {
  const guard = isListing(output.format) ? undefined : output.format.guard;
  const [read, path] = [earlierFiles(output), [...output.path, 'file']];
  const stale: string[] = [];
  for (const file of filesInTheWay(output)) {
    const [name, suffix] = [portableName(folder, file), suffixOf(output, file)];
    if (written.includes(file)) continue;
    if (guard?.isOwnPart(suffix, read)) stale.push(file);
    else {
      const message = `${name} is named like a part of this output, but is not one of its parts; it was left alone`;
      problems.push(warning('stray-part', message, 'do not flash it; move it, or give the output another name', path));
    }
  }
  for (const file of written.filter((name) => readStart(name, 1).length > 0)) {
    const name = portableName(folder, file);
    const objection = guard?.objection(suffixOf(output, file), read, image);
    if (holdsLock(file)) {
      problems.push(
        error('output-is-input', `the output would overwrite the lock ${name}`, 'give it another name', path),
      );
    } else if (objection) {
      const hint = 'give the output another name, or delete that file if you do not need it';
      problems.push(error('would-overwrite', `the output would overwrite ${name}, which ${objection}`, hint, path));
    }
  }
  return stale;
}
