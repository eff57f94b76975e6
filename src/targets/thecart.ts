import type { Target } from '../model/target.js';

export const theCartTargets: Target[] = [];
