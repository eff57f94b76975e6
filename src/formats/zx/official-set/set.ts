// A ROM set of the ZX Dandanator's official generator, as the files that its entries were made from.
import { attempt, type Problem, warning } from '../../../model/problem.js';
import type { Trainer } from '../pok.js';
import { contentOf, type SetContent } from './content.js';
import { officialSetVersion, recordsOf, trainersOf } from './directory.js';

export interface SetEntry extends Omit<SetContent, 'read'> {
  title: string;
  bytes: Uint8Array;
  /** The menu switches them on and off, so they are not in `bytes`. */
  trainers: Trainer[];
  /** What a snapshot has for its ROM, if not the machine's own. */
  otherRom?: string;
}

export interface OfficialSet {
  version: string;
  entries: SetEntry[];
  /** Warnings: a damaged entry is left out, and the rest are kept. */
  problems: Problem[];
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
      forgiving(title, (): SetEntry => {
        const { read, ...content } = contentOf(set, record, version);
        return { ...content, title, bytes: read(), trainers: trainers[index] ?? [] };
      }) ?? [],
  );
  for (const entry of entries.filter(({ romPage }) => romPage !== undefined)) {
    entry.otherRom = entries.find(({ page }) => page === entry.romPage)?.title ?? "the set's extra ROM";
  }
  return { version, entries, problems };
}
