import { InputError } from '../model/problem.js';
import { closestName, looseName } from '../model/spelling.js';
import type { Target } from '../model/target.js';
import { listed } from '../model/units.js';
import { targets } from './index.js';

/** The target that a user means, however they spell it. */
export function targetNamed(name: string): Target {
  const target = targets.find(({ id }) => looseName(id) === looseName(name));
  if (target) return target;
  const ids = targets.map(({ id }) => id);
  const near = closestName(name, ids);
  throw new InputError(
    'unknown-target',
    `there is no target "${name}"`,
    near ? `did you mean ${near}?` : `choose ${listed(ids)}`,
  );
}
