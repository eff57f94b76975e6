import type { Target } from '../model/target.js';
import { atariCartTargets } from './atari-cart.js';
import { cpcTargets } from './cpc.js';
import { jatariCartTargets } from './jataricart.js';
import { theCartTargets } from './thecart.js';
import { zxTargets } from './zx.js';

export const targets: readonly Target[] = [
  ...theCartTargets,
  ...jatariCartTargets,
  ...atariCartTargets,
  ...zxTargets,
  ...cpcTargets,
];

export function findTarget(id: string): Target | undefined {
  return targets.find((target) => target.id === id);
}
