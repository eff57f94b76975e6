// What all commands share: their common flags, and how they end.
import { type Command, InvalidArgumentError } from 'commander';
import { limits } from '../model/limits.js';
import { type Diagnostic, hasErrors } from '../model/problem.js';
import type { Report } from '../model/report.js';
import { parseNumber } from '../model/spelling.js';
import { grouped } from '../model/units.js';
import { diagnosticLines } from './diagnostics.js';
import { summaryLines } from './summary.js';
import { type Palette, paletteFor, printLines } from './terminal.js';

export const EXIT_PROBLEM = 1;
export const EXIT_USAGE = 2;
const MOST_THREADS = 256;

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

function countBetween(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const count = parseNumber(text) ?? -1;
    if (count < lowest || count > highest)
      throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${grouped(highest)}.`);
    return count;
  };
}

/** The flags of every command that boots an image. They have the names of RunOptions. */
export function withRunFlags(command: Command): Command {
  return command
    .option('--screenshots <dir>', 'save a PNG of the menu and of each entry')
    .option('--frames <n>', 'how long each program runs on after its start', countBetween(0, limits.frames))
    .option('--strict', 'let warnings fail')
    .option('--threads <n>', 'use at most this many cores', countBetween(1, MOST_THREADS));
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
  if (flags.json) printLines([JSON.stringify(result, undefined, 2)]);
  else if (!flags.quiet) printLines(lines(paletteFor(process.stdout)));
  if (!result.ok) printLines(problems, process.stderr);
}

export function finishReport(report: Report, flags: OutputFlags & { dryRun?: boolean }): void {
  finish(report, flags, (palette) => report.carts.flatMap((cart) => summaryLines(cart, palette, flags.dryRun)));
}
