// What every function of the library does around its own work.
import { diagnose, type Source } from '../manifest/source.js';
import { problemsIn, type TextProblem, type Tree } from '../manifest/tree.js';
import { type Diagnostic, hasErrors } from '../model/problem.js';
import { checkOptions, checkPaths } from './arguments.js';
import type { OptionName } from './option-names.js';
import { fails } from './options.js';
import { withSourcePlaces } from './stack-trace.js';

/** What every task gives. Bad input does not throw. */
export interface TaskResult {
  ok: boolean;
  diagnostics: Diagnostic[];
}

/** What the caller has passed, unchecked. */
export interface Call {
  /** Each with what a message calls it. */
  paths: readonly (readonly [subject: string, value: unknown])[];
  options: unknown;
  known: readonly OptionName[];
}

/** The work fills this in as it goes, so that a task that stops early still tells what it found. */
export interface Task<Result, Options> {
  result: Result;
  options: Options;
  problems: TextProblem[];
  /** The manifest that the problems are in. */
  source?: Source;
  tree?: Tree;
}

export async function runTask<Result extends object, Options extends object>(
  { paths, options: given, known }: Call,
  result: Result,
  work: (task: Task<Result, Options>) => Promise<void>,
): Promise<TaskResult & Result> {
  const refusals: TextProblem[] = [];
  checkPaths(paths, refusals);
  const options = checkOptions(given, known, refusals) as Options;
  const task: Task<Result, Options> = { result, options, problems: refusals };
  try {
    if (!hasErrors(refusals)) await work(task);
  } catch (thrown) {
    task.problems = task.problems.concat(problemsIn(withSourcePlaces(thrown)));
  }
  const diagnostics = diagnose(task.problems, task.source, task.tree);
  return { ok: !fails(diagnostics, options), ...result, diagnostics };
}
