import type { Command } from 'commander';
import { addConvert } from './convert.js';
import { addExtract } from './extract.js';
import { addInit } from './init.js';
import { addInspect } from './inspect.js';

/** In the order of the help. */
export const otherCommands: ((program: Command) => void)[] = [addInspect, addInit, addConvert, addExtract];
