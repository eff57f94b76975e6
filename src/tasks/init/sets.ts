// Puts the disks, or the tape sides, of each game together.
import { posix } from 'node:path';
import { groupsOf } from '../../model/groups.js';
import { nameQuality } from './names.js';
import { bareMark, gameOf, missingParts, type PartMark, sureMark } from './part-marks.js';
import type { Surveyed } from './survey.js';

export interface FileSet {
  /** In their order. */
  files: Surveyed[];
  /** A path whose last part gives the title. */
  label: string;
  /** "disk 2" */
  missing: string[];
}

export interface Sets {
  sets: FileSet[];
  /** Further dumps of a later disk, each with the one that was taken. */
  spares: [spare: Surveyed, taken: Surveyed][];
}

interface Part {
  file: Surveyed;
  mark: PartMark;
}

/** So many numbered disks that all boot, with no "of", are a series of compilations. */
const SERIES = 7;

/** The position of side A of disk 1. */
const FIRST = 101;

export const alone = (file: Surveyed): FileSet => ({ files: [file], label: file.label, missing: [] });
const positionOf = ({ mark: { disk = 1, side = 1 } }: Part): number => 100 * disk + side;
const isNumbered = ({ mark }: Part): boolean => (mark.disk ?? mark.side) !== undefined;
const tagsOf = ({ mark }: Part): string[] => mark.rest.toLowerCase().match(/\([^)]*\)|\[[^\]]*\]/g) ?? [];

/** Of several dumps of one disk, that of the same release as `first`. */
function partnerOf(first: Part, rivals: readonly Part[]): Part {
  const own = tagsOf(first);
  const likeness = (part: Part): number =>
    tagsOf(part).reduce((sum, tag) => sum + (own.includes(tag) ? 2 : -1), 0) + nameQuality(part.file.label) / 100;
  return rivals.reduce((best, part) => (likeness(part) > likeness(best) ? part : best));
}

function setOf(parts: readonly Part[], medium: string): FileSet {
  const [{ file, mark }] = parts;
  const folder = posix.dirname(file.label);
  // "Quest/Disk 1.atr" is named by its folder.
  const stem =
    mark.rest === ''
      ? folder === '.'
        ? undefined
        : folder.replace(/\.(zip|7z)$/i, '')
      : posix.join(folder, mark.rest);
  return {
    files: parts.map((part) => part.file),
    label: stem === undefined ? file.label : stem + posix.extname(file.label),
    missing: parts.some((part) => part.mark.isSure)
      ? missingParts(
          parts.map((part) => part.mark),
          medium,
        )
      : [],
  };
}

/** Each dump of the first disk makes an entry. */
function setsOfGame(parts: readonly Part[], medium: string): Sets {
  const [firsts, ...later] = groupsOf(
    parts.toSorted((a, b) => positionOf(a) - positionOf(b)),
    (part) =>
      // Disks that are told only by what they hold follow one another.
      isNumbered(part) || part.file.boots !== false ? positionOf(part) : part,
  ).sort(
    (a, b) =>
      Number(!isNumbered(a[0]) && a[0].file.boots === false) - Number(!isNumbered(b[0]) && b[0].file.boots === false),
  );
  const chosen = firsts.map((first) => [first, ...later.map((rivals) => partnerOf(first, rivals))]);
  const taken = new Set(chosen.flat());
  const spares = later.flatMap((rivals, index): Sets['spares'] =>
    rivals.filter((part) => !taken.has(part)).map(({ file }) => [file, chosen[0][index + 1].file]),
  );
  return { sets: chosen.map((set) => setOf(set, medium)), spares };
}

/** Those of a game's files that belong together; the others are sequels, versions or compilations. */
function belongingTogether(parts: readonly Part[]): Part[] {
  const sure = parts.filter(({ mark }) => mark.isSure);
  if (sure.length > 0) {
    const isSeries =
      new Set(sure.map(positionOf)).size >= SERIES && sure.every(({ file, mark }) => file.boots && !mark.count);
    // "Game" is the first side of "Game Side B".
    const lacksFirst = !sure.some((part) => positionOf(part) === FIRST);
    const others = parts.filter(
      (part) => !part.mark.isSure && (isNumbered(part) ? false : lacksFirst || part.file.boots === false),
    );
    // "Dark Side 2" is a title.
    const [{ file, mark }] = sure;
    const isTitle =
      lacksFirst && parts.length === 1 && file.boots && !mark.count && !/[([]\s*(dis|side)/i.test(file.label);
    return isSeries || isTitle ? [] : [...sure, ...others];
  }
  // Sequels are numbered, never lettered.
  const lettered = parts.filter(({ mark }) => mark.side !== undefined);
  const sides = new Set(lettered.map(positionOf));
  if (sides.has(FIRST) && sides.has(FIRST + 1) && sides.size < SERIES) return lettered;
  const further = parts.filter(({ file }) => file.boots === false);
  const firsts = parts.filter((part) => part.file.boots && positionOf(part) === FIRST);
  return further.length > 0 && firsts.length > 0 ? [...firsts, ...further] : [];
}

/** `markOf` reads the names. What is in no set is given back. */
function gatherSets(
  files: readonly Surveyed[],
  markOf: (file: Surveyed) => PartMark,
  medium: string,
  into: Sets,
): Surveyed[] {
  const parts = files.map((file) => ({ file, mark: markOf(file) }));
  return groupsOf(parts, ({ file, mark }) => `${posix.dirname(file.label)}/${gameOf(mark.rest)}`).flatMap((game) => {
    const together = belongingTogether(game);
    if (together.length > 0) {
      const { sets, spares } = setsOfGame(together, medium);
      into.sets.push(...sets);
      into.spares.push(...spares);
    }
    return game.filter((part) => !together.includes(part)).map(({ file }) => file);
  });
}

/** `medium` is "disk" or "tape". Sure marks are read first, so that "Quest 2" is a game of its own where it can be. */
export function setsAmong(files: readonly Surveyed[], medium: string): Sets {
  const found: Sets = { sets: [], spares: [] };
  const asWritten = ({ label }: Surveyed): PartMark =>
    sureMark(label) ?? { rest: posix.basename(label, posix.extname(label)), isSure: false };
  const unmarked = gatherSets(files, asWritten, medium, found);
  const series = unmarked.filter(({ label }) => sureMark(label));
  const single = gatherSets(
    unmarked.filter((file) => !series.includes(file)),
    ({ label }) => bareMark(label),
    medium,
    found,
  );
  return { ...found, sets: [...found.sets, ...[...series, ...single].map(alone)] };
}
