import type { Command } from 'commander';
import { type InitOptions, init } from '../tasks/init.js';
import { addCommand, argumentOf, finish, type OutputFlags, optionsOf, withCacheFlag } from './command.js';
import { withRomFlags } from './image-flags.js';
import { initLines } from './init-summary.js';
import { withProgress } from './terminal.js';

const EXAMPLES = ['init games', 'init --update', 'init *.xex --target jataricart --size 256K', 'init Collection.tcw'];

export function addInit(program: Command): void {
  const description =
    'write a manifest for files, folders, archives, a Studio workbook or a menu4car list (default: this folder)';
  const command = addCommand(program, 'init [paths...]', description, EXAMPLES)
    .option('-o, --output <file>', 'the manifest to write (default: cart.yaml)')
    .option('--update', 'add new files to the manifest, and drop those that have gone')
    .option('--target <name>', 'the cartridge (default: chosen from the files)')
    .option('--size <size>', 'its size, such as 512K', argumentOf('size'))
    .option('--title <text>', "the menu's heading (default: the folder's name)");
  withCacheFlag(withRomFlags(command))
    .option('--no-verify', 'judge nothing, and so keep files that would fail')
    .option('--strict', 'write nothing if a file is left out')
    .action(async (paths: string[], flags: InitOptions & OutputFlags) => {
      const result = await withProgress(flags.quiet, (onProgress) => init(paths, { ...optionsOf(flags), onProgress }));
      finish(result, flags, () => initLines(result, flags.output));
    });
}
