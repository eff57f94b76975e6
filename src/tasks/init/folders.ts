// Drafts from files, folders and archives: a cart for each machine, on the target that suits its files.

import { resolve } from 'node:path';
import { hasArchiveName } from '../../formats/archive.js';
import { findFiles } from '../../manifest/find.js';
import { type Inputs, isClutter } from '../../manifest/inputs.js';
import { type Place, portableName } from '../../manifest/places.js';
import type { CartSpec } from '../../manifest/schema.js';
import { fileKinds } from '../../model/file-kind.js';
import { limits } from '../../model/limits.js';
import { InputError, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { counted, sizeName } from '../../model/units.js';
import type { TrialOptions } from '../../pipeline/options.js';
import { targets } from '../../targets/index.js';
import { smallestFirst } from '../choose-target.js';
import type { DraftCart, DraftEntry } from '../manifest-text.js';
import { tryDraft } from './rehearsal.js';
import { entrySpecs, type Family, type Surveyed, survey } from './survey.js';

export interface Drafting {
  inputs: Inputs;
  /** What the user has chosen. */
  target?: Target;
  keys: Pick<CartSpec, 'title' | 'size' | 'roms'>;
  options: TrialOptions;
  problems: Problem[];
}

export interface Drafts {
  carts: DraftCart[];
  /** Files that belong to no cart. */
  strays: DraftEntry[];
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

/** A file that is named is never clutter. */
function gather(paths: readonly string[], inputs: Inputs): { files: Surveyed[]; passedOver: number } {
  const files = new Map<string, Surveyed>();
  let [passedOver, total] = [0, 0];
  for (const path of paths) {
    const found = findFiles(inputs.tree, portableName(inputs.tree.base, resolve(path)));
    const root = inputs.tree.at(resolve(path));
    for (const place of found.files) {
      if (found.searched && isClutter(place)) {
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
  return { files: [...files.values()], passedOver };
}

/** In the order that they are tried. */
function targetsFor(family: Family, files: readonly Surveyed[]): Target[] {
  return smallestFirst(
    targets.filter((target) => target.family === family && target.kinds.length > 0 && (target.suits?.(files) ?? true)),
  );
}

const failures = (carts: readonly DraftCart[]): number =>
  carts.flatMap(({ entries }) => entries).filter(({ leftOut }) => leftOut).length;

/** Of the family's targets, the first that takes everything in one cart, or else the one that takes most. */
async function draftFamily(family: Family, files: readonly Surveyed[], drafting: Drafting): Promise<DraftCart[]> {
  const { inputs, keys, options, problems } = drafting;
  const basic =
    keys.roms?.basic === undefined && files.length > 1 ? files.find((file) => file.isSpectrumBasic) : undefined;
  const roms = basic ? { ...keys.roms, basic: basic.name } : keys.roms;
  let best: DraftCart[] | undefined;
  for (const target of drafting.target ? [drafting.target] : targetsFor(family, files)) {
    const entries = entrySpecs(
      files.filter((file) => file !== basic),
      target,
    ).map((spec) => ({ spec }));
    const carts = await tryDraft(
      { keys: { target: target.id, ...keys, roms }, entries, outputs: [] },
      inputs,
      options,
      problems,
    );
    if (!best || (failures(carts) - failures(best) || carts.length - best.length) < 0) best = carts;
    if (best.length === 1 && failures(best) === 0) break;
  }
  return best ?? [];
}

export async function draftFolders(paths: readonly string[], drafting: Drafting): Promise<Drafts> {
  const { target, inputs } = drafting;
  const { files, passedOver } = gather(paths, inputs);
  const families = target ? [target.family] : [...new Set(files.flatMap(({ family }) => family ?? []))];
  if (families.length > 1 && (drafting.keys.size !== undefined || drafting.keys.roms)) {
    throw new InputError(
      'conflicting-keys',
      'the files are for several machines, so a size or a ROM cannot hold for all',
      'choose one with --target',
    );
  }
  // A raw ROM that does not tell its machine goes with the other files, and booting it has the last word.
  const familyOf = ({ family, unfit }: Surveyed): Family | undefined =>
    unfit ? undefined : (family ?? (families.length === 1 ? families[0] : undefined));
  const carts: DraftCart[] = [];
  for (const family of families)
    carts.push(
      ...(await draftFamily(
        family,
        files.filter((file) => familyOf(file) === family),
        drafting,
      )),
    );

  const reasonFor = ({ unfit, kind, family }: Surveyed): string =>
    unfit ??
    (family
      ? `it is ${fileKinds[kind]} for another machine than ${target?.id}'s`
      : 'it is a raw ROM that does not tell its machine (give --target)');
  const strays = files.filter((file) => !families.some((family) => family === familyOf(file)));
  return { carts, strays: strays.map((file) => ({ spec: { file: file.name }, leftOut: reasonFor(file) })), passedOver };
}
