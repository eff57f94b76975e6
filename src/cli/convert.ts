import type { Command } from 'commander';
import { type ConvertOptions, convert } from '../tasks/convert.js';
import { addCommand, argumentOf, finishReport, type OutputFlags, optionsOf, withRunFlags } from './command.js';
import { withImageFlags } from './image-flags.js';
import { withProgress } from './terminal.js';

const EXAMPLES = [
  'convert river.rom river.car --type xegs-128',
  'convert game.cpr eprom.bin --size 512K',
  'convert games.car flash.xex',
  'convert collection.car part.atr --format atr-split',
  'convert demo.xex demo.car',
];

export function addConvert(program: Command): void {
  const description = 'write an image in another format, or one program as a cartridge, booting it first';
  withRunFlags(withImageFlags(addCommand(program, 'convert <in> <out>', description, EXAMPLES)))
    .option('--format <name>', "the output's format, where its extension does not say")
    .option('--trim', 'drop the empty banks at the end of a CPC cartridge')
    .option('--car-type <n>', 'the type in the CAR header of a J(atari)Cart or MaxFlash', argumentOf('carType'))
    .option('--load <address>', 'where a binary without a header goes', argumentOf('load'))
    .option('--run <address>', 'where a binary starts', argumentOf('run'))
    .option('--no-verify', 'leave out the judging')
    .option('--dry-run', 'do everything but the writing')
    .action(async (input: string, output: string, flags: ConvertOptions & OutputFlags) => {
      finishReport(
        await withProgress(flags.quiet, (onProgress) => convert(input, output, { ...optionsOf(flags), onProgress })),
        flags,
      );
    });
}
