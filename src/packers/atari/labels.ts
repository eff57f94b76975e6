// Titles, genres and the picture as the Atari menu can show them.

import { type Directory, type Label, layout } from '../../formats/atari/directory-layout.js';
import type { Entry, Settings } from '../../model/cart.js';
import { error, type ManifestPath, type Problem } from '../../model/problem.js';
import { grouped } from '../../model/units.js';
import { foldTitle } from '../titles.js';
import { lettersFor } from './menu-letters.js';
import { pictureFor } from './menu-picture.js';

const MAX_GENRE = 20;
/** With "All" and the favourites, they make 128 tabs. */
const MAX_GENRES = 126;

/** What the directory says of the menu, and a label for each entry. Genres that differ only in case are one. */
export function listEntries(
  settings: Pick<Settings, 'title' | 'menu'>,
  entries: readonly Entry[],
  problems: Problem[],
): { look: Pick<Directory, 'title' | 'menu' | 'letters' | 'picture'>; labels: Label[] } {
  const hasMenu = entries.length > 1;
  const letters = hasMenu
    ? lettersFor([settings.title, ...entries.flatMap(({ title, genre = '' }) => [title, genre])])
    : '';
  const fold = (text: string, width: number, path: ManifestPath): string => {
    const folded = foldTitle(text, { width, path, kept: letters.replaceAll(' ', '') });
    // A single entry starts without the menu, so nothing is shown wrongly.
    if (hasMenu) problems.push(...folded.problems);
    return folded.text;
  };
  const genres = new Map<string, string>();
  const foldedGenres = new Map<string, string>();
  const genreOf = ({ genre = '', path }: Entry): string | undefined => {
    const folded = foldedGenres.get(genre) ?? fold(genre, MAX_GENRE, [...path, 'genre']);
    foldedGenres.set(genre, folded);
    const key = folded.toLowerCase();
    if (key === '' || genres.has(key)) return genres.get(key);
    genres.set(key, folded);
    if (genres.size === MAX_GENRES + 1) {
      const message = `the menu has tabs for ${MAX_GENRES} genres, and "${genre}" is one more`;
      problems.push(error('too-many-genres', message, 'merge some genres', [...path, 'genre']));
    }
    return folded;
  };
  if (entries.length > layout.MAX_ENTRIES) {
    const message = `the menu holds ${grouped(layout.MAX_ENTRIES)} entries, but there are ${grouped(entries.length)}`;
    const hint = `remove at least ${grouped(entries.length - layout.MAX_ENTRIES)}`;
    problems.push(error('too-many-entries', message, hint, ['entries']));
  }
  const title = fold(settings.title, layout.COLUMNS, ['title']);
  const labels = entries.map((entry): Label => {
    const genre = genreOf(entry);
    return {
      title: fold(entry.title, layout.MAX_TITLE, [...entry.path, 'title']),
      ...(genre !== undefined && { genre }),
      ...(entry.favorite && { favorite: true }),
      extras: { verify: entry.verify, memory: entry.memory, keys: entry.keys },
    };
  });
  const picture = hasMenu ? pictureFor(settings.menu, problems) : undefined;
  return { look: { title, menu: settings.menu, letters, picture }, labels };
}
