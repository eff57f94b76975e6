// A ROM set of the ZX Dandanator's official generator, as the files that its entries were made from.
import type { InputFile } from '../../../model/cart.js';
import { attempt, type Problem, warning } from '../../../model/problem.js';
import { type Trainer, writePok } from '../pok.js';
import { contentOf, type SetContent } from './content.js';
import { isOfficialSet, officialSetVersion, recordsOf, trainersOf } from './directory.js';

export interface SetEntry extends Omit<SetContent, 'read' | 'extension'> {
  title: string;
  /** Named by its number and title: "03 Exolon.szx". */
  file: InputFile;
  /** The menu switches them on and off, so they are not in `file`. */
  trainers: Trainer[];
  /** The same as a POK file, if there are any. */
  pok?: InputFile;
  /** What a snapshot has for its ROM, if not the machine's own. */
  otherRom?: string;
}

export interface OfficialSet {
  version: string;
  entries: SetEntry[];
  /** Warnings: a damaged entry is left out, and the rest are kept. */
  problems: Problem[];
}

function readEntry(set: Uint8Array, record: Uint8Array, title: string, number: number, trainers: Trainer[]): SetEntry {
  const { read, extension, ...content } = contentOf(set, record);
  const stem = `${String(number).padStart(2, '0')} ${title
    .replace(/[^\w '&+-]+/g, ' ')
    .replace(/ +/g, ' ')
    .trim()}`.trim();
  const pok = trainers.length > 0 ? { name: `${stem}.pok`, bytes: writePok(trainers) } : undefined;
  return { ...content, title, file: { name: stem + extension, bytes: read() }, trainers, pok };
}

/** For an image that `isOfficialSet` accepts. */
export function readOfficialSet(set: Uint8Array): OfficialSet {
  const version = officialSetVersion(set) ?? '';
  const problems: Problem[] = [];
  const forgiving = <Value>(what: string, read: () => Value): Value | undefined => {
    const faults: Problem[] = [];
    const value = attempt(faults, undefined, read);
    problems.push(
      ...faults.map(({ code, message, hint }) =>
        warning(code, `${what} cannot be taken from the set: ${message}`, hint),
      ),
    );
    return value;
  };
  const trainers = forgiving('the pokes', () => trainersOf(set)) ?? [];
  const entries = recordsOf(set).flatMap(
    ({ title, record }, index) =>
      forgiving(title, () => readEntry(set, record, title, index + 1, trainers[index] ?? [])) ?? [],
  );
  for (const entry of entries.filter(({ romPage }) => romPage !== undefined)) {
    entry.otherRom = entries.find(({ page }) => page === entry.romPage)?.title ?? "the set's extra ROM";
  }
  return { version, entries, problems };
}

/** What a manifest can name inside a set, as inside an archive. None for any other file. */
export function filesInSet(rom: Uint8Array): InputFile[] {
  return isOfficialSet(rom)
    ? readOfficialSet(rom).entries.flatMap(({ file, pok }) => (pok ? [file, pok] : [file]))
    : [];
}
