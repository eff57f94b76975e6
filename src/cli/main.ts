// The executable.
import { Command, CommanderError } from 'commander';
import about from '../../package.json' with { type: 'json' };
import { addBuild } from './build.js';
import { EXIT_PROBLEM, EXIT_USAGE } from './command.js';
import { otherCommands } from './commands.js';
import { addTargets } from './targets.js';
import { addVerify } from './verify.js';

const program = new Command('cartbuild')
  .description('Builds cartridge images for Atari 8-bit, ZX Spectrum and Amstrad CPC, and boots every entry first.')
  .version(about.version)
  .showHelpAfterError('(add --help for usage)')
  .addHelpText('after', '\nExample:\n  cartbuild init games\n  cartbuild build')
  .exitOverride();
for (const add of [addBuild, addVerify, ...otherCommands, addTargets]) add(program);

// A reader such as `head` may leave before the end.
process.stdout.on('error', ({ code }: NodeJS.ErrnoException) =>
  process.exit(code === 'EPIPE' ? undefined : EXIT_PROBLEM),
);

program.parseAsync().catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? 0 : EXIT_USAGE;
    return;
  }
  console.error('cartbuild: this is a bug in cartbuild, not in your input. Please report it with the text below.');
  console.error(thrown);
  process.exitCode = EXIT_PROBLEM;
});
