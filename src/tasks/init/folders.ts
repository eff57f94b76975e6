// Drafts from files, folders and archives: a cart for each machine, on the target that suits its files.
import type { Inputs } from '../../manifest/inputs.js';
import type { CartSpec } from '../../manifest/schema.js';
import type { Code } from '../../model/codes.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { wantsRoms } from '../../model/known-roms.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { counted } from '../../model/units.js';
import type { TrialOptions } from '../../pipeline/options.js';
import { targets } from '../../targets/index.js';
import { targetNamed } from '../../targets/named.js';
import { smallestFirst } from '../choose-target.js';
import { type DraftCart, type DraftEntry, filesOf } from '../manifest-text.js';
import { draftEntries } from './entries.js';
import { tryDraft } from './rehearsal.js';
import type { Family, Surveyed } from './survey.js';
import type { FindRoms } from './system-roms.js';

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
}

/** A draft after its rehearsal, which may have cut it into several carts. */
export interface Attempt {
  carts: DraftCart[];
  problems: Problem[];
}

/** In the order that they are tried. */
function targetsFor(family: Family, files: readonly Surveyed[]): Target[] {
  return smallestFirst(
    targets.filter((target) => target.family === family && target.kinds.length > 0 && (target.suits?.(files) ?? true)),
  );
}

const entriesOf = ({ carts }: Attempt): DraftEntry[] => carts.flatMap(({ entries }) => entries);
const filesWhere = (attempt: Attempt, test: (entry: DraftEntry) => unknown): number =>
  entriesOf(attempt)
    .filter(test)
    .flatMap(({ spec }) => filesOf(spec)).length;

/** Below zero if `a` is better: fewer files are left out, or else fewer are in doubt, or else it has fewer carts. */
function compare(a: Attempt, b: Attempt): number {
  const more = (test: (entry: DraftEntry) => unknown): number => filesWhere(a, test) - filesWhere(b, test);
  return more(({ leftOut }) => leftOut) || more(({ isUnknown }) => isUnknown) || a.carts.length - b.carts.length;
}

const hasAny = ({ codes = [] }: DraftEntry, wanted: readonly Code[]): boolean =>
  codes.some((code) => wanted.includes(code));
const lacksRoms = (entry: DraftEntry): boolean =>
  hasAny(entry, ['needs-roms', 'needs-basic', 'needs-basic-later']) || entry.needs?.includes('basic') === true;

/** Names the family's targets that were not tried, and that would do better with some of the files. */
function suggestions(attempt: Attempt, files: readonly Surveyed[], untried: readonly Target[]): Problem[] {
  const chosen = targetNamed(attempt.carts[0].keys.target);
  const kinds = new Map(files.map(({ name, kind }) => [name, kind]));
  return untried.flatMap(({ id, avoids = [], kinds: taken }) => {
    const isOnlyThere = (kind?: FileKind): boolean =>
      kind !== undefined && taken.includes(kind) && !chosen.kinds.includes(kind);
    const gained = entriesOf(attempt).filter(
      (entry) => hasAny(entry, avoids) || isOnlyThere(kinds.get(filesOf(entry.spec)[0])),
    );
    if (gained.length === 0) return [];
    const message = `--target ${id} would take more: ${counted(gained.length, 'entry', 'entries')} that ${chosen.id} leaves out or cannot run whole, such as ${gained[0].spec.title}`;
    return warning('better-target', message, `give --target ${chosen.id} if that is the cartridge that you have`);
  });
}

