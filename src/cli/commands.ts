import type { Command } from 'commander';

/** In the order of the help. */
export const otherCommands: ((program: Command) => void)[] = [];
