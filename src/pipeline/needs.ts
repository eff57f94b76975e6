// Holds what each entry needs against the owner's computer.
import type { Settings } from '../model/cart.js';
import { memoryNeeded, type Need, tvSystems } from '../model/needs.js';
import { type ManifestPath, type Problem, warning } from '../model/problem.js';
import type { Listing } from '../model/report.js';
import { sizeName } from '../model/units.js';
import type { PackedCart } from './pack.js';

type Owned = Pick<Settings, 'memory' | 'tv'>;

function shortfalls(needs: readonly Need[], { memory, tv }: Owned): string[] {
  const needed = memoryNeeded(needs);
  const otherTv = tv && tvSystems.find((system) => system !== tv && needs.includes(system));
  return [
    ...(memory && needed > memory ? [`${sizeName(needed)} of RAM, and your computer has ${sizeName(memory)}`] : []),
    ...(otherTv ? [`a computer for ${otherTv.toUpperCase()}, and yours is for ${tv.toUpperCase()}`] : []),
  ];
}

export function unmetNeeds({ entries, checks }: Listing['report'], { sources }: PackedCart, owned: Owned): Problem[] {
  const hint = 'it will not work there: leave it out, or keep it for another computer';
  const warnings = (subject: string, needs: readonly Need[], path: ManifestPath): Problem[] =>
    shortfalls(needs, owned).map((lack) => warning('unmet-need', `${subject} needs ${lack}`, hint, path));
  return [
    ...entries.flatMap(({ title, needs }, index) => warnings(title, needs, [...sources[index].entry.path, 'file'])),
    ...checks.flatMap(({ needs = [] }) => warnings('the program', needs, ['banks'])),
  ];
}
