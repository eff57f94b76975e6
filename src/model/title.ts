// Menu titles from the names that collections give their files.
import { groupsOf } from './groups.js';

const TAG = /\([^()]*\)|\[[^[\]]*\]/g;
/** "Dr. Who" and "Game v1.2" have no extension. */
const EXTENSION = /\.(?=\d*[a-z])[a-z\d]{1,4}$/i;
const TRAILING_ARTICLE = /^([^,]+), (The|An?)(?= - |:|$)/;

function stemOf(name: string): string {
  return name.replace(/^.*[/\\]/, '').replace(EXTENSION, '');
}

const spaced = (text: string): string => text.replace(/[_\s]+/g, ' ').trim();

/** "Last Run, The (1984)(Publisher)[!]" is "The Last Run". A name typed in lower case gets capitals. */
export function cleanTitle(text: string): string {
  const bare = spaced(text.normalize('NFC').replace(TAG, ' ')).replace(TRAILING_ARTICLE, '$2 $1');
  if (bare === '') return spaced(text);
  if (/^\S*\p{Lu}/u.test(bare)) return bare;
  const words = bare.includes(' ') ? bare : bare.replace(/(?<=\p{L}{2})-(?=[\p{L}\d])/gu, ' ');
  return words.replace(/(?<=^| )(?!v\d)\p{Ll}/gu, (letter) => letter.toUpperCase());
}

export function titleFromFileName(name: string): string {
  return cleanTitle(stemOf(name)) || name;
}

export interface Titled {
  /** Of the file, with its folders. */
  name: string;
  title: string;
}

/** What may tell two files of one title apart, the most telling first. Each gives a list of marks. */
const MARKS: readonly ((name: string) => string[])[] = [
  (name) => (stemOf(name).match(TAG) ?? []).map((tag) => tag.slice(1, -1)).filter((tag) => /[\p{L}\d]/u.test(tag)),
  (name) => [EXTENSION.exec(name)?.[0].slice(1).toUpperCase() ?? ''],
  (name) => name.split('/').slice(0, -1),
];

const groupedByTitle = (items: readonly Titled[]): Titled[][] => groupsOf(items, ({ title }) => title.toLowerCase());

/** Gives each of a group the first of its marks that not all of them share. */
function addMarks(group: readonly Titled[], marksOf: (name: string) => string[]): void {
  const marks = group.map(({ name }) => marksOf(name));
  const shared = marks.reduce((common, own) => common.filter((mark) => own.includes(mark)));
  for (const [index, item] of group.entries()) {
    const mark = marks[index].find((candidate) => candidate !== '' && !shared.includes(candidate));
    if (mark) item.title += ` (${mark})`;
  }
}

/** The titles in the same order, where equal ones have gained a tag, an extension, a folder or else a number. */
export function distinctTitles(items: readonly Titled[]): string[] {
  const titled = items.map((item) => ({ ...item }));
  // Tags count twice: "(1984)(Disk 1)", "(1984)(Disk 2)" and "(1985)" need two of them.
  for (const marksOf of [MARKS[0], ...MARKS]) {
    for (const group of groupedByTitle(titled)) if (group.length > 1) addMarks(group, marksOf);
  }
  const taken = new Set(titled.map(({ title }) => title.toLowerCase()));
  for (const [, ...repeats] of groupedByTitle(titled)) {
    let number = 2;
    for (const item of repeats) {
      while (taken.has(`${item.title} (${number})`.toLowerCase())) number++;
      item.title += ` (${number++})`;
    }
  }
  return titled.map(({ title }) => title);
}
