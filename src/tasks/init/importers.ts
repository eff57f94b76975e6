// Drafts from other tools' projects: a The!Cart Studio workbook, a menu4car list, or an official ZX Dandanator set.
import { posix } from 'node:path';
import { hasCarHeader, readCar } from '../../formats/atari/car.js';
import { isMenu4carList, readMenu4carList } from '../../formats/atari/menu4car-list.js';
import {
  isWorkbook,
  NATIVE_CONTENT,
  readWorkbook,
  type Workbook,
  type WorkbookEntry,
} from '../../formats/atari/studio-workbook.js';
import { identify } from '../../formats/identify.js';
import { decodeText } from '../../formats/text.js';
import { isOfficialSet } from '../../formats/zx/official-set/directory.js';
import { readOfficialSet } from '../../formats/zx/official-set/set.js';
import { encodingProblems } from '../../manifest/encoding.js';
import { type Inputs, readOne } from '../../manifest/inputs.js';
import type { Place } from '../../manifest/places.js';
import type { EntrySpec } from '../../manifest/schema.js';
import { crc32 } from '../../model/bytes.js';
import { attempt, type Problem, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { titleFromFileName } from '../../model/title.js';
import { listed } from '../../model/units.js';
import { targetNamed } from '../../targets/named.js';
import type { DraftCart, DraftEntry } from '../manifest-text.js';
import { draftSetEntries } from '../official-set.js';
import { type StudioPlace, studioLock } from '../studio-lock.js';
import type { Drafting } from './folders.js';

const NOT_STARTABLE: Record<string, string> = {
  FILE_BINARY: 'it is plain data, which no menu starts',
  FILE_SAP: 'it is music, which no menu starts',
};

function notCarried(subject: string, what: string): Problem {
  return warning('not-carried-over', `${subject}: ${what} not carried over`);
}

/** Drops the keys that the target does not take, and says so. */
function fitted(spec: EntrySpec, target: Target, problems: Problem[]): EntrySpec {
  const taken: readonly string[] = ['file', 'title', ...target.entryKeys];
  const stated = Object.entries(spec).filter(([, value]) => value !== undefined);
  const dropped = stated.map(([key]) => key).filter((key) => !taken.includes(key));
  if (dropped.length > 0)
    problems.push(notCarried(spec.title ?? '', `${target.id} has no use for ${listed(dropped, 'and')}, so that is`));
  return Object.fromEntries(stated.filter(([key]) => taken.includes(key)));
}

function workbookEntry(entry: WorkbookEntry, dataFolder: string, target: Target, problems: Problem[]): DraftEntry {
  const { title, genre, favorite, fileName, contentType, mapper, bank, patches } = entry;
  if (entry.listsInnerMenu)
    problems.push(notCarried(title, 'it has one line, which opens its own menu; the lines for its items are'));
  if (patches.length > 0) problems.push(notCarried(title, `its patches (${patches.join(', ')}) are`));
  if (contentType.startsWith('CARTRIDGE_') && !mapper)
    problems.push(notCarried(title, `its type ${contentType} is unknown here, and is`));
  const spec: EntrySpec = {
    file: fileName === undefined ? undefined : `${dataFolder}/${fileName}`,
    title: title || undefined,
    genre,
    favorite: favorite || undefined,
    type: entry.hasCarHeader ? undefined : mapper?.id,
    bank: entry.pinned || fileName === undefined ? bank : undefined,
    lock: contentType === NATIVE_CONTENT ? false : undefined,
  };
  return {
    spec: fitted(spec, target, problems),
    leftOut: fileName === undefined ? undefined : NOT_STARTABLE[contentType],
    comment: entry.comment,
  };
}

function placeOf(
  { mapper, bank, crc, title }: WorkbookEntry,
  { spec }: DraftEntry,
  inputs: Inputs,
  problems: Problem[],
): StudioPlace[] {
  const file = readOne(inputs, spec.file, [], []);
  if (!file) return [];
  const car = hasCarHeader(file.bytes) ? attempt([], undefined, () => readCar(file.bytes)) : undefined;
  const content = car?.rom ?? file.bytes;
  if (crc && crc !== crc32(content))
    problems.push(warning('changed-file', `${title}: ${file.name} has changed since it was added to the workbook`));
  if (car && mapper && car.type !== mapper.carType) {
    const hint = `\`cartbuild convert\` with --type ${mapper.id} changes the header`;
    problems.push({
      ...notCarried(title, `${file.name} says CAR type ${car.type}, so its type ${mapper.id} is`),
      hint,
    });
    return [];
  }
  return mapper?.size === content.length && bank !== undefined ? [{ name: file.name, bank, mapper, rom: content }] : [];
}

function workbookTarget({ flashTarget }: Workbook, problems: Problem[]): Target {
  if (flashTarget.startsWith('ATMAX')) return targetNamed('maxflash');
  if (!flashTarget.startsWith('THECART'))
    problems.push(notCarried('the workbook', `the manifest is for thecart; its flash target ${flashTarget} is`));
  return targetNamed('thecart');
}

function draftWorkbook(name: string, text: string, { inputs, keys, target: chosen, problems }: Drafting): DraftCart {
  const workbook = readWorkbook(text);
  const target = chosen ?? workbookTarget(workbook, problems);
  const dataFolder = `${name.replace(/\.[^./]*$/, '')}.tcd`;
  const entries = workbook.entries.map((entry) => workbookEntry(entry, dataFolder, target, problems));
  const places = workbook.entries.flatMap((entry, index) => placeOf(entry, entries[index], inputs, problems));
  const size = keys.size ?? (target.sizes.includes(workbook.flashSize) ? workbook.flashSize : undefined);
  const userSpace = (target.cartKeys.includes('userSpace') && workbook.userSpace) || undefined;
  if (!workbook.hasMenu) problems.push(notCarried('the workbook', 'its choice of having no menu is'));
  if (workbook.userSpace && !userSpace) problems.push(notCarried('the workbook', 'its user space is'));
  return {
    // Studio's menu is sorted by title.
    keys: {
      target: target.id,
      ...keys,
      title: keys.title ?? (workbook.title || titleFromFileName(name)),
      size,
      userSpace,
      menu: { sort: true },
    },
    entries,
    outputs: [],
    lock: target.keepsLock ? studioLock(places) : undefined,
  };
}

function draftMenu4carList(
  name: string,
  text: string,
  { inputs, keys, target = targetNamed('maxflash'), problems }: Drafting,
): DraftCart {
  const entries = readMenu4carList(text).map(({ number, title, path, options }): DraftEntry => {
    if (path === '') return { spec: { title }, leftOut: `line ${number} of ${name} names no file` };
    // menu4car reads paths from where it is run, which is mostly the folder of the list.
    const choices = [posix.join(posix.dirname(name), path), path];
    const file = choices.find((choice) => readOne(inputs, choice, [], [])) ?? choices[0];
    if (!/^(c[0-3a])?$/.test(options)) problems.push(notCarried(title || file, `the option "${options}" is`));
    return {
      spec: fitted(
        { file, title: title || undefined, compress: options === 'c0' ? false : undefined },
        target,
        problems,
      ),
    };
  });
  return { keys: { target: target.id, ...keys, title: keys.title ?? titleFromFileName(name) }, entries, outputs: [] };
}

/** The manifest names the entries inside the set, as it would inside an archive. */
function draftOfficialSet(
  name: string,
  bytes: Uint8Array,
  { keys, target = targetNamed('zx-dandanator'), problems }: Drafting,
): DraftCart {
  const entries = draftSetEntries(readOfficialSet(bytes), target, (file) => `${name}/${file.name}`, problems);
  return { keys: { target: target.id, ...keys, title: keys.title ?? titleFromFileName(name) }, entries, outputs: [] };
}

/** Undefined where the file is no project of another tool. */
export function draftProject({ name, read }: Place, drafting: Drafting): DraftCart | undefined {
  const bytes = read?.();
  if (bytes && isOfficialSet(bytes)) return draftOfficialSet(name, bytes, drafting);
  if (!bytes || identify(bytes, name) !== 'text') return undefined;
  const text = decodeText(bytes);
  const draft = isWorkbook(text) || /\.tcw$/i.test(name) ? draftWorkbook : isMenu4carList(text) && draftMenu4carList;
  if (!draft) return undefined;
  drafting.problems.push(...encodingProblems({ name, bytes }));
  return draft(name, text, drafting);
}
