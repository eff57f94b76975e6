// How a file's name says that it is one of several disks or tape sides.
import { posix } from 'node:path';
import { titleFromFileName } from '../../model/title.js';

export interface PartMark {
  /** The name without the mark. */
  rest: string;
  /** Both from 1. */
  disk?: number;
  side?: number;
  /** The number after "of". */
  count?: number;
  /** A bare number or letter may as well mark a sequel. */
  isSure: boolean;
}

const GAP = '[ _.-]*';
const COUNT = `(?:${GAP}(?:of|von|de|z|/)${GAP}(?<count>\\d\\d?))?`;
const SIDE_WORD = '(?:side|face|seite|strona|cara|lado|lato)';
const DISK_WORD = '(?:dis[ckq](?:ette|o|ue)?|dysk|tape|cassette)';
const NUMBER_WORDS = ['one', 'two', 'three', 'four'];
const ORDINAL = `\\d\\d?|${NUMBER_WORDS.join('|')}|[a-h]`;

/** A mark stands apart from other words, or begins with a capital where they run together: "QuestDisk2". */
const apart = (pattern: string): RegExp => new RegExp(`(?<![a-z])(?:${pattern})(?![a-z\\d])`, 'i');

const SURE_MARKS = [
  apart(
    `${DISK_WORD}${GAP}#?(?<disk>${ORDINAL})${COUNT}(?:[ _.,()[\\]-]*${SIDE_WORD}${GAP}(?<side>[ab12])|(?<letter>[ab]))?`,
  ),
  apart(`${SIDE_WORD}${GAP}(?<disk>\\d)(?<side>[ab])`),
  apart(`${SIDE_WORD}${GAP}(?<side>${ORDINAL})${COUNT}`),
  apart(`(?<!\\d)(?<disk>\\d\\d?)${GAP}of${GAP}(?<count>\\d\\d?)(?=$|[)\\]])`),
  apart(
    `(?<=[ _.([-])(?:d(?<disk>\\d\\d?)(?:${GAP}s?(?<letter>[ab])|${GAP}s(?<side>[12]))?|s(?<only>[1-8ab]))(?=$|[)\\]]| *[([]| - )`,
  ),
];
const BARE_MARK = /(?:(?<!\d)(?<disk>0?[1-9])(?<letter>[ab])?|(?<=[ _.-])(?<side>[a-h]))(?=\s*(?:$|[([]))/i;
/** What sets a game's further disks apart where they have no numbers. */
const ROLE =
  /(?<=.)[ _.-]+(?:boot|program|main|game|master|data|scenario|player|levels?|maps?)(?:[ _]?dis[ck])?(?=\s*(?:$|[([]))/i;

function ordinal(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const word = text.toLowerCase();
  return /\d/.test(word) ? Number(word) : NUMBER_WORDS.indexOf(word) + 1 || word.charCodeAt(0) - 'a'.charCodeAt(0) + 1;
}

function markFrom({ groups = {} }: RegExpExecArray, rest: string, isSure: boolean): PartMark {
  const { disk, side, letter, only, count } = groups;
  return {
    rest: rest.replace(/[ _.,-]+$/, ''),
    disk: ordinal(disk),
    side: ordinal(side ?? letter ?? only),
    count: ordinal(count),
    isSure,
  };
}

/** What follows a mark, such as " - Maps", tells of that disk alone; only the tags are kept. */
function withoutMark(stem: string, { index, 0: mark }: RegExpExecArray): string {
  const [before, after] = [stem.slice(0, index), stem.slice(index + mark.length)];
  const opening = /[([][^()[\]]*$/.exec(before);
  if (opening) return before.slice(0, opening.index) + after.replace(/^[^()[\]]*[)\]]/, '');
  return before === ''
    ? after.replace(/^[ _.-]+/, '')
    : before.replace(/[ _.,-]+$/, '') + (/\s*[([].*/.exec(after)?.[0] ?? '');
}

const stemOf = (name: string): string => posix.basename(name, posix.extname(name));

export function sureMark(name: string): PartMark | undefined {
  const stem = stemOf(name).replace(/(?<=\p{Ll})(?=Dis[ck]|Side)|(?<=\p{Lu})(?=DISK\d|SIDE[AB12])/gu, ' ');
  for (const pattern of SURE_MARKS) {
    const match = pattern.exec(stem);
    if (match) return markFrom(match, withoutMark(stem, match), true);
  }
  return undefined;
}

/** "GAME2", "Game_b", "Game (Data)": a further disk only if it does not boot. */
export function bareMark(name: string): PartMark {
  const stem = stemOf(name);
  const match = BARE_MARK.exec(stem.replace(/[([].*/, ''));
  return match ? markFrom(match, withoutMark(stem, match), false) : { rest: stem.replace(ROLE, ''), isSure: false };
}

/** Equal for the names of one game, whatever their tags and punctuation. */
export function gameOf(stem: string): string {
  return (
    stem &&
    titleFromFileName(`${stem}.atr`)
      .toLowerCase()
      .replace(/[^\p{L}\d+]/gu, '')
  );
}

const letter = (side: number): string => String.fromCharCode('A'.charCodeAt(0) + side - 1);

/** The parts that the names promise, and that are not there: "disk 2", "side A of disk 3". */
export function missingParts(marks: readonly PartMark[], medium: string): string[] {
  const upTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);
  const count = Math.max(0, ...marks.map((mark) => mark.count ?? 0));
  if (marks.every(({ disk }) => disk === undefined)) {
    const sides = marks.map(({ side = 1 }) => side);
    const last = Math.max(count, ...sides);
    return upTo(last)
      .filter((side) => !sides.includes(side))
      .map((side) => `side ${last > 2 ? side : letter(side)}`);
  }
  return upTo(Math.max(count, ...marks.map(({ disk = 1 }) => disk))).flatMap((number) => {
    const sides = marks.filter(({ disk = 1 }) => disk === number).map(({ side = 1 }) => side);
    if (sides.length === 0) return `${medium} ${number}`;
    return sides.includes(1) ? [] : `side A of ${medium} ${number}`;
  });
}
