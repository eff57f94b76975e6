import type { Command } from 'commander';
import { printable } from '../model/text.js';
import { counted, listed } from '../model/units.js';
import { type InitOptions, type InitResult, init } from '../tasks/init.js';
import { addCommand, argumentOf, finish, type OutputFlags, optionsOf } from './command.js';
import { withRomFlags } from './image-flags.js';
import { withProgress } from './terminal.js';

const EXAMPLES = ['init games', 'init *.xex --target jataricart --size 256K', 'init Collection.tcw'];

function summary({ written, carts, leftOut, passedOver }: InitResult, output: string = ''): string[] {
  if (written.length === 0) return [];
  return [
    `wrote ${listed(written, 'and')}`,
    ...carts.map(({ target, entries }) => `  ${target}: ${counted(entries, 'entry', 'entries')}`),
    ...(leftOut.length > 0
      ? [`  left out ${counted(leftOut.length, 'file')}, listed in the manifest with the reason`]
      : []),
    ...(passedOver > 0
      ? [`  passed over ${counted(passedOver, 'file that is no program', 'files that are no programs')}`]
      : []),
    `next: cartbuild build ${output}`.trim(),
  ].map(printable);
}

export function addInit(program: Command): void {
  const description =
    'write a manifest for files, folders, zips, a Studio workbook or a menu4car list (default: this folder)';
  const command = addCommand(program, 'init [paths...]', description, EXAMPLES)
    .option('-o, --output <file>', 'the manifest to write (default: cart.yaml)')
    .option('--target <name>', 'the cartridge (default: chosen from the files)')
    .option('--size <size>', 'its size, such as 512K', argumentOf('size'))
    .option('--title <text>', "the menu's heading (default: the folder's name)");
  withRomFlags(command)
    .option('--no-verify', 'boot nothing, and so keep files that would fail')
    .option('--strict', 'write nothing if a file is left out')
    .action(async (paths: string[], flags: InitOptions & OutputFlags) => {
      const result = await withProgress(flags.quiet, (onProgress) => init(paths, { ...optionsOf(flags), onProgress }));
      finish(result, flags, () => summary(result, flags.output));
    });
}
