// What `init` tells of its work.

import { allNeeds } from '../../model/needs.js';
import { type Problem, warning } from '../../model/problem.js';
import { listed } from '../../model/units.js';
import { type DraftCart, type DraftEntry, filesOf, isKept } from '../manifest-text.js';
import type { InitCart, Initialised } from './result.js';

const fileOf = ({ spec }: DraftEntry): string => filesOf(spec)[0] ?? spec.title ?? '';

export function cartSummary({ keys, entries, outputs }: DraftCart): InitCart {
  const kept = entries.filter(isKept);
  const counts = allNeeds.map((need) => [need, kept.filter(({ needs }) => needs?.includes(need)).length] as const);
  return {
    target: keys.target,
    entries: kept.length,
    unknown: kept.filter(({ isUnknown }) => isUnknown).length,
    needs: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    roms: { ...keys.roms },
    outputs: outputs.map((output) => (typeof output === 'string' ? output : output.file)),
  };
}

/** Lists the entries that are not taken, and warns of them and of sets that are not whole. */
export function reportEntries(entries: readonly DraftEntry[], result: Initialised, problems: Problem[]): void {
  for (const entry of entries) {
    const { spec, leftOut: reason, sameAs, missing = [] } = entry;
    const file = fileOf(entry);
    if (missing.length > 0) {
      const hint = 'put it beside the others, and run `cartbuild init --update`';
      problems.push(warning('incomplete-set', `${spec.title} (${file}) lacks ${listed(missing, 'and')}`, hint));
    }
    if (sameAs) result.duplicates.push({ file, sameAs });
    if (!reason) continue;
    result.leftOut.push({ file, reason });
    problems.push(warning('left-out', reason.includes(file) ? reason : `${file}: ${reason}`));
  }
}
