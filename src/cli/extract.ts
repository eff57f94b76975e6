import type { Command } from 'commander';
import { printable } from '../model/text.js';
import { counted } from '../model/units.js';
import { type ExtractOptions, type ExtractResult, extract } from '../tasks/extract.js';
import { addCommand, argumentOf, finish, type OutputFlags, optionsOf } from './command.js';
import { withTypeFlags } from './image-flags.js';

const EXAMPLES = [
  'extract games.car unpacked',
  'extract part_1.atr collection',
  'extract river.rom river --type xegs-128',
];

function summary({ target, written, entries }: ExtractResult, folder: string): string[] {
  if (written.length === 0) return [];
  const content = entries > 0 ? counted(entries, 'entry', 'entries') : 'its banks';
  return [
    `wrote ${counted(written.length, 'file')} to ${folder}: a manifest for ${target}, with ${content}`,
    `next: cartbuild build ${written[0]}`,
  ].map(printable);
}

export function addExtract(program: Command): void {
  const description = 'turn an image back into files and a manifest that rebuilds it';
  withTypeFlags(addCommand(program, 'extract <image> <dir>', description, EXAMPLES))
    .option('--size <size>', "the cartridge's size, where the file does not say", argumentOf('size'))
    .action(async (image: string, folder: string, flags: ExtractOptions & OutputFlags) => {
      const result = await extract(image, folder, optionsOf(flags));
      finish(result, flags, () => summary(result, folder));
    });
}
