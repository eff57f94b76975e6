// The executable.
import { Command, CommanderError } from 'commander';
import about from '../../package.json' with { type: 'json' };
import { error, type Problem } from '../model/problem.js';
import { withSourcePlaces } from '../pipeline/stack-trace.js';
import { addBuild } from './build.js';
import { EXIT_PROBLEM, EXIT_USAGE } from './command.js';
import { otherCommands } from './commands.js';
import { addTargets } from './targets.js';
import { printJson } from './terminal.js';
import { addVerify } from './verify.js';

/** What the system says when a reader such as `head` has left before the end. */
const READER_GONE = ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF', 'ERR_STREAM_DESTROYED'];

const program = new Command('cartbuild')
  .description('Builds cartridge images for Atari 8-bit, ZX Spectrum and Amstrad CPC, and boots every entry first.')
  .version(about.version)
  .showHelpAfterError('(add --help for usage)')
  .addHelpText('after', '\nExample:\n  cartbuild init games\n  cartbuild build')
  .exitOverride();
for (const add of [addBuild, addVerify, ...otherCommands, addTargets]) add(program);

process.stdout.on('error', ({ code = '' }: NodeJS.ErrnoException) => {
  if (!READER_GONE.includes(code)) process.exitCode ||= EXIT_PROBLEM;
});
process.stderr.on('error', () => {});

/** The arguments could not be parsed, or not all of them, so `--json` is looked for here. */
function fail(status: number, problem: Problem): void {
  process.exitCode = status;
  const end = process.argv.indexOf('--');
  if (process.argv.slice(2, end < 0 ? undefined : end).includes('--json'))
    printJson({ ok: false, diagnostics: [problem] });
}

function usageProblem({ code, message }: CommanderError): Problem {
  const [text, suggestion] = message.replace(/^error: /, '').split('\n');
  const hint = suggestion?.replace(/^\(D(.*)\)$/, 'd$1') ?? 'add --help for usage';
  return error('usage', code === 'commander.help' ? 'no command is given' : text, hint);
}

program.parseAsync().catch((thrown: unknown) => {
  if (thrown instanceof CommanderError) {
    if (thrown.exitCode !== 0) fail(EXIT_USAGE, usageProblem(thrown));
    return;
  }
  console.error('cartbuild: this is a bug in cartbuild, not in your input. Please report it with the text below.');
  console.error(withSourcePlaces(thrown));
  fail(EXIT_PROBLEM, error('internal-error', String(thrown), 'this is a bug in cartbuild; please report it'));
});
