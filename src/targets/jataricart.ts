import type { Target } from '../model/target.js';

export const jatariCartTargets: Target[] = [];
