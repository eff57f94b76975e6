import { diagnose } from '../manifest/source.js';
import { problemsIn } from '../manifest/tree.js';
import type { Diagnostic, Problem } from '../model/problem.js';
import { fails, type RunOptions } from '../pipeline/options.js';

/** What every task gives. Bad input does not throw. */
export interface TaskResult {
  ok: boolean;
  diagnostics: Diagnostic[];
}

/** Runs `work`, which fills `result` in as it goes, so that a task that stops early still tells what it found. */
export async function runTask<Result extends object>(
  result: Result,
  options: RunOptions,
  work: (result: Result, problems: Problem[]) => Promise<void> | void,
): Promise<TaskResult & Result> {
  const problems: Problem[] = [];
  try {
    await work(result, problems);
  } catch (thrown) {
    problems.push(...problemsIn(thrown));
  }
  return { ok: !fails(problems, options), ...result, diagnostics: diagnose(problems) };
}
