// What all commands share: their common flags, and how they end.
import { type Command, InvalidArgumentError } from 'commander';
import { type Diagnostic, hasErrors } from '../model/problem.js';
import type { Report } from '../model/report.js';
import { readOption } from '../pipeline/arguments.js';
import type { OptionName } from '../pipeline/option-names.js';
import { diagnosticLines } from './diagnostics.js';
import { summaryLines } from './summary.js';
import { type Palette, paletteFor, printJson, printLines } from './terminal.js';

export const EXIT_PROBLEM = 1;
export const EXIT_USAGE = 2;

export interface OutputFlags {
  json?: boolean;
  quiet?: boolean;
}

/** A command with `--json`, `--quiet`, and examples at the end of its help. */
export function addCommand(program: Command, usage: string, description: string, examples: readonly string[]): Command {
  return program
    .command(usage)
    .description(description)
    .option('--json', 'print one JSON document, also on failure')
    .option('-q, --quiet', 'print only problems')
    .addHelpText(
      'after',
      `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  cartbuild ${line}`).join('\n')}`,
    );
}

/** Reads a flag's value as the library reads that option. */
export function argumentOf(option: OptionName): (text: string) => unknown {
  return (text) => {
    const { value, wanted } = readOption(option, text);
    if (wanted) throw new InvalidArgumentError(`Give ${wanted}.`);
    return value;
  };
}

/** The flags that are options of the library's function. */
export function optionsOf<Flags extends OutputFlags>({
  json,
  quiet,
  ...options
}: Flags): Omit<Flags, keyof OutputFlags> {
  return options;
}

export function withCacheFlag(command: Command): Command {
  return command.option('--no-cache', 'do all the work afresh, and remember none of it');
}

/** The flags of every command that boots an image. They have the names of RunOptions. */
export function withRunFlags(command: Command): Command {
  return withCacheFlag(command)
    .option('--screenshots <dir>', 'save a PNG of the menu and of each entry')
    .option('--frames <n>', 'how long each program runs with no key pressed', argumentOf('frames'))
    .option('--strict', 'let warnings fail')
    .option('--threads <n>', 'use at most this many cores', argumentOf('threads'));
}

/** Prints a command's result and its problems, and sets the exit code. */
export function finish(
  result: { ok: boolean; diagnostics: Diagnostic[] },
  flags: OutputFlags,
  lines: (palette: Palette) => string[],
): void {
  if (!result.ok) process.exitCode = EXIT_PROBLEM;
  const palette = paletteFor(process.stderr);
  const problems = result.diagnostics.flatMap((diagnostic) => diagnosticLines(diagnostic, palette));
  if (!result.ok && !hasErrors(result.diagnostics)) problems.push('cartbuild: with --strict, warnings fail');
  // What matters most comes last: the summary of a success, the problems of a failure.
  if (result.ok) printLines(problems, process.stderr);
  if (flags.json) printJson(result);
  else if (!flags.quiet) printLines(lines(paletteFor(process.stdout)));
  if (!result.ok) printLines(problems, process.stderr);
}

export function finishReport(report: Report, flags: OutputFlags & { dryRun?: boolean }): void {
  finish(report, flags, (palette) =>
    report.carts.flatMap((cart) => summaryLines(cart, report.diagnostics, palette, flags.dryRun)),
  );
}