/** Rehearses a draft, with the system ROMs that can be found if its files, or their first run, ask for them. */
export async function tryWithRoms(
  draft: DraftCart,
  files: readonly Surveyed[],
  findRoms: FindRoms,
  { inputs, options }: Drafting,
): Promise<Attempt> {
  const attemptWith = async (roms: CartSpec['roms']): Promise<Attempt> => {
    const problems: Problem[] = [];
    return { carts: await tryDraft({ ...draft, keys: { ...draft.keys, roms } }, inputs, options, problems), problems };
  };
  if (draft.keys.roms) return attemptWith(draft.keys.roms);
  const { family } = targetNamed(draft.keys.target);
  if (files.some(({ kind }) => wantsRoms(family, kind)) || draft.entries.some(({ spec }) => spec.basic))
    return attemptWith(findRoms(family));
  const plain = await attemptWith(undefined);
  const roms = entriesOf(plain).some(lacksRoms) && findRoms(family);
  const better = roms && (await attemptWith(roms));
  return better && compare(better, plain) <= 0 ? better : plain;
}

/** Of the family's targets, the first that takes everything in one cart, or else the one that does best. */
export async function draftFamily(
  family: Family,
  files: readonly Surveyed[],
  findRoms: FindRoms,
  drafting: Drafting,
): Promise<DraftCart[]> {
  let best: Attempt | undefined;
  const candidates = drafting.target ? [drafting.target] : targetsFor(family, files);
  for (const target of candidates) {
    const draft = { keys: { target: target.id, ...drafting.keys }, entries: draftEntries(files, target), outputs: [] };
    const attempt = await tryWithRoms(draft, files, findRoms, drafting);
    if (!best || compare(attempt, best) < 0) best = attempt;
    if (best.carts.length === 1 && !entriesOf(best).some(({ leftOut }) => leftOut)) break;
  }
  if (!best) return [];
  const untried = drafting.target
    ? []
    : targets.filter((target) => target.family === family && !candidates.includes(target));
  drafting.problems.push(...best.problems, ...suggestions(best, files, untried));
  return best.carts;
}

export interface Sorted {
  byFamily: Map<Family, Surveyed[]>;
  strays: DraftEntry[];
}

/** System ROMs are no programs, unless there is nothing else. `known` are the machines that have a cart already. */
export function sortByFamily(
  all: readonly Surveyed[],
  target: Target | undefined,
  known: readonly Family[] = [],
): Sorted {
  const programs = all.filter(({ isSystemRom }) => !isSystemRom);
  const files = programs.length + known.length > 0 ? programs : all;
  const families = target ? [target.family] : [...new Set([...known, ...files.flatMap(({ family }) => family ?? [])])];
  // A raw ROM that does not tell its machine goes with the other files, and booting it has the last word.
  const familyOf = ({ family, unfit, kind }: Surveyed): Family | undefined => {
    if (unfit) return undefined;
    // Two machines share a format for tapes, so the target decides.
    if (kind !== 'rom' && target?.kinds.includes(kind)) return target.family;
    return family ?? (families.length === 1 ? families[0] : undefined);
  };
  const reasonFor = ({ unfit, kind, family }: Surveyed): string =>
    unfit ??
    (family
      ? `it is ${fileKinds[kind]} for another machine than ${target?.id}'s`
      : 'it is a raw ROM that does not tell its machine (give --target)');
  const strays = files.filter((file) => !families.some((family) => family === familyOf(file)));
  return {
    byFamily: new Map(families.map((family) => [family, files.filter((file) => familyOf(file) === family)])),
    strays: strays.map((file) => ({ spec: { file: file.name }, leftOut: reasonFor(file) })),
  };
}

export async function draftFolders(
  files: readonly Surveyed[],
  findRoms: FindRoms,
  drafting: Drafting,
): Promise<Drafts> {
  const { byFamily, strays } = sortByFamily(files, drafting.target);
  if (byFamily.size > 1 && (drafting.keys.size !== undefined || drafting.keys.roms)) {
    throw new InputError(
      'conflicting-keys',
      'the files are for several machines, so a size or a ROM cannot hold for all',
      'choose one with --target',
    );
  }
  const carts: DraftCart[] = [];
  for (const [family, own] of byFamily) carts.push(...(await draftFamily(family, own, findRoms, drafting)));
  return { carts, strays };
}
