// Finds and surveys the files under the paths that `init` is given.
import { posix, resolve } from 'node:path';
import { hasArchiveName } from '../../formats/archive.js';
import { findFiles, folded } from '../../manifest/find.js';
import { type Inputs, isClutter } from '../../manifest/inputs.js';
import { type Place, portableName } from '../../manifest/places.js';
import { groupBy } from '../../model/groups.js';
import { limits } from '../../model/limits.js';
import { InputError } from '../../model/problem.js';
import { counted, sizeName } from '../../model/units.js';
import { nameLender } from './names.js';
import { type Surveyed, survey } from './survey.js';

export interface Gathered {
  files: Surveyed[];
  /** Read-me files, pictures and the like. */
  passedOver: number;
}

/** With several paths, the folder that was given is itself a genre. */
function foldersBetween(root: Place | undefined, file: Place, includingRoot: boolean): string[] {
  if (!root?.list) return [];
  const depth = root.name === '.' ? 0 : root.name.split('/').length - Number(includingRoot);
  const folders = file.name.split('/').slice(depth, -1);
  return folders.filter((folder) => folder !== '..' && !hasArchiveName(folder));
}

/** An archive lends its name to its one program. */
function withLabels(files: readonly Surveyed[]): Surveyed[] {
  const lend = nameLender(files.flatMap(({ name, unfit }) => (unfit ? [] : name)));
  return files.map((file) => ({ ...file, label: lend(file.name) }));
}

/** A POK file goes with the programs of its name: that in its own folder first, and else wherever it is. */
function withPoks(files: readonly Surveyed[], poks: readonly string[]): Surveyed[] {
  const stemOf = (name: string): string => folded(posix.basename(name, posix.extname(name)));
  const byStem = groupBy(poks, stemOf);
  return files.map((file) => {
    const namesakes = [file.name, file.label].flatMap((name) => byStem.get(stemOf(name)) ?? []);
    return { ...file, pok: namesakes.find((pok) => posix.dirname(pok) === posix.dirname(file.name)) ?? namesakes[0] };
  });
}

/** A file that is named is never clutter. */
export function gather(paths: readonly string[], { tree }: Inputs, passesOver?: (place: Place) => boolean): Gathered {
  const files = new Map<string, Surveyed>();
  const poks: string[] = [];
  let [passedOver, total] = [0, 0];
  for (const path of paths) {
    const found = findFiles(tree, portableName(tree.base, resolve(path)), { passesOver });
    const root = tree.at(resolve(path));
    for (const place of found.files) {
      const isPok = /\.pok$/i.test(place.label);
      if (isPok) poks.push(place.name.normalize('NFC'));
      if (isPok || (found.searched && isClutter(place))) {
        passedOver++;
        continue;
      }
      const file = survey(place, foldersBetween(root, place, paths.length > 1));
      files.set(file.name, file);
      total += file.size;
      if (files.size > limits.entries || total > limits.inputBytes) {
        const limit = `${counted(limits.entries, 'file')} or ${sizeName(limits.inputBytes)}`;
        throw new InputError('limit', `${path} holds more than ${limit}`, 'name a folder further down');
      }
    }
  }
  return { files: withPoks(withLabels([...files.values()]), poks), passedOver };
}
