import type { Command } from 'commander';
import { addConvert } from './convert.js';

/** In the order of the help. */
export const otherCommands: ((program: Command) => void)[] = [addConvert];
