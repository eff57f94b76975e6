// The heading, the titles and the trainers' names as the Spectrum's menu can show them.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import type { StoredTrainer } from '../../formats/zx/stored-trainers.js';
import type { Cart } from '../../model/cart.js';
import type { ManifestPath, Problem } from '../../model/problem.js';
import type { PreparedEntry } from '../../model/target.js';
import { chooseLetters } from '../menu/letters.js';
import { foldTitle } from '../titles.js';
import type { ZxItem } from './prepare.js';

export interface Labels {
  /** The accented letters that the font gets. */
  letters: string;
  heading: string;
  titles: string[];
  /** For each entry; often none. */
  trainers: StoredTrainer[][];
}

export function labelsOf(cart: Cart, entries: readonly PreparedEntry<ZxItem>[], problems: Problem[]): Labels {
  const names = entries.flatMap(({ entry, item }) => [entry.title, ...(item.trainers ?? []).map(({ name }) => name)]);
  const letters = chooseLetters([cart.title, ...names], layout.MAX_LETTERS)
    .map(({ character }) => character)
    .join('');
  const isShown = entries.length > 1 || entries.some(({ item }) => item.trainers?.length);
  const fold = (text: string, width: number, path: ManifestPath): string => {
    const folded = foldTitle(text, { width, kept: letters, path });
    if (isShown) problems.push(...folded.problems);
    return folded.text;
  };
  const titles = entries.map(({ entry, item }) => {
    const width = layout.TITLE_WIDTH - (item.trial.needs.includes('128K') ? layout.TAG_WIDTH : 0);
    return fold(entry.title, width, [...entry.path, 'title']);
  });
  // The names in POK files are often long, and are not the owner's to change.
  const shortName = (name: string): string => foldTitle(name, { width: layout.TRAINER_WIDTH, kept: letters }).text;
  const trainers = entries.map(({ item }) =>
    (item.trainers ?? []).map(({ name, pokes }) => ({ name: shortName(name), pokes })),
  );
  return { letters, heading: fold(cart.title, layout.HEADING_WIDTH, ['title']), titles, trainers };
}
