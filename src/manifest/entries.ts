// The items of `entries`, with their globs expanded and their files read.
import { CAR_HEADER_SIZE, hasCarHeader } from '../formats/atari/car.js';
import type { Database } from '../formats/database.js';
import { crc32 } from '../model/bytes.js';
import type { Entry, InputFile } from '../model/cart.js';
import { limits } from '../model/limits.js';
import { error, type ManifestPath, type Problem } from '../model/problem.js';
import { distinctTitles, titleFromFileName } from '../model/title.js';
import { counted } from '../model/units.js';
import { type Inputs, readMatches, readOne, type Search } from './inputs.js';
import { loadPokes, loadTrainers } from './pokes.js';
import type { EntrySpec } from './schema.js';

function shapeProblem(spec: EntrySpec, path: ManifestPath): Problem | undefined {
  const [one, other] = (['file', 'disks', 'tapes'] as const).filter((key) => spec[key] !== undefined);
  if (other) {
    const hint = `put every ${other === 'disks' ? 'disk' : 'side'} under "${other}"`;
    return error('conflicting-keys', `an entry has either "${one}" or "${other}", not both`, hint, [...path, other]);
  }
  // A key that is present but undefined has had its error already.
  if ('file' in spec || (spec.disks ?? spec.tapes)?.length || ('bank' in spec && 'title' in spec)) return undefined;
  return error(
    'missing-key',
    'this entry needs the key "file"',
    'or "disks" or "tapes"; or "title" and "bank" for a line that points into userSpace',
    path,
  );
}

/** An entry whose title may still be open. */
type Draft = Omit<Entry, 'title'> & { title?: string };

function loadItem(
  spec: EntrySpec,
  path: ManifestPath,
  inputs: Inputs,
  search: Search,
  problems: Problem[],
): { drafts: Draft[]; passedOver: number } {
  const misshapen = shapeProblem(spec, path);
  if (misshapen) problems.push(misshapen);
  const { file, right, disks, tapes, pokes, trainers, ...options } = spec;
  const draft: Draft = { ...options, path };
  if (right) draft.right = readOne(inputs, right, [...path, 'right'], problems);
  if (pokes) draft.pokes = loadPokes(pokes, [...path, 'pokes'], inputs, problems);
  if (trainers) draft.trainers = loadTrainers(trainers, [...path, 'trainers'], inputs, problems);
  if (file !== undefined) {
    const { files, passedOver } = readMatches(inputs, file, [...path, 'file'], problems, search);
    return { drafts: files.map((match) => ({ ...draft, file: match })), passedOver };
  }
  const key = tapes ? 'tapes' : 'disks';
  const sides = spec[key]?.flatMap((name, index) =>
    name ? readMatches(inputs, name, [...path, key, index], problems, search).files : [],
  );
  if (sides?.length) return { drafts: [{ ...draft, file: sides[0], [key]: sides }], passedOver: 0 };
  const pointsAtBank = !('file' in spec) && !disks && !tapes && draft.title !== undefined && draft.bank !== undefined;
  return { drafts: pointsAtBank ? [draft] : [], passedOver: 0 };
}

/** Lists give the CRC of the bare ROM. A CAR file knows its own type. */
function lookUp(database: Database, { bytes }: InputFile): { title?: string; carType?: number } {
  const whole = database.get(crc32(bytes));
  if (!hasCarHeader(bytes)) return whole ?? {};
  return { title: (whole ?? database.get(crc32(bytes.subarray(CAR_HEADER_SIZE))))?.title };
}

function withTitles(drafts: Draft[], database: Database | undefined): Entry[] {
  const described = drafts.map((draft) => {
    const known = database && draft.file ? lookUp(database, draft.file) : {};
    return { ...draft, ...(known.carType && { type: draft.type ?? known.carType }), knownTitle: known.title };
  });
  const untitled = described.filter(({ title }) => title === undefined);
  const titles = distinctTitles(
    untitled.map(({ file, knownTitle }) => ({
      name: file?.name ?? '',
      title: knownTitle ?? titleFromFileName(file?.name ?? ''),
    })),
  );
  let next = 0;
  return described.map(({ knownTitle: _, ...entry }) => ({ ...entry, title: entry.title ?? titles[next++] }));
}

export interface LoadedEntries {
  entries: Entry[];
  /** Files in folders that are no programs. */
  passedOver: number;
}

/** An item that the schema refused is undefined. */
export function loadEntries(
  items: (string | EntrySpec | undefined)[],
  inputs: Inputs,
  search: Search,
  database: Database | undefined,
  problems: Problem[],
): LoadedEntries {
  const drafts: Draft[] = [];
  let passedOver = 0;
  for (const [index, item] of items.entries()) {
    if (item === undefined) continue;
    const loaded = loadItem(
      typeof item === 'string' ? { file: item } : item,
      ['entries', index],
      inputs,
      search,
      problems,
    );
    for (const draft of loaded.drafts) drafts.push(draft);
    passedOver += loaded.passedOver;
    if (drafts.length > limits.entries) {
      problems.push(
        error(
          'limit',
          `the cart has more than ${counted(limits.entries, 'entry', 'entries')}`,
          'split it into several carts',
          ['entries', index],
        ),
      );
      return { entries: [], passedOver };
    }
  }
  return { entries: withTitles(drafts, database), passedOver };
}
