// Keys that a cart may have, but that change nothing in it.
import { type Problem, warning } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { listed } from '../model/units.js';
import type { CartSpec } from './schema.js';

/** `spelling` gives the key as the user wrote it. */
export function ignoredRoms(roms: object, { id, romKeys }: Target, spelling: (key: string) => string): Problem[] {
  const hint = `remove it; ${id} uses only ${listed(romKeys.map(spelling), 'and')}`;
  return Object.keys(roms)
    .filter((key) => !romKeys.some((used) => used === key))
    .map((key) => warning('ignored-key', `${spelling(key)} has no effect on ${id}`, hint, ['roms', key]));
}

export function ignoredKeys(spec: CartSpec, target: Target): Problem[] {
  const forEntries = spec.banks?.length ? (['menu', 'database', 'exclude'] as const) : [];
  return [
    ...ignoredRoms(spec.roms ?? {}, target, (key) => `roms.${key}`),
    ...forEntries
      .filter((key) => spec[key] !== undefined)
      .map((key) => warning('ignored-key', `"${key}" has no effect on a cart made from "banks"`, 'remove it', [key])),
  ];
}
