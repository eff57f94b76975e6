// From the files of one machine to the entries of a cart: one for each game, with its title and genre.
import type { EntrySpec } from '../../manifest/schema.js';
import type { FileKind } from '../../model/file-kind.js';
import { groupsOf } from '../../model/groups.js';
import type { Target } from '../../model/target.js';
import { cleanTitle, distinctTitles, titleFromFileName } from '../../model/title.js';
import type { DraftEntry } from '../manifest-text.js';
import { hasBasicTag, nameLender, nameQuality } from './names.js';
import { alone, type FileSet, setsAmong } from './sets.js';
import type { Surveyed } from './survey.js';

/** The keys that take several files, where a target has them. */
export const SET_KEYS: readonly { key: string; medium: string; kinds: readonly FileKind[] }[] = [
  { key: 'disks', medium: 'disk', kinds: ['atr', 'xfd'] },
  { key: 'tapes', medium: 'tape', kinds: ['tap', 'tzx'] },
];
/** With more folders than this and one file in each, they are folders of games, not of genres. */
const FEW_FOLDERS = 8;

const takes = ({ entryKeys }: Target, key: string): boolean => entryKeys.some((taken) => taken === key);

/** The topmost subfolder that sets files apart. */
function genresOf(sets: readonly FileSet[], titles: readonly string[]): (string | undefined)[] {
  // A game's own folder is no genre.
  const paths = sets.map(({ files: [{ folders }], files }, index) =>
    files.length > 1 && titles[index].startsWith(cleanTitle(folders.at(-1) ?? '\0')) ? folders.slice(0, -1) : folders,
  );
  let depth = 0;
  const isWrapper = (): boolean =>
    paths.every((folders) => folders[depth] === paths[0][depth]) && paths.some((folders) => folders.length > depth + 1);
  while (isWrapper()) depth++;
  const genres = paths.map((folders) => folders[depth] && cleanTitle(folders[depth]));
  const named = genres.filter(Boolean);
  return named.length > FEW_FOLDERS && new Set(named).size === named.length ? [] : genres;
}

/** Where an archive holds one set and nothing else, the set takes its name. */
function withLentNames(sets: readonly FileSet[]): FileSet[] {
  const lend = nameLender(sets.map(({ label }) => label));
  return sets.map((set) => (set.files.length > 1 ? { ...set, label: lend(set.label) } : set));
}

function setsOf(files: readonly Surveyed[], target: Target): { sets: FileSet[]; spares: DraftEntry[] } {
  const media = SET_KEYS.filter(({ key }) => takes(target, key));
  const found = media.map(({ medium, kinds }) =>
    setsAmong(
      files.filter(({ kind }) => kinds.includes(kind)),
      medium,
    ),
  );
  const others = files.filter(({ kind }) => !media.some(({ kinds }) => kinds.includes(kind)));
  const order = new Map(files.map((file, index) => [file, index]));
  const placeOf = ({ files: [first] }: FileSet): number => order.get(first) ?? 0;
  const spares = found
    .flatMap((sets) => sets.spares)
    .map(
      ([spare, taken]): DraftEntry => ({
        spec: { file: spare.name },
        ...(spare.digest === taken.digest
          ? { sameAs: taken.name }
          : { leftOut: `it is another dump of ${taken.name}` }),
      }),
    );
  const sets = [...found.flatMap((each) => each.sets), ...others.map(alone)].sort((a, b) => placeOf(a) - placeOf(b));
  return { sets: withLentNames(sets), spares };
}

/** For each set that repeats another, or one file of another, the file that stands for it. */
function repeats(sets: readonly FileSet[], isListed: (name: string) => boolean): Map<FileSet, string> {
  const merit = ({ files, label }: FileSet): number => 100 * Number(isListed(files[0].name)) + nameQuality(label);
  const inSets = new Map(
    sets.flatMap(({ files }) => (files.length > 1 ? files.map(({ digest, name }) => [digest, name] as const) : [])),
  );
  const equal = groupsOf(sets, ({ files }) => files.map(({ digest }) => digest).join());
  return new Map(
    equal.flatMap((same) => {
      const best = same.reduce((kept, set) => (merit(set) > merit(kept) ? set : kept));
      const inSet = best.files.length === 1 ? inSets.get(best.files[0].digest) : undefined;
      return same.filter((set) => inSet || set !== best).map((set) => [set, inSet ?? best.files[0].name] as const);
    }),
  );
}

function filesKey({ files }: FileSet): EntrySpec {
  const key = SET_KEYS.find(({ kinds }) => kinds.includes(files[0].kind))?.key;
  return key && files.length > 1 ? { [key]: files.map(({ name }) => name) } : { file: files[0].name };
}

/** A cartridge runs from ROM, where nothing can be poked. */
function trainersOf({ files }: FileSet): string | undefined {
  return ['rom', 'mld'].includes(files[0].kind) ? undefined : files.find(({ pok }) => pok)?.pok;
}

/** `isListed` tells the files that a manifest has already, which win over their equals. */
export function draftEntries(
  files: readonly Surveyed[],
  target: Target,
  isListed: (name: string) => boolean = () => false,
): DraftEntry[] {
  const { sets: all, spares } = setsOf(files, target);
  const repeated = repeats(all, isListed);
  const sets = all.filter((set) => !repeated.has(set));
  const titles = distinctTitles(sets.map(({ label }) => ({ name: label, title: titleFromFileName(label) })));
  const genres = takes(target, 'genre') ? genresOf(sets, titles) : [];
  const wantsBasic = ({ label, files: [{ name, kind }] }: FileSet): boolean =>
    takes(target, 'basic') && ['atr', 'xfd', 'xex'].includes(kind) && [label, name].some(hasBasicTag);
  const entries = sets.map(
    (set, index): DraftEntry => ({
      spec: {
        ...filesKey(set),
        title: titles[index],
        genre: genres[index],
        basic: wantsBasic(set) || undefined,
        trainers: takes(target, 'trainers') ? trainersOf(set) : undefined,
      },
      missing: set.missing,
    }),
  );
  return [...entries, ...[...repeated].map(([set, sameAs]) => ({ spec: filesKey(set), sameAs })), ...spares];
}
