// Finds the system ROMs that a cart needs: among the user's files, or else where an emulator keeps them.
import { installedRoms } from '../../manifest/installed.js';
import type { CartSpec } from '../../manifest/schema.js';
import { romSets } from '../../model/known-roms.js';
import { once } from '../../model/once.js';
import type { Family, Surveyed } from './survey.js';

export type RomNames = NonNullable<CartSpec['roms']>;
export type FindRoms = (family: Family) => RomNames | undefined;

/** A whole set if there is one. A CPC can do without AMSDOS, but for discs. */
function bestSet(
  family: Family,
  paths: ReadonlyMap<number, string>,
  optional: readonly string[],
): RomNames | undefined {
  const sets = romSets
    .filter((set) => set.family === family)
    .map(({ crcs }) => Object.entries(crcs).map(([key, crc]) => [key, paths.get(crc)] as const));
  const found = sets.find((roms) => roms.every(([key, path]) => path || optional.includes(key)));
  return found && Object.fromEntries(found.filter(([, path]) => path));
}

export function romFinder(files: readonly Surveyed[]): FindRoms {
  const own = new Map(files.flatMap(({ romCrc, name }) => (romCrc === undefined ? [] : [[romCrc, name] as const])));
  const all = once(() => new Map([...installedRoms(), ...own]));
  // Any variant of the Spectrum's BASIC will do, if the user has put it among the programs.
  const variant = files.find(({ isSpectrumBasic }) => isSpectrumBasic);
  return (family) =>
    bestSet(family, own, []) ??
    (family === 'zx' && variant ? { basic: variant.name } : undefined) ??
    bestSet(family, all(), []) ??
    bestSet(family, all(), ['amsdos']);
}
