import type { Command } from 'commander';
import { build } from '../build.js';
import type { BuildOptions } from '../pipeline/options.js';
import { addCommand, finishReport, type OutputFlags, optionsOf, withRunFlags } from './command.js';
import { withProgress } from './terminal.js';

export function addBuild(program: Command): void {
  const description = 'build the carts of a manifest (default: cart.yaml, .yml or .json), booting every entry first';
  withRunFlags(addCommand(program, 'build [manifest]', description, ['build', 'build games.yaml --screenshots shots']))
    .option('--no-verify', 'leave out the judging')
    .option('--dry-run', 'do everything but the writing')
    .option('--repack', 'place every entry afresh, whatever the lock says')
    .option('--depfile <file>', 'write a Make rule that lists every input')
    .action(async (manifest: string | undefined, flags: BuildOptions & OutputFlags) => {
      finishReport(
        await withProgress(flags.quiet, (onProgress) => build(manifest, { ...optionsOf(flags), onProgress })),
        flags,
      );
    });
}
