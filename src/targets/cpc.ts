import type { Target } from '../model/target.js';

export const cpcTargets: Target[] = [];
