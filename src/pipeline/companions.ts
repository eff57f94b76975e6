// What a manifest's build writes beside its outputs: the lock, and the rule for Make.
import { resolve } from 'node:path';
import { foldedPath } from '../manifest/clashes.js';
import { holdsLock } from '../manifest/in-the-way.js';
import type { Job, Project } from '../manifest/load.js';
import { type LockFile, lockUpdate } from '../manifest/lock-file.js';
import { portableName } from '../manifest/places.js';
import type { Source } from '../manifest/source.js';
import type { CartLock } from '../model/lock.js';
import { InputError, type Problem, warning } from '../model/problem.js';
import type { FileToWrite } from '../writers/atomic.js';
import { makeRule, unreadableToMake } from '../writers/depfile.js';

/** Everything that a build was made from. */
export interface Origin {
  source: Source;
  project: Project;
  lock: LockFile;
}

export function inputFiles({ source, project }: Origin): string[] {
  return [...(source.file ? [resolve(source.file)] : []), ...project.inputs.files];
}

/** Make runs us from the folder that its own paths are relative to. It reads a leading "~" as a home folder. */
function nameForMake(path: string): string {
  const name = portableName('.', path);
  return /^(~|\.[A-Z_]+$|-l)/.test(name) ? resolve(path) : name;
}

/** A slash hides the end of a folder's name from Make. */
const asFolder = (name: string): string =>
  unreadableToMake(name) && !unreadableToMake(`${name}/`) ? `${name}/` : name;

function unreadableNames(names: readonly string[], outcome: string): Problem[] {
  return names.flatMap((name) => {
    const reason = unreadableToMake(name);
    return reason
      ? warning('make-cannot-read', `Make cannot read the name ${name}: ${reason}`, `rename it; until then, ${outcome}`)
      : [];
  });
}

function depfile(
  path: string,
  outputs: readonly string[],
  origin: Origin,
  hasLock: boolean,
  problems: Problem[],
): FileToWrite {
  const files = inputFiles(origin);
  const own = foldedPath(path);
  if (holdsLock(path) || [...files, origin.lock.path, ...outputs].some((file) => foldedPath(file) === own)) {
    const message = `--depfile ${path} would overwrite a file of the build`;
    throw new InputError('output-is-input', message, 'give it a name of its own, such as cart.d');
  }
  const targets = outputs.map(nameForMake);
  const inputs = [
    ...[...files, ...(hasLock ? [origin.lock.path] : [])].map(nameForMake),
    ...[...origin.project.inputs.folders].map(nameForMake).map(asFolder),
  ];
  for (const problem of unreadableNames(inputs, 'Make builds every time')) problems.push(problem);
  for (const problem of unreadableNames(targets, 'the rule leaves it out')) problems.push(problem);
  return { path, chunks: [Buffer.from(makeRule(targets, inputs))] };
}

export function companions(
  origin: Origin,
  locks: Map<Job, CartLock | undefined>,
  outputs: readonly string[],
  depfilePath: string | undefined,
  problems: Problem[],
): FileToWrite[] {
  const lock = lockUpdate(origin.lock, locks);
  const hasLock = lock.length > 0 || origin.lock.text !== undefined;
  return [...lock, ...(depfilePath === undefined ? [] : [depfile(depfilePath, outputs, origin, hasLock, problems)])];
}
