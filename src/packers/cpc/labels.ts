// The words of a menu in its own characters: the heading, the titles and the trainers' names.
import { layout } from '../../formats/cpc/directory.js';
import { LETTER_ROOM, type MenuTrainer } from '../../formats/cpc/menu-parts.js';
import type { ManifestPath, Problem } from '../../model/problem.js';
import type { PreparedEntry } from '../../model/target.js';
import { chooseLetters } from '../menu/letters.js';
import { foldTitle } from '../titles.js';
import type { CpcItem } from './prepare.js';

export interface Labels {
  /** The accented ones that the menu gets. */
  letters: string;
  title: string;
  lines: { title: string; trainers: MenuTrainer[] }[];
}

export function labelsOf(heading: string, entries: readonly PreparedEntry<CpcItem>[], problems: Problem[]): Labels {
  const hasMenu = entries.length > 1 || entries[0].item.trainers.length > 0;
  const texts = entries.flatMap(({ entry, item }) => [entry.title, ...item.trainers.map(({ name }) => name)]);
  const shown = [heading, ...texts].map((text) => text.normalize('NFC').trim().slice(0, layout.TITLE_LENGTH));
  const letters = chooseLetters(shown, LETTER_ROOM)
    .map(({ character }) => character)
    .join('');
  const fold = (title: string, path: ManifestPath): string => {
    const folded = foldTitle(title, { width: layout.TITLE_LENGTH, kept: letters, path });
    if (hasMenu) problems.push(...folded.problems);
    return folded.text;
  };
  const lines = entries.map(({ entry, item }) => ({
    title: fold(entry.title, [...entry.path, 'title']),
    trainers: item.trainers.map(({ name, pokes }) => ({ name: fold(name, [...entry.path, 'trainers']), pokes })),
  }));
  return { letters, title: fold(heading, ['title']), lines };
}
