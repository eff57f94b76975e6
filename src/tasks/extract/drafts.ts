// From an image to the files and the draft of a manifest that rebuilds it.
import { extname } from 'node:path';
import { writeCar } from '../../formats/atari/car.js';
import { readStudioImage, type StudioEntry } from '../../formats/atari/studio-image.js';
import { readOfficialSet } from '../../formats/zx/official-set/set.js';
import { freshHistory } from '../../manifest/lock-file.js';
import type { EntrySpec } from '../../manifest/schema.js';
import type { ExtractedEntry } from '../../model/build.js';
import type { InputFile } from '../../model/cart.js';
import type { FoundImage } from '../../model/found-image.js';
import { readImage } from '../../model/image.js';
import { type Problem, warning } from '../../model/problem.js';
import type { Extracted } from '../../model/target.js';
import { counted } from '../../model/units.js';
import { bankSizeOf } from '../../targets/find-image.js';
import type { DraftCart, DraftEntry } from '../manifest-text.js';
import { draftSetEntries } from '../official-set.js';
import { type StudioPlace, studioLock } from '../studio-lock.js';

/** Keeps a file to be written, under a safe name that is like the one wanted, and gives that name. */
export type Save = (stem: string, extension: string, bytes: Uint8Array) => string;

type Draft = Omit<DraftCart, 'outputs'>;

type SaveFile = (stem: string, file: InputFile) => string;

function ownEntry(
  { title, file, right, disks, tapes, trainers, ...options }: ExtractedEntry,
  saveAs: SaveFile,
): DraftEntry {
  const spec: EntrySpec = {
    file: file && !disks ? saveAs(title, file) : undefined,
    disks: disks?.map((disk, index) => saveAs(`${title} (Disk ${index + 1})`, disk)),
    tapes: tapes?.map((side, index) => saveAs(index > 0 ? `${title} (levels)` : title, side)),
    right: right && saveAs(`${title} (right)`, right),
    title,
    trainers: trainers && saveAs(title, trainers),
    ...options,
  };
  return { spec };
}

function imageKeys(found: FoundImage): Draft['keys'] {
  return { target: found.target.id, ...found.target.images?.keysOf?.(found) };
}

function ownDraft(found: FoundImage, { settings, entries, lock }: Extracted, save: Save): Draft {
  const savedNames = new Map<InputFile, string>();
  const saveAs: SaveFile = (stem, file) => {
    const name = save(stem, /\.[a-z\d]{1,4}$/i.exec(file.name)?.[0] ?? '.bin', file.bytes);
    savedNames.set(file, name);
    return name;
  };
  const { roms = {}, expertMenu, menu = {}, ...plain } = settings;
  const romNames = Object.entries(roms).flatMap(([key, file]) => (file ? [[key, saveAs(key, file)]] : []));
  const keys = {
    ...plain,
    ...imageKeys(found),
    ...found.target.images?.keysToRebuild?.(found),
    menu: Object.values(menu).some(Boolean)
      ? { ...menu, picture: menu.picture && saveAs('menu', menu.picture) }
      : undefined,
    roms: romNames.length > 0 ? Object.fromEntries(romNames) : undefined,
    expertMenu: expertMenu && saveAs('cartmenu', expertMenu),
  };
  const { sourceDate, now } = freshHistory();
  return {
    keys: { ...keys, title: keys.title || undefined },
    entries: entries.map((entry) => ownEntry(entry, saveAs)),
    lock: lock?.((file) => savedNames.get(file) ?? file.name, sourceDate ?? now),
  };
}

function studioEntry(
  { title, genre, favorite, kind, mapper, native, bank, bytes }: StudioEntry,
  save: Save,
): DraftEntry {
  const labels = { title: title || undefined, genre, favorite: favorite || undefined };
  if (kind === 'user-space') return { spec: { ...labels, bank } };
  if (mapper)
    return {
      spec: {
        file: save(title, '.car', writeCar({ type: mapper.carType, rom: bytes })),
        ...labels,
        lock: native ? false : undefined,
      },
    };
  const file = save(title, kind === 'disk' ? '.atr' : kind ? '.xex' : '.bin', bytes);
  return { spec: { file, ...labels }, leftOut: kind ? undefined : 'it is data or music, which no menu starts' };
}

function studioDraft({ image, target }: FoundImage, save: Save, problems: Problem[]): Draft {
  const { title, size, userSpace, entries: stored } = readStudioImage(image);
  const entries = stored.map((entry) => studioEntry(entry, save));
  const places = stored.flatMap(({ mapper, bank, bytes }, index): StudioPlace[] =>
    mapper ? [{ name: entries[index].spec.file ?? '', bank, mapper, rom: bytes }] : [],
  );
  for (const [index, { title: name, items }] of stored.entries()) {
    const { leftOut } = entries[index];
    if (leftOut) problems.push(warning('left-out', `${name} is saved, but is left out of the manifest: ${leftOut}`));
    if (items.length > 1)
      problems.push(
        warning(
          'not-carried-over',
          `${name}: the ${counted(items.length, 'line')} for the items of its own menu become one`,
        ),
      );
  }
  if (stored.some(({ kind }) => kind === 'disk')) {
    problems.push(
      warning(
        'patched-disks',
        'Studio patches disks: their calls to its loader are turned back, but any other patch stays',
        'use the original disks if you have them',
      ),
    );
  }
  return {
    keys: { target: target.id, title: title || undefined, size, userSpace: userSpace || undefined },
    entries,
    lock: studioLock(places, image),
  };
}

function officialDraft({ image, target }: FoundImage, save: Save, problems: Problem[]): Draft {
  const saveAs = ({ name, bytes }: InputFile): string => save(name.replace(/^\d+ ?|\.\w+$/g, ''), extname(name), bytes);
  const entries = draftSetEntries(readOfficialSet(readImage(image)), target, saveAs, problems);
  for (const { spec, leftOut } of entries) {
    if (leftOut)
      problems.push(warning('left-out', `${spec.title} is saved, but is left out of the manifest: ${leftOut}`));
  }
  return { keys: { target: target.id }, entries };
}

/** A file for each bank; where there are thousands, for each run of banks that hold data. */
function banksDraft(found: FoundImage, save: Save): Draft {
  const { image, target } = found;
  const bankSize = bankSizeOf(found);
  const count = Math.ceil(image.size / bankSize);
  const everyBank = (): { offset: number; bytes: Uint8Array }[] =>
    Array.from({ length: count }, (_, bank) => ({
      offset: bank * bankSize,
      bytes: readImage(image, bank * bankSize, Math.min(bankSize, image.size - bank * bankSize)),
    }));
  const banks = (target.images?.isSparse ? image.ranges : everyBank()).map(({ offset, bytes }) => {
    const bank = offset / bankSize;
    const file = save(`bank${String(bank).padStart(Math.max(2, String(count - 1).length), '0')}`, '.bin', bytes);
    return { file, bank: target.images?.isSparse ? bank : undefined };
  });
  return { keys: imageKeys(found), entries: [], banks };
}

export function draftImage(found: FoundImage, save: Save, problems: Problem[]): Draft {
  if (found.maker === 'studio') return studioDraft(found, save, problems);
  if (found.maker === 'official') return officialDraft(found, save, problems);
  const extracted = found.maker && found.target.extract?.(found.image);
  if (!extracted) return banksDraft(found, save);
  problems.push(...extracted.problems);
  return ownDraft(found, extracted, save);
}
