// How a machine that has resumed a snapshot differs from it, in phrases that a reason can list.
import { firstDifference } from '../model/bytes.js';
import { hex } from '../model/units.js';

/** None, or one: "the border is $02 instead of $05". */
export function byteDifference(name: string, actual: number, expected: number): string[] {
  return actual === expected ? [] : [`${name} is ${hex(actual, 2)} instead of ${hex(expected, 2)}`];
}

/** For the first byte that differs: "byte $3F40 of RAM block 2 is $00 instead of $01". */
export function memoryDifference(name: string, actual: Uint8Array, expected: Uint8Array): string[] {
  const at = firstDifference(actual, expected);
  return at < 0 ? [] : byteDifference(`byte ${hex(at)} of ${name}`, actual[at], expected[at]);
}
