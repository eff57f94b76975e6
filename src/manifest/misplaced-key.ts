// Where a key belongs that is spelled right, but stands in the wrong place.
import { listed } from '../model/units.js';
import { bankSchema, cartSchema, entrySchema, menuSchema, pokeSchema, romsSchema } from './schema.js';

const PLACES: readonly [where: string, keys: object][] = [
  ['beside "target"', cartSchema.shape],
  ['in an item of "entries"', entrySchema.shape],
  ['under "menu"', menuSchema.shape],
  ['under "roms"', romsSchema.shape],
  ['in an item of "banks"', bankSchema.shape],
  ['in an item of "pokes"', pokeSchema.shape],
];

/** `isKey` tells whether a list of keys has the one that was typed. */
export function placeOfKey(isKey: (keys: string[]) => boolean): string | undefined {
  const places = PLACES.filter(([, keys]) => isKey(Object.keys(keys))).map(([where]) => where);
  return places.length > 0 ? `it belongs ${listed(places.slice(0, 2))}; check its indentation` : undefined;
}
