// Gives every content its place, by its pin, the lock or the allocator, and explains why one has none.
import { bankOf } from '../../../formats/atari/directory-layout.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { theCartSizes } from '../../../mappers/atari/thecart.js';
import type { Entry } from '../../../model/cart.js';
import type { CartLock } from '../../../model/lock.js';
import { error, hasErrors, type Problem, warning } from '../../../model/problem.js';
import { byteCount, counted, sizeName } from '../../../model/units.js';
import { allFit, allocate, FIRST_OFFSET, type Offsets, type Request } from './allocator.js';
import type { Content } from './contents.js';
import { earlierPlaces } from './history.js';

export interface Flash {
  size: number;
  userSpace: number;
}

export interface Places {
  offsets: Map<Content, number>;
  /** The banks for the menu's tables, outside block 0. */
  tables: number[];
}

export function describeBanks(offset: number, length: number): string {
  const [first, last] = [bankOf(offset), bankOf(offset + length - 1)];
  return first === last ? `bank ${first}` : `banks ${first} to ${last}`;
}

/** Checks an entry's `bank` against the stretch from `start` to `end`, which `where` names. */
export function pinProblem(
  { title, path }: Entry,
  { pin = 0, length, alignment }: Request,
  [start, end]: [number, number],
  where: string,
): Problem | undefined {
  const bad = (message: string, hint: string): Problem => error('bad-pin', message, hint, [...path, 'bank']);
  if (pin < start || pin + length > end) {
    const room = describeBanks(start, end - start);
    return bad(
      `${title} would lie in ${describeBanks(pin, length)}, but ${where} is ${room}`,
      'choose a bank in there',
    );
  }
  if (pin % alignment === 0) return undefined;
  const below = pin - (pin % alignment);
  const nearest = bankOf(below >= start ? below : below + alignment);
  const message = `${title} cannot start at bank ${bankOf(pin)}: its mode needs a multiple of ${counted(alignment / BANK_SIZE, 'bank')}`;
  return bad(message, `bank: ${nearest} would do`);
}

/** Gives the contents whose pins cannot be followed. */
function checkPins(contents: readonly Content[], end: number, problems: Problem[]): Set<Content> {
  const refused = new Set<Content>();
  const pinned = contents.flatMap((content) => (content.pin === undefined ? [] : [{ content, pin: content.pin }]));
  const describe = ({ content, pin }: (typeof pinned)[number]): string =>
    `${content.entry.title} (${describeBanks(pin, content.length)})`;
  let previous: (typeof pinned)[number] | undefined;
  for (const next of pinned.sort((a, b) => a.pin - b.pin)) {
    const { entry } = next.content;
    let problem = pinProblem(entry, next.content, [FIRST_OFFSET, end], 'the room for entries');
    if (!problem && previous && next.pin < previous.pin + previous.content.length) {
      const message = `${describe(next)} overlaps ${describe(previous)}`;
      problem = error('overlap', message, 'give one of them another bank, or none', [...entry.path, 'bank']);
    }
    if (problem) {
      problems.push(problem);
      refused.add(next.content);
    } else previous = next;
  }
  return refused;
}

function doesNotFit(requests: readonly Request[], left: Content | undefined, { size, userSpace }: Flash): Problem {
  const afresh = requests.map((request) => ({ ...request, before: undefined }));
  const fitsIn = (candidate: number): boolean => allFit(allocate(afresh, candidate - userSpace));
  const needed = requests.reduce((sum, { length }) => sum + length, 0);
  const room = size - userSpace - FIRST_OFFSET;
  const path = left ? [...left.entry.path, 'file'] : ['entries'];
  const larger = theCartSizes.find((candidate) => candidate > size && fitsIn(candidate));
  const enlarge = larger && `size: ${sizeName(larger)} would hold everything`;
  if (needed > room) {
    const message = `the entries need ${byteCount(needed)}, which is ${byteCount(needed - room)} more than the ${byteCount(room)} that a ${sizeName(size)} The!Cart has for them`;
    return error('does-not-fit', message, enlarge || `remove at least ${byteCount(needed - room)}`, path);
  }
  const subject = left ? `${left.entry.title} needs ${byteCount(left.length)}` : "the menu's tables need a whole bank";
  const message = `${subject} in one aligned piece, and the ${byteCount(room - needed + (left?.length ?? BANK_SIZE))} that are free lie scattered`;
  const repack = fitsIn(size) && '--repack would make room, but the next flash will then take longer';
  return error('does-not-fit', message, repack || enlarge || 'remove an entry or a pin', path);
}

/** The lock gives way only to a pin or a smaller flash, which the user should hear of. */
function movedWarnings(contents: readonly Content[], requests: readonly Request[], offsets: Offsets): Problem[] {
  return contents.flatMap(({ entry }, index) => {
    const { pin, before, length, alignment } = requests[index];
    const couldStay = before && pin === undefined && length <= before.length && before.offset % alignment === 0;
    if (!couldStay || offsets[index] === before.offset) return [];
    const message = `${entry.title} moves from bank ${bankOf(before.offset)}, which is no longer free, to bank ${bankOf(offsets[index] ?? 0)}`;
    return [warning('entry-moved', message, undefined, [...entry.path, 'file'])];
  });
}

/** Undefined after an error. */
export function findPlaces(
  contents: readonly Content[],
  tableCount: number,
  flash: Flash,
  lock: CartLock | undefined,
  problems: Problem[],
): Places | undefined {
  const end = flash.size - flash.userSpace;
  const refused = checkPins(contents, end, problems);
  const earlier = earlierPlaces(contents, lock?.places ?? []);
  const tableRequests = Array.from({ length: tableCount }, (_, index): Request => {
    const bank = lock?.tables.at(index);
    const before = bank === undefined ? undefined : { offset: bank * BANK_SIZE, length: BANK_SIZE };
    return { length: BANK_SIZE, alignment: BANK_SIZE, before };
  });
  const contentRequests = contents.map(
    (content, index): Request => ({
      length: content.length,
      alignment: content.alignment,
      pin: refused.has(content) ? undefined : content.pin,
      before: earlier[index],
    }),
  );
  const requests = [...tableRequests, ...contentRequests];
  const offsets = allocate(requests, end);
  if (!allFit(offsets)) {
    problems.push(doesNotFit(requests, contents[offsets.indexOf(undefined, tableCount) - tableCount], flash));
    return undefined;
  }
  if (hasErrors(problems)) return undefined;
  const contentOffsets = offsets.slice(tableCount);
  problems.push(...movedWarnings(contents, contentRequests, contentOffsets));
  return {
    offsets: new Map(contents.map((content, index) => [content, contentOffsets[index]])),
    tables: offsets.slice(0, tableCount).map(bankOf),
  };
}
