import type { Command } from 'commander';
import { type VerifyOptions, verify } from '../tasks/verify.js';
import { addCommand, finishReport, type OutputFlags, optionsOf, withRunFlags } from './command.js';
import { withImageFlags } from './image-flags.js';
import { withProgress } from './terminal.js';

const EXAMPLES = ['verify games.car --screenshots shots', 'verify river.rom --type xegs-128'];

export function addVerify(program: Command): void {
  const command = addCommand(program, 'verify <image>', "boot an image, ours or anyone's", EXAMPLES);
  withRunFlags(withImageFlags(command)).action(async (image: string, flags: VerifyOptions & OutputFlags) => {
    finishReport(
      await withProgress(flags.quiet, (onProgress) => verify(image, { ...optionsOf(flags), onProgress })),
      flags,
    );
  });
}
