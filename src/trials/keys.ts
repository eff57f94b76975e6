// The names in an entry's `keys`, as keys of one computer.
import { InputError } from '../model/problem.js';
import { closestName } from '../model/spelling.js';

/** What the three keyboards call the same key. */
const SYNONYMS = [
  ['RETURN', 'ENTER'],
  ['FIRE', 'FIRE1'],
  ['ESC', 'ESCAPE'],
];

/** `known` has every key of the computer. Case plays no part. */
export function keysNamed<Key extends string>(
  names: readonly string[] | undefined,
  known: readonly Key[],
): Key[] | undefined {
  return names?.map((name) => {
    const typed = name.toUpperCase();
    const spellings = [typed, ...(SYNONYMS.find((group) => group.includes(typed)) ?? [])];
    const [key] = spellings.flatMap((spelling) => known.filter((candidate) => candidate.toUpperCase() === spelling));
    if (key) return key;
    const near = closestName(name, known);
    const hint = near ? `did you mean ${near}?` : 'name one key in each item, such as 1, Y, SPACE, RETURN or FIRE';
    throw new InputError('unknown-key-name', `this computer has no key "${name}"`, hint);
  });
}

/** "1, then FIRE". */
export const inTurn = (keys: readonly string[]): string => keys.join(', then ');

/** "the key 1", or "the keys 1, then FIRE". */
export const theKeys = (keys: readonly string[]): string => `the ${keys.length > 1 ? 'keys' : 'key'} ${inTurn(keys)}`;
